"""Which shapes are SHACL Core. All the others go to pyshacl."""

from frsad.rdf.prefixes import Prefixes, terms
from frsad.rdf.terms import Term
from frsad.validation.engines.shapes import Shapes

# These change what any shape may mean or see.
_GLOBAL = frozenset(terms("sh:rule sh:validator sh:nodeValidator sh:propertyValidator"))
_NOT_CORE = frozenset(terms("sh:sparql sh:target sh:expression"))


def for_pyshacl(shapes: Shapes) -> tuple[set[Term], str]:
    """The shapes with targets that need pyshacl, and one reason."""
    graph, short = shapes.graph, Prefixes().shorten
    if used := sorted(_GLOBAL.intersection(graph.predicates)):
        return shapes.targeted, f"they use {short(used[0])}"
    reasons = {}
    for root in shapes.targeted:
        for _, predicate, _ in graph.reached_from([root], through_iris=True):
            if predicate in _NOT_CORE:
                reasons[root] = f"they use {short(predicate)}"
    return set(reasons), min(reasons.values(), default="")
