"""The figures of a vocabulary. They name resources by their terms, and whoever shows them looks up the labels."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from frsad.model.answers.resources import Kind
from frsad.rdf.terms import Term


@dataclass(frozen=True, slots=True)
class TermCount:
    """How many terms have a value: a scheme, a type or a status."""

    value: Term  # "" for the terms that have none
    terms: int
    deprecated: int

    @property
    def in_use(self) -> int:
        return self.terms - self.deprecated


@dataclass(frozen=True, slots=True)
class LanguageCoverage:
    language: str  # "" for text without a language
    labelled: int  # terms with a preferred label
    labelled_in_use: int
    variants: int  # labels, not terms
    hidden: int
    defined: int  # terms with a definition
    scope_noted: int


@dataclass(frozen=True, slots=True)
class BreadthBand:
    """How many terms have between ``least`` and ``most`` narrower terms."""

    least: int
    most: int | None
    terms: int

    @property
    def name(self) -> str:
        if self.most is None:
            return f"{self.least}+"
        return str(self.least) if self.least == self.most else f"{self.least}–{self.most}"


@dataclass(frozen=True, slots=True)
class HierarchyShape:
    """The hierarchy of the terms in use."""

    links: int
    top_terms: int  # without a broader term
    leaves: int  # without a narrower term
    isolated: int  # without either
    polyhierarchical: int  # with several broader terms
    unrooted: int  # in or under a cycle that leads to no top term
    levels: Sequence[int]  # how many terms each level has; a term is on the highest that it reaches
    longest_chain: int  # in terms
    breadth: Sequence[BreadthBand]
    widest: Term  # "" if there are no links
    most_narrower: int


@dataclass(frozen=True, slots=True)
class MappingTarget:
    target: Term  # a scheme, or else a namespace
    terms: int  # own terms that have a mapping there
    by_type: Mapping[str, int]

    @property
    def mappings(self) -> int:
        return sum(self.by_type.values())


@dataclass(frozen=True, slots=True)
class CatalogueUse:
    works: int  # those that use any of the terms
    used: Sequence[tuple[Term, int]]  # each term with the number of its works, the most used first
    doubtful: Sequence[Term]  # met only as a subdivision, or as one meaning of an ambiguous heading
    unused: Sequence[Term]  # without the deprecated


@dataclass(frozen=True, slots=True)
class Figures:
    """All but ``kinds`` are about the main terms: a vocabulary's themas, or an ontology's classes and properties."""

    kinds: Mapping[Kind, TermCount]
    total: TermCount
    schemes: Sequence[TermCount]
    types: Sequence[TermCount]
    statuses: Sequence[TermCount]
    languages: Sequence[LanguageCoverage]
    hierarchy: HierarchyShape
    mapped: int  # terms with any mapping
    targets: Sequence[MappingTarget]


def percent(count: int, total: int) -> float:
    """Return a share to one decimal place. Only none is 0, and only all is 100."""
    if count in (0, total):
        return 100.0 if count else 0.0
    return min(99.9, max(0.1, round(100 * count / total, 1)))
