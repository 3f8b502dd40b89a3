"""Puts values into a cell and takes them out again, and notices what a spreadsheet program has done to one."""

import json
import re
from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from frsad.editing.worksheets.fields import Aspect, Holds
from frsad.formats.sheets.cells import unescape_formula
from frsad.formats.sheets.grids import trim
from frsad.rdf.folding import fold
from frsad.rdf.terms import composed

_BETWEEN_NOTES = re.compile(r"^ *-{3,}$", re.MULTILINE)
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]")
_WORKBOOK_ESCAPE = re.compile(r"(?<=_x[0-9A-Fa-f]{4})_")
_NUMBER = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([Ee][+-]?\d{1,3})?")
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}( .*)?|\d+:\d\d(:\d\d)?( [AP]M)?|\d+[-. ]+[^\W\d]{3,}|[^\W\d]{3,}[-. ]+\d+"
)
_BOOLEANS = ("true", "false", "wahr", "falsch", "vrai", "faux", "verdadero", "falso", "vero", "waar", "onwaar")


class CellValue(NamedTuple):
    text: str
    is_exact: bool = False  # an apostrophe says that it is meant just so


def comparable(text: str) -> str:
    """Return the text without what a spreadsheet program may add or drop, such as spaces at the end of a line."""
    if text.isprintable():
        return composed(text).strip()
    lines = re.split(r"\r\n?|\n", composed(text))
    return trim("\n".join(_CONTROL.sub(" ", line).rstrip() for line in lines))


def joined(texts: Iterable[str], aspect: Aspect, *, is_workbook: bool) -> str:
    """Return the cell for these values: one to a line, or for notes with a line of dashes between them."""
    pieces = []
    for text in texts:
        if values_in(text, aspect) != [CellValue(text)] or _WORKBOOK_ESCAPE.search(text):
            text = "'" + _WORKBOOK_ESCAPE.sub(r"\\u005F", json.dumps(text, ensure_ascii=False))
        pieces.append(text)
    cell = ("\n---\n" if aspect.holds is Holds.NOTES else "\n").join(pieces)
    return "'" + cell if not is_workbook and is_convertible(cell) else cell


def values_in(cell: str, aspect: Aspect) -> list[CellValue]:
    cell = comparable(cell)
    if cell[:1] == "'" and is_convertible(cell[1:]):
        return [CellValue(cell[1:], is_exact=True)]
    cell = unescape_formula(cell)
    pieces = _BETWEEN_NOTES.split(cell) if aspect.holds is Holds.NOTES else cell.split("\n")
    return [_value(text) for text in map(trim, pieces) if text]


def _value(text: str) -> CellValue:
    if text.startswith("'\""):
        with suppress(ValueError):
            if exact := comparable(json.loads(text[1:]).encode(errors="replace").decode()):
                return CellValue(exact, is_exact=True)
    return CellValue(text)


def is_convertible(text: str) -> bool:
    """Tell whether a spreadsheet program may take the text for a number, a date, a time or a truth value."""
    if not re.fullmatch(r"[\w .,:/%()$€£+-]{1,40}", text):
        return False
    if not re.search(r"\d", text):
        return text.lower() in _BOOLEANS
    words = re.findall(r"[^\W\d]+", text)
    signs = ("E", "T", "AM", "PM") if not text[0].isalpha() else ()
    return all(word.upper() in signs or fold(word) in _months() for word in words)


@cache
def _months() -> frozenset[str]:
    from babel.dates import get_month_names

    locales = ("en", "de", "fr", "es", "it", "nl", "pt")
    names = (get_month_names(width, locale=locale).values() for locale in locales for width in ("wide", "abbreviated"))
    return frozenset(fold(name).strip(". ") for found in names for name in found) | {"mrz"}


def is_converted(old: str, new: str) -> bool:
    """Tell whether the new text is what a spreadsheet program would make of the old, as 1.1 is of 01.10."""
    if not is_convertible(old) or not is_convertible(new):
        return False
    if _NUMBER.fullmatch(old) and _NUMBER.fullmatch(new):
        before, after = (Decimal(text.replace(",", ".")) for text in (old, new))
        if "E" in new.upper() or len(old) > 15:  # it has been rounded
            return abs(before - after) <= abs(before) / 100
        return after in (before, before * 1000) and (after == before or bool(re.search(r"[.,]\d{3}$", old)))
    if _DATE.fullmatch(new):
        return re.sub(r"\d", "0", old) != re.sub(r"\d", "0", new)
    return old.lower() == new.lower()


def has_lost_letters(old: str, new: str, encoding: str | None) -> bool:
    """Tell whether the new text is the old one after it was saved or opened in an encoding that lacks its letters."""
    if old.isascii():
        return False
    if new == comparable(old.encode().decode("cp1252", "replace")) or "\ufffd" in new:
        return True
    if len(old) != len(new):
        return False
    differences = [(before, after) for before, after in zip(old, new, strict=True) if before != after]
    if any(before.isascii() for before, _ in differences):
        return False
    if encoding and not any(before.encode(encoding, "ignore") for before, _ in differences):
        return True
    return any(after == "?" for _, after in differences)
