"""Names for blank nodes that depend on what is said of them, and not on their labels or the order of a file."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from frsad.model.graph import Graph
from frsad.rdf.terms import Term, is_blank

ANONYMOUS = "_:"  # stands for a blank node that has no signature
_REFINEMENT_ROUNDS = 8


class Signatures:
    """Gives each described blank node a signature: a hash of its statements, with blank values by their signatures."""

    def __init__(self, graph: Graph, described: Iterable[Term]) -> None:
        self._graph = graph
        self._signatures: dict[Term, Term] = {}
        children = {node: self._blank_values(node) for node in described if is_blank(node)}
        parents: dict[Term, list[Term]] = defaultdict(list)
        unsigned_children: Counter[Term] = Counter()
        for node, values in children.items():
            for child in values:
                if child in children:
                    parents[child].append(node)
                    unsigned_children[node] += 1

        # Work from the leaves up, since a node's signature needs those of its children.
        ready = [node for node in children if not unsigned_children[node]]
        for node in ready:  # the list grows
            self._signatures[node] = self._hash_statements(node)
            for parent in parents[node]:
                unsigned_children[parent] -= 1
                if not unsigned_children[parent]:
                    ready.append(parent)

        self.cyclic = {node for node in children if node not in self._signatures}  # in a cycle, or leading to one
        for start in self.cyclic:
            if start not in self._signatures:
                self._sign_component(_connected_component(start, self.cyclic, children, parents))

    def key(self, node: Term) -> Term:
        """Return what a term is compared by: the signature of a blank node, and any other term itself."""
        return self._signatures.get(node, ANONYMOUS) if node[0] == "_" else node

    def _blank_values(self, node: Term) -> set[Term]:
        return {value for values in self._graph.outgoing(node).values() for value in values if value[0] == "_"}

    def _hash_statements(self, node: Term) -> Term:
        lines = []
        for predicate, values in self._graph.outgoing(node).items():
            for value in values:
                key = self._signatures.get(value, ANONYMOUS) if value[0] == "_" else value
                lines.append(f"{predicate} {key}")
        return _digest(lines)

    def _sign_component(self, nodes: set[Term]) -> None:
        """Sign connected nodes that have a cycle, by colour refinement.

        Each signature ends up depending on the whole component, so that no change in it is missed.
        """
        for _ in range(_REFINEMENT_ROUNDS):
            self._signatures |= {node: self._hash_statements(node) for node in nodes}
        whole = _digest(self._signatures[node] for node in nodes)
        self._signatures |= {node: _digest((whole, self._signatures[node])) for node in nodes}


def _digest(lines: Iterable[str]) -> Term:
    return "_:" + hashlib.sha256("\n".join(sorted(lines)).encode(errors="replace")).hexdigest()[:24]


def _connected_component(
    start: Term, within: set[Term], children: Mapping[Term, Iterable[Term]], parents: Mapping[Term, Iterable[Term]]
) -> set[Term]:
    component = {start}
    pending = [start]
    while pending:
        node = pending.pop()
        unseen = within.intersection([*children[node], *parents[node]]) - component
        component |= unseen
        pending += unseen
    return component
