"""Reads users' own shapes, chooses the triples that they see, runs an engine and reports its results unchanged."""
