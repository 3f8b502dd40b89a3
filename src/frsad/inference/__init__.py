"""OWL 2 RL: the rules as data, their evaluation, and explanations."""
