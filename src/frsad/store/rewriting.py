"""A store's data with some statements replaced. A store takes no new terms, so the result is the input of another."""

from collections.abc import Callable, Iterable, Iterator

from frsad.formats.provided import provided
from frsad.rdf.documents import Provider
from frsad.rdf.terms import Term, Triple
from frsad.store.database import Purpose, Store

# Given a statement and its position, returns the statements that replace it.
Rewrite = Callable[[Triple, int], Iterable[Triple]]
_BATCH_SIZE = 1_000_000


def rewritten(store: Store, rewrite: Rewrite) -> Provider:
    """Provide the store's data, with ``rewrite`` applied to each statement, as the input of another store.

    Each replacement stays in the named graph of its original. The store must still be open when the result is read.
    """

    def statements() -> Iterator[tuple[Term, ...]]:
        total = sum(store.size(role) for role in Purpose)
        for first in range(0, total, _BATCH_SIZE):
            for s, p, o, graph, position in store.stream(f"""
                SELECT s.text, p.text, o.text, g.text, position FROM {store.data} t
                JOIN term s ON s.id = t.s JOIN term p ON p.id = t.p JOIN term o ON o.id = t.o
                LEFT JOIN term g ON g.id = t.graph
                WHERE position BETWEEN {first} AND {first + _BATCH_SIZE - 1} ORDER BY position
            """):
                for triple in rewrite((s, p, o), position):
                    yield (*triple, graph) if graph else triple

    documents = [source.document for source in store.sources if source.role is Purpose.DATA]
    name = ", ".join(document.name for document in documents)
    has_graphs = any(document.has_graphs for document in documents)
    return provided(name, statements(), store.prefixes().namespaces, has_graphs)
