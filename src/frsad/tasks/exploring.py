"""The user task *explore*: a thema's place among others, and the way from one thema to another."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from frsad.errors import NoMatchError
from frsad.model.answers.connections import CONNECTION
from frsad.model.answers.links import ASSOCIATION, CHILD, LOOSE_LINK, MAPPING, PARENT, SUBJECT, WORK
from frsad.model.answers.naming import COMPONENT, SUBDIVISION
from frsad.model.catalogue import Catalogue
from frsad.model.connections import connections
from frsad.model.themas import Thema
from frsad.rdf.algorithms import shortest_path
from frsad.rdf.terms import Term, is_literal
from frsad.store.relations import Relation
from frsad.tasks.results import Exploration

_SEMANTIC = (PARENT, CHILD, ASSOCIATION, MAPPING, LOOSE_LINK)


def explore(catalogue: Catalogue, node: Term, depth: int) -> Exploration:
    thema = Thema(catalogue, node)
    paths = []
    for found in catalogue.hierarchy.paths(node)[0]:
        paths.append(tuple(Thema(catalogue, ancestor) for ancestor in found.ancestors))
    if depth > 1:
        catalogue.graph.expect_along(CHILD, [node, *catalogue.below(node)], depth)
    descendants = tuple(_tree(thema, depth))
    # Those that are shown as associations or counterparts are not repeated.
    counterparts = catalogue.same_things(node)
    shown = set(catalogue.typed_links(ASSOCIATION, node))
    relationships = tuple(
        (words, Thema(catalogue, other))
        for words, other in connections(catalogue, node)
        if other not in counterparts and (words, other) not in shown
    )
    return Exploration(thema, tuple(paths), descendants, relationships)


def _tree(top: Thema, depth: int) -> Iterator[tuple[int, Thema]]:
    """Yield the descendants of a thema with their depths, in the order of a tree.

    A thema with several parents is expanded only where it first appears.
    """
    expanded = set()
    pending = [(0, top)]
    while pending:
        level, thema = pending.pop()
        if level:
            yield level, thema
        if level < depth and thema not in expanded:
            expanded.add(thema)
            pending += [(level + 1, child) for child in reversed(thema.narrower)]


def path(catalogue: Catalogue, start: Term, end: Term) -> list[tuple[str, Thema]]:
    """Return the shortest path through hierarchy, associations and mappings.

    If there is none, subjects, components and the relationships of works, agents and places count as steps too.
    """
    if start == end:
        return []
    for relations in (_SEMANTIC, (*_SEMANTIC, SUBJECT, WORK, COMPONENT, SUBDIVISION, CONNECTION)):
        search = _Search(catalogue, relations)
        if steps := shortest_path(start, end, search.neighbours):
            return [(search.relationship(a, b), Thema(catalogue, b)) for a, b in pairwise(steps)]
    raise NoMatchError(f"no relationships lead from “{catalogue.label(start)}” to “{catalogue.label(end)}”")


class _Search:
    def __init__(self, catalogue: Catalogue, relations: Sequence[Relation]) -> None:
        self._catalogue = catalogue
        self._graph = catalogue.graph
        self._relations = relations
        self._layer: set[Term] = set()
        self._upcoming: set[Term] = set()

    def neighbours(self, node: Term) -> list[Term]:
        if node not in self._layer:  # the search has reached its next layer, which is fetched at once
            self._layer = {node, *self._upcoming}
            self._upcoming = set()
            self._graph.expect(self._layer)
        found = sorted({other for relation in self._relations for other in self._ends(relation, node)})
        self._upcoming.update(found)
        return found

    def relationship(self, start: Term, end: Term) -> str:
        """Return the name of the step between two neighbours."""
        relation = next(relation for relation in self._relations if end in self._ends(relation, start))
        if relation is COMPONENT:
            return "component"
        if relation is SUBDIVISION:
            return "is component of"
        if relation is CONNECTION:
            return next(name for name, other in connections(self._catalogue, start) if other == end)
        if relation is WORK:
            return "is subject of"
        return next(name for name, other in self._catalogue.typed_links(relation, start) if other == end)

    def _ends(self, relation: Relation, node: Term) -> list[Term]:
        column = 1 if relation is COMPONENT else 0
        return [row[column] for row in self._graph.rows(relation, node) if not is_literal(row[column])]
