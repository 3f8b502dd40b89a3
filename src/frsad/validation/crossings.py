"""Finds the mappings that turn a hierarchy upside down."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias, TypeVar

from frsad.rdf.algorithms import adjacency, cycles

Node = TypeVar("Node", bound=int | str)
Step: TypeAlias = tuple[Node, Node]


def crossings(
    parents: Mapping[Node, Sequence[Node]], equivalent: Iterable[Step[Node]], upward: Collection[Step[Node]]
) -> Iterator[tuple[Step[Node], Step[Node]]]:
    """Yield each two mappings that lead, with the two hierarchies, from a term up to itself.

    They come as (x, a) and (b, y), where a is b or lies under it, and y is x or lies under it. ``equivalent`` are exact
    and close matches, and ``upward`` are broad matches. A circle without an equivalence is not reported, since it is a
    cycle in SKOS's own hierarchy. Nor is a term that matches both a parent and its child, which is only imprecise.
    """
    level = {step for one, other in equivalent for step in ((one, other), (other, one))}
    across = adjacency(sorted(level.union(upward)))
    steps = {node: [*parents.get(node, ()), *across.get(node, ())] for node in (*parents, *across)}
    rising = set(upward) - level
    reported: set[frozenset[frozenset[Node]]] = set()
    for members in map(set, cycles(steps)):
        # Most such groups are just the two ends of one mapping.
        inside = {node: [one for one in parents.get(node, ()) if one in members] for node in members}
        if not any(inside.values()):
            continue
        below = adjacency((parent, node) for node, above in inside.items() for parent in above)
        matches = {node: dict.fromkeys(one for one in across.get(node, ()) if one in members) for node in members}
        for x in sorted(node for node in members if matches[node]):
            under_x = dict.fromkeys(sorted(_reached(below, x)))
            for a in matches[x]:
                first = x, a
                ways_back = ((b, y) for b in _reached(inside, a) for y in _common(matches[b], under_x))
                second = next((step for step in ways_back if _contradict(first, step, rising)), None)
                if second and (both := frozenset((frozenset(first), frozenset(second)))) not in reported:
                    reported.add(both)
                    yield first, second


def blamed(found: Iterable[tuple[Step[Node], Step[Node]]]) -> Iterator[tuple[Step[Node], Step[Node], bool]]:
    """Yield a suspect, a mapping that it crosses, and whether that one is just as suspect.

    One wrong mapping near the top crosses all those below it. It is yielded once, and they are not.
    """
    both_ways = [ordered for first, second in found for ordered in ((first, second), (second, first))]
    counts = Counter(frozenset(first) for first, _ in both_ways)
    seen: set[frozenset[Node]] = set()
    for first, second in sorted(both_ways, key=lambda steps: -counts[frozenset(steps[0])]):
        if seen.isdisjoint(map(frozenset, (first, second))):
            seen.add(frozenset(first))
            yield first, second, counts[frozenset(first)] == counts[frozenset(second)]


def _reached(steps: Mapping[Node, Sequence[Node]], start: Node) -> list[Node]:
    """Return a node and all that it leads to, nearest first."""
    reached = [start]
    seen = {start}
    for node in reached:
        new = [other for other in steps.get(node, ()) if other not in seen]
        seen.update(new)
        reached += new
    return reached


def _common(one: Collection[Node], other: Collection[Node]) -> Iterator[Node]:
    """Yield what both have, by going through the smaller, since one term may be matched with thousands."""
    smaller, larger = sorted((one, other), key=len)
    return (node for node in smaller if node in larger)


def _contradict(first: Step[Node], second: Step[Node], rising: Collection[Step[Node]]) -> bool:
    (x, a), (b, y) = first, second
    if first in rising and second in rising:
        return False
    if first in rising or second in rising:
        return a != b or y != x
    return a != b and y != x
