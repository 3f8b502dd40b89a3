"""A thema as a program sees it."""

from collections.abc import Iterable

from frsad.model.answers.links import ASSOCIATION, CHILD, PARENT, SUBJECT, WORK
from frsad.model.answers.naming import COMPONENT, SUBDIVISION
from frsad.model.catalogue import Catalogue
from frsad.model.nomens import Nomen
from frsad.rdf.terms import Term, bare, is_literal


class Thema:
    """Anything that the data names or links to. Its properties are read from its authority when they are asked for."""

    __slots__ = ("_catalogue", "_node")

    def __init__(self, catalogue: Catalogue, node: Term) -> None:
        self._catalogue = catalogue
        self._node = node

    @property
    def iri(self) -> str:
        return bare(self._node)

    @property
    def label(self) -> str:
        """The preferred name, in English if there is one."""
        return self._catalogue.label(self._node)

    @property
    def nomens(self) -> list[Nomen]:
        """Its names, the preferred ones first."""
        return self._catalogue.nomens(self._node)

    @property
    def types(self) -> list[str]:
        """The types of thema and the stated classes, in words."""
        return self._catalogue.types(self._node)

    @property
    def schemes(self) -> list["Thema"]:
        return self._themas(self._catalogue.graph.schemes(self._node))

    @property
    def notes(self) -> list[tuple[str, str]]:
        """The kind and the text of each note."""
        return self._catalogue.notes(self._node)

    @property
    def broader(self) -> list["Thema"]:
        return self._themas(self._catalogue.hierarchy.parents(self._node))

    @property
    def narrower(self) -> list["Thema"]:
        """Its narrower themas. Those of a scheme are its top concepts."""
        return self._themas(self._catalogue.below(self._node))

    @property
    def related(self) -> list[tuple[str, "Thema"]]:
        """Each association, with its most specific relationship in words."""
        return self._links(self._catalogue.typed_links(ASSOCIATION, self._node))

    @property
    def parents(self) -> list[tuple[str, "Thema"]]:
        """Each broader thema, with the kind of hierarchy in words."""
        return self._links(self._catalogue.typed_links(PARENT, self._node))

    @property
    def children(self) -> list[tuple[str, "Thema"]]:
        """Each narrower thema, with the kind of hierarchy in words."""
        return self._links(self._catalogue.typed_links(CHILD, self._node))

    @property
    def components(self) -> list[tuple[str, "Thema | None"]]:
        """The parts of a subdivided heading in order: each one's text, and its thema unless it is only a string."""
        parts = [part for _, part in self._catalogue.graph.rows(COMPONENT, self._node)]
        return [(self._catalogue.label(p), None if is_literal(p) else Thema(self._catalogue, p)) for p in parts]

    @property
    def subdivisions(self) -> list["Thema"]:
        """The subdivided headings that it is a component of."""
        return self._themas(self._catalogue.graph.ends(SUBDIVISION, self._node))

    @property
    def subjects(self) -> list[tuple[str, "Thema"]]:
        """What it is about, each with the designator in words."""
        return self._links(self._catalogue.typed_links(SUBJECT, self._node))

    @property
    def works(self) -> list[tuple[str, "Thema"]]:
        """The works that name it as their subject, each with the designator as it reads from the work."""
        return self._links(self._catalogue.typed_links(WORK, self._node))

    @property
    def is_own(self) -> bool:
        """False for another publisher's term, and for one that is linked to but not described."""
        return self._catalogue.graph.is_own(self._node)

    @property
    def mappings(self) -> list[tuple[str, "Thema"]]:
        """Its counterparts in other schemes, including those at the end of a chain of exact matches."""
        return self._links(self._catalogue.counterparts(self._node))

    @property
    def other(self) -> list[tuple[str, str]]:
        """Everything else that the data states of it, such as a date of birth: the property and the value in words."""
        return self._catalogue.other(self._node)

    @property
    def is_deprecated(self) -> bool:
        return self._catalogue.graph.is_deprecated(self._node)

    @property
    def replaced_by(self) -> list["Thema"]:
        return self._themas(self._catalogue.graph.successors(self._node))

    def _themas(self, nodes: Iterable[Term]) -> list["Thema"]:
        return [Thema(self._catalogue, node) for node in self._catalogue.in_order(nodes)]

    def _links(self, links: Iterable[tuple[str, Term]]) -> list[tuple[str, "Thema"]]:
        return [(relationship, Thema(self._catalogue, node)) for relationship, node in links]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Thema) and self._node == other._node

    def __hash__(self) -> int:
        return hash(self._node)

    def __repr__(self) -> str:
        return f"Thema({self.iri!r})"

    def __str__(self) -> str:
        return self.label


def node_of(thema: Thema) -> Term:
    return thema._node
