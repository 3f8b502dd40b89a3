"""What became of one heading."""

from typing import NamedTuple

from frsad.linking.matcher import Decision, OutcomeName


class HeadingOutcome(NamedTuple):
    """The fields of the JSON report."""

    record: str | None
    field: str
    text: str
    outcome: OutcomeName
    thema: str | None
    candidates: tuple[str, ...]
    authorized: str | None
    thesaurus: str | None
    note: str | None


def outcome_of(record: str | None, field: str, text: str, thesaurus: str | None, decision: Decision) -> HeadingOutcome:
    heading, candidates = decision.heading, tuple([thema.iri for thema in decision.candidates])
    thema, authorized = (heading.thema.iri, heading.text) if heading else (None, None)
    return HeadingOutcome(
        record, field, text, decision.outcome, thema, candidates, authorized, thesaurus, decision.note or None
    )
