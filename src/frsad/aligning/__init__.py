"""Proposes mappings between two vocabularies, and takes a person's decisions on the doubtful ones."""
