"""Looks up in the model which resources fit the shapes of ``shapes/model.ttl``, instead of running those shapes."""

from collections.abc import Callable, Iterable

from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import RESOURCE, Standing
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP, Basis
from frsad.model.answers.status import RETIRED
from frsad.model.reading import Reading
from frsad.rdf.index import Index
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, Triple

# In the graph that pyshacl is given, this links each resource to the shapes that it fits.
FITS = "<urn:frsad:fits>"
_DEFINITIONS = "skos:definition rdfs:comment dcterms:description dc:description"


def _only_linked(reading: Reading) -> str:
    """Return SQL for the resources that have neither a stated class nor a literal."""
    store = reading.store
    described = f"SELECT s FROM {store.data} WHERE p = {store.id(term('rdf:type'))} OR o < {store.first_iri}"
    return f"SELECT s FROM {reading[RESOURCE]} ANTI JOIN ({described}) USING (s)"


# SQL for the resources (s) that fit each shape.
MODEL_SHAPES: dict[Term, Callable[[Reading], str]] = {
    term("rule:DescribedElsewhere"): lambda r: f"SELECT s FROM {r[RESOURCE]} WHERE standing <> {Standing.OWN}",
    term("rule:Dangling"): lambda r: f"SELECT s FROM {r[RESOURCE]} WHERE standing = {Standing.DANGLING}",
    term("rule:OnlyLinked"): _only_linked,
    term("rule:Deprecated"): lambda r: f"FROM {r[RETIRED]}",
    term("rule:Defined"): lambda r: f"SELECT s FROM {r.pairs(_DEFINITIONS)}",
    term("rule:UnderSchemeMember"): lambda r: f"SELECT s FROM {r[MEMBERSHIP]} WHERE basis = {Basis.ANCESTOR}",
    term("rule:HasControlledName"): lambda r: f"SELECT s FROM {r[NAMING]} WHERE role = {Role.AUTHORIZED}",
    term("rule:HasIdentifierNomen"): lambda r: f"SELECT s FROM {r[NAMING]} WHERE role = {Role.IDENTIFIER}",
}


def with_model_lookups(shapes: Index, roots: Iterable[Term]) -> list[Triple]:
    """Return the roots and the shapes that they use, with each model shape reduced to a test for a ``FITS`` link."""
    triples = [triple for triple in shapes if triple[0] not in MODEL_SHAPES]
    for shape in MODEL_SHAPES:
        triples.append((shape, term("sh:path"), FITS))
        triples.append((shape, term("sh:hasValue"), shape))
    return Index(triples).reached_from(roots, through_iris=True)
