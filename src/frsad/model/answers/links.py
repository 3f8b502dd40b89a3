"""Where does this thema stand, and what is about it? ``p`` is the link as it reads from ``s``."""

from frsad.model.answers.resources import RESOURCE, Kind, is_kind
from frsad.model.reading import Reading, answer


def _between_resources(reading: Reading, curies: str, without: str = "skos:mappingRelation") -> str:
    return f"FROM {reading.links(curies, without)} WHERE o >= {reading.store.first_iri} AND s <> o"


@answer("parent", "s, o, p")
def PARENT(reading: Reading) -> str:
    """Link each thema to its broader terms. A mapping to another scheme is no step of the hierarchy."""
    return _between_resources(reading, "skos:broader")


@answer("child", "s, o, p")
def CHILD(reading: Reading) -> str:
    return _between_resources(reading, "skos:narrower")


@answer("association", "s, o, p")
def ASSOCIATION(reading: Reading) -> str:
    return _between_resources(reading, "skos:related")


@answer("mapping", "s, o, p")
def MAPPING(reading: Reading) -> str:
    return _between_resources(reading, "skos:mappingRelation", without="")


@answer("loose_link", "s, o, p")
def LOOSE_LINK(reading: Reading) -> str:
    """List the semantic relations of none of the kinds above, such as a stated ``skos:broaderTransitive``."""
    return _between_resources(
        reading, "skos:semanticRelation", "skos:broader skos:narrower skos:related skos:mappingRelation"
    )


@answer("subject", "s, o, p")
def SUBJECT(reading: Reading) -> str:
    """Link each work to what it is about. A scheme or a term is no work, even if the data gives it a subject."""
    no_works = is_kind(Kind.SCHEME, Kind.ONTOLOGY, Kind.COLLECTION, Kind.CONCEPT, Kind.CLASS, Kind.PROPERTY, Kind.NOMEN)
    return f"""
        FROM {reading.links("frsad:P2001")} UNION ALL
        FROM {reading.links("frsadx:isAbout")} WHERE s NOT IN (SELECT s FROM {reading[RESOURCE]} WHERE {no_works})
    """


@answer("work", "s, o, p")
def WORK(reading: Reading) -> str:
    """Link each thema to the works ``o`` about it. Here ``p`` reads from the work."""
    return f"SELECT o AS s, s AS o, p FROM {reading[SUBJECT]} WHERE o >= {reading.store.first_iri}"
