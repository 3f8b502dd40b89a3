"""Commands that make new data from old, and the comparison of two releases."""
