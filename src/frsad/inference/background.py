"""The ontology that the data is read against: the user's own, and the part of the bundled one that the data reaches."""

from frsad.rdf.prefixes import term, terms
from frsad.store.database import Purpose, Store, among

# An axiom with one of these predicates leads from its subject to its object.
_FORWARD = terms(
    "rdf:type rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range owl:disjointWith owl:propertyDisjointWith "
    "owl:unionOf owl:members"
)
# These also lead from the object to the subject.
_BOTH_WAYS = terms("owl:inverseOf owl:equivalentClass owl:equivalentProperty owl:propertyChainAxiom rdf:first rdf:rest")


def create_background(store: Store) -> str:
    """Make a table of the ontology's triples (s, p, o), and return its name.

    A bundled axiom can only fire once something uses its subject, so the rest are left out, and so are the bundled
    labels and definitions. That spares a small file the cost of a thousand RDA elements.
    """
    is_two_way = among("p", store.ids(_BOTH_WAYS).values())
    leads_back = f"{is_two_way} AND o <> {store.id(term('rdf:nil'))}"
    user_files = store.statements(Purpose.DATA, Purpose.ONTOLOGY)
    bundled = store.statements(Purpose.BUNDLED)
    # The ids are written into the query, so that the planner knows that they are few.
    bundled_terms = store.column(f"SELECT s FROM {bundled} UNION SELECT o FROM {bundled} WHERE {leads_back}")
    used_terms = " UNION ".join(
        f"SELECT {column} FROM {user_files} WHERE {among(column, bundled_terms)}" for column in ("s", "p", "o")
    )
    store.run(f"""
        CREATE OR REPLACE TABLE background AS
        WITH RECURSIVE axiom AS MATERIALIZED (
            SELECT s, p, o FROM {bundled} WHERE {among("p", store.ids(_FORWARD).values())} OR {is_two_way}
        ),
        edge AS MATERIALIZED (SELECT s, o FROM axiom UNION ALL SELECT o, s FROM axiom WHERE {leads_back}),
        reached(id) AS (
            FROM ({used_terms})
            UNION SELECT o FROM reached JOIN edge ON s = id
        )
        FROM axiom WHERE s IN (FROM reached) UNION SELECT s, p, o FROM {store.statements(Purpose.ONTOLOGY)}
    """)
    return "background"
