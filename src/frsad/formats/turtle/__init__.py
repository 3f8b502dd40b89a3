"""Changes to a Turtle file that leave the rest of its text alone."""
