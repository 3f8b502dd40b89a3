"""A validation report in each of its formats. The same report always gives the same bytes."""
