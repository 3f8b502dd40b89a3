"""The relationships of a work, an agent or a place, in words."""

import re

from frsad.model.answers.connections import CONNECTION, in_words
from frsad.model.catalogue import Catalogue
from frsad.model.names import local_name
from frsad.model.rda_elements import rda_inverse
from frsad.rdf.terms import Term

_SAME_FOCUS = "heading for the same entity"
_OPPOSITES = {"same as": "same as", "replaces": "is replaced by", "is replaced by": "replaces"}


def connections(catalogue: Catalogue, node: Term) -> list[tuple[str, Term]]:
    """Return each relationship as it reads from the node, with its other end.

    The other headings for a heading's entity are among them.
    """
    graph = catalogue.graph
    rows = graph.rows(CONNECTION, node)
    stated = {other for other, _, is_reversed in rows if not is_reversed}
    found: dict[Term, list[str]] = {}
    for other, predicate, is_reversed in rows:
        if not is_reversed:
            found.setdefault(other, []).append(_forward(catalogue, predicate))
        elif other not in stated:  # or else it is most likely the reciprocal of one that is listed
            found.setdefault(other, []).append(_backward(catalogue, predicate))
    for entity in graph.values(node, "foaf:focus"):
        for heading in graph.subjects(entity, "foaf:focus"):
            if heading != node:
                found.setdefault(heading, []).append(_SAME_FOCUS)
    return [(words, other) for other in catalogue.in_order(found) for words in dict.fromkeys(found[other])]


def _forward(catalogue: Catalogue, predicate: Term) -> str:
    words = catalogue.relationship(predicate)
    if words == local_name(predicate) or words.istitle():
        return in_words(words).removeprefix("has ")
    return words


def _backward(catalogue: Catalogue, predicate: Term) -> str:
    """Name a relationship from its far end: by its inverse if an ontology has one, or else by turning its words."""
    if inverses := catalogue.graph.semantics.meaning(predicate).backward:
        return _forward(catalogue, inverses[0])
    if inverse := rda_inverse(predicate):
        return _forward(catalogue, inverse)
    words = _forward(catalogue, predicate)
    if words in _OPPOSITES:
        return _OPPOSITES[words]
    if match := re.fullmatch("is (.+) of", words):
        return match[1]
    is_noun = catalogue.label(predicate).startswith("has") or not re.search(
        r"^(is|was) | (of|by|to|in|on|from|with|at|for)$|^\w+[^su]s$", words
    )
    return f"is {words} of" if is_noun else f"{words} (inverse)"
