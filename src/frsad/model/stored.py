"""A graph that asks its store about each resource as it is needed, so that a look-up costs the same in any size."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial
from typing import Any

from frsad.model.graph import Edges, Graph
from frsad.model.semantics import Semantics
from frsad.rdf.terms import Term, is_literal
from frsad.store.database import Purpose, Store, among

# More values than this under one predicate, as a scheme has members, are fetched only if someone reads them.
_AT_ONCE = 64


class _Later(Sequence[Term]):
    def __init__(self, fetch: Callable[[], list[Term]]) -> None:
        self._fetch = fetch

    @cached_property
    def _items(self) -> list[Term]:
        return self._fetch()

    def __getitem__(self, index: Any) -> Any:
        return self._items[index]

    def __len__(self) -> int:
        return len(self._items)


class _Side:
    """The edges on one side of the nodes that have been asked about."""

    def __init__(self, store: Store, edges: str) -> None:
        """``edges`` is SQL for (a, p, b)."""
        self._store, self._edges = store, edges
        self.known: dict[Term, dict[Term, Sequence[Term]]] = {}

    def of(self, node: Term) -> Edges:
        if node not in self.known:
            self.fetch([node])
        return self.known[node]

    def fetch(self, nodes: Iterable[Term]) -> None:
        store = self._store
        fresh: dict[Term, dict[Term, Sequence[Term]]] = {node: {} for node in nodes if node not in self.known}
        if ids := store.ids(node for node in fresh if not is_literal(node)).values():
            rows = store.rows(f"""
                SELECT a, p, if(count(*) <= {_AT_ONCE}, min(b, {_AT_ONCE}), []) FROM ({self._edges})
                WHERE {among("a", ids)} GROUP BY a, p ORDER BY a, p
            """)
            texts = store.texts(number for a, p, ends in rows for number in (a, p, *ends))
            for a, p, ends in rows:
                values = [texts[b] for b in dict.fromkeys(ends)]
                fresh[texts[a]][texts[p]] = values or _Later(partial(self._all, a, p))
        self.known.update(fresh)

    def _all(self, a: int, p: int) -> list[Term]:
        ends = self._store.column(f"SELECT DISTINCT b FROM ({self._edges}) WHERE a = {a} AND p = {p} ORDER BY b")
        texts = self._store.texts(ends)
        return [texts[b] for b in ends]


class StoredGraph(Graph):
    def __init__(self, store: Store, semantics: Semantics) -> None:
        super().__init__(semantics)
        self.store = store
        forward = "SELECT s AS a, p, o AS b FROM "
        mentions = f"{store.saved}.mention" if store.saved else store.data
        self._outgoing = _Side(store, forward + store.data)
        self._incoming = _Side(store, f"SELECT o AS a, p, s AS b FROM {mentions}")
        self._background = _Side(store, forward + store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED))

    def outgoing(self, node: Term) -> Edges:
        return self._outgoing.of(node)

    def incoming(self, node: Term) -> Edges:
        return self._incoming.of(node)

    def background(self, node: Term) -> Edges:
        return self._background.of(node)

    def expect(self, nodes: Iterable[Term], with_names: bool = False) -> None:
        """Fetches many resources at once, which is much quicker than one by one."""
        nodes = list(nodes)
        self._outgoing.fetch(nodes)
        self._incoming.fetch(nodes)
        if with_names:
            self._background.fetch(nodes)
            self.expect(nomen for node in nodes for nomen in self.values(node, "frsad:P2003"))

    def is_fetched(self, node: Term) -> bool:
        return node in self._outgoing.known and node in self._incoming.known

    def pairs(self, curie: str) -> str:
        """SQL for the pairs of ids (s, o) that the data links by a property, by one below it, or by an inverse."""
        store = self.store
        forward, backward = (among("p", store.ids(predicates).values()) for predicates in self.implying(curie))
        return (
            f"(SELECT s, o FROM {store.data} WHERE {forward} UNION ALL SELECT o, s FROM {store.data} WHERE {backward})"
        )
