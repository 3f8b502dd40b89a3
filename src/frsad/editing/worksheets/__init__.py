"""A sheet out, and back in: a vocabulary as rows for a person, and that person's edits as changes."""
