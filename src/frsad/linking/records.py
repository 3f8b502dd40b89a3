"""Links the headings of bibliographic records."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from frsad.formats.marc import fields, schemes
from frsad.formats.marc.batches import BIBLIOGRAPHIC, UNIMARC, is_unimarc
from frsad.formats.marc.records import Damage, Field, Record
from frsad.formats.marc.rewriting.edits import FieldEdit
from frsad.linking import subfields
from frsad.linking.entries import Spelling
from frsad.linking.matcher import Decision, Matcher, Sought
from frsad.linking.outcomes import HeadingOutcome, outcome_of

GUESSED = "the authority data has no subfield codes, so those of the new heading are guessed"
_NAMES = ("00", "10", "11", "30")
_SUBJECTS = (*_NAMES, "47", "48", "50", "51", "55")
# The fields that are under control, each with its kind of heading.
_KINDS = {
    **{group + kind: kind for group in "178" for kind in _NAMES},
    **{"6" + kind: kind for kind in _SUBJECTS},
    "690": "50",
    "691": "51",
    "751": "51",
}
_FILING = {"130": 0, "630": 0, "730": 0, "830": 1}  # the indicator that counts the characters of an article


@dataclass(slots=True)
class RecordLinker:
    """Revises records, and notes what becomes of each heading."""

    matcher: Matcher
    language: str
    headings: list[HeadingOutcome] = field(default_factory=list)
    faults: list[tuple[int, Damage]] = field(default_factory=list)
    records: int = 0
    bibliographic: int = 0
    changed: int = 0
    _edited: list[int] = field(default_factory=list)  # the headings of the last record that have an edit

    def __call__(self, record: Record | Damage) -> Sequence[FieldEdit]:
        self.records += 1
        if not isinstance(record, Damage) and is_unimarc(record):
            record = UNIMARC
        if isinstance(record, Damage):
            self.faults.append((self.records, record))
            return ()
        if record.leader[6] not in BIBLIOGRAPHIC:
            return ()
        self.bibliographic += 1
        number, edits, self._edited = fields.control(record, "001").strip() or None, [], []
        for index, one in enumerate(record.fields):
            if one.tag in _KINDS and (edit := self._link(record, number, index, one)):
                edits.append(edit)
                self._edited.append(len(self.headings) - 1)
        self.changed += bool(edits)
        return edits

    def withdraw(self, reason: str) -> None:
        self.changed -= 1
        for index in self._edited:
            old = self.headings[index]
            self.headings[index] = old._replace(
                outcome="ambiguous", thema=None, authorized=None, candidates=(old.thema or "",), note=reason
            )

    def _link(self, record: Record, number: str | None, index: int, old: Field) -> FieldEdit | None:
        kind, is_subject = _KINDS[old.tag], old.tag[0] == "6"
        codes = _codes(kind, is_subject)
        places = [place for place, (code, value) in enumerate(old.subfields) if code in codes and value.strip()]
        own = Field(old.tag, "", old.indicator1, old.indicator2, [old.subfields[place] for place in places])
        is_punctuated = record.leader[18] not in "cn"
        heading = fields.heading(own, is_punctuated, kind)
        if not heading.parts:
            return None
        text = fields.unterminated(heading.text, is_name=kind in _NAMES[:3] and len(heading.parts) == 1)
        thesaurus, language = schemes.source(
            (is_subject and schemes.BY_INDICATOR.get(old.indicator2)) or old.get("2") or ""
        )
        is_jurisdiction = kind == "10" and not is_subject and old.indicator1 == "1" and len(places) == 1
        accepts = _acceptance(kind, is_subject, is_jurisdiction, thesaurus)
        sought = Sought(text, accepts, language or self.language, heading.coded, old.get_subfields("0"))
        if kind in _NAMES and own.get("t"):
            name = [code for code, _ in own.subfields].index("t")
            sought.name = fields.heading(replace(own, subfields=own.subfields[:name]), is_punctuated, kind).text
        decision = self.matcher.decide(sought)
        if decision.outcome == "unmatched" and old.tag in _FILING:
            decision = self._without_article(sought, (old.indicator1 + old.indicator2)[_FILING[old.tag]]) or decision
        edit = None
        if decision.acts and decision.heading:
            edit = FieldEdit(index, old.tag, old.indicator1 + old.indicator2, range(len(old.subfields)))
            if decision.outcome == "updated":
                is_usual = is_punctuated and thesaurus not in ("fast", "gnd")
                decision, edit = _updated(record, decision, decision.heading, edit, places, is_usual)
        self.headings.append(outcome_of(number, old.tag, text, thesaurus or None, decision))
        if not (edit and decision.heading) or (
            decision.is_cited and decision.outcome == "linked" and not decision.stale
        ):
            return None
        stale = [place for place, (code, value) in enumerate(old.subfields) if code == "0" and value in decision.stale]
        added = [] if decision.is_cited else [("0", decision.heading.thema.identifier)]
        return replace(edit, subfields=[*(one for one in edit.subfields if one not in stale), *added])

    def _without_article(self, sought: Sought, indicator: str) -> Decision | None:
        if indicator not in "123456789":
            return None
        decision = self.matcher.decide(replace(sought, text=sought.text[int(indicator) :], coded=""))
        return decision if decision.outcome != "unmatched" else None


@cache
def _codes(kind: str, is_subject: bool) -> frozenset[str]:
    """Outside subjects, $v is a volume and $x an ISSN."""
    return fields.heading_codes(kind) - frozenset("" if is_subject else "vxyz")


@cache
def _acceptance(kind: str, is_subject: bool, is_jurisdiction: bool, thesaurus: str) -> Callable[[Spelling], bool]:
    def accepts(spelling: Spelling) -> bool:
        theirs, kinds = spelling.thema.thesaurus, spelling.kinds
        if kinds and kind not in kinds and not (is_jurisdiction and "51" in kinds):
            return False
        if thesaurus not in ("", "local"):
            return thesaurus in theirs.codes
        if is_subject or thesaurus:
            return not theirs.is_public
        return bool(kinds or schemes.NAMES.code in theirs.codes) and not spelling.thema.iri.startswith(
            schemes.LCSH.namespace
        )

    return accepts


def _updated(
    record: Record, decision: Decision, heading: Spelling, edit: FieldEdit, places: list[int], is_usual: bool
) -> tuple[Decision, FieldEdit | None]:
    old = record.fields[edit.index]
    authorized, is_guessed = subfields.authorized_field(heading, old, _KINDS[old.tag])
    kind, group = authorized.tag[1:], old.tag[0]
    if kind == "51" and group != "6" and old.tag != "751":
        kind = "10"
    tag = old.tag if kind == _KINDS[old.tag] else group + kind
    codes = {code for code, _ in authorized.subfields}
    if (
        tag not in _KINDS
        or not codes <= _codes(kind, group == "6")
        or (group == "1" and "t" in codes and not old.get("t"))
    ):
        return decision.declined(f"its authorized form does not fit in field {old.tag}"), None
    if tag != old.tag and (old.get("6") or old.tag[1] == "9" or (group == "1" and "30" in (kind, old.tag[1:]))):
        return decision.declined(f"its authorized form belongs in field {tag}"), None
    following = [code for code, _ in old.subfields[places[-1] + 1 :]]
    new = subfields.punctuated(list(authorized.subfields), old.subfields[places[-1]][1], following, is_usual)
    others = [place for place in range(places[0], len(old.subfields)) if place not in places]
    all_subfields = [*range(places[0]), *subfields.composed_like(record, new), *others]
    edit = FieldEdit(edit.index, tag, subfields.indicators(old, tag, authorized), all_subfields)
    return replace(decision, note=GUESSED) if is_guessed else decision, edit
