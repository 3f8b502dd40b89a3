"""The text of a field: a heading with its subdivisions, or a note."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

from frsad.formats.marc.naco import DELIMITER
from frsad.formats.marc.records import Field
from frsad.rdf import languages

SUBDIVISIONS = "vxyz"
_TITLE = "fghklmnoprst"
# The subfields of a heading, by the last two digits of its tag. The rest are relators, sources, links and local data.
_HEADING = {
    kind: frozenset(codes + SUBDIVISIONS)
    for kind, codes in {
        "00": "abcdjq" + _TITLE,
        "10": "abcd" + _TITLE,
        "11": "abcdeq" + _TITLE,
        "30": "ad" + _TITLE,
        "47": "acdg",
        "50": "abcdg",
        "53": "abdestu",
        "56": "ak",
        "57": "a",
        "62": "abcdfgh",
        "": "abg",
    }.items()
}
# In these fields of facets and of places, each of these subfields is a step of its own.
_STEPS = {"654": "ab", "754": "ab", "662": "abcdfgh", "753": "abd"}
LINKAGE = "68"  # subfields that only tie fields together
# Text between these is skipped in filing. Germany's and Aleph's records spell them << and >>.
_NON_SORTING = re.compile("[\x88\x89\x98\x9c]")
_SPELLED_NON_SORTING = re.compile("<<([^<>]*)>>")
_STATED = re.compile(r"([LU]:|\(dpeloe\)|\(dpes\))\s*([A-Za-z][A-Za-z0-9-]*)")
_ABBREVIATED = re.compile(r"((\.|[.,] |-)[^\W\d]|\b(etc|Inc|Ltd|Co|Corp|Jr|Sr|Bros|Dept|cent|St|ca))\.$|\.\.$")
_DASH = re.compile("--(?!-)| [—–] |—")
_INITIAL = re.compile(r"\b[^\W\d]\.$")
_OTHER_SCRIPT = re.compile(r"[^\W\x00-\u036f\u1e00-\u1eff]")
# MARC-8 has the ligature and the double tilde in halves. MARC 21 prefers Unicode's whole marks.
WHOLE_MARKS = {0xFE20: 0x0361, 0xFE21: None, 0xFE22: 0x0360, 0xFE23: None}
CAPTIONS = "class"  # the kind of heading that is a class's whole chain of captions


@dataclass(slots=True)
class FieldHeading:
    """A heading as the conversion needs it, to name a thema or to find the record that a link leads to."""

    parts: list[str]  # the main heading and each subdivision
    kind: str  # the last two digits of the tag
    coded: str = ""  # its subfields, each after a delimiter and its code, where they are known

    @property
    def text(self) -> str:
        return "--".join(self.parts)


def clean(text: str) -> str:
    """Remove filing marks and stray spaces, and compose accents, so that MARC-8 and UTF-8 give the same text."""
    text = text.replace("\x7f", "")  # DEL, which old systems leave behind
    if not text.isascii():
        text = unicodedata.normalize("NFC", _NON_SORTING.sub("", text))
    if "<<" in text:
        text = _SPELLED_NON_SORTING.sub(r"\1", text)
    return " ".join(text.split())


def is_latin(text: str) -> bool:
    return text.isascii() or not _OTHER_SCRIPT.search(text)


def split_subdivisions(text: str) -> list[str]:
    """Divide a heading at its dashes. Of three hyphens, the first ends an open date, as in "2020---Influence"."""
    return [part.strip() for part in _DASH.split(text)]


def heading_codes(kind: str) -> frozenset[str]:
    return _HEADING.get(kind) or _HEADING[""]


def heading(field: Field, is_punctuated: bool = True, kind: str = "") -> FieldHeading:
    """Read the heading of a field.

    Some agencies leave out the punctuation between subfields, and say so in the leader. Others say the same, and keep
    it in access points (PCC's practice). So only what is missing is supplied.
    """
    kind = kind or field.tag[1:]
    codes = heading_codes(kind)
    starts_a_part = _STEPS.get(field.tag, "") + SUBDIVISIONS
    parts: list[str] = []
    coded = last_code = ""
    for code, value in field.subfields:
        text = clean(value) if code in codes else ""
        if not text:
            continue
        coded += f"{DELIMITER}{code}{text}"
        if not parts or code in starts_a_part:
            parts.append(text)
        elif is_punctuated or _has_punctuation(parts[-1], text):
            parts[-1] += f" {text}"
        elif kind == "11" and code in "ndc" and f"{DELIMITER}t" not in coded:  # Meeting (number : date : place)
            parts[-1] = f"{parts[-1][:-1]} : {text})" if last_code in "ndc" else f"{parts[-1]} ({text})"
        else:
            parts[-1] += _with_punctuation(kind, code, parts[-1], text)
        last_code = code
    return FieldHeading(parts, kind, coded)


def _has_punctuation(before: str, after: str) -> bool:
    """Tell whether two subfields have a mark between them. A full stop does not count, since it may end an initial."""
    return before.endswith((",", ":", ";")) or after.startswith("(")


def _with_punctuation(kind: str, code: str, before: str, text: str) -> str:
    """Return a subfield's text with the punctuation that joins it to what comes before."""
    if code in "gq":
        return f" ({text})"
    if kind == "00" and code == "b":
        return f" {text}"
    if code in "btpkl":
        return f" {text}" if before.endswith((".", "?", "!", "-")) else f". {text}"
    is_new_element = code in "fhns" and before.endswith(".")  # of a title, where a full stop is as right as a comma
    return f" {text}" if is_new_element else f", {text}"


def without_article(title: str, indicator: str) -> str:
    """Drop the characters that an indicator tells filing to skip. MARC counts a diacritic as a character."""
    if not indicator.isdecimal() or indicator == "0":
        return title
    rest = unicodedata.normalize("NFD", title)[int(indicator) :]
    return unicodedata.normalize("NFC", rest).strip() or title


def filing_form(heading: FieldHeading, indicator: str) -> FieldHeading | None:
    """Return a title without its article, or ``None`` if it is no title or has none."""
    if heading.kind != "30" or not heading.parts:
        return None
    title = without_article(heading.parts[0], indicator)
    skipped = len(heading.parts[0]) - len(title)
    if not skipped:
        return None
    return FieldHeading([title, *heading.parts[1:]], "30", heading.coded[:2] + heading.coded[2 + skipped :])


def without_final_mark(text: str, is_name: bool = False) -> str:
    """Drop the punctuation that closes a field. The full stop of an abbreviation stays, and in a name an initial's."""
    text = text.rstrip(" ,;:/=")
    if not text.endswith(".") or _ABBREVIATED.search(text) or (is_name and _INITIAL.search(text)):
        return text
    return text[:-1]


def note(field: Field) -> str:
    return clean(" ".join([value for code, value in field.subfields if code.isalpha() and code != "w"]))


class Stated(NamedTuple):
    """What a field says of its own text."""

    language: str = ""
    script: str = ""


def stated_in(field: Field) -> Stated:
    """Read a field's language and script from MARC's $7, or from the GND's $9."""
    language = script = ""
    for code, value in field.subfields:
        match = _STATED.match(value) if code in "79" else None
        if match and match[1] in ("L:", "(dpeloe)"):
            language = match[2]
        elif match:
            script = match[2]
    return Stated(language, script)


def as_linked_field(field: Field) -> tuple[Field, bool]:
    """Give an 880 the tag of the field that it is in another script. Also tell whether the record has that field."""
    link = (field.get("6") or "").strip()
    tag = link[:3] if re.match(r"\d{3}", link) else field.tag
    return replace(field, tag=tag), link[4:6] != "00"


@cache
def language_tag(code: str) -> str:
    """Return the BCP 47 tag for a MARC language code, or "" for one that names no language."""
    code = code.lower()
    if not re.fullmatch("[a-z]{2,3}(-[a-z0-9]+)*", code) or code in ("und", "mul", "zxx"):
        return ""
    correction = languages.correction(code)
    return code if correction is None else correction
