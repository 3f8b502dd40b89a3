"""Lays out a picture of all that is above a term: one term to a row, with the lines in lanes beside them.

Only the lanes grow sideways, so the picture fits a phone.
"""

from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter

from frsad.model.hierarchy import Hierarchy
from frsad.rdf.terms import Term
from frsad.site.pages.models import Diagram, DiagramNode, Link

_ROW_HEIGHT = 44
_LANE_WIDTH = 14
_MAX_TERMS = 20
_MAX_LANES = 7

_Parents = dict[Term, list[Term]]


def ancestry(node: Term, hierarchy: Hierarchy, link: Callable[[Term], Link]) -> Diagram | None:
    """Return the picture, or ``None`` if there is a cycle or it would be too large to take in."""
    parents = _parents_of_ancestors(node, hierarchy)
    if parents is None:
        return None
    try:
        rows = _top_down(parents)
    except CycleError:
        return None
    y = {row: _ROW_HEIGHT // 2 + _ROW_HEIGHT * number for number, row in enumerate(rows)}

    x: dict[Term, int] = {}
    lanes: list[Term | None] = [node]  # the term that each lane leads up to, or None if it is free
    edges = []
    for row in reversed(rows):
        lane = lanes.index(row)
        x[row] = _LANE_WIDTH // 2 + _LANE_WIDTH * lane
        lanes[lane] = None
        for parent in sorted(parents[row], key=lambda parent: (not parents[parent], y[parent])):
            if parent not in lanes:
                _take_lane(lanes, parent, preferred=lane)
            edges.append((row, parent))
    if len(lanes) > _MAX_LANES:
        return None

    return Diagram(
        width=_LANE_WIDTH * len(lanes) + _LANE_WIDTH // 2,
        height=_ROW_HEIGHT * len(rows),
        nodes=[DiagramNode(x[row], y[row], link(row)) for row in rows],
        path="".join([_line(x[child], y[child], x[parent], y[parent]) for child, parent in edges]),
    )


def _parents_of_ancestors(node: Term, hierarchy: Hierarchy) -> _Parents | None:
    """Map the node and each of its ancestors to their parents. Return ``None`` if there are too many."""
    parents = {node: hierarchy.parents(node)}
    queue = [node]
    for current in queue:
        unseen = [parent for parent in parents[current] if parent not in parents]
        queue += unseen
        if len(queue) > _MAX_TERMS:
            return None
        for parent in unseen:
            parents[parent] = hierarchy.parents(parent)
    return parents


def _top_down(parents: _Parents) -> list[Term]:
    """Order the rows so that a short side branch ends just above where it starts."""
    nodes = list(TopologicalSorter(parents).static_order())
    height = dict.fromkeys(nodes, 0)
    for node in reversed(nodes):
        for parent in parents[node]:
            height[parent] = max(height[parent], height[node] + 1)
    return sorted(nodes, key=lambda node: (-height[node], not parents[node]))


def _take_lane(lanes: list[Term | None], node: Term, preferred: int) -> None:
    if lanes[preferred] is None:
        lanes[preferred] = node
    elif None in lanes:
        lanes[lanes.index(None)] = node
    else:
        lanes.append(node)


def _line(x: int, y: int, to_x: int, to_y: int) -> str:
    """Return an SVG path that turns into the upper term's lane at once, and then runs straight."""
    if x == to_x:
        return f"M{x} {y}V{to_y}"
    return f"M{x} {y}C{x} {y - 18} {to_x} {y - 12} {to_x} {y - 30}V{to_y}"
