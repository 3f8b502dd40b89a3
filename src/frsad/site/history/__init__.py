"""What a site remembers from build to build: its releases, and every address that it has served."""
