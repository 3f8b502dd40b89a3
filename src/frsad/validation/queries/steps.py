"""What lies above what in a hierarchy."""

from collections.abc import Iterator
from functools import cached_property

from frsad.inference.sql import reachable
from frsad.rdf.algorithms import Ancestry, adjacency, cycles
from frsad.store.database import Store
from frsad.store.relations import Rows

LARGE = 10_000  # steps, from which the store is quicker than Python
_SHALLOW = 20  # ancestors for each step


class Steps:
    """The store closes a large hierarchy that is shallow and has no cycle. Any other is searched, in linear space."""

    def __init__(self, store: Store, name: str, select: str) -> None:
        self._store, self.rows = store, Rows(name)
        self._size = store.run(f"CREATE OR REPLACE TABLE {name} AS {select}")
        # Most nodes have none under them, and need not be held.
        self._inner = f"(FROM {name} WHERE s IN (SELECT o FROM {name}))"

    @cached_property
    def _closure(self) -> Rows | None:
        store, name, most = self._store, f"{self.rows}_closed", _SHALLOW * self._size
        if self._size < LARGE:
            return None
        size = store.run(f"CREATE OR REPLACE TABLE {name} AS FROM {reachable(self._inner)} LIMIT {most}")
        return Rows(name) if size < most and not store.rows(f"FROM {name} WHERE s = o LIMIT 1") else None

    @cached_property
    def _ancestry(self) -> Ancestry[int]:
        return Ancestry(adjacency(self._store.stream(f"FROM {self._inner} ORDER BY ALL")))

    @cached_property
    def tangles(self) -> list[list[int]]:
        """The cycles. The store first strips the ends off the hierarchy, for as long as that shrinks it quickly."""
        store = self._store
        if self._closure:
            return []
        strip = "CREATE OR REPLACE TABLE core AS FROM {0} WHERE s IN (SELECT o FROM {0}) AND o IN (SELECT s FROM {0})"
        before, size = 1 << 62, store.run(strip.format(self.rows))
        while LARGE < size < 0.8 * before:
            before, size = size, store.run(strip.format("core"))
        return list(cycles(adjacency(store.stream("FROM core ORDER BY ALL")))) if size else []

    def leading_up(self, pairs: str) -> Iterator[tuple[int, int]]:
        """Those of the pairs (s, o) in which ``o`` is above ``s``; with repeats."""
        candidates = f"""SELECT s, r.o AS upper, b.o AS parent FROM {pairs} r JOIN {self.rows} b USING (s)
                         WHERE upper IN (SELECT o FROM {self.rows})"""
        if self._closure:
            is_above = f"EXISTS (FROM {self._closure} c WHERE c.s = parent AND c.o = upper)"
            return self._store.stream(f"SELECT s, upper FROM ({candidates}) WHERE upper = parent OR {is_above}")
        found = self._store.stream(candidates)
        return ((s, upper) for s, upper, parent in found if upper == parent or self._ancestry.is_above(upper, parent))

    def shortcuts(self) -> Rows | None:
        """(s, o, parent): each step to a node that is above another parent too."""
        store, steps = self._store, self.rows
        several = f"(FROM {steps} WHERE s IN (SELECT s FROM {steps} GROUP BY s HAVING count(*) > 1))"
        if self._closure:
            return Rows(f"""(
                SELECT b.s, c.o, min(b.o) AS parent FROM {several} b JOIN {self._closure} c ON c.s = b.o
                SEMI JOIN {steps} direct ON direct.s = b.s AND direct.o = c.o GROUP BY ALL
            )""")
        # Many concepts have the same parents, and each such set is worked out once.
        store.run(f"""
            CREATE OR REPLACE TABLE several AS SELECT s, parents, min(s) OVER (PARTITION BY parents) AS first
            FROM (SELECT s, list_sort(list(o)) AS parents FROM {several} GROUP BY s)
        """)
        sets = store.stream("SELECT s, parents FROM several WHERE s = first")
        if not (covered := [(s, *pair) for s, parents in sets for pair in self._ancestry.covered(parents)]):
            return None
        store.put("covered", "first INTEGER, o INTEGER, parent INTEGER", covered)
        return Rows("(SELECT s, o, parent FROM several JOIN covered USING (first))")
