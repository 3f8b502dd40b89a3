"""The stored triples, in numbered batches that remember how they came about."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from frsad.errors import LimitError
from frsad.inference import sql
from frsad.inference.expansion import Expansion, Key, TripleSource
from frsad.inference.patterns import Instance, Pattern
from frsad.inference.rules import OwlRule
from frsad.rdf.prefixes import term
from frsad.store.database import Store, among, packed

# Unless the user sets a limit, joins may derive this many triples, or this multiple of the input if that is more.
DERIVED_TRIPLES = 20_000_000
DERIVED_RATIO = 20

# With more statements than this, batches are stored in order, which lets a query skip most of the table.
_SORT_THRESHOLD = 500_000
_TABLE_NUMBERS = count(1)

# Stands for all that the reference engine derives.
OWLRL = Instance(OwlRule("owlrl"), when=(), then=())


@dataclass(frozen=True, slots=True)
class Batch:
    """How one group of stored triples came about."""

    instance: Instance | None  # None for stated triples
    expansion: Expansion  # through which its premises were read
    keys: frozenset[Key]

    @property
    def is_transitive(self) -> bool:
        """Whether it may hold what transitivity derived; the reference engine does not say."""
        return self.instance is not None and (self.instance.is_transitivity or self.instance is OWLRL)


class Facts:
    """The table ``fact(s, p, o, batch)``, which holds no triple twice, and the expansion through which it is read."""

    def __init__(self, store: Store, limit: int | None = None) -> None:
        self.store = store
        self.batches: list[Batch] = []
        self.expansion = Expansion((), store.id(term("rdf:type")))
        self.size = 0
        self._newest_batch: dict[Key, int] = {}
        self._limit = limit or max(DERIVED_TRIPLES, DERIVED_RATIO * store.size())
        self._derived_count = 0
        store.run(f"CREATE OR REPLACE TABLE {store.scratch_db}.fact ({packed('s p o batch')})")
        if store.tables:
            store.run(f"CREATE OR REPLACE VIEW fact AS FROM {store.scratch_db}.fact")

    def set_expansion(self, expansion: Expansion) -> None:
        expansion.add(self._newest_batch.keys())
        self.expansion = expansion

    def add(self, select: str, instance: Instance | None = None, conclusion: Pattern | None = None) -> None:
        """Store as one batch those triples (c0, c1, c2) of the query that are not stored yet.

        ``instance`` is what derived them, and ``conclusion`` a pattern that they all match.
        """
        number = len(self.batches)
        stored = "fact"
        if conclusion:
            _, predicate, _ = conclusion
            stored = f"(FROM fact WHERE p = {predicate})"
        order = "ORDER BY c1, c0" if self.store.size() > _SORT_THRESHOLD else ""
        added = self.store.run(f"""
            INSERT INTO {self.store.scratch_db}.fact
            SELECT c0, c1, c2, {number} FROM (SELECT DISTINCT c0, c1, c2 FROM ({select}))
            ANTI JOIN {stored} ON s = c0 AND p = c1 AND o = c2 {order}
        """)
        if not added:
            return
        keys = self._keys_of_batch(number, conclusion)
        self.batches.append(Batch(instance, self.expansion, frozenset(keys)))
        self._newest_batch.update(dict.fromkeys(keys, number))
        self.expansion.add(keys)
        self.size += added
        if instance:
            self._derived_count += added
            if self._derived_count > self._limit:
                raise self._limit_error(instance, conclusion)

    def _keys_of_batch(self, number: int, conclusion: Pattern | None) -> set[Key]:
        """Return the keys of a batch's triples. The store is asked only if the conclusion does not settle them."""
        rdf_type = self.expansion.rdf_type
        if conclusion:
            _, predicate, value = conclusion
            if predicate != rdf_type or value > 0:
                return {self.expansion.key(conclusion)}
        key_columns = f"p, CASE WHEN p = {rdf_type} THEN o ELSE 0 END"
        rows = self.store.rows(f"SELECT DISTINCT {key_columns} FROM fact WHERE batch = {number}")
        return {Key(*row) for row in rows}

    def derive(self, select: str, instance: Instance, conclusion: Pattern | None, rows_per_triple: int = 1) -> None:
        """Add the result of a query that may explode, and stop it early if it does.

        The query may have ``rows_per_triple`` rows for each triple that the limit allows.
        """
        if conclusion:
            worst_case = self.size ** max(len(instance.when), 2)
            if worst_case <= self._limit:
                self.add(select, instance, conclusion)
                return
        max_rows = rows_per_triple * self._limit + self.size
        if self.store.run(f"CREATE TABLE candidate AS FROM ({select}) LIMIT {max_rows + 1}") > max_rows:
            raise self._limit_error(instance, conclusion)
        self.add("FROM candidate", instance, conclusion)
        self.store.run("DROP TABLE candidate")

    def _limit_error(self, instance: Instance, conclusion: Pattern | None) -> LimitError:
        curie = "owl:sameAs"
        if conclusion:
            _, predicate, _ = conclusion
            curie = self.store.prefixes().shorten(self.store.text(predicate))
        return LimitError(
            f"inference passed the limit of {self._limit:,} derived triples in {instance.rule.name}, on {curie}\n"
            "hint: look for a very deep chain or a very large cluster, or raise --max-derived"
        )

    def newest_batch(self, keys: Iterable[Key]) -> int:
        """Return the number of the last batch that holds one of these keys, or -1 if there are no keys."""
        return max((self._newest_batch[key] for key in keys), default=-1)

    def not_transitive(self) -> str:
        """Return a condition that leaves out what transitivity derived, so that only single steps remain."""
        transitive = (number for number, batch in enumerate(self.batches) if batch.is_transitive)
        return f"NOT ({among('batch', transitive)})"

    def view(self, pattern: Pattern) -> str:
        """Return SQL for the pairs (s, o) that may match the pattern. The caller must still test its constant ends."""
        return sql.view(self.expansion.sources(pattern))

    def expand(self, sources: Iterable[TripleSource], triples: str = "fact", extra_column: str | None = None) -> str:
        """Return SQL for the triples that the sources make of the given ones, with repeats.

        ``extra_column`` names a column of ``triples`` that each consequence keeps.
        """
        rows = ((*key, *consequence) for key, consequence in sources)
        table = self.new_table("key_p INT, key_class INT, s INT, p INT, o INT", rows)
        return sql.expand(table, self.expansion.rdf_type, triples, extra_column)

    def new_table(self, columns: str, rows: Iterable[tuple[int, ...]]) -> str:
        """Put the rows in a table with a fresh name, and return the name."""
        table = f"template{next(_TABLE_NUMBERS)}"
        self.store.put(table, columns, rows)
        return table
