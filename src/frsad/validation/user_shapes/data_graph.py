"""Builds the graph that users' shapes see: what the files state and, with inference, what follows from it."""

from frsad.inference.closure import Closure
from frsad.inference.entailments import foreign_terms, informative
from frsad.inference.patterns import vocabulary
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term, terms
from frsad.store.database import Purpose, among
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.shapes import TARGETS, Shapes
from frsad.validation.model_shapes import MODEL_SHAPES
from frsad.validation.projection import patterns

# If a shape mentions one of these classes, frsad assigns it to the resources that fit the model shape beside it.
_ASSIGNED_CLASSES = {
    term("frsadx:Undescribed"): term("rule:DescribedElsewhere"),
    term("frsadx:InOwnNamespace"): term("rule:Dangling"),
}


class UserDataGraph(DataGraph):
    """The table ``seen(s, p, o)``, which lacks only the predicates that no shape can read."""

    def __init__(self, closure: Closure, reading: Reading, shapes: Shapes, *, infers: bool) -> None:
        store = closure.store
        self._shapes = shapes
        self._assigned = {
            name: MODEL_SHAPES[shape](reading) for name, shape in _ASSIGNED_CLASSES.items() if name in shapes.mentioned
        }
        stated = f"SELECT DISTINCT s, p, o FROM {store.statements(Purpose.DATA, Purpose.ONTOLOGY)}"
        keeps_stated_apart = infers and shapes.graph.subjects("sh:closed")
        super().__init__(store, "seen", stated=f"({stated})" if keeps_stated_apart else None)

        readable = store.ids([*shapes.mentioned, *terms("rdf:type rdfs:subClassOf")]).values()
        is_readable = "true" if shapes.is_open_ended else among("p", readable)
        selects = [f"{stated} WHERE {is_readable}"]
        if infers:
            selects.append(self._inferred(closure))
        rdf_type = store.id(term("rdf:type"))
        for name, members in self._assigned.items():
            selects.append(f"SELECT s, {rdf_type}, {self.add(name)} FROM ({members})")
        store.run(f"CREATE OR REPLACE TABLE seen AS {' UNION '.join(selects)}")

    def _inferred(self, closure: Closure) -> str:
        """Return SQL for the inferred triples.

        Two kinds of resource are left out, or the data would be blamed for their faults. One is a term of the bundled
        ontology, unless the data has it as a value. The other is an alias: an IRI that occurs only beside
        ``owl:sameAs``, and would double every value and every finding.
        """
        store = self.store
        same_as = store.id(term("owl:sameAs"))
        is_axiom = among("p", store.ids(vocabulary()).values())
        files = store.statements(Purpose.DATA, Purpose.ONTOLOGY)
        store.run(f"""
            CREATE OR REPLACE TABLE exempt_term AS FROM ({foreign_terms(store)})
            EXCEPT SELECT o FROM {store.data} WHERE NOT {is_axiom};
            CREATE OR REPLACE TABLE alias AS SELECT unnest([s, o]) AS id FROM {files} WHERE p = {same_as}
            EXCEPT SELECT unnest([s, p, o]) FROM {files} WHERE p <> {same_as}
        """)
        store.run(f"DELETE FROM alias WHERE {among('id', store.ids(self._shapes.mentioned).values())}")
        return f"""
            FROM {closure.triples(patterns(store, self._shapes))("true")} WHERE {informative(store)}
            AND s NOT IN (FROM exempt_term) AND o NOT IN (FROM exempt_term WHERE id >= {store.first_blank})
            AND s NOT IN (FROM alias) AND (p = {same_as} OR o NOT IN (FROM alias))
        """

    def has_focus(self) -> bool:
        """Return whether any shape has a focus node."""
        store = self.store
        classes, subjects, objects, nodes, others = map(self._shapes.targets, TARGETS)
        is_instance = f"p IN ({store.id(term('rdf:type'))}, {store.id(term('rdfs:subClassOf'))})"
        is_focus = f"{is_instance} AND {among('o', store.ids(classes).values())}"
        is_focus += f" OR {among('p', store.ids([*subjects, *objects]).values())}"
        return bool(nodes or others or self._assigned or store.rows(f"FROM seen WHERE {is_focus} LIMIT 1"))
