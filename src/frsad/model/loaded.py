"""A graph held in memory, for jobs that visit every resource."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice, takewhile
from typing import Any

from frsad.model.answers.links import ASSOCIATION, CHILD, PARENT
from frsad.model.answers.naming import NAMING
from frsad.model.answers.notes import NOTE
from frsad.model.answers.resources import RESOURCE
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED, SUCCESSOR
from frsad.model.graph import Edges, Graph
from frsad.model.reading import Reading
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, Store, between
from frsad.store.relations import ColumnType, Relation

_RECENT = 1 << 15
_EDGE = Relation.of("edge", "s, p, o")
_LOADED = (RESOURCE, MEMBERSHIP, RETIRED, SUCCESSOR, NAMING, NOTE, PARENT, CHILD, ASSOCIATION)


class _Packed:
    """A relation's rows in arrays, at four bytes a cell, unpacked for one node at a time."""

    def __init__(
        self, store: Store, relation: Relation, rows: str, texts: Sequence[Term], ids: dict[Term, int]
    ) -> None:
        self._ids, self._texts = ids, texts
        self.subjects = array("i")
        kinds = list(relation.columns.values())[1:]
        self._columns: list[Any] = [[] if kind is ColumnType.TEXT else array("i") for kind in kinds]
        self._meanings = [texts.__getitem__ if kind is ColumnType.TERM else None for kind in kinds]
        for nodes in store.slices():
            sql = f"SELECT DISTINCT {', '.join(relation.columns)} FROM {rows} WHERE {between('s', nodes)} ORDER BY ALL"
            for column, cells in zip([self.subjects, *self._columns], zip(*store.rows(sql), strict=True), strict=False):
                column.extend(cells)

    @property
    def first_column(self) -> Sequence[int]:
        return self._columns[0]  # type: ignore[no-any-return]

    def _span(self, node: Term) -> tuple[int, int]:
        number = self._ids.get(node, 0)
        start = bisect_left(self.subjects, number)
        return start, bisect_right(self.subjects, number, start)

    def of(self, node: Term) -> list[tuple[Any, ...]]:
        start, end = self._span(node)
        if start == end or not self._columns:
            return [()] * (end - start)
        columns = zip(self._columns, self._meanings, strict=True)
        return list(
            zip(*[map(mean, cells[start:end]) if mean else cells[start:end] for cells, mean in columns], strict=True)
        )

    def edges(self, node: Term) -> Edges:
        edges: dict[Term, list[Term]] = {}
        texts, (predicates, values) = self._texts, self._columns
        for row in range(*self._span(node)):
            edges.setdefault(texts[predicates[row]], []).append(texts[values[row]])
        return edges


class LoadedGraph(Graph):
    """Holds the statements and the model's answers, so that it can be read after its store has closed."""

    def __init__(self, reading: Reading) -> None:
        super().__init__(reading.semantics)
        store = reading.store
        texts = ["", *(text for (text,) in store.stream("SELECT text FROM term ORDER BY id"))]
        ids = {texts[number]: number for number in range(store.first_iri, len(texts))}
        turned = f"(SELECT o AS s, p, s AS o FROM {store.data})"
        ontologies = store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED)
        sides = [_Packed(store, _EDGE, rows, texts, ids) for rows in (store.data, turned, ontologies)]
        self._outgoing, self._incoming, self._background = (lru_cache(_RECENT)(side.edges) for side in sides)
        self._answers = {
            relation: lru_cache(_RECENT)(_Packed(store, relation, reading[relation], texts, ids).of)
            for relation in _LOADED
        }
        self.described = [texts[number] for number in dict.fromkeys(sides[0].subjects)]  # sorted
        self.size = len(sides[0].subjects)
        self.has_blanks = len(texts) > store.first_blank
        self.predicates = {texts[number] for number in set(sides[0].first_column)}
        self._iris = texts[store.first_iri : store.first_blank]  # sorted

    def mentions(self, namespace: str) -> bool:
        """Whether the data has an IRI that starts so."""
        start = bisect_left(self._iris, f"<{namespace}")
        known = takewhile(lambda node: node.startswith(f"<{namespace}"), islice(self._iris, start, None))
        return any(node in self.predicates or self.outgoing(node) or self.incoming(node) for node in known)

    def outgoing(self, node: Term) -> Edges:
        return self._outgoing(node)

    def incoming(self, node: Term) -> Edges:
        return self._incoming(node)

    def background(self, node: Term) -> Edges:
        return self._background(node)

    def rows(self, relation: Relation, node: Term) -> Sequence[tuple[Any, ...]]:
        return self._answers[relation](node)
