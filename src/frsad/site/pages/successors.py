"""Finds what to use instead of a deprecated term, also where only a note says so."""

import re
from collections.abc import Iterator

from frsad.model.graph import Graph
from frsad.rdf.terms import Literal, Term, is_iri, is_literal
from frsad.site import markup

_USE_INSTEAD = re.compile(r"\s*use\s+instead\b", re.IGNORECASE)
_TITLES = ("dcterms:title", "dc:title", "rdfs:label")
_CONTENTS = ("rdf:value", "rdfs:comment", "rdfs:seeAlso", "dcterms:description", "dc:description", "dcterms:relation")


def successors(graph: Graph, node: Term) -> list[Term]:
    """Return the stated successors, or else the terms that a change note with the title "Use instead" names."""
    stated = graph.successors(node)
    if stated or not graph.is_deprecated(node):
        return stated
    named = (other for note in graph.values(node, "skos:changeNote") for other in _named_by(graph, note))
    return [other for other in dict.fromkeys(named) if other != node]


def _named_by(graph: Graph, note: Term) -> Iterator[Term]:
    if is_literal(note):  # its first words stand for a title
        titles = [note]
        contents = [note]
    else:
        titles = [title for curie in _TITLES for title in graph.values(note, curie) if is_literal(title)]
        contents = [value for curie in _CONTENTS for value in graph.values(note, curie)]
    if not any(_USE_INSTEAD.match(Literal.of(title).text) for title in titles):
        return
    for value in contents:
        if is_literal(value):
            yield from (f"<{address}>" for _, address in markup.addresses(Literal.of(value).text))
        elif is_iri(value):
            yield value
