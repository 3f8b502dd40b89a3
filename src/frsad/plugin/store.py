"""An rdflib store that answers with what follows from its triples."""

import sys
import threading
from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, Unpack

from rdflib import BNode, Graph, URIRef
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ConjunctiveGraph
from rdflib.plugins.stores.memory import Memory
from rdflib.store import NO_STORE, VALID_STORE, Store
from rdflib.term import Node

from frsad.api.inputs import prepare
from frsad.api.keywords import JobKeywords
from frsad.api.options import CommandOptions
from frsad.errors import InputError
from frsad.plugin.inferred import Inferred
from frsad.plugin.opened import OpenFile, SavedContents, stamp_of
from frsad.plugin.tables import ANY, NodeTriple, TriplePattern
from frsad.rdf.documents import Input
from frsad.runtime.job import Job
from frsad.store.rdflib_graphs import GraphInput, InferringStore, Statement, quads_of, refuse_faulty
from frsad.store.saved import is_saved


class EntailmentStore(InferringStore):
    """Implements ``Graph(store="FRSAD")``.

    Each graph shows what follows from its own triples, and their union what follows from them all. Reasoning waits
    until a read needs it. Throughout, a graph of ``None`` is the union.
    """

    context_aware = True
    graph_aware = True

    def __init__(
        self, configuration: str | None = None, identifier: Any = None, **options: Unpack[JobKeywords]
    ) -> None:
        self._job, _ = prepare("", CommandOptions, options)
        self._asserted = Memory()
        self._inferred: dict[Node | None, Inferred] = {}  # by the graph's name
        self._default = Graph(self, DATASET_DEFAULT_GRAPH_ID)
        self._file: OpenFile | None = None
        self._lock = threading.RLock()
        self._last_scanned: tuple[Any, ...] | None = None  # the inferred quad that a scan of a whole graph has reached
        super().__init__(configuration, identifier)

    def asserted(self, context: Graph | None = None) -> Graph:
        """Return a copy of the asserted triples of one graph, or of all graphs."""
        graph = Graph()
        for prefix, namespace in self.namespaces():
            graph.bind(prefix, namespace, replace=True)
        graph += self._asserted_triples(ANY, self._resolve(context))
        return graph

    @property
    def ontologies(self) -> Sequence[Input]:
        return [*(self._file.ontologies if self._file else ()), *self._job.ontologies]

    def statements(self, graph: Graph) -> Iterable[Statement]:
        if not isinstance(graph, ConjunctiveGraph):
            return self._asserted_triples(ANY, self._resolve(graph))
        if contents := self._contents:
            return contents.statements()
        return quads_of(graph, self._asserted)

    # ---- Reading

    def triples(self, triple_pattern: Any, context: Any = None) -> Iterator[tuple[Any, Iterator[Any]]]:
        with self._lock:
            graph = self._resolve(context)
            # Both are taken first, so that a caller may change the graph while it goes through the answers.
            asserted: Iterable[NodeTriple] = self._asserted_triples(triple_pattern, graph)
            is_answered = False
            if all(node is not None for node in triple_pattern):
                asserted = list(asserted)
                is_answered = bool(asserted)
            inferred = None if is_answered else self._inferred_in(graph, triple_pattern)
            inferred_triples = () if inferred is None else inferred.triples(triple_pattern)
        graphs = (self._default if graph is None else graph,)
        for triple in asserted:
            yield triple, self._graphs_with(triple) if graph is None else iter(graphs)
        is_scan = triple_pattern == ANY
        for triple in inferred_triples:
            if is_scan:
                self._last_scanned = (*triple, context)
            yield triple, iter(graphs)

    def __len__(self, context: Any = None) -> int:
        with self._lock:
            graph = self._resolve(context)
            contents = self._contents
            asserted = len(contents.asserted) if contents else self._asserted.__len__(graph)
            # A dataset takes a graph's length for its truth on every look-up, which is no reason to run the reasoner.
            if sys._getframe(1).f_back and sys._getframe(2).f_code is ConjunctiveGraph.triples.__code__:
                return asserted
            inferred = self._inferred_in(graph, ANY)
            return asserted + (0 if inferred is None else len(inferred))

    def contexts(self, triple: Any = None) -> Generator[Any, None, None]:
        with self._lock:
            if triple is not None and triple != ANY:
                found = [graph for graph in self.contexts() if any(self.triples(triple, graph))]
                if not found and any(self.triples(triple)):  # it follows only from several graphs together
                    found = [self._default]
            else:
                saved_names = self._contents.graphs if self._contents else ()
                found = list(dict.fromkeys([*self._asserted.contexts(), *map(self._graph_named, saved_names)]))
        yield from found

    @property
    def _contents(self) -> SavedContents | None:
        return self._file.contents if self._file else None

    @property
    def _is_file_without_graphs(self) -> bool:
        """Tell whether answers still come from a saved store, and it has no named graphs."""
        contents = self._contents
        return contents is not None and not contents.graphs

    def _graph_named(self, name: Any) -> Graph:
        return Graph(self, name, self._default.namespace_manager)

    def _is_whole_file(self, context: Graph) -> bool:
        """Tell whether a graph stands for all of a saved store, as one does that has no name and no dataset."""
        is_anonymous = isinstance(context.identifier, BNode)
        return self._file is not None and is_anonymous and context.namespace_manager.graph is context

    def _resolve(self, context: Graph | None) -> Graph | None:
        """Return the graph to read, or ``None`` for the union. To read any other, a saved store is loaded first."""
        if context is None or self._is_whole_file(context):
            return None
        if self._is_file_without_graphs and context == self._default:
            return None
        self._load()
        return context

    def _asserted_triples(self, pattern: TriplePattern, graph: Graph | None) -> Iterator[NodeTriple]:
        if contents := self._contents:
            return contents.asserted.triples(pattern)
        return iter([triple for triple, _ in self._asserted.triples(pattern, graph)])

    def _graphs_with(self, triple: NodeTriple) -> Iterator[Graph]:
        if self._is_file_without_graphs:
            yield self._default
        else:
            self._load()
            yield from list(self._asserted.contexts(triple))

    def _inferred_in(self, graph: Graph | None, pattern: TriplePattern) -> Inferred | None:
        """Return what follows in a graph, or ``None`` if it is empty. Run the reasoner if the pattern needs it."""
        name = None if graph is None else graph.identifier
        if name not in self._inferred or not self._inferred[name].can_answer(pattern):
            self._inferred.pop(name, None)
            if not self._asserted.__len__(graph):
                return None
            self._inferred[name] = Inferred.from_reasoner(self._job_for(GraphInput(self._asserted_triples(ANY, graph))))
        return self._inferred[name]

    def _job_for(self, data: GraphInput) -> Job:
        return replace(self._job, files=[data], ontologies=self.ontologies)

    # ---- Changing

    def add(self, triple: Any, context: Any, quoted: bool = False) -> None:
        with self._lock:
            is_whole = context is None or self._is_whole_file(context)
            graph = self._default if is_whole else context
            refuse_faulty((*triple, graph.identifier) if self._file else triple)
            self._load()
            Store.add(self, triple, context, quoted)
            if self._is_asserted(None if is_whole else graph, triple):
                return
            changed_graphs = [graph]
            if not self._is_asserted(None, triple):
                changed_graphs.append(None)  # the union gains it too
            self._asserted.add(triple, graph, quoted)
            self._record_change(triple, graph)
            for changed in changed_graphs:
                name = None if changed is None else changed.identifier
                inferred = self._inferred.get(name)
                if inferred is not None and not inferred.note_added(triple, partial(self._is_asserted, changed)):
                    del self._inferred[name]

    def addN(self, quads: Iterable[Any]) -> None:
        self._last_scanned = None
        for quad in quads:
            # Dataset.graph(g) adds g to itself as it reads it, which must not make assertions of what was inferred.
            if self._last_scanned is None or self._last_scanned != tuple(quad):
                self.add(tuple(quad[:3]), quad[3])

    def remove(self, triple: Any, context: Any = None) -> None:
        """Remove the triples that match.

        Only asserted triples can be removed; an inferred one goes when its reasons do.
        """
        with self._lock:
            self._load()
            graph = None if context is None or self._is_whole_file(context) else context
            matches: list[tuple[NodeTriple, Any]] = []
            for found, holders in self._asserted.triples(triple, graph):
                if graph is None:
                    matches += [(found, holder) for holder in holders]
                else:
                    matches.append((found, graph))
            if matches:
                Store.remove(self, triple, context)
            for found, holder in matches:
                self._asserted.remove(found, holder)
                self._record_change(found, holder)
                for name in (holder.identifier, None):
                    if name in self._inferred and not self._inferred[name].note_removed(found):
                        del self._inferred[name]

    def add_graph(self, graph: Graph) -> None:
        with self._lock:
            if not self._is_whole_file(graph):
                self._asserted.add_graph(graph)

    def remove_graph(self, graph: Graph) -> None:
        with self._lock:
            graph = self._graph_named(graph.identifier)
            self.remove(ANY, graph)
            self._asserted.remove_graph(graph)

    def _is_asserted(self, graph: Graph | None, triple: NodeTriple) -> bool:
        return any(self._asserted.triples(triple, graph))

    def _record_change(self, triple: NodeTriple, graph: Graph) -> None:
        if self._file:
            # A second change to the same statement undoes the first.
            self._file.changes ^= {(*triple, graph.identifier)}

    # ---- A saved store

    def open(self, configuration: Any, create: bool = False) -> int | None:
        """Open a saved store in place of what this one holds. ``commit`` and ``close`` write changes back."""
        path = Path(configuration)
        with self._lock:
            self.commit()
            stamp = stamp_of(path)
            if stamp is None and not create:
                return NO_STORE
            if stamp and not is_saved(path):
                raise InputError(str(path), "is not a saved store", hint="to read another format, use parse()")
            contents = SavedContents(self._job, path) if stamp else None
            self._clear()
            self._file = OpenFile(path.absolute(), stamp, contents)
            self._asserted.add_graph(self._default)
            if contents:
                self._file.ontologies = contents.ontologies()
                self._inferred[None] = Inferred(contents.inferred)
                for prefix, namespace in contents.prefixes:
                    self.bind(prefix, URIRef(namespace), override=False)
        return VALID_STORE

    def _load(self) -> None:
        """Copy the saved store's statements into memory, where graphs can be told apart and changed."""
        with self._lock:
            if self._file and self._file.contents:
                contents = self._file.contents
                graphs = {name: self._graph_named(name) for name in contents.graphs}
                for s, p, o, *name in contents.statements():
                    self._asserted.add((s, p, o), graphs[name[0]] if name else self._default)
                self._file.contents = None

    def commit(self) -> None:
        with self._lock:
            if self._file and self._file.needs_writing:
                statements = quads_of(None, self._asserted)
                self._file.write(self._job_for(GraphInput(statements, self.namespaces())))

    def rollback(self) -> None:
        with self._lock:
            if file := self._file:
                self._clear()
                self.open(file.path, create=True)

    def close(self, commit_pending_transaction: bool = False) -> None:
        with self._lock:
            self.commit()
            self._inferred.clear()
            if self._file:
                self._clear()

    def destroy(self, configuration: str) -> None:
        with self._lock:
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
        """Leave out what was inferred, since it can be worked out again."""
        self._load()
        return {**self.__dict__, "_inferred": {}, "_lock": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state, _lock=threading.RLock())

    # ---- Prefixes

    def bind(self, prefix: str, namespace: URIRef, override: bool = True) -> None:
        self._asserted.bind(prefix, namespace, override)

    def prefix(self, namespace: URIRef) -> str | None:
        return self._asserted.prefix(namespace)

    def namespace(self, prefix: str) -> URIRef | None:
        return self._asserted.namespace(prefix)

    def namespaces(self) -> Iterator[tuple[str, URIRef]]:
        return self._asserted.namespaces()
