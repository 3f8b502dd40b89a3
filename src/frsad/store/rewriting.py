"""A store's data with some statements replaced. A store takes no new terms, so the result is the input of another."""

from collections.abc import Callable, Iterable, Iterator

from frsad.formats.provided import provided
from frsad.rdf.documents import Provider
from frsad.rdf.terms import Term, Triple
from frsad.store.database import Purpose, Store

# From a statement and its position to what stands in its place.
Rewrite = Callable[[Triple, int], Iterable[Triple]]
_AT_ONCE = 1_000_000


def rewritten(store: Store, rewrite: Rewrite) -> Provider:
    """Each replacement stays in the named graph of its original. The store must be open when this is read."""

    def statements() -> Iterator[tuple[Term, ...]]:
        for first in range(0, sum(map(store.size, Purpose)), _AT_ONCE):
            for s, p, o, graph, position in store.stream(f"""
                SELECT s.text, p.text, o.text, g.text, position FROM {store.data} t
                JOIN term s ON s.id = t.s JOIN term p ON p.id = t.p JOIN term o ON o.id = t.o
                LEFT JOIN term g ON g.id = t.graph
                WHERE position BETWEEN {first} AND {first + _AT_ONCE - 1} ORDER BY position
            """):
                for triple in rewrite((s, p, o), position):
                    yield (*triple, graph) if graph else triple

    sources = [source.document for source in store.sources if source.role is Purpose.DATA]
    name, has_graphs = ", ".join(d.name for d in sources), any(d.has_graphs for d in sources)
    return provided(name, statements(), store.prefixes().namespaces, has_graphs)
