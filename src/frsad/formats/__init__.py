"""Files in and out: RDF syntaxes, encodings and source positions."""
