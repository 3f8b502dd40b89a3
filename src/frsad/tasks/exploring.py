"""The user task *explore*: a thema's place in its hierarchy, and the way from one thema to another."""

from collections.abc import Iterator
from itertools import pairwise

from frsad.errors import NoMatchError
from frsad.model.catalogue import Catalogue
from frsad.model.records import Exploration, Thema
from frsad.rdf.algorithms import shortest_path
from frsad.rdf.terms import Term, is_literal


def explore(catalogue: Catalogue, node: Term, depth: int) -> Exploration:
    thema = Thema(catalogue, node)
    paths = (tuple(Thema(catalogue, step) for step in path.ancestors) for path in catalogue.hierarchy.paths(node)[0])
    return Exploration(thema, tuple(paths), tuple(_tree(thema, depth)))


def _tree(top: Thema, depth: int) -> Iterator[tuple[int, Thema]]:
    """A thema with several parents is opened only where it first appears."""
    opened, pending = set(), [(0, top)]
    while pending:
        level, thema = pending.pop()
        if level:
            yield level, thema
        if level < depth and thema not in opened:
            opened.add(thema)
            pending += [(level + 1, child) for child in reversed(thema.narrower)]


def path(catalogue: Catalogue, start: Term, end: Term) -> list[tuple[str, Thema]]:
    """The fewest steps of hierarchy, association or mapping."""
    graph = catalogue.graph
    upcoming: list[Term] = []

    def links(node: Term) -> dict[Term, Term]:
        """The most specific predicate to each neighbour."""
        found = [link for link in graph.links(node, "skos:semanticRelation") if not is_literal(link[1])]
        found.sort(key=lambda link: (len(graph.semantics.meaning(link[0]).forward), link))
        return {other: predicate for predicate, other in found}

    def neighbours(node: Term) -> list[Term]:
        if not graph.is_fetched(node):  # the search has reached its next layer
            graph.expect([node, *upcoming])
            upcoming.clear()
        upcoming.extend(found := sorted(links(node)))
        return found

    steps = [start] if start == end else shortest_path(start, end, neighbours)
    if steps is None:
        raise NoMatchError(f"no relationships lead from “{catalogue.label(start)}” to “{catalogue.label(end)}”")
    return [(catalogue.relationship(links(a)[b]), Thema(catalogue, b)) for a, b in pairwise(steps)]
