"""``python -m frsad`` runs the command line."""

from frsad.cli import main

if __name__ == "__main__":
    main()
