"""Links between records, which wait until every file of the run has been read."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import Enum, IntEnum, auto
from itertools import islice
from typing import TypeAlias

from frsad.formats.marc import naco, schemes
from frsad.formats.marc.fields import FieldHeading
from frsad.formats.marc.records import Field
from frsad.formats.recorder import iri
from frsad.rdf.terms import Term, is_iri


class Fallback(Enum):
    """What stands for a target that has neither a record nor an IRI."""

    BLANK_NODE = auto()  # with the heading as its label
    STRING = auto()  # which RDA allows
    NOTHING = auto()  # the heading has been kept in another way
    RECORD_ONLY = auto()  # nor will an IRI do


@dataclass(slots=True)
class PendingLink:
    subject: Term
    predicates: tuple[Term, ...]
    heading: FieldHeading
    _: KW_ONLY
    language: str = ""
    thesaurus: str | None = None  # None will take a heading from any
    identifiers: Sequence[str] = ()
    fallback: Fallback = Fallback.BLANK_NODE
    notation: str = ""
    things: Sequence[Term] = ()  # what $1 says that the heading stands for
    is_doubtful: bool = False  # its identifier may be that of its main heading alone
    is_backward: bool = False  # the target is the subject of the statement
    place: tuple[int, int] = 0, 0  # the record's number and the field's tag


def identifiers_in(field: Field, thesaurus: str | None = None) -> list[str]:
    values = [value for code, value in field.subfields if code == "0" and value.strip()]
    return [found for value in values for found in schemes.identifiers(value, thesaurus)]


def things_in(field: Field) -> list[Term]:
    return [thing for code, value in field.subfields if code == "1" and (thing := iri(value.strip()))]


class HeadingUse(IntEnum):
    """What a heading is to its record. One that comes earlier here outranks a later one."""

    ESTABLISHED = 0
    VARIANT = 1
    RETIRED = 2
    UNUSABLE = 3  # a reference or a node label, which only another authority record may point at


# The records that have one heading, by its use, its exact spelling and their thesaurus.
_Bearers: TypeAlias = dict[tuple[int, str, str], set[Term]]


class Register:
    """The records of a run, by their numbers and their headings."""

    def __init__(self) -> None:
        self.described: set[Term] = set()
        self.repeated: set[Term] = set()  # the IRIs that several records have
        self.claims: dict[str, str] = {}  # the agency of each minted name, and the record of each URI from 024
        self.node_labels: set[Term] = set()
        self._by_identifier: dict[str, tuple[Term, str]] = {}  # with the record's thesaurus
        self._by_other_identifier: dict[str, Term] = {}
        self._by_heading: dict[str, _Bearers] = {}

    def enter(self, node: Term, identifiers: Iterable[str] = (), thesaurus: str = "") -> None:
        if node in self.described:
            self.repeated.add(node)
        self.described.add(node)
        for identifier in identifiers:
            self._by_identifier.setdefault(identifier, (node, thesaurus))

    def claim(self, name: str, claimant: str) -> bool:
        """Reserve a name. Return false if another has it already."""
        return self.claims.setdefault(name, claimant) == claimant

    def add_aliases(self, node: Term, identifiers: Iterable[str]) -> None:
        """Add cancelled numbers and other agencies' URIs, which count where no record has them as its own."""
        for identifier in identifiers:
            if self._by_other_identifier.setdefault(identifier, node) != node:
                self._by_other_identifier[identifier] = ""  # it is shared, so it leads to neither

    def add_heading(
        self, node: Term, heading: FieldHeading, thesaurus: str, use: HeadingUse = HeadingUse.ESTABLISHED
    ) -> None:
        entry = int(use), heading.coded or heading.text, thesaurus
        self._by_heading.setdefault(_key(heading.kind, heading.parts), {}).setdefault(entry, set()).add(node)

    def extend(self, later: "Register") -> None:
        self.repeated |= later.repeated | (later.described & self.described)
        self.described |= later.described
        self.claims |= later.claims
        self.node_labels |= later.node_labels
        for identifier, bearer in later._by_identifier.items():
            self._by_identifier.setdefault(identifier, bearer)
        for identifier, node in later._by_other_identifier.items():
            self.add_aliases(node, [identifier])
        for key in later._by_heading.keys() & self._by_heading.keys():
            for entry, nodes in later._by_heading.pop(key).items():
                self._by_heading[key].setdefault(entry, set()).update(nodes)
        self._by_heading |= later._by_heading

    def target(self, link: PendingLink) -> Term | None:
        """Find where a link leads. An identifier outweighs a heading, and one in the run outweighs one that is not."""
        for identifier in link.identifiers:
            if identifier in self.described:
                return identifier
            bearer = self._by_identifier.get(identifier)
            if bearer and self._is_cited(link, identifier, *bearer):
                return bearer[0]
        nodes = [identifier for identifier in link.identifiers if is_iri(identifier)]
        if link.fallback is not Fallback.NOTHING:  # a mapping leads to the other agency's record itself
            nodes[:0] = (self._by_other_identifier.get(identifier, "") for identifier in link.identifiers)
        for node in nodes:
            if node and node != link.subject:
                return node
        return self.match(link, link.heading)

    def _is_cited(self, link: PendingLink, identifier: str, node: Term, thesaurus: str) -> bool:
        """Check a number without an agency, which may be anyone's: the field must name the thesaurus or the heading."""
        is_bare = identifier[0] == "#" and identifier[1:2] != "("
        return not is_bare or link.thesaurus in (None, thesaurus) or self.is_called(node, link.heading.parts[:1], link)

    def is_called(self, node: Term, parts: list[str], link: PendingLink) -> bool:
        return any(node in nodes for nodes in self._candidates(link.heading.kind, parts).values())

    def main_heading(self, link: PendingLink) -> Term | None:
        """Find the record for the longest start of a subject string that has no record itself."""
        whole = link.heading
        for end in range(len(whole.parts) - 1, 0, -1):
            coded = whole.coded.rsplit(naco.DELIMITER, len(whole.parts) - end)[0]
            if found := self.match(link, FieldHeading(whole.parts[:end], whole.kind, coded)):
                return found
        return None

    def match(self, link: PendingLink, heading: FieldHeading) -> Term | None:
        """Find the one record with this heading, by the NACO rules. Of several, one that is spelled alike is taken."""
        ranked: dict[tuple[int, ...], set[Term]] = {}
        own = heading.coded or heading.text
        for (use, spelling, thesaurus), nodes in self._candidates(heading.kind, heading.parts).items():
            others = set(islice(nodes, 3)) - {link.subject}  # enough to tell one from several
            if not others or (link.thesaurus is not None and thesaurus not in (link.thesaurus, "")):
                continue
            if use == HeadingUse.UNUSABLE and link.fallback is not Fallback.BLANK_NODE:
                continue
            is_alike = spelling.rstrip(" .") == own.rstrip(" .")
            both_have_codes = heading.coded and spelling[:1] == naco.DELIMITER
            if is_alike or not both_have_codes or naco.comparable(spelling) == naco.comparable(own):
                ranked.setdefault((use, thesaurus != link.thesaurus, not is_alike), set()).update(others)
        best = ranked[min(ranked)] if ranked else set()
        return best.pop() if len(best) == 1 else None

    def _candidates(self, kind: str, parts: list[str]) -> _Bearers:
        found = self._by_heading.get(_key(kind, parts), {})
        if kind == "55" and not found:  # LCSH has genres among its topics
            return self._by_heading.get(_key("50", parts), {})
        return found


def _key(kind: str, parts: list[str]) -> str:
    return kind + "|".join(map(naco.normalised, parts))
