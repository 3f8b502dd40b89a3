"""Is this resource in use, and what has taken its place?"""

from frsad.model.reading import Reading, answer
from frsad.store.relations import Rows

# What should not lead to a retired term.
LINKS_TO_TERMS = "skos:semanticRelation skos:hasTopConcept skos:member frsad:P2001 frsadx:isAbout"
OUT_OF_USE = ("cancelled", "deprecated", "obsolete", "retired", "superseded", "withdrawn")


@answer("retired", "s")
def RETIRED(reading: Reading) -> str:
    return f"""
        FROM {reading.saying("owl:deprecated", ["true", "1"])} UNION ALL FROM {reading.typed("frsadx:Retired")}
        UNION ALL FROM {reading.saying("frsadx:hasStatus", OUT_OF_USE)}
    """


@answer("successor", "s, o")
def SUCCESSOR(reading: Reading) -> str:
    replaced = f"SELECT o AS s, s AS o FROM {reading.pairs('dcterms:replaces')}"
    both = f"FROM {reading.pairs('dcterms:isReplacedBy')} UNION ALL {replaced}"
    return f"FROM ({both}) WHERE least(s, o) >= {reading.store.first_iri}"


def heirs(reading: Reading) -> Rows:
    """(s, o): each retired resource whose successors, followed past those that are retired too, end in one."""
    retired = reading[RETIRED]
    return Rows(f"""(
        WITH RECURSIVE step AS MATERIALIZED (FROM {reading[SUCCESSOR]} WHERE s IN (FROM {retired})), line(s, o) AS (
            FROM step UNION SELECT line.s, step.o FROM line JOIN step ON step.s = line.o
        )
        SELECT s, min(o) AS o FROM line WHERE o NOT IN (SELECT s FROM step) GROUP BY s
        HAVING min(o) = max(o) AND min(o) NOT IN (FROM {retired})
    )""")
