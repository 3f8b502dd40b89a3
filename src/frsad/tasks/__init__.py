"""FRSAD's four user tasks: find, identify, select and explore."""
