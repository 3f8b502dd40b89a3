"""What ``infer`` writes: the input and what follows about it, without the ontology and without trivia."""

from frsad.inference.closure import Closure
from frsad.inference.engines import Inference
from frsad.inference.patterns import vocabulary
from frsad.rdf.prefixes import term, terms
from frsad.store.database import Purpose, Store

UNIVERSAL_CLASSES = terms("owl:Thing rdfs:Resource")
_REFLEXIVE = terms("owl:sameAs rdfs:subClassOf rdfs:subPropertyOf owl:equivalentClass owl:equivalentProperty")
_POINTING_TO_CLASS = terms("rdf:type rdfs:subClassOf rdfs:domain rdfs:range")


def informative(store: Store) -> str:
    """Return a condition on (s, p, o): the triple is legal RDF, and would not hold of just anything."""

    def none_of(column: str, names: tuple[str, ...]) -> str:  # NOT IN would be planned as a join
        return " AND ".join(f"{column} <> {store.id(name)}" for name in names)

    return f"""(
        s >= {store.first_iri} AND p BETWEEN {store.first_iri} AND {store.first_blank - 1}
        AND (s <> o OR {none_of("p", _REFLEXIVE)})
        AND ({none_of("o", UNIVERSAL_CLASSES)} OR {none_of("p", _POINTING_TO_CLASS)})
        AND (s <> {store.id(term("owl:Nothing"))} OR p <> {store.id(term("rdfs:subClassOf"))})
    )"""


def foreign_terms(store: Store) -> str:
    """Return SQL for the terms (id) of the bundled ontology and of OWL, and for any ontology's blank nodes.

    A term that the data describes is not among them.
    """
    # The ids pass through one list, so that the planner knows that they are few.
    return f"""WITH theirs AS MATERIALIZED (
        SELECT unnest([s, o]) AS id FROM {store.statements(Purpose.BUNDLED)}
        UNION SELECT unnest({sorted(store.ids(vocabulary()).values())})
        UNION FROM (SELECT unnest([s, o]) AS id FROM background) WHERE id >= {store.first_blank}
    ) FROM theirs EXCEPT SELECT s FROM {store.data} WHERE s IN (SELECT unnest(list(id)) FROM theirs)"""


class Entailments:
    """The triples that inference adds to the data.

    It leaves two tables in the store: ``known``, with the closure of the ontology alone, and ``foreign_term``.
    """

    def __init__(self, store: Store, inference: Inference) -> None:
        ontology_triples = inference.of_ontology().triples()
        store.run(f"CREATE OR REPLACE TABLE known AS FROM {ontology_triples('true')}")
        self.closure: Closure = inference.of_data()
        self._derived = self.closure.triples(known="known")
        store.run(f"CREATE OR REPLACE TABLE foreign_term AS SELECT id AS s FROM ({foreign_terms(store)})")
        not_foreign = [f"o NOT BETWEEN {first} AND {last}" for first, last in _foreign_blank_ranges(store)]
        self._is_wanted = " AND ".join([informative(store), *not_foreign])

    def new(self, condition: str) -> str:
        """Select the triples that are not stated, and do not follow from the ontology alone.

        ``condition`` chooses the subjects, as for any ``Selection``.
        """
        # The filter is one test, since the planner would move its parts into a join, where they are slower.
        return f"""
            SELECT s, p, o FROM {self._derived(condition)}
            WHERE if(s IN (FROM foreign_term WHERE {condition}), false, {self._is_wanted})
        """


def _foreign_blank_ranges(store: Store) -> list[tuple[int, int]]:
    """Return the first and last id of each run of the ontologies' blank nodes.

    A file's blank nodes, with those that name its graphs, are numbered in a row. So a few ranges replace a join.
    """
    foreign = f"FROM foreign_term UNION SELECT graph FROM {store.statements(Purpose.ONTOLOGY)}"
    return store.rows(f"""
        SELECT min(s), max(s) FROM (
            SELECT s, s - row_number() OVER (ORDER BY s) AS run FROM ({foreign}) WHERE s >= {store.first_blank}
        ) GROUP BY run ORDER BY 1
    """)
