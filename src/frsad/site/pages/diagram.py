"""A picture of all that is above a term: one term to a row, with the lines in lanes beside them.

Only the lanes grow sideways, so it reads on a phone as it does on a desk.
"""

from collections.abc import Callable
from graphlib import CycleError, TopologicalSorter

from frsad.messages import clip
from frsad.model.hierarchy import Hierarchy
from frsad.rdf.terms import Term
from frsad.site.pages.models import Box, Diagram, Link

ROW, LANE, _BOX_WIDTH = 44, 14, 160
_MOST_TERMS, _MOST_LANES = 20, 7
_CHARACTERS = 22


def ancestry(node: Term, hierarchy: Hierarchy, link: Callable[[Term], Link]) -> Diagram | None:
    """``None`` for a cycle, and for a picture too large to take in."""
    parents, queue = {node: hierarchy.parents(node)}, [node]
    for step in queue:
        queue += (fresh := [parent for parent in parents[step] if parent not in parents])
        if len(queue) > _MOST_TERMS:
            return None
        parents.update((parent, hierarchy.parents(parent)) for parent in fresh)
    try:
        downward = list(TopologicalSorter(parents).static_order())
    except CycleError:
        return None
    # A short side branch ends just above where it starts.
    height = dict.fromkeys(downward, 0)
    for step in reversed(downward):
        height.update((parent, max(height[parent], height[step] + 1)) for parent in parents[step])
    rows = sorted(downward, key=lambda step: (-height[step], not parents[step]))
    y = {step: ROW // 2 + ROW * number for number, step in enumerate(rows)}
    x: dict[Term, int] = {}
    lanes: list[Term | None] = [node]  # the term that each leads up to
    edges = []
    for step in reversed(rows):
        x[step] = _middle(own := lanes.index(step))
        lanes[own] = None
        for parent in sorted(parents[step], key=lambda parent: (not parents[parent], y[parent])):
            if parent not in lanes:
                free = own if lanes[own] is None else [*lanes, None].index(None)
                lanes[free : free + 1] = [parent]
            edges.append((step, parent))
    if len(lanes) > _MOST_LANES:
        return None
    gutter = LANE * len(lanes) + LANE // 2
    boxes = [
        Box(gutter + _BOX_WIDTH // 2, y[s], clip(link(s).label.text, _CHARACTERS), link(s), _relation(s, node), x[s])
        for s in rows
    ]
    lines = [(_line(x[below], y[below], x[above], y[above]), "above") for below, above in edges]
    return Diagram(gutter + _BOX_WIDTH, ROW * len(rows), boxes, lines, gutter)


def _relation(step: Term, node: Term) -> str:
    return "self" if step == node else "above"


def _middle(lane: int) -> int:
    return LANE // 2 + LANE * lane


def _line(x: int, y: int, to_x: int, to_y: int) -> str:
    """It turns into the upper term's lane at once, and then runs straight."""
    return f"M{x} {y}" + f"C{x} {y - 18} {to_x} {y - 12} {to_x} {y - 30}" * (x != to_x) + f"V{to_y}"
