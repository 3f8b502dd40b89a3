"""The graph that users' shapes see: what the files state, and with inference what follows about their resources."""

from frsad.inference.closure import Closure
from frsad.inference.entailments import foreign_terms, informative
from frsad.inference.patterns import vocabulary
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term, terms
from frsad.store.database import Purpose, among
from frsad.validation.answered import ANSWERS
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.shapes import TARGETS, Shapes
from frsad.validation.projection import patterns

# Classes that frsad assigns for shapes that mention them, each with the answer of the model that it stands for.
_CLASSES = dict(
    zip(terms("frsadx:Undescribed frsadx:InOwnNamespace"), terms("rule:DescribedElsewhere rule:Dangling"), strict=True)
)


class Triples(DataGraph):
    """Holds the table ``seen(s, p, o)``, from which only predicates that no shape can read are missing."""

    def __init__(self, closure: Closure, reading: Reading, shapes: Shapes, infers: bool) -> None:
        self._classes = {name: ANSWERS[shape](reading) for name, shape in _CLASSES.items() if name in shapes.mentioned}
        store = closure.store
        self._shapes = shapes
        readable = store.ids([*shapes.mentioned, *terms("rdf:type rdfs:subClassOf")]).values()
        stated = f"SELECT DISTINCT s, p, o FROM {store.statements(Purpose.DATA, Purpose.ONTOLOGY)}"
        super().__init__(store, "seen", f"({stated})" if infers and shapes.graph.subjects("sh:closed") else None)
        parts = [f"{stated} WHERE {'true' if shapes.is_open_ended else among('p', readable)}"]
        parts += [self._inferred(closure)] if infers else []
        rdf_type = store.id(term("rdf:type"))
        parts += (f"SELECT s, {rdf_type}, {self.add(name)} FROM ({sql})" for name, sql in self._classes.items())
        store.run(f"CREATE OR REPLACE TABLE seen AS {' UNION '.join(parts)}")

    def _inferred(self, closure: Closure) -> str:
        """Two kinds of resource get nothing by inference, or the shapes would judge them in the data's name.

        One is a term of the bundled ontology, unless the data has it as a value. The other is an alias: an IRI that
        occurs only beside ``owl:sameAs``, and would double every value and every finding.
        """
        store = self.store
        same_as, axiomatic = store.id(term("owl:sameAs")), among("p", store.ids(vocabulary()).values())
        files = store.statements(Purpose.DATA, Purpose.ONTOLOGY)
        store.run(f"""
            CREATE OR REPLACE TABLE unjudged AS FROM ({foreign_terms(store)})
            EXCEPT SELECT o FROM {store.data} WHERE NOT {axiomatic};
            CREATE OR REPLACE TABLE alias AS SELECT unnest([s, o]) AS id FROM {files} WHERE p = {same_as}
            EXCEPT SELECT unnest([s, p, o]) FROM {files} WHERE p <> {same_as}
        """)
        store.run(f"DELETE FROM alias WHERE {among('id', store.ids(self._shapes.mentioned).values())}")
        return f"""
            FROM {closure.triples(patterns(store, self._shapes))("true")} WHERE {informative(store)}
            AND s NOT IN (FROM unjudged) AND o NOT IN (FROM unjudged WHERE id >= {store.first_blank})
            AND s NOT IN (FROM alias) AND (p = {same_as} OR o NOT IN (FROM alias))
        """

    def has_focus(self) -> bool:
        """Whether any shape has something to judge."""
        store = self.store
        classes, subjects, objects, nodes, others = map(self._shapes.targets, TARGETS)
        is_instance = f"p IN ({store.id(term('rdf:type'))}, {store.id(term('rdfs:subClassOf'))})"
        is_focus = f"{is_instance} AND {among('o', store.ids(classes).values())}"
        is_focus += f" OR {among('p', store.ids([*subjects, *objects]).values())}"
        return bool(nodes or others or self._classes or store.rows(f"FROM seen WHERE {is_focus} LIMIT 1"))
