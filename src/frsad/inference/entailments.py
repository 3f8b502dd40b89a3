"""What ``infer`` writes: the input and what follows about it, without the ontology and without trivia."""

from frsad.inference.closure import Closure
from frsad.inference.engines import Inference
from frsad.inference.patterns import vocabulary
from frsad.rdf.prefixes import term, terms
from frsad.store.database import Purpose, Store

_REFLEXIVE = terms("owl:sameAs rdfs:subClassOf rdfs:subPropertyOf owl:equivalentClass owl:equivalentProperty")
UNIVERSAL = terms("owl:Thing rdfs:Resource")
_TO_CLASS = terms("rdf:type rdfs:subClassOf rdfs:domain rdfs:range")


def informative(store: Store) -> str:
    """A condition on (s, p, o): the triple is legal RDF, and would not hold of just anything."""

    def one_of(column: str, names: tuple[str, ...]) -> str:
        return f"list_contains({sorted(store.ids(names).values())}, {column})"  # IN would be planned as a join

    return f"""(
        s >= {store.first_iri} AND p BETWEEN {store.first_iri} AND {store.first_blank - 1}
        AND NOT (s = o AND {one_of("p", _REFLEXIVE)}) AND NOT ({one_of("o", UNIVERSAL)} AND {one_of("p", _TO_CLASS)})
        AND NOT (s = {store.id(term("owl:Nothing"))} AND p = {store.id(term("rdfs:subClassOf"))})
    )"""


def foreign_terms(store: Store) -> str:
    """SQL for the terms (id) of the bundled ontology and of OWL, and any ontology's blank nodes.

    Those that the data describes are not among them.
    """
    return f"""WITH theirs AS MATERIALIZED (
        SELECT unnest([s, o]) AS id FROM {store.statements(Purpose.BUNDLED)}
        UNION SELECT unnest({sorted(store.ids(vocabulary()).values())})
        UNION FROM (SELECT unnest([s, o]) AS id FROM background) WHERE id >= {store.first_blank}
    ) FROM theirs EXCEPT SELECT s FROM {store.data} WHERE s IN (FROM theirs)"""


class Entailments:
    def __init__(self, store: Store, inference: Inference) -> None:
        self._store = store
        store.run(f"CREATE OR REPLACE TABLE known AS FROM {inference.of_ontology().triples()('true')}")
        self.closure: Closure = inference.of_data()
        self._derived = self.closure.triples(known="known")
        store.run(f"CREATE OR REPLACE TABLE foreign_term AS {foreign_terms(store)}")

    def new(self, condition: str) -> str:
        """Selects what is not stated, and does not follow from the ontology alone."""
        store = self._store
        return f"""
            SELECT s, p, o FROM {self._derived(condition)}
            WHERE {informative(store)} AND s NOT IN (FROM foreign_term)
            AND (o < {store.first_blank} OR o NOT IN (FROM foreign_term WHERE id >= {store.first_blank}))
        """
