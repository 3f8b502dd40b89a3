"""The data graph that shapes are held against, as SQL."""

from collections.abc import Iterable
from functools import cached_property
from itertools import count
from pathlib import Path

from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Literal, Term, is_literal
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Store, among

_TYPE, _SUBCLASS = terms("rdf:type rdfs:subClassOf")
_TABLES = count(1)


class DataGraph:
    """``triples`` is SQL for distinct rows (s, p, o). Closed shapes see only those of ``stated``, if that is given."""

    _VALUE = "o.text"  # how a value is written out

    def __init__(self, store: Store, triples: str, stated: str | None = None) -> None:
        self.store, self.triples, self.stated = store, triples, stated
        self._added: dict[Term, int] = {}
        self._tables: dict[str, str] = {}

    def id(self, node: Term) -> int:
        """The term's number, or 0, which matches nothing."""
        node = Literal.of(node).term if is_literal(node) else node
        return self.store.id(node) or self._added.get(node, 0)

    def add(self, node: Term) -> int:
        """Gives a negative number to a node that only the shapes have. It must come before any use of ``words``."""
        node = Literal.of(node).term if is_literal(node) else node
        return self.id(node) or self._added.setdefault(node, -1 - len(self._added))

    @cached_property
    def words(self) -> str:
        """SQL for (id, text) of every term."""
        if not self._added:
            return "term"
        self.store.put(name := self.new_name(), "id INTEGER, text VARCHAR", ((n, t) for t, n in self._added.items()))
        return f"(FROM term UNION ALL FROM {name})"

    def texts(self, ids: Iterable[int]) -> dict[int, Term]:
        return self.store.texts(n for n in ids if n > 0) | {n: node for node, n in self._added.items()}

    def starts_with(self, column: str, sign: str) -> str:
        """A condition: the term is a literal ("), an IRI (<) or a blank node (_)."""
        store = self.store
        edges = [1, store.first_iri, store.first_blank, store.last_id + 1]
        first, end = edges['"<_'.index(sign) :][:2]
        added = among(column, (number for node, number in self._added.items() if node[0] == sign))
        return f"({column} BETWEEN {first} AND {end - 1} OR {added})"

    def pairs(self, predicate: Term) -> str | None:
        """Distinct rows (s, o), or ``None`` if there are surely none."""
        is_used = (number := self.id(predicate)) in self._predicates
        return f"(SELECT s, o FROM {self.triples} WHERE p = {number})" if is_used else None

    def instances(self, name: Term) -> str | None:
        """A table of distinct rows (s), or ``None`` if there are surely none."""
        if not (types := self.pairs(_TYPE)):
            return None
        below = f"UNION SELECT s FROM {found} JOIN kind ON o = id" if (found := self.pairs(_SUBCLASS)) else ""
        kinds = f"WITH RECURSIVE kind(id) AS (SELECT {self.id(name)} {below}) FROM kind"
        return self.kept(f"SELECT DISTINCT s FROM {types} WHERE o IN ({kinds})")

    @cached_property
    def _predicates(self) -> set[int]:
        return set(self.store.column(f"SELECT DISTINCT p FROM {self.triples}"))

    def new_name(self) -> str:
        return f"shacl{next(_TABLES)}"

    def kept(self, select: str) -> str:
        """A table with the rows of a query that several shapes may need."""
        if select not in self._tables:
            self._tables[select] = self.new_name()
            self.store.run(f"CREATE TABLE {self._tables[select]} AS {select}")
        return self._tables[select]

    def close(self) -> None:
        if self._tables:
            self.store.run(";".join(f"DROP TABLE {name}" for name in self._tables.values()))
        self._tables.clear()

    def files(self) -> tuple[Path, Path | None]:
        """The triples as N-Triples, and the stated ones if they are kept apart."""
        return self._written(self.triples), self._written(self.stated) if self.stated else None

    def _written(self, triples: str) -> Path:
        path, words = scratch_file(self.store.scratch, ".nt"), self.words
        joins = " ".join(f"JOIN {words} {end} ON {end}.id = t.{end}" for end in "spo")
        self.store.copy_lines(f"SELECT s.text, p.text, {self._VALUE}, '.' FROM {triples} t {joins}", path)
        return path
