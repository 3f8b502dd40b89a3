"""RDF's terms, prefixes and language tags, and small graphs in memory."""
