"""Chooses the paths to the top that a term's page shows."""

from collections.abc import Callable, Iterator

from frsad.model.hierarchy import DEPTH, Hierarchy, Path
from frsad.rdf.terms import Term

# A deep polyhierarchy has more paths than could be walked, let alone read.
_MAX_PATHS = 12
_MAX_PARENTS = 200


def paths(node: Term, hierarchy: Hierarchy, is_deprecated: Callable[[Term], bool]) -> tuple[list[Path], bool]:
    """Return a path through each parent, then further ones through each in turn. Also tell whether there are more.

    Paths that keep to terms in use come before those through a deprecated term.
    """

    def parents(child: Term) -> list[Term]:
        found = hierarchy.parents(child)
        return sorted(found, key=is_deprecated) if len(found) > 1 else found

    def walk(path: tuple[Term, ...]) -> Iterator[Path]:
        above = [parent for parent in parents(path[0]) if parent != node and parent not in path]
        if not above or len(path) == DEPTH:
            yield Path(path, is_whole=not hierarchy.parents(path[0]))
            return
        for parent in above:
            yield from walk((parent, *path))

    walks = [walk((parent,)) for parent in parents(node)[:_MAX_PARENTS]]
    limit = max(_MAX_PATHS, len(walks))
    found: list[Path] = []
    for each in walks:  # a walk that gives a path goes to the end of the line again
        if path := next(each, None):
            if len(found) == limit:
                return found, True
            found.append(path)
            walks.append(each)
    return found, len(hierarchy.parents(node)) > _MAX_PARENTS
