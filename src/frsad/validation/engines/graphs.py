"""Presents the data graph to the SHACL compiler, as SQL."""

from collections.abc import Iterable
from functools import cached_property
from itertools import count
from pathlib import Path

from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Literal, Term, is_literal
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Store, among

_TYPE, _SUBCLASS = terms("rdf:type rdfs:subClassOf")
_TABLE_NUMBERS = count(1)


class DataGraph:
    """Gives SQL for the triples that shapes are checked against.

    ``triples`` is SQL for distinct rows (s, p, o). If ``stated`` is given, closed shapes see only its rows.
    """

    _VALUE = "o.text"  # how a value is written out

    def __init__(self, store: Store, triples: str, stated: str | None = None) -> None:
        self.store = store
        self.triples = triples
        self.stated = stated
        self._added: dict[Term, int] = {}  # the ids of terms that the store lacks
        self._tables: dict[str, str] = {}  # table names, by the query that filled them

    def id(self, node: Term) -> int:
        """Return the term's id. An unknown term has the id 0, which matches nothing."""
        node = Literal.of(node).term if is_literal(node) else node
        return self.store.id(node) or self._added.get(node, 0)

    def add(self, node: Term) -> int:
        """Return the term's id, and make a negative one if it has none. Call this before using ``term_table``."""
        node = Literal.of(node).term if is_literal(node) else node
        return self.id(node) or self._added.setdefault(node, -1 - len(self._added))

    @cached_property
    def term_table(self) -> str:
        """Return SQL for (id, text) of every term, including the added ones."""
        if not self._added:
            return "term"
        table = self.new_table_name()
        self.store.put(table, "id INTEGER, text VARCHAR", ((term_id, node) for node, term_id in self._added.items()))
        return f"(FROM term UNION ALL FROM {table})"

    def texts(self, ids: Iterable[int]) -> dict[int, Term]:
        stored = self.store.texts(term_id for term_id in ids if term_id > 0)
        return stored | {term_id: node for node, term_id in self._added.items()}

    def starts_with(self, column: str, sign: str) -> str:
        """Return an SQL condition that the column holds a literal ("), an IRI (<) or a blank node (_)."""
        store = self.store
        id_ranges = {
            '"': (1, store.first_iri - 1),
            "<": (store.first_iri, store.first_blank - 1),
            "_": (store.first_blank, store.last_id),
        }
        first, last = id_ranges[sign]
        is_added = among(column, (term_id for node, term_id in self._added.items() if node[0] == sign))
        return f"({column} BETWEEN {first} AND {last} OR {is_added})"

    def pairs(self, predicate: Term) -> str | None:
        """Return SQL for the predicate's distinct rows (s, o), or ``None`` if there are surely none."""
        predicate_id = self.id(predicate)
        if predicate_id not in self._predicates:
            return None
        return f"(SELECT s, o FROM {self.triples} WHERE p = {predicate_id})"

    def instances(self, name: Term) -> str | None:
        """Return a table of the class's distinct instances (s), or ``None`` if there are surely none."""
        types = self.pairs(_TYPE)
        if not types:
            return None
        classes = f"SELECT {self.id(name)}"
        if subclasses := self.pairs(_SUBCLASS):
            classes += f" UNION SELECT s FROM {subclasses} JOIN kind ON o = id"
        return self.materialize(
            f"SELECT DISTINCT s FROM {types} WHERE o IN (WITH RECURSIVE kind(id) AS ({classes}) FROM kind)"
        )

    @cached_property
    def _predicates(self) -> set[int]:
        return set(self.store.column(f"SELECT DISTINCT p FROM {self.triples}"))

    def new_table_name(self) -> str:
        return f"shacl{next(_TABLE_NUMBERS)}"

    def materialize(self, select: str) -> str:
        """Return a table with the query's rows. It is made only once, since several shapes may need it."""
        if select not in self._tables:
            self._tables[select] = self.new_table_name()
            self.store.run(f"CREATE TABLE {self._tables[select]} AS {select}")
        return self._tables[select]

    def close(self) -> None:
        if self._tables:
            self.store.run(";".join(f"DROP TABLE {name}" for name in self._tables.values()))
        self._tables.clear()

    def write_files(self) -> tuple[Path, Path | None]:
        """Write N-Triples for pyshacl: one file of all triples, and one of the stated ones if they are kept apart."""
        all_file = self._write_file(self.triples)
        stated_file = self._write_file(self.stated) if self.stated else None
        return all_file, stated_file

    def _write_file(self, triples: str) -> Path:
        path = scratch_file(self.store.scratch, ".nt")
        joins = " ".join(f"JOIN {self.term_table} {column} ON {column}.id = t.{column}" for column in "spo")
        self.store.copy_lines(f"SELECT s.text, p.text, {self._VALUE}, '.' FROM {triples} t {joins}", path)
        return path
