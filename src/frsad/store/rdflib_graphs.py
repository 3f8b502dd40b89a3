"""Reads an rdflib graph or dataset as input, and turns the store's terms back into rdflib nodes."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import itemgetter
from pathlib import Path
from typing import Any, TypeAlias

import pyoxigraph
import rdflib
import rdflib.store
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID, ConjunctiveGraph
from rdflib.term import Node

from frsad.errors import InputError
from frsad.rdf.documents import Document, Input
from frsad.rdf.rdflib_terms import to_node, to_term
from frsad.rdf.terms import Term, is_blank
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Store, among

NAME = "<graph>"
_SLOTS = ("subject", "predicate", "value", "graph name")

# A triple, or a triple and the name of its graph.
Statement: TypeAlias = tuple[Node, ...]


class InferringStore(rdflib.store.Store):
    """An rdflib store that shows more triples than were put into it."""

    @property
    def ontologies(self) -> Sequence[Input]:
        raise NotImplementedError

    def statements(self, graph: rdflib.Graph) -> Iterable[Statement]:
        """Return the statements that were asserted in the graph or dataset."""
        raise NotImplementedError


def refuse_faulty(statement: Statement) -> None:
    """Raise an error if the statement is not valid RDF.

    rdflib itself accepts any text as an IRI, and any node as a subject or a predicate.
    """
    try:
        for slot, node in zip(_SLOTS, statement, strict=False):
            if isinstance(node, rdflib.URIRef):
                pyoxigraph.NamedNode(node)
            elif slot == "value" and isinstance(node, rdflib.Literal):
                datatype = None if node.datatype is None else pyoxigraph.NamedNode(node.datatype)
                pyoxigraph.Literal(str(node), datatype=datatype, language=node.language)
            elif slot == "predicate" or not isinstance(node, rdflib.BNode):
                raise ValueError(f"it cannot be a {slot}")
    except (ValueError, TypeError) as error:
        raise InputError(NAME, f"{node!r} is not valid RDF: {error}") from None


class GraphInput:
    """Provides rdflib statements as a job's input. They are read once, when it is called."""

    def __init__(
        self,
        statements: Iterable[Statement],
        namespaces: Iterable[tuple[str, object]] = (),
        ontologies: Sequence[Input] = (),
    ) -> None:
        self.ontologies = ontologies  # that the graph is read with
        self._statements = statements
        self._prefixes = {prefix: str(namespace) for prefix, namespace in namespaces}
        self._document: Document | None = None
        self._first_uses: dict[Node, tuple[int, int]] = {}  # each blank node's first statement, and its slot there
        self._xsd_strings: dict[Term, Node] = {}

    @staticmethod
    def of(graph: rdflib.Graph) -> "GraphInput":
        """Make an input of a graph or dataset. If its store infers, only the asserted triples are taken."""
        store = graph.store
        if isinstance(store, InferringStore):
            return GraphInput(store.statements(graph), store.namespaces(), store.ontologies)
        statements = quads_of(graph, store) if isinstance(graph, ConjunctiveGraph) else graph
        # Not graph.namespaces(), which would bind rdflib's usual prefixes in the caller's store.
        return GraphInput(statements, store.namespaces())

    def __call__(self, scratch: Path) -> Document:
        # rdflib gives its triples in another order in every process.
        rows = sorted(((" ".join(map(self._serialize, row)), row) for row in self._statements), key=itemgetter(0))
        quads = scratch_file(scratch, ".nq")
        lines = "".join(f"{line} .\n" for line, _ in rows).encode(errors="surrogatepass")
        try:
            # rdflib takes anything for an IRI, and a literal for a subject.
            parser = pyoxigraph.parse(lines, pyoxigraph.RdfFormat.N_QUADS)
            pyoxigraph.serialize(parser, quads, pyoxigraph.RdfFormat.N_QUADS)
        except SyntaxError as error:
            line_number = min(error.lineno or 1, len(rows))
            statement, _ = rows[line_number - 1]
            cause = re.sub(r"^Parser error .*?: ", "", error.msg)
            raise InputError(NAME, f"{statement} is not valid RDF: {cause}") from None
        for ordinal, (_, row) in enumerate(rows):
            for slot, node in enumerate(row):
                if isinstance(node, rdflib.BNode):
                    self._first_uses.setdefault(node, (ordinal, slot))
        self._document = Document(NAME, quads, self._prefixes, has_graphs=any(len(row) == 4 for _, row in rows))
        return self._document

    def _serialize(self, node: Node) -> Term:
        if isinstance(node, rdflib.BNode):  # rdflib allows any label
            return "_:x" + node.encode(errors="surrogatepass").hex()
        if not isinstance(node, rdflib.Literal):
            if not isinstance(node, rdflib.URIRef) or ">" in node or "\\" in node or "\n" in node:
                raise InputError(NAME, f"{node!r} is not a valid IRI")
            return to_term(node)
        text = to_term(node)
        # rdflib tells "a" from "a"^^xsd:string, which RDF does not.
        if node.datatype == rdflib.XSD.string:
            self._xsd_strings[text] = node
        return text

    def own_nodes(self, store: Store) -> Mapping[Term, Node]:
        """Map terms to the graph's nodes where the text does not give the node: blank nodes and xsd:string."""
        [first] = (source.first_position for source in store.sources if source.document is self._document)
        wanted = among("position", (first + ordinal for ordinal, _ in self._first_uses.values()))
        rows = store.rows(f"SELECT position - {first}, [s, p, o, graph] FROM statement WHERE {wanted}")
        ids_at: dict[int, list[int]] = dict(rows)
        node_by_id = {ids_at[ordinal][slot]: node for node, (ordinal, slot) in self._first_uses.items()}
        return self._xsd_strings | {text: node_by_id[number] for number, text in store.texts(node_by_id).items()}


def quads_of(dataset: ConjunctiveGraph | None, store: rdflib.store.Store) -> Iterator[Statement]:
    """Yield the statements of every graph. They come from the store, since ``Dataset.graphs`` would add a graph."""
    default_graphs: list[Node] = [DATASET_DEFAULT_GRAPH_ID]
    if dataset is not None and not isinstance(dataset, rdflib.Dataset):
        default_graphs.append(dataset.identifier)
    for graph in list(store.contexts()):
        name = () if graph.identifier in default_graphs else (graph.identifier,)
        yield from ((*triple, *name) for triple, _ in store.triples((None, None, None), graph))


class Nodes(dict[Term, Any]):
    """Maps terms to rdflib nodes. A blank node that came from no graph gets a new node, so that it equals no other."""

    def __init__(self, store: Store, inputs: Iterable[Input]) -> None:
        self._store = store
        self.blanks: dict[Node, Term] = {}  # the term of each new blank node
        for source in inputs:
            if isinstance(source, GraphInput):
                self.update(source.own_nodes(store))

    def __missing__(self, text: Term) -> Node:
        node: Node = self.setdefault(text, rdflib.BNode() if is_blank(text) else to_node(text))
        if is_blank(text):
            self.blanks[node] = text
        return node

    def quads(self, statements: str) -> Iterator[tuple[Any, ...]]:
        """Turn statements of the store into rdflib's.

        ``statements`` is SQL for (s, p, o, graph), in which every graph has a name.
        """
        joins = " ".join(f"JOIN term {column} ON {column}.id = t.{column}" for column in ("s", "p", "o", "graph"))
        rows = self._store.stream(f"SELECT s.text, p.text, o.text, graph.text FROM ({statements}) t {joins}")
        return (tuple(map(self.__getitem__, row)) for row in rows)
