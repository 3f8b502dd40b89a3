"""Going up and down among themas. A mapping to another scheme is no step of the hierarchy."""

from dataclasses import dataclass

from frsad.model.graph import Graph
from frsad.rdf.terms import Term, is_literal

# A deep polyhierarchy has more paths than could be walked, let alone read.
PATHS = 5
DEPTH = 15
_STEPS = 200


@dataclass(frozen=True, slots=True)
class Path:
    """The ancestors of a thema from the top down; cut short if it is very long."""

    ancestors: tuple[Term, ...]
    is_whole: bool


class Hierarchy:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._parents: dict[Term, list[Term]] = {}

    def parents(self, node: Term) -> list[Term]:
        if node not in self._parents:
            self._parents[node] = self._neighbours(node, "skos:broader")
        return self._parents[node]

    def children(self, node: Term) -> list[Term]:
        return self._neighbours(node, "skos:narrower")

    def related(self, node: Term) -> list[Term]:
        return self._neighbours(node, "skos:related")

    def _neighbours(self, node: Term, curie: str) -> list[Term]:
        graph = self._graph
        links = (link for link in graph.links(node, curie) if not graph.implies(link[0], "skos:mappingRelation"))
        return sorted({other for _, other in links if other != node and not is_literal(other)})

    def paths(self, node: Term) -> tuple[list[Path], bool]:
        """Some paths to the top, shortest first, and whether there are more."""
        found: list[Path] = []
        pending: list[tuple[Term, ...]] = [(parent,) for parent in reversed(self.parents(node))]
        for _ in range(_STEPS):
            if not pending or len(found) == PATHS:
                break
            path = pending.pop()
            above = [parent for parent in self.parents(path[0]) if parent != node and parent not in path]
            if above and len(path) < DEPTH:
                pending += [(parent, *path) for parent in reversed(above[: PATHS + 1])]
            else:
                found.append(Path(path, is_whole=not self.parents(path[0])))
        return sorted(found, key=lambda path: len(path.ancestors)), bool(pending)
