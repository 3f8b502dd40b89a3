"""An rdflib store that answers with what follows from its triples."""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from rdflib import Graph, URIRef
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.memory import Memory
from rdflib.store import NO_STORE, VALID_STORE, Store
from rdflib.term import Node

from frsad.api.inputs import Options, job_for
from frsad.errors import InputError
from frsad.model.saving import save
from frsad.plugin.inferred import Inferred
from frsad.plugin.opened import OpenFile
from frsad.plugin.snapshot import ANY, Snapshot, Triple
from frsad.runtime.job import Job
from frsad.runtime.output import replacing
from frsad.store.database import Role
from frsad.store.rdflib_graphs import GraphInput
from frsad.store.saved import is_saved


class EntailmentStore(Store):
    """``Graph(store="FRSAD")``.

    Each graph shows what follows from its own triples, and their union what follows from them all. Reasoning waits
    until a graph is read. While a saved store is open, all graphs are that one.
    """

    context_aware = True
    graph_aware = True

    def __init__(self, configuration: str | None = None, identifier: Any = None, **options: Unpack[Options]) -> None:
        self._job = job_for("", options)
        self._asserted = Memory()
        self._inferred: dict[Node | None, Inferred] = {}  # by graph
        self._default = Graph(self, DATASET_DEFAULT_GRAPH_ID)
        self._file: OpenFile | None = None
        super().__init__(configuration, identifier)

    def asserted(self, context: Graph | None = None) -> Graph:
        """A copy of the asserted triples alone: those of one graph, or all."""
        graph = Graph()
        for prefix, namespace in self.namespaces():
            graph.bind(prefix, namespace, replace=True)
        if self._file and (file := self._file.unchanged) is not None:
            graph += file.select(f"SELECT s, p, o FROM {file.store.data}")
        graph += self._asserted_in(self._meant(context))
        return graph

    # ---- Reading

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[tuple[Any, Iterator[Any]]]:
        context = self._meant(context)
        if (inferred := self._inferred_in(context)) is None:
            return
        # Both are taken first, so that a caller may change the graph while it goes through the answers.
        stated, following = list(self._asserted.triples(triple_pattern, context)), inferred.triples(triple_pattern)
        yield from stated
        graphs = (self._default if context is None else context,)
        for triple in following:
            yield triple, iter(graphs)

    def __len__(self, context: Any = None) -> int:
        context = self._meant(context)
        inferred = self._inferred_in(context)
        return 0 if inferred is None else self._asserted.__len__(context) + len(inferred)

    def contexts(self, triple: Any = None) -> Generator[Any, None, None]:
        found = list(self._asserted.contexts(triple))
        if not found and (any(self.triples(triple)) if triple else self._file):
            found = [self._default]
        yield from found

    def _meant(self, context: Graph | None) -> Graph | None:
        return self._default if self._file else context

    def _asserted_in(self, context: Graph | None) -> Iterator[Triple]:
        return (triple for triple, _ in self._asserted.triples(ANY, context))

    def _inferred_in(self, context: Graph | None) -> Inferred | None:
        """``None`` for an empty graph."""
        name = None if context is None else context.identifier
        if name not in self._inferred:
            if not self._asserted.__len__(context):
                return None
            self._inferred[name] = Inferred(Snapshot(self._job_for(GraphInput(self._asserted_in(context)))))
        return self._inferred[name]

    def _job_for(self, data: GraphInput) -> Job:
        saved = self._file.ontologies if self._file else ()
        return replace(self._job, files=[data], ontologies=[*saved, *self._job.ontologies])

    # ---- Changing

    def add(self, triple: Any, context: Any, quoted: bool = False) -> None:
        context = self._prepare_change(context)
        Store.add(self, triple, context, quoted)
        affected = {
            name: graph
            for name, graph in ((None, None), (getattr(context, "identifier", None), context))
            if name in self._inferred and not self._holds(graph, triple)
        }
        self._asserted.add(triple, context, quoted)
        for name, graph in affected.items():
            if not self._inferred[name].absorb(triple, partial(self._holds, graph)):
                del self._inferred[name]

    def _holds(self, context: Graph | None, pattern: Any) -> bool:
        return any(self._asserted.triples(pattern, context))

    def addN(self, quads: Iterable[Any]) -> None:
        for *triple, context in quads:
            self.add(tuple(triple), context)

    def remove(self, triple: Any, context: Any = None) -> None:
        """Only asserted triples can be removed; an inferred one goes when its reasons do."""
        context = self._prepare_change(context)
        if self._holds(context, triple):
            Store.remove(self, triple, context)
            self._asserted.remove(triple, context)
            # A snapshot closes when the last answer from it has been read.
            for name in list(self._inferred) if context is None else (None, context.identifier):
                self._inferred.pop(name, None)

    def add_graph(self, graph: Graph) -> None:
        if not self._file:
            self._asserted.add_graph(graph)

    def remove_graph(self, graph: Graph) -> None:
        if not self._file:
            self.remove(ANY, graph)
            self._asserted.remove_graph(graph)

    def _prepare_change(self, context: Graph | None) -> Any:
        if self._file and self._file.is_saved:
            self._file.is_saved = False
            if self._file.unchanged is not None:
                for triple in self._file.take_over():
                    self._asserted.add(triple, self._default)
                self._inferred.clear()
        return self._meant(context)

    # ---- A saved store

    def open(self, configuration: Any, create: bool = False) -> int | None:
        """Opens a saved store in place of what this one holds. ``commit`` and ``close`` write changes back."""
        path = Path(configuration)
        if not path.exists() and not create:
            return NO_STORE
        if path.exists() and not is_saved(path):
            raise InputError(str(path), "is not a saved store", hint="to read another format, use parse()")
        snapshot = Snapshot(replace(self._job, files=[path]), stated_too=True) if path.exists() else None
        self.commit()
        self._clear()
        self._file = OpenFile(path.absolute(), snapshot, is_saved=snapshot is not None)
        if snapshot is not None:
            self._inferred[self._default.identifier] = Inferred(snapshot)
            for source in snapshot.store.sources:
                for prefix, namespace in source.document.prefixes.items() if source.role is Role.DATA else ():
                    self.bind(prefix, URIRef(namespace), override=False)
        return VALID_STORE

    def commit(self) -> None:
        if self._file and not self._file.is_saved:
            statements = self._file.in_their_graphs(self._asserted_in(None))
            with replacing(self._file.path) as draft:
                save(self._job_for(GraphInput(statements, self.namespaces())), draft)
            self._file.is_saved = True

    def rollback(self) -> None:
        if file := self._file:
            self._clear()
            self.open(file.path, create=True)

    def close(self, commit_pending_transaction: bool = False) -> None:
        self.commit()
        for inferred in self._inferred.values():
            inferred.snapshot.close()
        self._inferred.clear()
        if self._file:
            self._clear()

    def destroy(self, configuration: str) -> None:
        if self._file and self._file.path == Path(configuration).absolute():
            self._clear()
        if is_saved(configuration):
            Path(configuration).unlink()

    def _clear(self) -> None:
        for graph in list(self._asserted.contexts()):
            self._asserted.remove_graph(graph)
        self._inferred.clear()
        self._file = None

    def __getstate__(self) -> dict[str, Any]:
        """What was inferred lives in a database, and is worked out again."""
        self._prepare_change(None)
        return {**self.__dict__, "_inferred": {}}

    # ---- Prefixes

    def bind(self, prefix: str, namespace: URIRef, override: bool = True) -> None:
        self._asserted.bind(prefix, namespace, override)

    def prefix(self, namespace: URIRef) -> str | None:
        return self._asserted.prefix(namespace)

    def namespace(self, prefix: str) -> URIRef | None:
        return self._asserted.namespace(prefix)

    def namespaces(self) -> Iterator[tuple[str, URIRef]]:
        return self._asserted.namespaces()
