"""Dictionary-encoded triples in DuckDB."""
