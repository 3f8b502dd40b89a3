"""Puts an authorized form in a field, in the place of the heading that is there."""

import re
import unicodedata
from collections.abc import Sequence

from frsad.formats.marc import fields, keys
from frsad.formats.marc.records import Field, Record
from frsad.linking.entries import Spelling

Subfields = list[tuple[str, str]]

_PERSON = re.compile(r"(?P<a>[^(]+?)(?: (?P<q>\(.+\),?))?(?: (?P<d>(?<=, )(?:[a-z]+\.? )?-?\d{3,4}[^ ]*))?")
_CLOSED = tuple('.)-?!"]')


def authorized_field(heading: Spelling, old: Field, kind: str) -> tuple[Field, bool]:
    """The heading as an authority record would have it, and whether its subfield codes are guessed."""
    keyed = keys.field_of(heading.marc_key)
    if keyed.subfields and len(heading.text.split("--")) == len(fields.heading(keyed).parts):
        return keyed, False
    kinds, (main, *divisions) = heading.kinds, heading.text.split("--")
    kind = kind if kind in kinds or not kinds else kinds[0]
    subfields = [("a", main)]
    if kind == "00" and (person := _PERSON.fullmatch(main)):
        subfields = [(code, value) for code, value in person.groupdict().items() if value]
    known = {fields.unterminated(value): code for code, value in old.subfields if code in "vxyz"}
    subfields += ((known.get(part) or ("y" if re.search(r"\d{3}|century", part) else "x"), part) for part in divisions)
    is_name = kind in ("00", "10", "11", "30")
    is_guessed = not known.keys() >= {*divisions} or (
        is_name and (len(subfields) > 1 or bool(re.search(r"\. |\(", main)))
    )
    first = str(int("," in subfields[0][1].rstrip(","))) if kind == "00" and old.indicator1 != "3" else old.indicator1
    return Field("1" + kind, "", first, "0", subfields), is_guessed


def indicators(old: Field, tag: str, authorized: Field) -> str:
    """The type of name and the characters to skip in filing come with the heading. The thesaurus stays."""
    first, second = old.indicator1, old.indicator2
    if tag[1:] in ("00", "10", "11"):
        first = "1" if authorized.tag[1:] == "51" else authorized.indicator1
    elif tag == "830":
        first, second = " ", authorized.indicator2
    elif tag[1:] == "30":
        first = authorized.indicator2
    elif tag != old.tag:
        first = " "
    return first + second


def punctuated(new: Subfields, old: str, following: Sequence[str], is_usual: bool) -> Subfields:
    """With the mark that closed the old heading. Where that needed none, the next subfield and the custom decide."""
    code, text = new[-1]
    mark = found[0] if (found := re.search(r"( ?[;:/=]|[,.])$", old := old.rstrip())) else ""
    if old.endswith(_CLOSED) and (not mark or fields.unterminated(old, is_name=True) == old):
        mark = ("," if following[:1] in (["e"], ["j"]) else ".") * is_usual
    is_closed = text.endswith(_CLOSED) if mark == "." else mark == "," and text.endswith("-")
    return [*new[:-1], (code, text + mark * (not is_closed))]


def composed_like(record: Record, new: Subfields) -> Subfields:
    """Accents are composed or not as they are in the rest of the record."""
    if all(value.isascii() for _, value in new):
        return new
    text = record.text()
    if unicodedata.is_normalized("NFC", text) == unicodedata.is_normalized("NFD", text):
        return new
    if unicodedata.is_normalized("NFC", text):
        return [(code, unicodedata.normalize("NFC", value)) for code, value in new]
    return [(code, unicodedata.normalize("NFD", value)) for code, value in new]
