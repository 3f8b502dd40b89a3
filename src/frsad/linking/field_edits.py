"""Puts a new heading in a field, in the place of the one that is there."""

import re
import unicodedata
from collections.abc import Sequence

from frsad.formats.marc import fields, schemes
from frsad.formats.marc.records import Field, Record
from frsad.formats.marc.rewriting.edits import FieldEdit
from frsad.linking.fields import ControlledField, heading_codes
from frsad.linking.tags import FILING_IN_SECOND_INDICATOR, KINDS
from frsad.model.headings import MEETING, NAME_KINDS, TITLE, UNCODED_SUBDIVISION, Element, Heading

Subfield = int | Element  # one that stays, by its index, or a new one

_CLOSED = tuple('.)-?!"]')
_UNPUNCTUATED_THESAURI = ("fast", "gnd")
_INDICATORS = {code: indicator for indicator, code in schemes.BY_INDICATOR.items()}


class DoesNotFitError(Exception):
    """The new heading cannot go into this field. The message says why."""


def unchanged(found: ControlledField) -> FieldEdit:
    field = found.field
    return FieldEdit(found.index, field.tag, field.indicator1 + field.indicator2, range(len(field.subfields)))


def with_heading(record: Record, found: ControlledField, heading: Heading) -> FieldEdit:
    """Replace the heading. The subfields that are right already keep their bytes, and all others their order."""
    field = found.field
    tag = _tag_for(found, heading)
    new = _as_subfields(heading)
    old = [(field.subfields[place][0], fields.clean(field.subfields[place][1])) for place in found.places]
    if new[-1] != old[-1]:
        following = [code for code, _ in field.subfields[found.places[-1] + 1 :] if code.isalpha()]
        is_usual = record.is_punctuated and found.sought.thesaurus not in _UNPUNCTUATED_THESAURI and tag != "240"
        new[-1] = _closed(new[-1], old[-1][1], following, is_usual)
    same_start = _common_length(old, new, min(len(old) - 1, len(new)))
    same_end = _common_length(old[::-1], new[::-1], min(len(old) - 1, len(new)) - same_start)
    replaced = found.places[same_start : len(old) - same_end]
    if same_end and field.subfields[replaced[-1] + 1][0] in "ej" and replaced[-1] + 1 not in found.places:
        last = len(new) - same_end - 1  # a relator stands between it and the rest of the heading
        new[last] = _closed(new[last], old[-same_end - 1][1], ["e"], record.is_punctuated)
    subfields: list[Subfield] = list(range(replaced[0]))
    subfields += _composed_like(record, new[same_start : len(new) - same_end])
    subfields += (place for place in range(replaced[0], len(field.subfields)) if place not in replaced)
    if tag != field.tag:
        subfields = [_relator_for(tag, field, one) if one not in found.places else one for one in subfields]
    return FieldEdit(found.index, tag, _indicators(field, tag, heading), subfields)


def with_thesaurus(edit: FieldEdit, field: Field, code: str) -> FieldEdit:
    """Make a subject field name another thesaurus, or none."""
    subfields = [one for one in edit.subfields if not (isinstance(one, int) and field.subfields[one][0] == "2")]
    indicator = _INDICATORS.get(code, "7" if code else "4")
    if indicator == "7":
        subfields.append(("2", code))
    return FieldEdit(edit.index, edit.tag, edit.indicators[0] + indicator, subfields)


def _tag_for(found: ControlledField, heading: Heading) -> str:
    """Return the tag of the field that takes the heading. It changes with the kind of heading, where that is safe."""
    field = found.field
    group = field.tag[0]
    old_kind = KINDS[field.tag] if field.tag == "240" else found.sought.heading.kind
    tag = field.tag if heading.kind in (old_kind, *found.sought.other_kinds) else group + heading.kind
    codes = {code for code, _ in heading.elements} - {UNCODED_SUBDIVISION}
    adds_title = group == "1" and "t" in codes and not field.get("t")
    if tag not in KINDS or adds_title or not codes <= heading_codes(heading.kind, group == "6"):
        raise DoesNotFitError(f"its authorized form does not fit in field {field.tag}")
    if tag == field.tag:
        return tag
    others = {code for place, (code, _) in enumerate(field.subfields) if place not in found.places}
    others -= {"j" if old_kind == MEETING else "e"} if heading.kind != TITLE or group == "6" else set()
    if (
        field.get("6")
        or field.tag[1:] != old_kind
        or (group == "1" and TITLE in (heading.kind, old_kind))
        or not others.isdisjoint({*heading_codes(heading.kind, group == "6"), "e", "j", "u"})
    ):
        raise DoesNotFitError(f"its authorized form belongs in field {tag}")
    return tag


def _relator_for(tag: str, field: Field, subfield: Subfield) -> Subfield:
    """Give a relator the code that it has in the new field: $j in that of a meeting, and $e in all others."""
    if not isinstance(subfield, int):
        return subfield
    code, value = field.subfields[subfield]
    wanted = "j" if tag[1:] == MEETING else "e"
    return (wanted, value) if code in "ej" and code != wanted else subfield


def _as_subfields(heading: Heading) -> list[Element]:
    """Subdivisions that were typed with dashes inside a subfield go back there, since their codes are not known."""
    subfields: list[Element] = []
    for code, text in heading.elements:
        if code == UNCODED_SUBDIVISION:
            subfields[-1] = subfields[-1][0], f"{subfields[-1][1]}--{text}"
        else:
            subfields.append((code, text))
    return subfields


def _common_length(one: Sequence[Element], other: Sequence[Element], most: int) -> int:
    return next((place for place in range(most) if one[place] != other[place]), most)


def _indicators(old: Field, tag: str, heading: Heading) -> str:
    """Return the new indicators. The type of name and the characters that filing skips come with the heading."""
    first = old.indicator1
    second = old.indicator2
    given = heading.indicator if heading.indicator.isdecimal() else ""
    if tag == "689":
        return first + second
    if tag != old.tag:
        first = " "
        second = " " if old.tag in FILING_IN_SECOND_INDICATOR else second
    if tag in FILING_IN_SECOND_INDICATOR:
        second = given or "0"
    elif heading.kind == TITLE:
        first = given or "0"
    elif heading.kind in NAME_KINDS:
        first = given or first
    return first + second


def _closed(new: Element, old: str, following: Sequence[str], is_usual: bool) -> Element:
    """Add the mark that closed the old heading. Where that needed none, the next subfield and the custom decide."""
    code, text = new
    found = re.search(r"( ?[;:/=]|[,.])$", old)
    mark = found[0] if found else ""
    if old.endswith(_CLOSED) and (not mark or fields.without_final_mark(old, is_name=True) == old):
        mark = "," if following[:1] in (["e"], ["j"]) else "."
        if not is_usual:
            mark = ""
    is_closed = text.endswith(_CLOSED) if mark == "." else text.endswith((mark, "-") if mark == "," else mark)
    return new if is_closed else (code, text + mark)


def _composed_like(record: Record, new: list[Element]) -> list[Element]:
    """Decompose accents if the rest of the record has them so."""
    if all(value.isascii() for _, value in new):
        return new
    text = record.text()
    if unicodedata.is_normalized("NFC", text) or not unicodedata.is_normalized("NFD", text):
        return new
    return [(code, unicodedata.normalize("NFD", value)) for code, value in new]
