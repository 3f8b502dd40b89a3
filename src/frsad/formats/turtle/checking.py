"""Checks that an edited text is the graph that it was meant to be."""

import re
from collections.abc import Iterable, Sequence

import pyoxigraph

from frsad.formats.decoding import as_parsed
from frsad.formats.positions import parse
from frsad.formats.provided import lower_tag
from frsad.formats.syntaxes import TURTLE
from frsad.rdf.terms import Statement

_NQUADS = pyoxigraph.RdfFormat.N_QUADS
_BLANK = re.compile(r'^_:\S+|(?<=> )_:[^\s"]+(?= \.$)')


def is_graph(text: str, base: str, intended: Sequence[Statement]) -> bool:
    """Tell whether the text parses to the intended statements, apart from the labels of blank nodes."""
    try:
        written = pyoxigraph.serialize(parse(as_parsed(text).encode(), TURTLE, base), format=_NQUADS) or b""
    except SyntaxError:
        return False
    actual = written.decode().split("\n")[:-1]
    expected = [f"{s} {p} {lower_tag(o)} ." for s, p, o, _ in intended]
    differing = set(actual).symmetric_difference(expected)
    if not all(_BLANK.search(line) for line in differing):
        return False
    actual = _lines_with_blanks(actual)
    expected = _lines_with_blanks(expected)
    return _numbered(actual) == _numbered(expected) or _canonical(actual) == _canonical(expected)


def _lines_with_blanks(lines: Iterable[str]) -> list[str]:
    return [line for line in lines if "_:" in line and _BLANK.search(line)]


def _numbered(lines: Iterable[str]) -> set[str]:
    """Relabel blank nodes in the order of their first appearance. This is quick, and enough unless some have moved."""
    numbers: dict[str, int] = {}
    return {_BLANK.sub(lambda label: f"_:{numbers.setdefault(label[0], len(numbers))}", line) for line in lines}


def _canonical(lines: Iterable[str]) -> set[str]:
    dataset = pyoxigraph.Dataset(pyoxigraph.parse("\n".join(lines), _NQUADS))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))
