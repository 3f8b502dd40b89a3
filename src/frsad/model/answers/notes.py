"""What is said about this resource?"""

from frsad.model.reading import Reading, answer
from frsad.store.relations import Rows

NOTES = "skos:note rdfs:comment dcterms:description dc:description"


def unwrapped(reading: Reading, links: str) -> Rows:
    """Return SQL for the links, with each node that holds text replaced by that text. Plain text goes before markup."""
    first_iri = reading.store.first_iri
    return Rows(f"""(
        WITH link AS MATERIALIZED (FROM {links}), inside AS (
            SELECT s AS holder, o AS string FROM (
                SELECT s, o, 0 AS rank FROM {reading.pairs("rdf:value")}
                UNION ALL SELECT s, o, 2 FROM {reading.pairs("rdfs:label rdfs:comment")}
                WHERE s >= {reading.store.first_blank}
            ) JOIN term ON id = o WHERE o < {first_iri} AND s IN (SELECT o FROM link)
            QUALIFY rank() OVER (PARTITION BY s ORDER BY rank + starts_with(text, '"<')::INTEGER) = 1
        )
        SELECT s, p, coalesce(string, o) AS o FROM link LEFT JOIN inside ON holder = o
    )""")


@answer("note", "s, p, o")
def NOTE(reading: Reading) -> str:
    """List each resource's notes. ``o`` is the note's text, or the resource that it links to if that holds none."""
    return f"FROM {unwrapped(reading, reading.links(NOTES))}"
