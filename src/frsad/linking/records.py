"""Works out the edits of one bibliographic record from the decisions on its headings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from frsad.errors import OutputError
from frsad.formats.marc import fields
from frsad.formats.marc.batches import UNIMARC, is_unimarc
from frsad.formats.marc.records import BIBLIOGRAPHIC, Damage, Field, Record
from frsad.formats.marc.rewriting.edits import FieldEdit
from frsad.linking import field_edits, uniform_titles
from frsad.linking.field_edits import DoesNotFitError
from frsad.linking.fields import ControlledField, controlled_fields
from frsad.linking.identifiers import NOT_UNIQUE, Identifiers
from frsad.linking.options import LinkOptions
from frsad.linking.outcomes import FieldChange, Tally, outcome_of
from frsad.linking.revisions import (
    Revision,
    keep_titles_with_their_names,
    merge_identical,
    partners_in_other_scripts,
    shown,
)
from frsad.matching.matcher import Matcher
from frsad.matching.questions import Decision, Sought
from frsad.messages import clip
from frsad.runtime import clock
from frsad.runtime.monitor import SILENT, Monitor

_SUBJECT_TAGS = ("60", "61", "63", "64", "65")  # those whose second indicator names a thesaurus
_LOCAL = Decision(outcome="kept", note="$5 marks it as one library's own field")


class HeadingCollector:
    """Goes through a catalogue before it is linked, and only notes its headings."""

    def __init__(self, options: LinkOptions) -> None:
        self._options = options
        self.headings: dict[Sought, None] = {}

    def __call__(self, record: Record | Damage) -> Sequence[FieldEdit]:
        if not isinstance(record, Damage) and record.leader[6] in BIBLIOGRAPHIC and not is_unimarc(record):
            found = controlled_fields(record, self._options)
            self.headings.update((one.sought, None) for one in found if not one.is_local)
        return ()

    def withdraw(self, reason: str) -> None:
        """Do nothing, since it has made no edits."""


def decide_all(matcher: Matcher, headings: Iterable[Sought], monitor: Monitor = SILENT) -> dict[Sought, Decision]:
    """Decide on the headings, and on the names that corrected titles begin with, which may go into a 1XX."""
    decisions = matcher.decide_all(headings, monitor)
    names = (uniform_titles.new_name(sought, decision) for sought, decision in decisions.items())
    return matcher.decide_all([name for name in names if name and name not in decisions]) | decisions


def time_stamp() -> str:
    """Return the local time, as 005 has it."""
    return clock.now().astimezone().strftime("%Y%m%d%H%M%S.0")


class RecordLinker:
    """Revises records, and notes in its tally what becomes of each heading."""

    def __init__(
        self, decisions: Mapping[Sought, Decision], options: LinkOptions, identifiers: Identifiers, stamp: str
    ) -> None:
        self._decisions = decisions
        self._options = options
        self._identifiers = identifiers
        self._stamp = stamp
        self.tally = Tally()
        self._last: tuple[Record, list[Revision], int, int] | None = None  # with the lengths of the tally before it

    def __call__(self, record: Record | Damage) -> Sequence[FieldEdit]:
        self.tally.records += 1
        if not isinstance(record, Damage) and is_unimarc(record):
            record = UNIMARC
        if isinstance(record, Damage):
            self.tally.faults.append((self.tally.records, record))
            return ()
        if record.leader[6] not in BIBLIOGRAPHIC:
            return ()
        self.tally.bibliographic += 1
        controlled = list(controlled_fields(record, self._options))
        decisions = {found.index: self._decision_on(found) for found in controlled}
        for found in controlled:
            if found.name:
                uniform_titles.reconcile(found, decisions, self._decisions)
        revisions = [self._revise(record, found, decisions[found.index]) for found in controlled]
        keep_titles_with_their_names(revisions)
        merge_identical(revisions)
        self._last = record, revisions, len(self.tally.headings), len(self.tally.changes)
        self._note(record, revisions)
        edits = [revision.edit for revision in revisions if revision.edit]
        if edits:
            self.tally.changed += 1
            stamps = (index for index, field in enumerate(record.fields) if field.tag == "005")
            edits += [FieldEdit(index, "005", data=self._stamp) for index in stamps]
        return sorted(edits, key=lambda edit: edit.index)

    def withdraw(self, reason: str) -> None:
        if self._last is None:
            return
        record, revisions, headings, changes = self._last
        del self.tally.headings[headings:]
        del self.tally.changes[changes:]
        self.tally.changed -= 1
        declined = [
            Revision(one.found, one.decision.declined(reason) if one.edit else one.decision) for one in revisions
        ]
        self._note(record, declined)

    def _decision_on(self, found: ControlledField) -> Decision:
        if found.is_local:
            return _LOCAL
        if found.sought not in self._decisions:
            raise OutputError("the catalogue has changed since it was read\nhint: run the command again")
        return self._decisions[found.sought]

    def _revise(self, record: Record, found: ControlledField, decision: Decision) -> Revision:
        if decision.outcome not in ("linked", "updated"):
            return Revision(found, decision)
        if self._options.keep_text:
            decision = without_new_text(decision)
        untouched = edit = field_edits.unchanged(found)
        try:
            if decision.heading:
                heading = uniform_titles.title_of(decision.heading) if found.name else decision.heading
                if not found.name or uniform_titles.changes_title(found, decision):
                    edit = field_edits.with_heading(record, found, heading)
            if decision.thesaurus not in (None, found.sought.thesaurus) and found.field.tag[:2] in _SUBJECT_TAGS:
                edit = field_edits.with_thesaurus(edit, found.field, decision.thesaurus or "")
            reason = decision.reason if edit != untouched else "an identifier is added"
            edit, decision = self._with_identifier(edit, found.field, decision)
        except DoesNotFitError as error:
            return Revision(found, decision.declined(str(error)))
        if edit.applied_to(found.field) == untouched.applied_to(found.field):
            return Revision(found, decision)
        return Revision(found, decision, edit, reason)

    def _with_identifier(self, edit: FieldEdit, field: Field, decision: Decision) -> tuple[FieldEdit, Decision]:
        """Drop the identifiers that no longer hold, and add that of the record, if it is for the whole heading."""
        code = self._identifiers.code
        stale = [
            place
            for place, (own_code, value) in enumerate(field.subfields)
            if own_code in ("0", code) and value.strip() in decision.stale
        ]
        subfields = [one for one in edit.subfields if one not in stale]
        if decision.entry and decision.is_whole and not self._identifiers.is_there(decision):
            if code == "9" and (others := [value for value in field.get_subfields("9") if value not in decision.stale]):
                raise DoesNotFitError(f"it is linked to {others[0]} already")
            if identifier := self._identifiers.of(decision.entry):
                subfields.append((code, identifier))
            else:
                decision = replace(decision, note=NOT_UNIQUE)
        return replace(edit, subfields=subfields), decision

    def _note(self, record: Record, revisions: list[Revision]) -> None:
        number = record.control("001").strip() or None
        title = clip(fields.without_final_mark(fields.clean(record.subfield("245", "a"))), 100)
        for revision in revisions:
            found = revision.found
            tag = found.field.tag
            text = found.sought.heading.unclosed().text
            self.tally.headings.append(outcome_of(number, tag, text, revision.decision, found.sought.thesaurus, title))
            if revision.edit:
                after = "" if revision.edit.removes else shown(revision.result)
                self.tally.changes.append(FieldChange(number, tag, shown(found.field), after, revision.reason))
            if revision.edit and revision.decision.heading:
                self.tally.headings += partners_in_other_scripts(record, revision, number, title)


def without_new_text(decision: Decision) -> Decision:
    """Keep of a decision only what it says about identifiers."""
    if decision.heading is None and decision.thesaurus is None:
        return decision
    authorized = decision.heading.unclosed().text if decision.heading else decision.authorized
    note = "it is not in its authorized form, and is left so"
    if decision.is_whole and decision.thesaurus is None:
        return replace(decision, outcome="linked", heading=None, authorized=authorized, note=note)
    return Decision(outcome="partial", entry=decision.entry, authorized=authorized, note=note)
