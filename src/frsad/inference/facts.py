"""The stored triples, in numbered batches that remember how they came about."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count

from frsad.errors import LimitError
from frsad.inference import sql
from frsad.inference.expansion import Consequence, Expansion, Key
from frsad.inference.patterns import Instance, Pattern
from frsad.inference.rules import OwlRule
from frsad.rdf.prefixes import term
from frsad.store.database import Store, among, packed

# Unless the user sets a limit, joins may derive this many triples, or this multiple of the input if that is more.
DERIVED_TRIPLES = 20_000_000
DERIVED_RATIO = 20

_SORTED = 500_000  # from this many statements, order lets a query pass over most of the table
_TABLES = count(1)

# Stands for all that the reference engine derives.
OWLRL = Instance(OwlRule("owlrl"), (), ())


@dataclass(frozen=True, slots=True)
class Batch:
    instance: Instance | None  # None for stated triples
    expansion: Expansion  # through which its premises were read
    keys: frozenset[Key]

    @property
    def is_transitive(self) -> bool:
        """Whether it may hold what transitivity derived; the reference engine does not say."""
        return self.instance is not None and (self.instance.is_transitivity or self.instance is OWLRL)


class Facts:
    def __init__(self, store: Store, limit: int | None = None) -> None:
        self.store = store
        self.batches: list[Batch] = []
        self.expansion = Expansion((), store.id(term("rdf:type")))
        self.size = 0
        self._newest: dict[Key, int] = {}
        self._limit = self._room = limit or max(DERIVED_TRIPLES, DERIVED_RATIO * store.size())
        store.run(f"CREATE OR REPLACE TABLE {store.scratch_db}.fact ({packed('s p o batch')})")
        if store.tables:
            store.run(f"CREATE OR REPLACE VIEW fact AS FROM {store.scratch_db}.fact")

    def use(self, expansion: Expansion) -> None:
        expansion.add(self._newest)
        self.expansion = expansion

    def add(self, select: str, instance: Instance | None = None, conclusion: Pattern | None = None) -> int:
        """Stores as one batch those triples (c0, c1, c2) that are not stored yet, and returns their number."""
        number, rdf_type = len(self.batches), self.expansion.rdf_type
        known = f"(FROM fact WHERE p = {conclusion[1]})" if conclusion else "fact"
        added = self.store.run(f"""
            INSERT INTO {self.store.scratch_db}.fact
            SELECT c0, c1, c2, {number} FROM (SELECT DISTINCT c0, c1, c2 FROM ({select}))
            ANTI JOIN {known} ON s = c0 AND p = c1 AND o = c2 {"ORDER BY c1, c0" * (self.store.size() > _SORTED)}
        """)
        if not added:
            return 0
        if conclusion and (conclusion[1] != rdf_type or conclusion[2] > 0):
            keys = {self.expansion.key(conclusion)}
        else:
            key = f"p, CASE WHEN p = {rdf_type} THEN o ELSE 0 END"
            keys = set(map(Key._make, self.store.rows(f"SELECT DISTINCT {key} FROM fact WHERE batch = {number}")))
        self.batches.append(Batch(instance, self.expansion, frozenset(keys)))
        self._newest.update(dict.fromkeys(keys, number))
        self.expansion.add(keys)
        self.size += added
        if instance:
            self._room -= added
            if self._room < 0:
                raise self._past_limit(instance, conclusion)
        return added

    def derive(self, select: str, instance: Instance, conclusion: Pattern | None, allowance: int = 1) -> None:
        """Adds the result of a query that may explode. It may have ``allowance`` rows for each triple allowed."""
        if conclusion and self.size ** max(len(instance.when), 2) <= self._limit:
            self.add(select, instance, conclusion)
            return
        most = allowance * self._limit + self.size
        if self.store.run(f"CREATE TABLE candidate AS FROM ({select}) LIMIT {most + 1}") > most:
            raise self._past_limit(instance, conclusion)
        self.add("FROM candidate", instance, conclusion)
        self.store.run("DROP TABLE candidate")

    def _past_limit(self, instance: Instance, conclusion: Pattern | None) -> LimitError:
        through = self.store.prefixes().shorten(self.store.text(conclusion[1])) if conclusion else "owl:sameAs"
        return LimitError(
            f"inference passed the limit of {self._limit:,} derived triples in {instance.rule.name}, on {through}\n"
            "hint: look for a very deep chain or a very large cluster, or raise --max-derived"
        )

    def newest(self, keys: Iterable[Key]) -> int:
        """The last batch that holds one of these keys."""
        return max((self._newest[key] for key in keys), default=-1)

    def not_transitive(self) -> str:
        """A condition that leaves out what transitivity derived, so that only single steps remain."""
        return f"NOT ({among('batch', (n for n, batch in enumerate(self.batches) if batch.is_transitive))})"

    def view(self, pattern: Pattern, condition: str = "true") -> str:
        return sql.view(self.expansion.sources(pattern), condition)

    def expanded(
        self, sources: Iterable[tuple[Key, Consequence]] | None = None, rows: str = "fact", carried: str = ""
    ) -> str:
        """SQL for the triples that these templates, or all, make of the rows; with repeats."""
        rows_of = self.expansion.all_sources() if sources is None else sources
        table = self.new_table("key_p INT, key_class INT, s INT, p INT, o INT", ((*key, *t) for key, t in rows_of))
        return sql.expanded(table, self.expansion.rdf_type, rows, carried)

    def new_table(self, columns: str, rows: Iterable[tuple[int, ...]]) -> str:
        self.store.put(table := f"template{next(_TABLES)}", columns, rows)
        return table
