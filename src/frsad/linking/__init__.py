"""``link``: matches headings against authority data."""
