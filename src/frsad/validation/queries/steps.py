"""Answers what lies above what in a hierarchy, without its transitive closure, which may be very large."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

from frsad.rdf.algorithms import Ancestry, adjacency, cycles, shortest_path
from frsad.store.database import Store
from frsad.store.relations import Rows

Node = TypeVar("Node", int, str)


def shortest_cycle(members: set[Node], successors: Mapping[Node, Sequence[Node]]) -> list[Node]:
    """Return a shortest path from the least of the members back to itself, through members only."""
    start = min(members)
    return shortest_path(start, start, lambda node: [other for other in successors[node] if other in members]) or []


class Steps:
    """A table of the steps (s, o) from a term up to a parent."""

    def __init__(self, store: Store, name: str, select: str) -> None:
        self._store = store
        self.rows = Rows(name)
        store.run(f"CREATE OR REPLACE TABLE {name} AS {select}")

    @cached_property
    def _parents(self) -> dict[int, list[int]]:
        """Map each term that has children to its parents. Most terms have none, and need not be held in memory."""
        return adjacency(self._store.stream(f"FROM {self.rows} WHERE s IN (SELECT o FROM {self.rows}) ORDER BY ALL"))

    @cached_property
    def _ancestry(self) -> Ancestry[int]:
        return Ancestry(self._parents)

    @cached_property
    def cycles(self) -> list[list[int]]:
        return list(cycles(self._parents))

    def leading_up(self, pairs: str) -> Iterator[tuple[int, int]]:
        """Yield each of the pairs (s, o) in which ``o`` is above ``s``. A pair may come more than once."""
        candidates = self._store.stream(f"""
            SELECT s, r.o AS upper, b.o AS parent FROM {pairs} r JOIN {self.rows} b USING (s)
            WHERE upper IN (SELECT o FROM {self.rows})
        """)
        for s, upper, parent in candidates:
            if upper == parent or self._ancestry.is_above(upper, parent):
                yield s, upper

    def shortcuts(self) -> Rows | None:
        """Return (s, o, parent) for each step to a term that is above another parent too."""
        store = self._store
        steps = self.rows
        several = f"(FROM {steps} WHERE s IN (SELECT s FROM {steps} GROUP BY s HAVING count(*) > 1))"
        # Many concepts have the same parents, and each such set is worked out once.
        store.run(f"""
            CREATE OR REPLACE TABLE several AS SELECT s, parents, min(s) OVER (PARTITION BY parents) AS first
            FROM (SELECT s, list_sort(list(o)) AS parents FROM {several} GROUP BY s)
        """)
        sets = store.stream("SELECT s, parents FROM several WHERE s = first")
        covered = [(s, *pair) for s, parents in sets for pair in self._ancestry.covered(parents)]
        if not covered:
            return None
        store.put("covered", "first INTEGER, o INTEGER, parent INTEGER", covered)
        return Rows("(SELECT s, o, parent FROM several JOIN covered USING (first))")
