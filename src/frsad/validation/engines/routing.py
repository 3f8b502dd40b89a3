"""Decides which shapes go to pyshacl: all that need more than SHACL Core."""

from frsad.rdf.prefixes import Prefixes, terms
from frsad.rdf.terms import Term
from frsad.validation.engines.shapes import Shapes

# These change what any shape may mean or see.
_AFFECTS_ALL_SHAPES = frozenset(terms("sh:rule sh:validator sh:nodeValidator sh:propertyValidator"))
_NOT_CORE = frozenset(terms("sh:sparql sh:target sh:expression"))


def for_pyshacl(shapes: Shapes) -> tuple[set[Term], str]:
    """Return the targeted shapes that need pyshacl, and one reason to tell the user."""
    shorten = Prefixes().shorten
    if used := _AFFECTS_ALL_SHAPES.intersection(shapes.graph.predicates):
        return shapes.targeted, f"they use {shorten(min(used))}"
    reasons = {}
    for root in shapes.targeted:
        for _, predicate, _ in shapes.graph.reached_from([root], through_iris=True):
            if predicate in _NOT_CORE:
                reasons[root] = f"they use {shorten(predicate)}"
    return set(reasons), min(reasons.values(), default="")
