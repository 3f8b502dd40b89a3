"""The role in which a predicate gives a name."""

from enum import IntEnum

from frsad.model.semantics import Semantics
from frsad.rdf.terms import Term

# What calls a resource by a name without making it a thema, best first.
TITLES = "dcterms:title dc:title foaf:name frsadx:hasTitle rdfs:label"


class Role(IntEnum):
    """The roles of a name, in the order in which one is chosen to stand for its resource."""

    AUTHORIZED = 1
    PREFERRED = 2
    FORM = 3  # the string of the resource itself, which is a nomen
    TITLE = 4
    OTHER = 5
    VARIANT = 6
    IDENTIFIER = 7
    PART = 8
    HIDDEN = 9

    @property
    def broad(self) -> "Role":
        """One of the five roles that a ``Nomen`` and a site's templates know."""
        return _BROAD.get(self, self)

    @property
    def word(self) -> str:
        return self.broad.name.lower()


_BROAD = {Role.AUTHORIZED: Role.PREFERRED, Role.FORM: Role.OTHER, Role.TITLE: Role.OTHER, Role.PART: Role.OTHER}
_GIVEN_BY = (
    (Role.HIDDEN, "skos:hiddenLabel skosxl:hiddenLabel"),
    (Role.AUTHORIZED, "frsadx:hasAuthorizedNomen"),
    (Role.PREFERRED, "skos:prefLabel frsadx:hasPreferredNomen"),
    (Role.VARIANT, "skos:altLabel frsadx:hasVariantNomen"),
    (Role.IDENTIFIER, "skos:notation frsadx:hasIdentifier"),
    (Role.PART, "frsadx:hasNamePart"),
    (Role.OTHER, "frsad:P2003"),
)
NAMING_PROPERTIES = " ".join(curies for _, curies in _GIVEN_BY)


def role_of(semantics: Semantics, predicate: Term) -> Role | None:
    """Return the role in which a predicate gives a name, or ``None`` if it gives no nomen. A title is no nomen."""
    return next((role for role, curies in _GIVEN_BY if semantics.implies(predicate, curies)), None)
