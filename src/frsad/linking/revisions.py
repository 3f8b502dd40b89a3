"""What becomes of each controlled field of a record, and how that bears on the record's other fields."""

from dataclasses import dataclass

from frsad.formats.marc import fields
from frsad.formats.marc.records import Field, Record
from frsad.formats.marc.rewriting.edits import FieldEdit
from frsad.linking.fields import ControlledField
from frsad.linking.outcomes import HeadingOutcome
from frsad.matching.questions import Decision
from frsad.model.headings import plain


@dataclass(slots=True)
class Revision:
    """What becomes of one field."""

    found: ControlledField
    decision: Decision
    edit: FieldEdit | None = None
    reason: str = ""

    @property
    def result(self) -> Field:
        return self.edit.applied_to(self.found.field) if self.edit else self.found.field


def keep_titles_with_their_names(revisions: list[Revision]) -> None:
    """Withdraw the edit of a 240 if that of its 1XX could not be made."""
    declined = {one.found.index for one in revisions if one.decision.outcome == "ambiguous" and one.decision.authorized}
    for revision in revisions:
        if revision.edit and revision.found.name and revision.found.name.index in declined:
            revision.edit = None
            revision.decision = revision.decision.declined("its name needs a decision")


def merge_identical(revisions: list[Revision]) -> None:
    """Merge fields that have become identical. The later goes, or the one that has fewer identifiers."""
    if not any(revision.edit for revision in revisions):
        return
    kept: dict[tuple[object, ...], Revision] = {}
    for revision in revisions:
        key = _without_identifiers(revision.result)
        first = kept.setdefault(key, revision)
        if first is revision or not (first.edit or revision.edit) or first.found.field == revision.found.field:
            continue
        own, earlier = (set(one.result.get_subfields("0", "1", "9")) for one in (revision, first))
        if own <= earlier:
            removed = revision
        elif earlier <= own:
            removed = first
            kept[key] = revision
        else:
            continue
        removed.edit = FieldEdit(removed.found.index, removed.found.field.tag)
        removed.reason = "it has become the same as another field"


def _without_identifiers(field: Field) -> tuple[object, ...]:
    subfields = ((code, plain(fields.clean(value))) for code, value in field.subfields if code not in "019")
    return field.tag, field.indicator1, field.indicator2, *subfields


def partners_in_other_scripts(
    record: Record, revision: Revision, number: str | None, title: str
) -> list[HeadingOutcome]:
    """Report the 880 of a field whose heading has changed. Only a person can tell whether it must change too."""
    field = revision.found.field
    link = (field.get("6") or "").strip()
    partners = [other for other in record.get_fields("880") if (other.get("6") or "").startswith(field.tag + link[3:6])]
    new = revision.decision.heading.unclosed().text if revision.decision.heading else ""
    note = f"its partner, field {field.tag}, has changed to “{new}”"
    return [
        HeadingOutcome(
            number, "880", fields.heading(other, kind=field.tag[1:]).text, "ambiguous", note=note, title=title
        )
        for other in partners
        if link
    ]


def shown(field: Field) -> str:
    """Write a field as cataloguers do, as in ``650 _0 $aCats.``"""
    indicators = (field.indicator1 + field.indicator2).replace(" ", "_")
    return f"{field.tag} {indicators} " + "".join(f"${code}{value}" for code, value in field.subfields)
