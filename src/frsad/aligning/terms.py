"""One of the two vocabularies, with all that is compared of its terms. A term is known by its IRI."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, StrEnum
from functools import cached_property
from typing import NamedTuple, TypeAlias

from frsad.matching.comparing import LONGEST_ACRONYM
from frsad.model.names import choose
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term


class MatchKind(StrEnum):
    """The kinds of mapping, in the words of the column Decision. In a broad match, the target is the broader term."""

    EXACT = "exact"
    CLOSE = "close"
    BROAD = "broad"
    NARROW = "narrow"
    RELATED = "related"

    @property
    def curie(self) -> str:
        return f"skos:{self}Match"

    @property
    def predicate(self) -> Term:
        return term(self.curie)

    @property
    def inverse(self) -> "MatchKind":
        return {MatchKind.BROAD: MatchKind.NARROW, MatchKind.NARROW: MatchKind.BROAD}.get(self, self)

    @property
    def is_equivalence(self) -> bool:
        return self in (MatchKind.EXACT, MatchKind.CLOSE)


class NameUse(IntEnum):
    """What a name is to its term, best first."""

    PREFERRED = 0
    FORMER = 1  # the preferred name of a deprecated term whose place it has taken
    VARIANT = 2


class TermName(NamedTuple):
    text: str
    language: str  # without region or script, and "" if it is not known
    use: NameUse


class TermCode(NamedTuple):
    system: str  # its datatype or scheme, or "" if the data does not tell
    text: str


class StatedLink(NamedTuple):
    subject: str
    match: MatchKind | None  # None if the data says that the two do not match
    object: str


WORLDWIDE = "worldwide"  # the system of IRIs, and of control numbers that name their agency
Pair: TypeAlias = tuple[str, str]  # a term of the source, and one of the target


@dataclass(frozen=True, kw_only=True)
class TermSet:
    file: str
    names: Mapping[str, Sequence[TermName]]  # of every term in use
    successors: Mapping[str, Sequence[str]]  # of every deprecated term: the terms in use that they lead to
    parents: Mapping[str, Sequence[str]]
    notations: Mapping[str, Sequence[TermCode]]
    notes: Mapping[str, Mapping[str, str]]  # a definition or scope note in each language
    kinds: Mapping[str, tuple[str, ...]]  # of heading, where the data tells
    links: Sequence[StatedLink]
    prefixes: Mapping[str, str]
    has_own_iris: bool  # false if frsad may have made them

    def __contains__(self, iri: str) -> bool:
        return iri in self.names or iri in self.successors

    @cached_property
    def children(self) -> Mapping[str, Sequence[str]]:
        return adjacency((parent, child) for child, parents in self.parents.items() for parent in parents)

    @cached_property
    def languages(self) -> Counter[str]:
        return Counter(name.language for names in self.names.values() for name in names)

    @property
    def is_in_capitals(self) -> bool:
        """Whether most preferred names are, as in older thesauri. Short ones may be acronyms, and do not tell."""
        texts = [names[0].text for names in self.names.values() if len(names[0].text) > LONGEST_ACRONYM]
        return 2 * sum(map(str.isupper, texts)) > len(texts)

    def in_use(self, iri: str) -> Sequence[str]:
        """Return the term itself, or the terms that have taken its place."""
        return [iri] if iri in self.names else self.successors.get(iri, ())

    def label(self, iri: str, language: str) -> str:
        names = self.names.get(iri)
        if not names:
            return ""
        labels = {name.language: name.text for name in reversed(names) if name.use is names[0].use}
        return labels[choose(labels, language)]

    def ancestors(self, iri: str, levels: int) -> Iterator[str]:
        """Yield the terms above one, nearest first."""
        seen = {iri}
        level = [iri]
        for _ in range(levels):
            above = dict.fromkeys(parent for one in level for parent in self.parents.get(one, ()))
            level = [parent for parent in above if parent not in seen]
            seen.update(level)
            yield from level
