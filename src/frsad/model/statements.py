"""The data's statements as SQL, each read with all that its predicate or class implies."""

from collections.abc import Iterable

from frsad.model.semantics import Semantics
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.store.database import Store, among
from frsad.store.relations import Condition, Rows, values


class Statements:
    """What the data states, read through the ontology.

    A property is named by a CURIE or an IRI in brackets; several, with spaces between, stand for any of them.
    """

    def __init__(self, store: Store, semantics: Semantics) -> None:
        self.store = store
        self.semantics = semantics

    def one_of(self, column: str, nodes: Iterable[Term]) -> Condition:
        return among(column, self.store.ids(nodes).values())

    def under(self, curies: str) -> Condition:
        """Return the condition that the predicate ``p`` lies under one of these, whichever way it points."""
        return self.one_of(
            "p", (p for curie in curies.split() for side in self.semantics.implying(curie) for p in side)
        )

    def uses(self, curies: str) -> bool:
        """Tell whether the data may have such a statement. Asking costs no query."""
        known = self.semantics.predicates
        return any(p in known for curie in curies.split() for side in self.semantics.implying(curie) for p in side)

    def links(self, curies: str, without: str = "") -> Rows:
        """Return SQL for (s, p, o): the statements under a property, and those under its inverse turned round."""
        store = self.store
        semantics = self.semantics
        found = [semantics.implying(curie) for curie in curies.split()]
        forward = {p for below, _ in found for p in below if not semantics.implies(p, without)}
        inverses = {p: q for _, turned in found for p, q in turned.items() if not semantics.implies(q, without)}
        ids = store.ids([*forward, *inverses, *inverses.values()])
        select = f"SELECT s, p, o FROM {store.data} WHERE {self.one_of('p', forward)}"
        if inverses:
            turning = values("p, q", ((ids[p], ids[q]) for p, q in inverses.items()))
            select += (
                f" UNION ALL SELECT o, q, s FROM {store.data} JOIN {turning} USING (p) WHERE o >= {store.first_iri}"
            )
        return Rows(f"({select})")

    def pairs(self, curies: str) -> Rows:
        """Return SQL for (s, o): the two ends of each link."""
        return Rows(f"(SELECT s, o FROM {self.links(curies)})")

    def typed(self, curies: str) -> Rows:
        """Return SQL for (s): what is stated to belong to one of these classes, or to one below it."""
        store = self.store
        classes = self.one_of("o", self.semantics.below(curies))
        return Rows(f"(SELECT s FROM {store.data} WHERE p = {store.id(term('rdf:type'))} AND {classes})")

    def saying(self, curies: str, words: Iterable[str]) -> Rows:
        """Return SQL for (s): what has one of the words under a property, as a string, an IRI's end or a label."""
        if not self.uses(curies):
            return values("s", ())
        pattern = f"""(?i)(^"|[/#])({"|".join(words)})(".*|>)$"""
        labelled = self.one_of("p", terms("rdfs:label skos:prefLabel"))
        return Rows(f"""(
            WITH said AS MATERIALIZED (FROM {self.pairs(curies)}), wording AS (
                SELECT DISTINCT o, o AS id FROM said
                UNION ALL SELECT s, o FROM statement WHERE {labelled} AND s IN (SELECT o FROM said)
            )
            SELECT s FROM said WHERE o IN (SELECT o FROM wording JOIN term USING (id)
            WHERE regexp_matches(text, '{pattern}'))
        )""")
