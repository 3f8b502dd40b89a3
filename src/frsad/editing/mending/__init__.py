"""``fix``: repairs to a vocabulary."""
