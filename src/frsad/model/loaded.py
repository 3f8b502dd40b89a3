"""A graph held in memory, for jobs that visit every resource."""

from array import array
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

from frsad.model.graph import Edges, Graph
from frsad.model.semantics import Semantics
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, Store, between

_RECENT = 1 << 15


class _Adjacency:
    """Edges packed in arrays, at eight bytes each, and unpacked for one node at a time."""

    def __init__(self, store: Store, edges: str, texts: Sequence[Term], ids: dict[Term, int]) -> None:
        """``edges`` is SQL for (a, p, b)."""
        self._texts, self._ids = texts, ids
        self._pairs = array("i")
        counts = array("i", bytes(4 * len(texts)))
        for nodes in store.slices():
            sql = f"SELECT DISTINCT a, p, b FROM ({edges}) WHERE {between('a', nodes)} ORDER BY ALL"
            for start, predicate, end in store.rows(sql):
                counts[start] += 2
                self._pairs.extend((predicate, end))
        self._ends = array("q", accumulate(counts))
        self.of = lru_cache(_RECENT)(self._unpack)

    def __len__(self) -> int:
        return len(self._pairs) // 2

    def starts(self) -> list[Term]:
        return [self._texts[n] for n in range(1, len(self._texts)) if self._ends[n] > self._ends[n - 1]]

    def _unpack(self, node: Term) -> Edges:
        edges: dict[Term, list[Term]] = {}
        if number := self._ids.get(node):
            texts = self._texts
            pairs = iter(self._pairs[self._ends[number - 1] : self._ends[number]])
            for predicate in pairs:
                edges.setdefault(texts[predicate], []).append(texts[next(pairs)])
        return edges


class LoadedGraph(Graph):
    """It outlives its store."""

    def __init__(self, store: Store, semantics: Semantics) -> None:
        super().__init__(semantics)
        texts = ["", *(text for (text,) in store.stream("SELECT text FROM term ORDER BY id"))]
        ids = {texts[number]: number for number in range(store.first_iri, len(texts))}
        forward = "SELECT s AS a, p, o AS b FROM "
        self._outgoing = _Adjacency(store, forward + store.data, texts, ids)
        self._incoming = _Adjacency(store, f"SELECT o AS a, p, s AS b FROM {store.data}", texts, ids)
        self._background = _Adjacency(store, forward + store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED), texts, ids)
        self.described = self._outgoing.starts()  # the subjects of the data, sorted
        self.size = len(self._outgoing)

    def outgoing(self, node: Term) -> Edges:
        return self._outgoing.of(node)

    def incoming(self, node: Term) -> Edges:
        return self._incoming.of(node)

    def background(self, node: Term) -> Edges:
        return self._background.of(node)
