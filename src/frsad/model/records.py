"""Themas and nomens as a program sees them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from frsad.rdf.terms import Term, bare

if TYPE_CHECKING:
    from frsad.model.catalogue import Catalogue


@dataclass(frozen=True, slots=True)
class Nomen:
    """A name of a thema: a nomen resource, or a plain label, which has no ``iri``.

    ``role`` is preferred, variant, identifier, hidden or other. ``attributes`` has FRSAD's attributes under the keys
    type, scheme, source, representation, language, script, conversion, form, validity, audience and status, and the
    provenance under rules and context, with the scheme's defaults filled in.
    """

    text: str
    language: str | None
    role: str
    iri: str | None = None
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)
    relations: tuple[tuple[str, str], ...] = ()  # a relationship in words, and the other nomen's text
    parts: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.text


class Thema:
    """Anything that the data names or links to. Its properties are read from its authority when they are asked for."""

    __slots__ = ("_catalogue", "_node")

    def __init__(self, catalogue: "Catalogue", node: Term) -> None:
        self._catalogue, self._node = catalogue, node

    @property
    def iri(self) -> str:
        return bare(self._node)

    @property
    def label(self) -> str:
        """The preferred name, in English if there is one."""
        return self._catalogue.label(self._node)

    @property
    def nomens(self) -> list[Nomen]:
        """Preferred ones first."""
        return self._catalogue.nomens(self._node)

    @property
    def types(self) -> list[str]:
        """The types of thema and the stated classes, in words."""
        return self._catalogue.types(self._node)

    @property
    def schemes(self) -> list["Thema"]:
        return self._catalogue.themas(self._catalogue.graph.values(self._node, "skos:inScheme"))

    @property
    def notes(self) -> list[tuple[str, str]]:
        """The kind and the text of each note."""
        return self._catalogue.notes(self._node)

    @property
    def broader(self) -> list["Thema"]:
        return self._catalogue.themas(self._catalogue.hierarchy.parents(self._node))

    @property
    def narrower(self) -> list["Thema"]:
        """For a scheme, its top concepts."""
        return self._catalogue.themas(self._catalogue.below(self._node))

    @property
    def related(self) -> list[tuple[str, "Thema"]]:
        """Each association, with its most specific relationship in words."""
        return self._catalogue.typed_links(self._node, "skos:related", mappings=False)

    @property
    def mappings(self) -> list[tuple[str, "Thema"]]:
        """Its counterparts in other schemes, including those at the end of a chain of exact matches."""
        return self._catalogue.counterparts(self._node)

    @property
    def other(self) -> list[tuple[str, str]]:
        """Everything else that the data states of it, such as a date of birth: the property and the value in words."""
        return self._catalogue.other(self._node)

    @property
    def is_deprecated(self) -> bool:
        return self._catalogue.graph.is_deprecated(self._node)

    @property
    def replaced_by(self) -> list["Thema"]:
        return self._catalogue.themas(self._catalogue.graph.successors(self._node))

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


@dataclass(frozen=True, slots=True)
class Match:
    """A result of *find*: the thema, the name that matched, and how (exact, start, phrase, words or slip)."""

    thema: Thema
    name: str | None = None
    fit: str | None = None


@dataclass(frozen=True, slots=True)
class Identification:
    """A result of *identify*. ``nomens`` are those of the thema that the term spells, if it was a name."""

    thema: Thema
    nomens: tuple[Nomen, ...]
    look_alikes: tuple[Thema, ...]


@dataclass(frozen=True, slots=True)
class Selection:
    """A result of *select*."""

    thema: Thema
    nomen: Nomen
    reasons: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Exploration:
    """A result of *explore*. The thema has its associations, mappings and equivalent nomens."""

    thema: Thema
    paths: tuple[tuple[Thema, ...], ...]  # ancestors from the top down
    descendants: tuple[tuple[int, Thema], ...]  # in the order of a tree, each with its depth from 1
