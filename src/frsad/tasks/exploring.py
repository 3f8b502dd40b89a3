"""The user task *explore*: a thema's place in its hierarchy, and the way from one thema to another."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from frsad.errors import NoMatchError
from frsad.model.answers.links import ASSOCIATION, CHILD, LOOSE_LINK, MAPPING, PARENT, SUBJECT, WORK
from frsad.model.answers.naming import COMPONENT, SUBDIVISION
from frsad.model.catalogue import Catalogue
from frsad.model.themas import Thema
from frsad.rdf.algorithms import shortest_path
from frsad.rdf.terms import Term, is_literal
from frsad.store.relations import Relation
from frsad.tasks.results import Exploration

_SEMANTIC = (PARENT, CHILD, ASSOCIATION, MAPPING, LOOSE_LINK)


def explore(catalogue: Catalogue, node: Term, depth: int) -> Exploration:
    thema = Thema(catalogue, node)
    paths = (tuple(Thema(catalogue, step) for step in path.ancestors) for path in catalogue.hierarchy.paths(node)[0])
    if depth > 1:
        catalogue.graph.expect_along(CHILD, [node, *catalogue.below(node)], depth)
    return Exploration(thema, tuple(paths), tuple(_tree(thema, depth)))


def _tree(top: Thema, depth: int) -> Iterator[tuple[int, Thema]]:
    """The descendants of a thema, in the order of a tree.

    A thema with several parents is opened only where it first appears.
    """
    opened, pending = set(), [(0, top)]
    while pending:
        level, thema = pending.pop()
        if level:
            yield level, thema
        if level < depth and thema not in opened:
            opened.add(thema)
            pending += [(level + 1, child) for child in reversed(thema.narrower)]


def path(catalogue: Catalogue, start: Term, end: Term) -> list[tuple[str, Thema]]:
    """The fewest steps of hierarchy, association or mapping; failing those, also of subjects and components."""
    for relations in (_SEMANTIC, (*_SEMANTIC, SUBJECT, WORK, COMPONENT, SUBDIVISION)):
        search = _Search(catalogue, relations)
        if steps := [start] if start == end else shortest_path(start, end, search.neighbours):
            return [(search.relationship(a, b), Thema(catalogue, b)) for a, b in pairwise(steps)]
    raise NoMatchError(f"no relationships lead from “{catalogue.label(start)}” to “{catalogue.label(end)}”")


class _Search:
    def __init__(self, catalogue: Catalogue, relations: Sequence[Relation]) -> None:
        self._catalogue, self._graph, self._relations = catalogue, catalogue.graph, relations
        self._layer: set[Term] = set()
        self._upcoming: set[Term] = set()

    def neighbours(self, node: Term) -> list[Term]:
        if node not in self._layer:  # the search has reached its next layer, which is fetched at once
            self._layer, self._upcoming = {node, *self._upcoming}, set()
            self._graph.expect(self._layer)
        found = sorted({other for relation in self._relations for other in self._ends(relation, node)})
        self._upcoming.update(found)
        return found

    def relationship(self, start: Term, end: Term) -> str:
        catalogue = self._catalogue
        relation = next(relation for relation in self._relations if end in self._ends(relation, start))
        if relation in (COMPONENT, SUBDIVISION):
            return "component" if relation is COMPONENT else "is component of"
        words = next(words for words, other in catalogue.typed_links(relation, start) if other == end)
        return "is subject of" if relation is WORK else words

    def _ends(self, relation: Relation, node: Term) -> list[Term]:
        rows = self._graph.rows(relation, node)
        return [end for row in rows if not is_literal(end := row[1 if relation is COMPONENT else 0])]
