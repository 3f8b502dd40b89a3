"""The result of comparing two releases."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from frsad.rdf.terms import Term


class Event(StrEnum):
    """What can happen to a term between two releases, in the order in which it is reported."""

    ADDED = "added"
    REMOVED = "removed"
    DEPRECATED = "deprecated"
    MERGED = "merged"
    RENAMED = "renamed"
    MOVED = "moved"
    CHANGED = "changed"


@dataclass(frozen=True, slots=True, order=True)
class Value:
    """A literal's text and language, or a resource's label, as the release that has it gives them."""

    text: str
    language: str = ""
    term: Term = ""  # empty for a blank node


@dataclass(frozen=True, slots=True)
class Edit:
    """The values that one property of a term has lost and gained."""

    predicate: Term
    nomen: Value | None  # where the statements are about one of the term's nomens
    removed: Sequence[Value]
    added: Sequence[Value]


@dataclass(frozen=True, slots=True)
class Difference:
    """One difference between two releases.

    ``before`` and ``after`` are labels for a renaming, and broader terms for an addition or a move.
    For a term that is out of use, ``after`` has its successors.
    """

    event: Event
    subject: Value
    before: Sequence[Value] = ()
    after: Sequence[Value] = ()
    edits: Sequence[Edit] = ()
    has_vanished: bool = False  # its IRI is gone, and had not been deprecated
