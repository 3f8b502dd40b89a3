"""A graph that asks its store about each resource as it is needed, so that a look-up costs the same in any size."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any, Generic, TypeVar

from frsad.model.graph import Edges, Graph
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, is_literal
from frsad.store.database import Purpose, among
from frsad.store.relations import ColumnType, Relation

Answer = TypeVar("Answer")

# More values than this under one predicate, as a scheme has members, are fetched only if someone reads them.
_AT_ONCE = 64


class _Later(Sequence[Term]):
    """Values that are fetched when they are first read."""

    def __init__(self, fetch: Callable[[], list[Term]]) -> None:
        self._fetch = fetch

    @cached_property
    def _items(self) -> list[Term]:
        return self._fetch()

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __len__(self) -> int:
        return len(self._items)


class _Cache(dict[Term, Answer], Generic[Answer]):
    """One question's answers. The first node that is missing brings those that are expected along with it."""

    def __init__(self, expected: Iterable[Term], fetch: Callable[[list[Term]], dict[Term, Answer]]) -> None:
        self._expected = expected
        self._fetch = fetch

    def __missing__(self, node: Term) -> Answer:
        self.update(self._fetch([node, *(other for other in list(self._expected) if other not in self)]))
        return self[node]


class StoredGraph(Graph):
    def __init__(self, reading: Reading) -> None:
        super().__init__(reading.semantics)
        self.reading = reading
        self.store = store = reading.store
        self._expected: dict[Term, None] = {}
        by_value = f"{store.saved}.mention" if store.saved else store.data
        mentions = f"(SELECT o AS s, p, s AS o FROM {by_value})"
        ontologies = store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED)
        self._outgoing = _Cache(self._expected, partial(self._edges, store.data))
        self._incoming = _Cache(self._expected, partial(self._edges, mentions))
        self._background = _Cache(self._expected, partial(self._edges, ontologies))
        turned = f"(SELECT o AS s, p, s AS o FROM {ontologies})"
        self._background_incoming = _Cache(self._expected, partial(self._edges, turned))
        self._answers: dict[Relation, _Cache[list[tuple[Any, ...]]]] = {}

    def outgoing(self, node: Term) -> Edges:
        return self._outgoing[node]

    def incoming(self, node: Term) -> Edges:
        return self._incoming[node]

    def background(self, node: Term) -> Edges:
        return self._background[node]

    def background_subjects(self, node: Term, curie: str) -> Sequence[Term]:
        """Return what the ontologies link to the node with exactly this property."""
        return self._background_incoming[node].get(term(curie), ())

    def rows(self, relation: Relation, node: Term) -> Sequence[tuple[Any, ...]]:
        if relation not in self._answers:
            self._answers[relation] = _Cache(self._expected, partial(self._rows, relation))
        return self._answers[relation][node]

    def expect(self, nodes: Iterable[Term]) -> None:
        """Say which resources are about to be asked for, since to fetch them together is much quicker."""
        fresh = dict.fromkeys(nodes)
        if not fresh.keys() <= self._expected.keys():
            self._expected.clear()
            self._expected.update(fresh)

    def expect_along(self, relation: Relation, nodes: list[Term], steps: int) -> None:
        """Expect these resources, and those to which so many steps of a relation lead."""
        reached = self.store.column(f"""
            WITH RECURSIVE reached(s, steps) USING KEY (s) AS (
                SELECT DISTINCT s, 0 FROM {self.reading[relation]} WHERE {self._subjects(nodes)}
                UNION SELECT o, steps + 1 FROM reached JOIN {self.reading[relation]} USING (s)
                WHERE steps < {min(steps, 1 << 30)} AND o NOT IN (SELECT s FROM recurring.reached)
            ) SELECT s FROM reached
        """)
        self.expect([*nodes, *self.store.texts(reached).values()])

    def _subjects(self, nodes: list[Term]) -> str:
        return among("s", self.store.ids(node for node in nodes if not is_literal(node)).values())

    def _rows(self, relation: Relation, nodes: list[Term]) -> dict[Term, list[tuple[Any, ...]]]:
        rows = self.store.rows(f"FROM {self.reading[relation]} WHERE {self._subjects(nodes)} ORDER BY ALL")
        holds_terms = [kind is ColumnType.TERM for kind in relation.columns.values()]
        cells = ((cell, is_term) for row in rows for cell, is_term in zip(row, holds_terms, strict=True))
        texts = self.store.texts(cell for cell, is_term in cells if is_term and cell) | {0: ""}
        found: dict[Term, list[tuple[Any, ...]]] = {node: [] for node in nodes}
        for row in rows:
            node, *rest = (texts[cell] if is_term else cell for cell, is_term in zip(row, holds_terms, strict=True))
            found[node].append(tuple(rest))
        return found

    def _edges(self, statements: str, nodes: list[Term]) -> dict[Term, dict[Term, Sequence[Term]]]:
        rows = self.store.rows(f"""
            SELECT s, p, if(count(*) <= {_AT_ONCE}, min(o, {_AT_ONCE}), []) FROM {statements}
            WHERE {self._subjects(nodes)} GROUP BY s, p ORDER BY s, p
        """)
        texts = self.store.texts(number for s, p, ends in rows for number in (s, p, *ends))
        found: dict[Term, dict[Term, Sequence[Term]]] = {node: {} for node in nodes}
        for s, p, ends in rows:
            values = [texts[o] for o in dict.fromkeys(ends)]
            found[texts[s]][texts[p]] = values or _Later(partial(self._all, statements, s, p))
        return found

    def _all(self, statements: str, s: int, p: int) -> list[Term]:
        ends = self.store.column(f"SELECT DISTINCT o FROM {statements} WHERE s = {s} AND p = {p} ORDER BY o")
        texts = self.store.texts(ends)
        return [texts[o] for o in ends]
