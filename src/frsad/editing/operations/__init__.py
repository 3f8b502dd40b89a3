"""What an editor does to a term: add, rename, move, merge, split and deprecate."""
