"""A readable name for any term, for messages and proofs."""

from collections.abc import Iterable

from frsad.inference.closure import Closure
from frsad.messages import clip
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_blank, is_literal
from frsad.store.database import among

_DIRECT = terms("skos:prefLabel dcterms:title dc:title foaf:name rdfs:label")


class Captions:
    """Shows a term as “label” (prefix:name)."""

    def __init__(self, closure: Closure, nodes: Iterable[Term]) -> None:
        self.prefixes = closure.store.prefixes()
        self.labels = _labels(closure, {node for node in nodes if not is_literal(node)})

    def __call__(self, node: Term) -> str:
        if is_literal(node):
            literal = Literal.of(node)
            return self.prefixes.shorten(Literal(clip(literal.text), literal.language, literal.datatype).term)
        short = "a blank node" if is_blank(node) else self.prefixes.shorten(node)
        return f"“{clip(self.labels[node], 60)}” ({short})" if node in self.labels else short


def _labels(closure: Closure, nodes: set[Term]) -> dict[Term, str]:
    store = closure.store
    if not nodes:
        return {}
    wanted = among("s", store.ids(nodes).values())
    strings = closure.steps(term("lrmer:E9A2"))
    preferred, any_nomen = closure.steps(term("frsadx:hasPreferredNomen")), closure.steps(term("frsad:P2003"))
    direct = [store.id(predicate) for predicate in _DIRECT]

    def through(nomens: str, rank: int) -> str:
        return f"""SELECT n.s, coalesce(f.o, n.o), {rank} FROM (FROM {nomens} WHERE {wanted}) n
                   LEFT JOIN {strings} f ON f.s = n.o"""

    rows = store.rows(f"""
        SELECT s, first(text ORDER BY rank, NOT regexp_matches(text, '"(@en(-.*)?)?$'), text) FROM (
            SELECT s, o, 2 * list_position({direct}, p) AS rank FROM statement WHERE {wanted} AND {among("p", direct)}
            UNION ALL SELECT s, o, 1 FROM {strings} WHERE {wanted}
            UNION ALL {through(preferred, 3)} UNION ALL {through(any_nomen, 99)}
        ) JOIN term ON id = o WHERE id < {store.first_iri} GROUP BY s
    """)
    return {store.text(number): label for number, text in rows if (label := Literal.of(text).text.strip())}
