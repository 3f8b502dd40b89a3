"""The two SHACL engines, and the shapes and results in the form that both take and give."""
