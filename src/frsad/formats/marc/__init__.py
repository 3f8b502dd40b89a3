"""MARC 21 authority, classification and bibliographic records as themas, nomens and works."""
