"""Holds the two SHACL engines, with the forms of shapes and results that they share."""
