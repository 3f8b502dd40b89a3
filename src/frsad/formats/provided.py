"""Statements that are already in memory, as an input."""

from collections.abc import Iterable, Mapping
from pathlib import Path

from frsad.rdf.documents import Document, Provider
from frsad.rdf.terms import Term
from frsad.runtime.scratch import scratch_file


def provided(
    name: str, statements: Iterable[tuple[Term, ...]], prefixes: Mapping[str, str], has_graphs: bool = False
) -> Provider:
    """Return an input for statements that are in memory.

    With ``has_graphs``, a statement may have its graph's name as a fourth term.
    """

    def provide(scratch: Path) -> Document:
        quads = scratch_file(scratch, ".nq")
        with quads.open("w", encoding="utf-8", newline="") as output:
            output.writelines(" ".join((s, p, lower_tag(o), *graph, ".\n")) for s, p, o, *graph in statements)
        return Document(name, quads, prefixes, has_graphs=has_graphs, may_be_empty=True)

    return provide


def lower_tag(value: Term) -> Term:
    """Put a literal's language tag in lower case, as the parser does. The store compares terms by their text."""
    if value[0] != '"' or value[-1] in '">':
        return value
    text, _, tag = value.rpartition("@")
    return f"{text}@{tag.lower()}"
