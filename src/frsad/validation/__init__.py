"""Checks data against the bundled rules and users' shapes, and reports what it finds."""
