"""The results of the user tasks, as a program sees them."""

from dataclasses import dataclass

from frsad.model.nomens import Nomen
from frsad.model.themas import Thema


@dataclass(frozen=True, slots=True)
class Match:
    """A result of *find*: the thema, the name that matched, and how (exact, start, phrase, words or slip)."""

    thema: Thema
    name: str | None = None
    fit: str | None = None
    used_with: tuple[Thema, ...] = ()  # where the name is a compound, the other themas that make it up


@dataclass(frozen=True, slots=True)
class Aboutness:
    """A work, the subject that it names, and how that stands to the thema asked for.

    ``through`` is itself, narrower, subdivision, exact match or same entity.
    """

    work: Thema
    subject: Thema
    through: str


@dataclass(frozen=True, slots=True)
class Identification:
    """A result of *identify*. ``nomens`` are those of the thema that match the term, if it was a name."""

    thema: Thema
    nomens: tuple[Nomen, ...]
    look_alikes: tuple[Thema, ...]


@dataclass(frozen=True, slots=True)
class Selection:
    """A result of *select*."""

    thema: Thema
    nomen: Nomen
    reasons: tuple[str, ...]
    caption: str | None = None  # of a class, where the nomen is its notation
    used_with: tuple["Selection", ...] = ()  # where the term is a compound, the selections for its other parts


@dataclass(frozen=True, slots=True)
class Exploration:
    """A result of *explore*. The thema has its associations, mappings and equivalent nomens."""

    thema: Thema
    paths: tuple[tuple[Thema, ...], ...]  # ancestors from the top down
    descendants: tuple[tuple[int, Thema], ...]  # in the order of a tree, each with its depth from 1
    relationships: tuple[tuple[str, Thema], ...] = ()  # of a work, an agent or a place, such as its author
