"""The text of a field: a heading with its subdivisions, or a note."""

import re
import unicodedata
from dataclasses import dataclass, replace
from functools import cache

from frsad.formats.marc.naco import DELIMITER
from frsad.formats.marc.records import Field, Record
from frsad.rdf import languages

_SUBDIVISIONS = "vxyz"
_TITLE = "fghklmnoprst"
# The subfields of a heading, by the last two digits of its tag. The rest are relators, sources, links and local data.
_HEADING = {
    kind: frozenset(codes + _SUBDIVISIONS)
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
_STATED = re.compile(r"(?:([LU]):|\((dpeloe|dpes)\))\s*([A-Za-z]+)")
_ABBREVIATED = re.compile(r"((\.|[.,] |-)[^\W\d]|\b(etc|Inc|Ltd|Co|Corp|Jr|Sr|Bros|Dept|cent|St|ca))\.$|\.\.$")
_INITIAL = re.compile(r"\b[^\W\d]\.$")
_OTHER_SCRIPT = re.compile(r"[^\W\x00-\u036f\u1e00-\u1eff]")
CAPTIONS = "class"  # the kind of heading that is a class's whole chain of captions


@dataclass(slots=True)
class Heading:
    parts: list[str]  # the main heading and each subdivision
    kind: str  # the last two digits of the tag
    coded: str = ""  # its subfields, each after a delimiter and its code, where they are known

    @property
    def text(self) -> str:
        return "--".join(self.parts)


def clean(text: str) -> str:
    """Accents are composed, so that a heading is the same from MARC-8 and from UTF-8."""
    text = text.replace("\x7f", "")  # DEL, which old systems leave behind
    if not text.isascii():
        text = unicodedata.normalize("NFC", _NON_SORTING.sub("", text))
    return " ".join((_SPELLED_NON_SORTING.sub(r"\1", text) if "<<" in text else text).split())


def is_latin(text: str) -> bool:
    return text.isascii() or not _OTHER_SCRIPT.search(text)


def heading_codes(kind: str) -> frozenset[str]:
    return _HEADING.get(kind) or _HEADING[""]


def heading(field: Field, is_punctuated: bool = True, kind: str = "") -> Heading:
    """Some agencies leave out the punctuation between subfields, and say so in the leader.

    Others say the same, and keep it in access points (PCC's practice). So only what is missing is supplied.
    """
    kind = kind or field.tag[1:]
    codes, steps = _HEADING.get(kind) or _HEADING[""], _STEPS.get(field.tag, "") + _SUBDIVISIONS
    parts: list[str] = []
    coded = last = ""
    for code, value in field.subfields:
        if code not in codes or not (text := clean(value)):
            continue
        coded += f"{DELIMITER}{code}{text}"
        if not parts or code in steps:
            parts.append(text)
        elif is_punctuated or _has_punctuation(parts[-1], text):
            parts[-1] += f" {text}"
        elif kind == "11" and code in "ndc" and f"{DELIMITER}t" not in coded:  # Meeting (number : date : place)
            parts[-1] = f"{parts[-1][:-1]} : {text})" if last in "ndc" else f"{parts[-1]} ({text})"
        else:
            parts[-1] += _punctuated(kind, code, parts[-1], text)
        last = code
    return Heading(parts, kind, coded)


def _has_punctuation(before: str, after: str) -> bool:
    """Between two subfields. A full stop is left to the caller, since it may end an initial."""
    return before.endswith((",", ":", ";")) or after.startswith("(")


def _punctuated(kind: str, code: str, before: str, text: str) -> str:
    if code in "gq":
        return f" ({text})"
    if kind == "00" and code == "b":
        return f" {text}"
    if code in "btpkl":
        return f" {text}" if before.endswith((".", "?", "!", "-")) else f". {text}"
    is_new_element = code in "fhns" and before.endswith(".")  # of a title, where a full stop is as right as a comma
    return f" {text}" if is_new_element else f", {text}"


def filed(heading: Heading, indicator: str) -> Heading | None:
    """The title without the article that an indicator tells filing to skip."""
    if heading.kind != "30" or not heading.parts or indicator not in tuple("123456789"):
        return None
    skipped = int(indicator)
    return Heading(
        [heading.parts[0][skipped:], *heading.parts[1:]], "30", heading.coded[:2] + heading.coded[2 + skipped :]
    )


def unterminated(text: str, is_name: bool = False) -> str:
    """Without the punctuation that closes a field of a bibliographic record. A name may end in an initial."""
    text = text.rstrip(" ,;:/=")
    is_own = _ABBREVIATED.search(text) or (is_name and _INITIAL.search(text))
    return text[:-1] if text.endswith(".") and not is_own else text


def note(field: Field) -> str:
    return clean(" ".join([value for code, value in field.subfields if code.isalpha() and code != "w"]))


def stated(field: Field) -> dict[str, str]:
    """The language (L) and script (U) of a field, from MARC's $7 or from the GND's $9."""
    found = {}
    for code, value in field.subfields:
        if code in "79" and (match := _STATED.match(value)):
            found[match[1] or "LU"[match[2] == "dpes"]] = match[3]
    return found


def twin_of(field: Field) -> tuple[Field, bool]:
    """An 880 as the field that it gives in another script, and whether that field is in the record too."""
    link = (field.get("6") or "").strip()
    return replace(field, tag=link[:3] if link[:3].isdecimal() and len(link) > 2 else field.tag), link[4:6] != "00"


def control(record: Record, tag: str) -> str:
    field = record.get(tag)
    return field.data if field else ""


def first(record: Record, tag: str, code: str) -> str:
    field = record.get(tag)
    return (field.get(code) or "").strip() if field else ""


@cache
def language_tag(code: str) -> str:
    """The BCP 47 tag for a MARC language code; nothing for one that names no language."""
    code = code.lower()
    if not re.fullmatch("[a-z]{2,3}", code) or code in ("und", "mul", "zxx"):
        return ""
    return code if (correction := languages.correction(code)) is None else correction
