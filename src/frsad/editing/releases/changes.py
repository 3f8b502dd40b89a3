"""The result of comparing two releases."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from frsad.rdf.terms import Term


class Event(StrEnum):
    """What can happen to a term between two releases, in the order in which it is reported."""

    ADDED = "added"
    REMOVED = "removed"
    DEPRECATED = "deprecated"
    MERGED = "merged"
    SPLIT = "split"
    RENAMED = "renamed"
    RENUMBERED = "renumbered"
    MOVED = "moved"
    CHANGED = "changed"


class Topic(StrEnum):
    """What a summary counts an edit as."""

    LABELS = "labels"
    NOTES = "notes"
    MAPPINGS = "mappings"
    LINKS = "related terms"
    OTHER = "other statements"


@dataclass(frozen=True, slots=True, order=True)
class Value:
    """A literal's text and language, or a resource's label, as the release that has it gives them."""

    text: str
    language: str = ""
    term: Term = ""  # empty for a blank node
    notation: str = ""


@dataclass(frozen=True, slots=True)
class Edit:
    """The values that one property of a term has lost and gained."""

    predicate: Term
    title: str  # the predicate in words, if an ontology has them
    topic: Topic
    nomen: Value | None  # where the statements are about one of the term's nomens or notes
    removed: Sequence[Value]
    added: Sequence[Value]


@dataclass(frozen=True, slots=True)
class Difference:
    """One difference between two releases.

    ``before`` and ``after`` are labels for a renaming, notations for a renumbering, and broader terms for an
    addition or a move.
    For a term that is out of use, ``after`` has its successors.
    """

    event: Event
    subject: Value
    before: Sequence[Value] = ()
    after: Sequence[Value] = ()
    edits: Sequence[Edit] = ()
    has_vanished: bool = False  # its IRI, or its former one, is gone and had not been deprecated
    former_iri: Term = ""  # where it has a new one


@dataclass(frozen=True, slots=True)
class Comparison:
    """All that differs between two releases."""

    differences: Sequence[Difference]  # sorted by event, and then by label
    bookkeeping: Mapping[str, int]  # how many changes of each kind are counted and not listed
    terms_before: int  # in use
    terms_after: int

    def __bool__(self) -> bool:
        return bool(self.differences or self.bookkeeping)
