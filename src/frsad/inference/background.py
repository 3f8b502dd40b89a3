"""The ontology that the data is read against: the user's own, and the part of the bundled one that the data reaches."""

from frsad.rdf.prefixes import terms
from frsad.store.database import Purpose, Store, among

_FORWARD = terms(
    "rdf:type rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range owl:disjointWith owl:propertyDisjointWith "
    "owl:unionOf owl:members"
)
_BOTH_WAYS = terms("owl:inverseOf owl:equivalentClass owl:equivalentProperty owl:propertyChainAxiom rdf:first rdf:rest")


def background(store: Store) -> str:
    """Makes a table of triples (s, p, o), and returns its name.

    A bundled axiom can only fire once something uses its subject, so the rest are left out, and so are the bundled
    labels and definitions. That spares a small file the cost of a thousand RDA elements.
    """
    both_ways = among("p", store.ids(_BOTH_WAYS).values())
    [nil] = store.ids(terms("rdf:nil")).values()
    files, bundled = store.statements(Purpose.DATA, Purpose.ONTOLOGY), store.statements(Purpose.BUNDLED)
    # Listed, so that the planner knows that they are few.
    described = store.column(f"SELECT s FROM {bundled} UNION SELECT o FROM {bundled} WHERE {both_ways} AND o <> {nil}")
    used = (f"SELECT {end} FROM {files} WHERE {among(end, described)}" for end in "spo")
    store.run(f"""
        CREATE OR REPLACE TABLE background AS
        WITH RECURSIVE axiom AS MATERIALIZED (
            SELECT s, p, o FROM {bundled} WHERE {among("p", store.ids(_FORWARD).values())} OR {both_ways}
        ),
        edge AS MATERIALIZED (SELECT s, o FROM axiom UNION ALL SELECT o, s FROM axiom WHERE {both_ways} AND o <> {nil}),
        reached(id) AS (
            FROM ({" UNION ".join(used)})
            UNION SELECT o FROM reached JOIN edge ON s = id
        )
        FROM axiom WHERE s IN (FROM reached) UNION SELECT s, p, o FROM {store.statements(Purpose.ONTOLOGY)}
    """)
    return "background"
