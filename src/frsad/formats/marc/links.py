"""Links between records, which wait until every file of the run has been read."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto

from frsad.formats.marc import schemes
from frsad.formats.marc.fields import Heading
from frsad.formats.marc.records import Field
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term, is_iri


class Fallback(Enum):
    """What stands for a target that has neither a record nor an IRI."""

    BLANK_NODE = auto()  # with the heading as its label
    STRING = auto()  # which RDA allows
    NOTHING = auto()  # the heading has been kept in another way


@dataclass(slots=True)
class PendingLink:
    subject: Term
    predicates: tuple[Term, ...]
    heading: Heading
    language: str
    thesaurus: str | None  # None will take a heading from any
    identifiers: list[str]
    place: tuple[int, int]  # the record's number and the field's tag
    fallback: Fallback
    notation: str


def identifiers_in(field: Field) -> list[str]:
    return [schemes.identifier(value) for code, value in field.subfields if code == "0" and value.strip()]


class Register:
    """The records of a run, by their numbers and their headings."""

    def __init__(self) -> None:
        self.described: dict[Term, int] = {}  # with the number of the record
        self.repeats: list[int] = []  # records whose IRI an earlier one has
        self.agencies: dict[str, str] = {}  # whose number each minted name is
        self._by_identifier: dict[str, Term] = {}
        self._by_heading: dict[str, list[tuple[bool, str, str, Term]]] = {}

    def enter(self, node: Term, number: int, identifiers: Iterable[str] = ()) -> None:
        if node in self.described:
            self.repeats.append(number)
        self.described.setdefault(node, number)
        for identifier in identifiers:
            self._by_identifier.setdefault(identifier, node)

    def name(self, node: Term, heading: Heading, thesaurus: str, is_variant: bool = False) -> None:
        entry = is_variant, heading.text, thesaurus, node
        self._by_heading.setdefault(_key(heading.kind, heading.parts), []).append(entry)

    def extend(self, later: "Register") -> None:
        self.repeats += [
            *later.repeats,
            *(later.described[node] for node in later.described.keys() & self.described.keys()),
        ]
        self.described |= later.described
        self.agencies |= later.agencies
        self._by_identifier |= later._by_identifier | {
            identifier: self._by_identifier[identifier]
            for identifier in later._by_identifier.keys() & self._by_identifier.keys()
        }
        for key in later._by_heading.keys() & self._by_heading.keys():
            later._by_heading[key] += self._by_heading[key]
        self._by_heading |= later._by_heading

    def target(self, link: PendingLink) -> Term | None:
        """An identifier outweighs a heading, and one that is in the run outweighs one that is not."""
        for identifier in link.identifiers:
            if found := identifier if identifier in self.described else self._by_identifier.get(identifier):
                return found
        return next(filter(is_iri, link.identifiers), None) or self._match(link, link.heading.parts)

    def main_heading(self, link: PendingLink) -> Term | None:
        """For a subject string that has no record, that of the longest start of it that has."""
        parts = link.heading.parts
        return next(filter(None, (self._match(link, parts[:end]) for end in range(len(parts) - 1, 0, -1))), None)

    def _match(self, link: PendingLink, parts: list[str]) -> Term | None:
        """Blind to case, accents and punctuation, unless only they tell two headings apart."""
        text = "--".join(parts)
        ranked: dict[tuple[bool, ...], set[Term]] = {}
        found = self._by_heading.get(_key(link.heading.kind, parts), [])
        if link.heading.kind == "55":  # LCSH establishes its genres as topics
            found = found or self._by_heading.get(_key("50", parts), [])
        for is_variant, spelling, thesaurus, node in found:
            if (link.thesaurus is None or thesaurus in (link.thesaurus, "")) and node != link.subject:
                ranked.setdefault((is_variant, thesaurus != link.thesaurus, spelling != text), set()).add(node)
        best = ranked[min(ranked)] if ranked else set()
        return best.pop() if len(best) == 1 else None


def _key(kind: str, parts: list[str]) -> str:
    return kind + "|".join(map(fold, parts))
