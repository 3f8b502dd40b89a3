"""Users' own shapes: read them, choose the triples, run an engine, and report its results as they are."""
