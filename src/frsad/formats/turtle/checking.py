"""Whether an edited text is the graph that it was meant to be."""

from collections.abc import Iterable, Sequence

import pyoxigraph

from frsad.formats.decoding import as_parsed
from frsad.formats.positions import parse
from frsad.formats.provided import lower_tag
from frsad.formats.syntaxes import NTRIPLES, TURTLE
from frsad.rdf.terms import Statement, is_blank


def is_graph(text: str, base: str, intended: Sequence[Statement]) -> bool:
    try:
        quads = parse(as_parsed(text).encode(), TURTLE, base)
        found = [(str(quad.subject), str(quad.predicate), str(quad.object)) for quad in quads]
    except SyntaxError:
        return False
    sides = found, [(s, p, lower_tag(o)) for s, p, o, _ in intended]
    first, second = ({t for t in side if t[0][0] != "_" and t[2][0] != "_"} for side in sides)
    if first != second:
        return False
    blanks = [[t for t in side if t[0][0] == "_" or t[2][0] == "_"] for side in sides]
    return _numbered(blanks[0]) == _numbered(blanks[1]) or _canonical(blanks[0]) == _canonical(blanks[1])


def _numbered(triples: Iterable[tuple[str, ...]]) -> set[tuple[object, ...]]:
    """Blank nodes by their first appearance, which settles the matter quickly unless some have moved."""
    numbers: dict[str, int] = {}
    return {tuple(numbers.setdefault(n, len(numbers)) if is_blank(n) else n for n in t) for t in triples}


def _canonical(triples: Iterable[tuple[str, ...]]) -> set[str]:
    lines = "".join(" ".join(triple) + " .\n" for triple in triples)
    dataset = pyoxigraph.Dataset(parse(lines.encode(), NTRIPLES, "urn:none"))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))
