"""Copies a MARC file with some fields changed. Every other byte stays."""
