"""Reads a cell that holds Turtle, as SKOS Play allows: a list, a blank node, or a literal with a tag or datatype."""

import re
from collections.abc import Mapping

import pyoxigraph

from frsad.formats.recorder import Recorder
from frsad.formats.sheets.columns import Column
from frsad.rdf.terms import Term, is_blank

_TURTLE = re.compile(r'\(.*\)|\[.*\]|".*"(@[A-Za-z-]+|\^\^\S+)', re.DOTALL)
_DUMMY = "<x:>"  # the subject and predicate that make a whole statement of the cell


def looks_like_turtle(cell: str, column: Column) -> bool:
    """Tell whether the cell may be Turtle. In a column of text, brackets are only brackets."""
    return bool(_TURTLE.fullmatch(cell)) and (cell[0] == '"' or not column.is_text)


def parse_turtle(cell: str, namespaces: Mapping[str, str], recorder: Recorder) -> list[Term]:
    """Return the cell's values, and record the statements nested in them. There are none if it is not Turtle."""
    prefixes = "".join(f"@prefix {name}: <{iri}> ." for name, iri in namespaces.items() if f"{name}:" in cell)
    try:
        quads = list(pyoxigraph.parse(f"{prefixes} {_DUMMY} {_DUMMY} {cell} .", pyoxigraph.RdfFormat.TURTLE))
    except (SyntaxError, ValueError):
        return []
    if any(isinstance(quad.object, pyoxigraph.Triple) for quad in quads):
        return []
    blank_nodes: dict[str, Term] = {}

    def to_term(node: object) -> Term:
        """Replace the parser's random names for anonymous nodes. A name that the cell gives stays."""
        text = str(node)
        if not is_blank(text) or text in cell:
            return text
        if text not in blank_nodes:
            blank_nodes[text] = recorder.blank()
        return blank_nodes[text]

    for quad in quads:
        if str(quad.subject) != _DUMMY:
            recorder.add(to_term(quad.subject), str(quad.predicate), to_term(quad.object))
    return [to_term(quad.object) for quad in quads if str(quad.subject) == _DUMMY]
