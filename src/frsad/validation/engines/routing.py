"""Which shapes the native library can be trusted with. All the others go to pyshacl.

Its SPARQL passes over functions and back-references in silence and loses the case of language tags, and it closes
a property shape on the focus node instead of the values.
"""

from frsad.rdf.prefixes import Prefixes, term, terms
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
        for shape, predicate, _ in graph.reached_from([root], through_iris=True):
            if predicate in _NOT_CORE:
                reasons[root] = f"they use {short(predicate)}"
            elif predicate == term("sh:closed") and graph.value(shape, "sh:path"):
                reasons[root] = "a property shape is closed"
    return set(reasons), min(reasons.values(), default="")
