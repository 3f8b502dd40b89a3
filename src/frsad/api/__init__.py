"""The public functions and classes, which ``frsad`` exports."""
