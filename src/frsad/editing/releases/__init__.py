"""What changed between two releases of a vocabulary, in an editor's terms."""
