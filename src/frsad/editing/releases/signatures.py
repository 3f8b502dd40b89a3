"""Names for blank nodes that depend on what is said of them, and not on their labels or the order of a file."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from frsad.model.graph import Graph
from frsad.rdf.terms import Term, is_blank

_ROUNDS = 8


class Signatures:
    def __init__(self, graph: Graph, described: Iterable[Term]) -> None:
        self._graph = graph
        self._known: dict[Term, Term] = {}
        below = {node: self._blanks_under(node) for node in described if is_blank(node)}
        above: dict[Term, list[Term]] = defaultdict(list)
        waiting: Counter[Term] = Counter()
        for node, children in below.items():
            for child in children:
                if child in below:
                    above[child].append(node)
                    waiting[node] += 1
        ready = [node for node in below if not waiting[node]]
        for node in ready:  # the list grows
            self._known[node] = self._digest(node, self._known)
            for parent in above[node]:
                waiting[parent] -= 1
                if not waiting[parent]:
                    ready.append(parent)
        self.tangled = {node for node in below if node not in self._known}  # in a ring, or leading to one
        for start in self.tangled:
            if start not in self._known:
                self._refine(_component(start, self.tangled, below, above))

    def __call__(self, node: Term) -> Term:
        """Any other term stands for itself."""
        return self._known.get(node, "_:") if node[0] == "_" else node

    def _blanks_under(self, node: Term) -> set[Term]:
        return {value for values in self._graph.outgoing(node).values() for value in values if value[0] == "_"}

    def _digest(self, node: Term, names: Mapping[Term, Term]) -> Term:
        said = self._graph.outgoing(node).items()
        return digest(f"{p} {names.get(o, '_:') if o[0] == '_' else o}" for p, values in said for o in values)

    def _refine(self, nodes: set[Term]) -> None:
        """Colour refinement. Each name ends up depending on the whole tangle, so that no change in it is missed."""
        for _ in range(_ROUNDS):
            self._known |= {node: self._digest(node, self._known) for node in nodes}
        whole = digest(self._known[node] for node in nodes)
        self._known |= {node: digest((whole, self._known[node])) for node in nodes}


def digest(lines: Iterable[str]) -> Term:
    return "_:" + hashlib.sha256("\n".join(sorted(lines)).encode(errors="replace")).hexdigest()[:24]


def _component(start: Term, within: set[Term], *links: Mapping[Term, Iterable[Term]]) -> set[Term]:
    found, pending = {start}, [start]
    while pending:
        node = pending.pop()
        fresh = {other for side in links for other in side[node] if other in within} - found
        found |= fresh
        pending += fresh
    return found
