"""A graph held in memory, for jobs that visit every resource."""

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import islice, takewhile
from operator import itemgetter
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
    """A relation by columns, whose cells share the terms, made into rows for one node at a time."""

    def __init__(
        self, store: Store, relation: Relation, rows: str, texts: Sequence[Term], ids: dict[Term, int]
    ) -> None:
        self._ids = ids
        self.subjects = array("i")
        kinds = list(relation.columns.values())[1:]
        self.columns: list[list[Any]] = [[] for _ in kinds]
        for nodes in store.slices():
            sql = f"SELECT DISTINCT {', '.join(relation.columns)} FROM {rows} WHERE {between('s', nodes)} ORDER BY ALL"
            found = store.rows(sql)
            self.subjects.extend([row[0] for row in found])
            for place, (column, kind) in enumerate(zip(self.columns, kinds, strict=True), 1):
                cells = map(itemgetter(place), found)
                column.extend(map(texts.__getitem__, cells) if kind is ColumnType.TERM else cells)

    def _span(self, node: Term) -> tuple[int, int]:
        number = self._ids.get(node, 0)
        start = bisect_left(self.subjects, number)
        return start, bisect_right(self.subjects, number, start)

    def of(self, node: Term) -> list[tuple[Any, ...]]:
        start, end = self._span(node)
        if start == end or not self.columns:
            return [()] * (end - start)
        return list(zip(*[cells[start:end] for cells in self.columns], strict=True))

    def edges(self, node: Term) -> Edges:
        edges: dict[Term, list[Term]] = {}
        predicates, values = self.columns
        for row in range(*self._span(node)):
            edges.setdefault(predicates[row], []).append(values[row])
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
        stated = _Packed(store, _EDGE, store.data, texts, ids)
        self._outgoing = lru_cache(_RECENT)(stated.edges)
        self._incoming = lru_cache(_RECENT)(_Packed(store, _EDGE, turned, texts, ids).edges)
        self._background = lru_cache(_RECENT)(_Packed(store, _EDGE, ontologies, texts, ids).edges)
        self._answers = {
            relation: lru_cache(_RECENT)(_Packed(store, relation, reading[relation], texts, ids).of)
            for relation in _LOADED
        }
        self.described = [texts[number] for number in dict.fromkeys(stated.subjects)]  # sorted
        self.size = len(stated.subjects)
        self.has_blanks = len(texts) > store.first_blank
        self.predicates = set(stated.columns[0])
        self._iris = texts[store.first_iri : store.first_blank]  # sorted

    def mentions(self, namespace: str) -> bool:
        """Tell whether the data has an IRI that starts so."""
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
