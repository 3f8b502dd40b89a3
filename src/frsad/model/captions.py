"""A readable name for any term, for messages and proofs."""

from collections.abc import Iterable

from frsad.messages import clip
from frsad.model.names import Names, choose
from frsad.model.stored import StoredGraph
from frsad.rdf.terms import Literal, Term, is_blank, is_literal


class Captions:
    """Shows a term as “label” (prefix:name)."""

    def __init__(self, graph: StoredGraph, nodes: Iterable[Term]) -> None:
        self.prefixes = graph.store.prefixes()
        resources = {node for node in nodes if not is_literal(node)}
        graph.expect(resources)
        found = zip(resources, map(Names(graph).labels, resources), strict=True)
        self.labels = {node: labels[choose(labels, "en")].strip() for node, labels in found if labels}

    def __call__(self, node: Term) -> str:
        if is_literal(node):
            literal = Literal.of(node)
            return self.prefixes.shorten(Literal(clip(literal.text), literal.language, literal.datatype).term)
        short = "a blank node" if is_blank(node) else self.prefixes.shown(node)
        return f"“{clip(self.labels[node], 60)}” ({short})" if node in self.labels else short
