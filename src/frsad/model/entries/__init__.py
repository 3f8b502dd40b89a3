"""A thema as an authority file has it: its headings, its references, and where it may be used."""
