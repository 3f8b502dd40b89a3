"""Is this resource in use, and what has taken its place?"""

from frsad.model.reading import Reading, answer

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
