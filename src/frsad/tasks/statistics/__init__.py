"""A vocabulary in figures, for ``frsad stats`` and for a site's page of statistics."""
