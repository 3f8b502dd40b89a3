"""A saved store that the plugin has open, and what must be known of it in order to write it back."""

import weakref
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeAlias

from rdflib.term import Node

from frsad.errors import OutputError
from frsad.formats.provided import provided
from frsad.inference.inferring import entailed
from frsad.inference.workspace import open_store
from frsad.model.saving import save
from frsad.plugin.tables import SavedTable
from frsad.rdf.documents import Document, Provider
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.runtime.output import replacing
from frsad.store.database import Purpose
from frsad.store.export import decode_ids
from frsad.store.rdflib_graphs import Nodes, Statement

Stamp: TypeAlias = tuple[int, ...] | None


class _Holder:
    """Keeps the file open until nothing refers to this, so a caller may read on while it changes the graph."""


class SavedContents:
    """Reads what a saved store holds, as it is asked for."""

    def __init__(self, job: Job, path: Path) -> None:
        job = replace(job, files=[path])
        stack = ExitStack()
        holder = _Holder()
        weakref.finalize(holder, stack.close)
        self._store = store = stack.enter_context(open_store(job))
        inferred = entailed(job, store, only_new=True)("true")
        if not store.saved:
            store.run(f"CREATE TABLE entailed AS {inferred}")
            inferred = "FROM entailed"
        nodes = Nodes(store, ())
        self.asserted = SavedTable(store, f"SELECT DISTINCT s, p, o FROM {store.data}", nodes, holder)
        self.inferred = SavedTable(store, inferred, nodes, holder)
        names = f"SELECT DISTINCT graph FROM {store.data} WHERE graph IS NOT NULL ORDER BY graph"
        self.graphs: list[Node] = [name for (name,) in self.asserted.select(names)]
        sources = (source.document for source in store.sources if source.role is Purpose.DATA)
        self.prefixes = [item for document in sources for item in document.prefixes.items()]

    def statements(self) -> Iterator[Statement]:
        data = self._store.data
        yield from self.asserted.select(f"SELECT DISTINCT s, p, o FROM {data} WHERE graph IS NULL")
        yield from self.asserted.select(f"SELECT DISTINCT s, p, o, graph FROM {data} WHERE graph IS NOT NULL")

    def ontologies(self) -> list[Provider]:
        """Return the ontologies that were saved with the data."""
        ontologies: list[Provider] = []
        for index, source in enumerate(self._store.sources):
            if source.role is Purpose.ONTOLOGY:
                triples = self._store.rows(decode_ids(f"FROM statement WHERE source = {index}") + " ORDER BY position")
                ontologies.append(_Ontology(source.document.name, triples, dict(source.document.prefixes)))
        return ontologies


@dataclass(frozen=True, slots=True, eq=False)
class _Ontology:
    """An input that can be read again and again, and pickled."""

    name: str
    triples: list[tuple[Term, ...]]
    prefixes: dict[str, str]

    def __call__(self, scratch: Path) -> Document:
        return provided(self.name, self.triples, self.prefixes)(scratch)


@dataclass(slots=True)
class OpenFile:
    path: Path
    stamp: Stamp  # of the file as this handle last read or wrote it
    contents: SavedContents | None = None  # until its statements have been copied into memory
    ontologies: list[Provider] = field(default_factory=list)
    changes: set[Statement] = field(default_factory=set)  # what was added or removed, and not put back

    @property
    def needs_writing(self) -> bool:
        return bool(self.changes) or (self.stamp is None and not self.path.exists())

    def write(self, job: Job) -> None:
        with replacing(self.path) as draft:
            if stamp_of(self.path) != self.stamp:
                raise OutputError(
                    f"{self.path} has changed since it was opened, and writing it would undo that\n"
                    "hint: store.asserted() has this handle's triples; rollback() drops them and reads the file again"
                )
            save(job, draft)
            stamp = stamp_of(draft)
        self.stamp = stamp
        self.changes.clear()


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
