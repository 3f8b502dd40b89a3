"""Going up and down among themas. A mapping to another scheme is no step of the hierarchy."""

from dataclasses import dataclass

from frsad.model.answers.links import ASSOCIATION, CHILD, PARENT
from frsad.model.graph import Graph
from frsad.rdf.terms import Term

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
            self._parents[node] = sorted(self._graph.ends(PARENT, node))
        return self._parents[node]

    def children(self, node: Term) -> list[Term]:
        return sorted(self._graph.ends(CHILD, node))

    def related(self, node: Term) -> list[Term]:
        return sorted(self._graph.ends(ASSOCIATION, node))

    def paths(self, node: Term) -> tuple[list[Path], bool]:
        """Return some paths to the top, shortest first, and whether there are more."""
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
