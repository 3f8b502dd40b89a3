"""Static vocabulary sites: page models, rendering, term files, search, server rules and the preview."""
