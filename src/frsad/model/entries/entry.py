"""What matching needs to know of a thema, whether it came as a MARC record or as statements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache

from frsad.formats.marc import schemes
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.links import HeadingUse
from frsad.formats.marc.successors import Successor
from frsad.model.headings import Heading
from frsad.rdf.terms import Term, split_iri

_PUBLIC = {*schemes.BY_INDICATOR.values(), *schemes.BY_FIXED_FIELD.values(), *(s.thesaurus for s in schemes.KNOWN)}


class Usage(StrEnum):
    """What a catalogue uses a heading as, in the order of positions 14 to 16 of an authority record's 008."""

    NAME = "a main or added entry"
    SUBJECT = "a subject"
    SERIES = "a series"


@dataclass(frozen=True, slots=True)
class Thesaurus:
    codes: tuple[str, ...]  # by which fields name it, the usual one first
    homes: tuple[str, ...]  # the IRIs of its schemes, and then its namespace

    @property
    def is_public(self) -> bool:
        return not _PUBLIC.isdisjoint(self.codes)

    def is_same(self, other: "Thesaurus") -> bool:
        """Tell whether two are one system, as LC's subjects and names are."""
        if self.is_public and other.is_public:
            return not set(self.codes).isdisjoint(other.codes)
        return self.homes[0] == other.homes[0] and self.codes == other.codes


def thesaurus_of(iri: str, codes: Iterable[str], scheme_iris: Iterable[str] = ()) -> Thesaurus:
    """Return a thema's thesaurus. A well-known IRI outweighs the codes that the data gives."""
    if known := schemes.known(iri):
        scheme = known[0]
        codes = [scheme.thesaurus, scheme.code, "naf" if scheme is schemes.NAMES else ""]
    return _shared(tuple(dict.fromkeys(filter(None, codes))), (*scheme_iris, split_iri(iri)[0]))


_shared = lru_cache(1_000)(Thesaurus)


@dataclass(slots=True, eq=False)
class Spelling:
    """One of a thema's names."""

    entry: "AuthorityEntry"
    heading: Heading
    language: str
    use: HeadingUse
    is_subdivision: bool = False  # it is the form that follows another heading

    @property
    def keys(self) -> set[str]:
        return {self.heading.key, self.heading.without_article().key}

    @property
    def kinds(self) -> tuple[str, ...]:
        """The kinds of heading that it could be, or none if the data does not tell."""
        if self.heading.kind:
            return (self.heading.kind,)
        is_subdivided_topic = len(self.heading.elements) > 1 and self.entry.kinds == ("50",)  # it may begin with a name
        return () if is_subdivided_topic else self.entry.kinds


@dataclass(slots=True, eq=False)
class AuthorityEntry:
    iri: str  # as the data has it
    node: Term  # the same, in its usual form if it is well known
    thesaurus: Thesaurus
    spellings: list[Spelling] = field(default_factory=list)
    headings: list[Spelling] = field(default_factory=list)  # the authorized forms among them
    kinds: tuple[str, ...] = ()
    is_retired: bool = False
    successors: Sequence[Successor] = ()
    later_names: Sequence[Successor] = ()  # it is still in use, but the thing has been renamed since
    doubt: str = ""  # why nothing should be linked to it unseen
    barred_from: Sequence[Usage] = ()
    number: str = ""  # of its record, as (003)001
    record: KeptRecord | None = None
    is_own: bool = True  # false if the data only adds names to another publisher's term
    # These depend on what else is open.
    governs_names: bool = False
    has_unique_iri: bool = True
    has_unique_number: bool = True

    def add(self, heading: Heading, language: str, *, is_authorized: bool, is_subdivision: bool = False) -> None:
        use = HeadingUse.ESTABLISHED if is_authorized else HeadingUse.VARIANT
        spelling = Spelling(self, heading, language, HeadingUse.RETIRED if self.is_retired else use, is_subdivision)
        self.spellings.append(spelling)
        if is_authorized:
            self.headings.append(spelling)

    def label(self, language: str = "") -> str:
        """Return its heading in this language if it has one, and otherwise its first."""
        in_language = [one for one in self.headings if is_same_language(one.language, language)]
        best = [*in_language, *self.headings, *self.spellings]
        return best[0].heading.text if best else self.iri

    def is_known_by(self, identifier: str) -> bool:
        """Tell whether an identifier, as ``schemes.identifier`` gives it, is its own and not a cancelled one."""
        return identifier in (self.node, *number_keys(self.number))


def number_keys(number: str) -> list[str]:
    """Return the identifiers by which a control number is cited: with its agency, and without."""
    if not number:
        return []
    compact = number.replace(" ", "")
    return list(dict.fromkeys([f"#{compact}", f"#{compact.rpartition(')')[2]}"]))


def is_same_language(one: str, other: str) -> bool:
    return one.partition("-")[0] == other.partition("-")[0]


def is_in_language(tag: str, language: str) -> bool:
    """Tell whether a name may be in a language. One that has no language may be in any."""
    return not language or tag in ("", "und") or is_same_language(tag, language)
