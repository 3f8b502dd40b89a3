"""A saved store that the plugin has open, and what must be kept of it in order to write it back."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from rdflib.term import Node

from frsad.formats.provided import provided
from frsad.plugin.snapshot import Snapshot, Triple
from frsad.rdf.documents import Provider
from frsad.store.database import Role
from frsad.store.export import spelled
from frsad.store.rdflib_graphs import Statement


@dataclass(slots=True)
class OpenFile:
    path: Path
    unchanged: Snapshot | None = None  # the file itself, which answers everything until the first change
    is_saved: bool = True
    ontologies: list[Provider] = field(default_factory=list)
    _graphs: dict[Triple, list[tuple[Node, ...]]] = field(default_factory=lambda: defaultdict(list))

    def take_over(self) -> Iterator[Triple]:
        """The stated triples, which from now on the caller keeps."""
        if (snapshot := self.unchanged) is None:
            return
        store = snapshot.store
        for index, source in enumerate(store.sources):
            if source.role is Role.ONTOLOGY:
                triples = store.rows(spelled(f"FROM statement WHERE source = {index}") + " ORDER BY position")
                self.ontologies.append(provided(source.document.name, triples, source.document.prefixes))
        for s, p, o, name in snapshot.select(f"SELECT s, p, o, graph FROM {store.data} WHERE graph IS NOT NULL"):
            self._graphs[s, p, o].append((name,))
        for triple in snapshot.select(f"SELECT DISTINCT s, p, o FROM {store.data} WHERE graph IS NULL"):
            if triple in self._graphs:
                self._graphs[triple].append(())
            yield triple
        yield from self._graphs
        self.unchanged = None

    def in_their_graphs(self, triples: Iterable[Triple]) -> Iterator[Statement]:
        return ((*triple, *name) for triple in triples for name in self._graphs.get(triple, [()]))
