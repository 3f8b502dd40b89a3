"""Renders a validation report in each of its formats. The same report always gives the same bytes."""

# The modules of this package, by the extension that chooses each.
FORMATS = {".txt": "text", ".json": "json", ".ttl": "turtle", ".sarif": "sarif", ".html": "html"}
