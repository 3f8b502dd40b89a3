"""SPARQL queries over a job's input. Oxigraph parses and evaluates them."""
