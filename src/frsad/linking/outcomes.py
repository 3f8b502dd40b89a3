"""What became of each heading, and of each field."""

from dataclasses import dataclass, field
from typing import NamedTuple

from frsad.formats.marc import schemes
from frsad.formats.marc.records import Damage
from frsad.matching.questions import Candidate, Decision, OutcomeName
from frsad.model.entries.entry import AuthorityEntry


class HeadingOutcome(NamedTuple):
    """The fields of the JSON report."""

    record: str | None
    field: str
    text: str
    outcome: OutcomeName
    thema: str | None = None
    candidates: tuple[str, ...] = ()
    authorized: str | None = None
    thesaurus: str | None = None
    note: str | None = None
    part: str | None = None
    title: str | None = None


class FieldChange(NamedTuple):
    """A row of the list of changes."""

    record: str | None
    field: str
    before: str
    after: str  # "" if the field was removed
    reason: str


@dataclass(slots=True)
class Tally:
    """What became of a catalogue, or of a part of one."""

    headings: list[HeadingOutcome] = field(default_factory=list)
    changes: list[FieldChange] = field(default_factory=list)
    faults: list[tuple[int, Damage]] = field(default_factory=list)
    records: int = 0
    bibliographic: int = 0
    changed: int = 0  # records or rows

    def add(self, later: "Tally") -> None:
        self.headings += later.headings
        self.changes += later.changes
        self.faults += ((self.records + number, damage) for number, damage in later.faults)
        self.records += later.records
        self.bibliographic += later.bibliographic
        self.changed += later.changed


def outcome_of(
    record: str | None, field: str, text: str, decision: Decision, thesaurus: str = "", title: str = ""
) -> HeadingOutcome:
    authorized = decision.heading.unclosed().text if decision.heading else decision.authorized
    return HeadingOutcome(
        record=record,
        field=field,
        text=text,
        outcome=decision.outcome,
        thema=decision.entry.iri if decision.entry else None,
        candidates=tuple(filter(None, map(iri_of, decision.candidates))),
        authorized=authorized or None,
        thesaurus=thesaurus or None,
        note=decision.note or None,
        part=decision.part or None,
        title=title or None,
    )


def iri_of(candidate: Candidate) -> str:
    """Return a candidate's IRI, or "" for a successor that has none."""
    if isinstance(candidate, AuthorityEntry):
        return candidate.iri
    identifier = schemes.identifier(candidate.identifier)
    return identifier[1:-1] if identifier.startswith("<") else ""
