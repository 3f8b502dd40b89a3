"""The text of a field: a heading with its subdivisions, or a note."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache

from frsad.formats.marc.records import Field, Record
from frsad.rdf import languages

_SUBDIVISIONS = frozenset("vxyz")
_CONTROL = frozenset("0123456789w")
# Relator terms, affiliations and relationship phrases are not part of a heading. In a meeting's name, $e is.
_NOT_HEADING, _NOT_MEETING = _CONTROL | set("ieu"), _CONTROL | set("iju")
# Text between these is skipped in filing.
_NON_SORTING = re.compile("[\x88\x89\x98\x9c]")
_ABBREVIATED = re.compile(r"(\b[^\W\d]|\b(etc|Inc|Ltd|Co|Corp|Jr|Sr|Bros|Dept|cent|St|ca))\.$|\.\.$")
_OTHER_SCRIPT = re.compile(r"[^\W\x00-\u036f\u1e00-\u1eff]")
CAPTIONS = "class"  # the kind of heading that is a class's whole chain of captions


@dataclass(slots=True)
class Heading:
    parts: list[str]  # the main heading and each subdivision
    kind: str  # the last two digits of the tag

    @property
    def text(self) -> str:
        return "--".join(self.parts)


def clean(text: str) -> str:
    """Accents are composed, so that a heading is the same from MARC-8 and from UTF-8."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", _NON_SORTING.sub("", text))
    return " ".join(text.split())


def is_latin(text: str) -> bool:
    return text.isascii() or not _OTHER_SCRIPT.search(text)


def heading(field: Field, is_punctuated: bool = True) -> Heading:
    """Some agencies leave out the punctuation between subfields, and say so in the leader."""
    kind = field.tag[1:]
    skipped = _NOT_MEETING if kind == "11" else _NOT_HEADING
    parts: list[str] = []
    for code, value in field.subfields:
        if code in skipped or not (text := clean(value)):
            continue
        if not parts or code in _SUBDIVISIONS:
            parts.append(text)
        else:
            parts[-1] += f" {text}" if is_punctuated else _punctuated(kind, code, text)
    return Heading(parts, kind)


def _punctuated(kind: str, code: str, text: str) -> str:
    if code in "gq":
        return f" ({text})"
    if kind == "00" and code == "b":
        return f" {text}"
    return f". {text}" if code in "btpkl" else f", {text}"


def unterminated(text: str) -> str:
    """Without the punctuation that closes a field of a bibliographic record."""
    text = text.rstrip(" ,;:/=")
    return text[:-1] if text.endswith(".") and not _ABBREVIATED.search(text) else text


def note(field: Field) -> str:
    return clean(" ".join([value for code, value in field.subfields if code not in _CONTROL]))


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
