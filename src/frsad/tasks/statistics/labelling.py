"""Goes through many resources with the model's answers about each, in bounded memory."""

from collections.abc import Iterable, Iterator, Sequence

from frsad.model.catalogue import Catalogue
from frsad.model.names import choose
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.terms import Term, is_literal, text_and_tag

_BATCH = 20_000


def in_batches(reading: Reading, nodes: Sequence[Term]) -> Iterator[tuple[Catalogue, Term]]:
    """Yield each node with a catalogue that fetches its answers together with those of the next nodes."""
    for start in range(0, len(nodes), _BATCH):
        batch = nodes[start : start + _BATCH]
        reading.store.forget_terms()
        catalogue = Catalogue(StoredGraph(reading))
        catalogue.graph.expect(batch)
        for node in batch:
            yield catalogue, node


def labels_of(reading: Reading, nodes: Iterable[Term], language: str) -> dict[Term, str]:
    """Map each node that has a label to the one nearest to the language. A literal is its own label."""
    wanted = set(filter(None, nodes))
    labels = {node: text_and_tag(node)[0] for node in wanted if is_literal(node)}
    for catalogue, node in in_batches(reading, sorted(wanted - labels.keys())):
        if by_language := catalogue.names.labels(node):
            labels[node] = by_language[choose(by_language, language)].strip()
    return labels
