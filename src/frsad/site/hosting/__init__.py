"""A site as files on a server: its folder, RDF, manifest and content negotiation."""
