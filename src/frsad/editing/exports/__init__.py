"""Writes a vocabulary in the formats of other programs: Annif, Solr and Elasticsearch, and Cocoda."""
