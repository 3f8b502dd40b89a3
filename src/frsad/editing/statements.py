"""The statements of a store as text: all of them, or only those around some resources."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from frsad.editing.changes import Change
from frsad.model.answers.naming import FORMS
from frsad.model.answers.roles import NAMING_PROPERTIES
from frsad.model.reading import Reading
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Statement, Term, is_literal
from frsad.store.database import Store, among

# The properties by which an owl:Axiom, or an rdf:Statement, names the subject, predicate and value that it annotates.
_ANNOTATING = (
    terms("owl:annotatedSource owl:annotatedProperty owl:annotatedTarget"),
    terms("rdf:subject rdf:predicate rdf:object"),
)
_ANNOTATED_SUBJECT = frozenset(properties[0] for properties in _ANNOTATING)


def all_statements(store: Store) -> list[Statement]:
    """Return the data in the order of its files, so that an index to the list is a position in the store."""
    texts = ["", *(text for (text,) in store.stream("SELECT text FROM term ORDER BY id"))]
    rows = store.stream(f"SELECT s, p, o, coalesce(graph, 0) FROM {store.data} ORDER BY position")
    return [(texts[s], texts[p], texts[o], texts[graph]) for s, p, o, graph in rows]


class NearbyStatements:
    """Reads the statements of resources as they are asked for. ``load`` reads those of many in a few queries."""

    def __init__(self, reading: Reading) -> None:
        self._store = reading.store
        self._semantics = reading.semantics
        self._outgoing: dict[Term, list[Statement]] = {}
        self._incoming: dict[Term, list[Statement]] = {}
        # A term may have very many links, and be asked about each. These spare a search through them all.
        self._links_by_value: dict[tuple[Term, str], dict[Term, list[Statement]]] = {}
        self._in_graphs: dict[tuple[Term, Term, Term], list[Statement]] = defaultdict(list)
        self._annotating: dict[Term, list[Statement]] = defaultdict(list)

    def load(self, nodes: Iterable[Term]) -> None:
        """Read the statements of the nodes, of their nomens, and of the annotations on any of those."""
        wanted = {node for node in nodes if node not in self._outgoing and not is_literal(node)}
        while wanted:
            self._read(wanted)
            attached = {other for node in wanted for other in self._attached_to(node)}
            wanted = {node for node in attached if node not in self._outgoing}

    def _read(self, nodes: set[Term]) -> None:
        store = self._store
        ids = store.ids(nodes).values()
        rows = store.rows(f"""
            SELECT s, p, o, coalesce(graph, 0) FROM {store.data} WHERE {among("s", ids)} OR {among("o", ids)}
            GROUP BY ALL ORDER BY min(position)
        """)
        texts = {0: "", **store.texts({number for row in rows for number in row if number})}
        for node in nodes:
            self._outgoing[node] = []
            self._incoming[node] = []
        for s, p, o, graph in rows:
            statement = (texts[s], texts[p], texts[o], texts[graph])
            if statement[0] in nodes:
                self._outgoing[statement[0]].append(statement)
                self._in_graphs[statement[:3]].append(statement)
            if statement[2] in nodes:
                self._incoming[statement[2]].append(statement)
                if statement[1] in _ANNOTATED_SUBJECT:
                    self._annotating[statement[2]].append(statement)

    def _attached_to(self, node: Term) -> Iterator[Term]:
        for _, predicate, value, _ in self._outgoing[node]:
            if not is_literal(value) and self._semantics.implies(predicate, NAMING_PROPERTIES):
                yield value
        yield from (statement[0] for statement in self._annotating.get(node, ()))

    def of(self, node: Term) -> list[Statement]:
        """Return the statements that have the node as their subject."""
        if node not in self._outgoing:
            self.load([node])
        return self._outgoing.get(node, [])

    def to(self, node: Term) -> list[Statement]:
        """Return the statements that have the node as their value."""
        if node not in self._incoming:
            self.load([node])
        return self._incoming.get(node, [])

    def stating(self, node: Term, predicate: Term, value: Term) -> list[Statement]:
        """Return the statements that say just this, one for each graph."""
        self.load([node])
        return self._in_graphs.get((node, predicate, value), [])

    def links(self, node: Term, curies: str) -> list[tuple[Term, Statement]]:
        """Return each value that the node has for the properties, with the statement that says so from either end."""
        semantics = self._semantics
        inverses = {predicate for curie in curies.split() for predicate in semantics.implying(curie)[1]}
        forward = [(statement[2], statement) for statement in self.of(node) if semantics.implies(statement[1], curies)]
        backward = [(statement[0], statement) for statement in self.to(node) if statement[1] in inverses]
        return list(dict.fromkeys([*forward, *backward]))

    def between(self, node: Term, curies: str, value: Term) -> list[Statement]:
        """Return the statements that give the node this value, from either end."""
        if (node, curies) not in self._links_by_value:
            by_value = self._links_by_value[node, curies] = {}
            for other, statement in self.links(node, curies):
                by_value.setdefault(other, []).append(statement)
        return list(self._links_by_value[node, curies].get(value, ()))

    def forms(self, nomen: Term) -> list[Statement]:
        """Return the statements that give a nomen its text."""
        return [
            statement
            for statement in self.of(nomen)
            if is_literal(statement[2]) and self._semantics.implies(statement[1], FORMS)
        ]

    def annotations(self, statement: Statement) -> list[list[Statement]]:
        """Find the statement's annotations, each as the three statements that name its subject, predicate and value."""
        annotations = []
        self.load([statement[0]])
        for annotation, predicate, _, _ in self._annotating.get(statement[0], ()):
            for properties in _ANNOTATING:
                if predicate != properties[0]:
                    continue
                by_predicate_and_value: dict[tuple[Term, Term], Statement] = {}
                for detail in self.of(annotation):
                    by_predicate_and_value.setdefault((detail[1], detail[2]), detail)
                wanted = list(zip(properties, statement[:3], strict=True))
                if all(pair in by_predicate_and_value for pair in wanted):
                    annotations.append([by_predicate_and_value[pair] for pair in wanted])
        return annotations

    def replacing(self, old: Statement, new: Statement) -> Iterator[Change]:
        """Yield the change from ``old`` to ``new``, and those that point the annotations at the new statement."""
        yield Change(old, new)
        for references in self.annotations(old):
            for statement, value in zip(references, new[:3], strict=True):
                if statement[2] != value:
                    yield Change(statement, (statement[0], statement[1], value, statement[3]))
