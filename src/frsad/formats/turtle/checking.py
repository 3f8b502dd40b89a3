"""Whether an edited text is the graph that it was meant to be."""

import re
from collections.abc import Iterable, Sequence

import pyoxigraph

from frsad.formats.decoding import as_parsed
from frsad.formats.positions import parse
from frsad.formats.provided import lower_tag
from frsad.formats.syntaxes import TURTLE
from frsad.rdf.terms import Statement

_LINES = pyoxigraph.RdfFormat.N_QUADS
_BLANK = re.compile(r'^_:\S+|(?<=> )_:[^\s"]+(?= \.$)')


def is_graph(text: str, base: str, intended: Sequence[Statement]) -> bool:
    try:
        written = pyoxigraph.serialize(parse(as_parsed(text).encode(), TURTLE, base), format=_LINES)
    except SyntaxError:
        return False
    found, wanted = (written or b"").decode().split("\n")[:-1], [f"{s} {p} {lower_tag(o)} ." for s, p, o, _ in intended]
    if any(not _BLANK.search(line) for line in set(found).symmetric_difference(wanted)):
        return False
    ours, theirs = ([line for line in side if "_:" in line and _BLANK.search(line)] for side in (found, wanted))
    return _numbered(ours) == _numbered(theirs) or _canonical(ours) == _canonical(theirs)


def _numbered(lines: Iterable[str]) -> set[str]:
    """Blank nodes by their first appearance, which settles the matter quickly unless some have moved."""
    numbers: dict[str, int] = {}
    return {_BLANK.sub(lambda label: f"_:{numbers.setdefault(label[0], len(numbers))}", line) for line in lines}


def _canonical(lines: Iterable[str]) -> set[str]:
    dataset = pyoxigraph.Dataset(pyoxigraph.parse("\n".join(lines), _LINES))
    dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return set(map(str, dataset))
