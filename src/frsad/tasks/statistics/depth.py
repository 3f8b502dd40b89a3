"""Measures the depth and the breadth of a hierarchy.

This is not SQL, since a recursive query takes a pass for each level, and a hierarchy may be any depth.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from frsad.rdf.algorithms import adjacency, strong_components
from frsad.store.database import Store
from frsad.tasks.statistics.figures import BreadthBand, HierarchyShape

_BANDS = ((0, 0), (1, 1), (2, 5), (6, 10), (11, 20), (21, 50), (51, None))


def measure(store: Store, links: Sequence[Sequence[int]], size: int) -> HierarchyShape:
    """Measure a hierarchy of ``size`` terms, given each distinct link from a parent to a child."""
    children = adjacency(links)
    parent_counts = Counter(child for _, child in links)
    roots = [node for node in children if node not in parent_counts]
    top_terms = size - len(parent_counts)
    levels = [top_terms, *_sizes_of_levels_below(roots, children)] if top_terms else []
    widths = Counter(map(len, children.values()))
    widths[0] = size - len(children)
    most_narrower = max(widths)
    widest = min((node for node, below in children.items() if len(below) == most_narrower), default=0)
    return HierarchyShape(
        links=len(links),
        top_terms=top_terms,
        leaves=widths[0],
        isolated=top_terms - len(roots),
        polyhierarchical=sum(count > 1 for count in parent_counts.values()),
        unrooted=size - sum(levels),
        levels=levels,
        longest_chain=_longest_chain(children) if size else 0,
        breadth=[_band(widths, least, most) for least, most in _BANDS if least <= most_narrower],
        widest=store.text(widest) if widest else "",
        most_narrower=most_narrower,
    )


def _band(widths: Mapping[int, int], least: int, most: int | None) -> BreadthBand:
    terms = sum(count for width, count in widths.items() if least <= width and (most is None or width <= most))
    return BreadthBand(least, most, terms)


def _sizes_of_levels_below(roots: Sequence[int], children: Mapping[int, Sequence[int]]) -> list[int]:
    sizes: list[int] = []
    level = set(roots)
    seen = set(roots)
    while True:
        level = {child for node in level for child in children.get(node, ())} - seen
        if not level:
            return sizes
        seen |= level
        sizes.append(len(level))


def _longest_chain(children: Mapping[int, Sequence[int]]) -> int:
    """Count the terms on the longest way down. A cycle counts as one term."""
    # Most terms are leaves, and each chain ends in one, so the search leaves them out.
    inner = {node: [child for child in below if child in children] for node, below in children.items()}
    heights: dict[int, int] = {}
    for component in strong_components(inner):  # each comes after those below it
        below = {child for node in component for child in children[node]}.difference(component)
        heights |= dict.fromkeys(component, 1 + max((heights.get(child, 1) for child in below), default=0))
    return max(heights.values(), default=1)
