"""Profiles, SHACL engines, findings and reports."""
