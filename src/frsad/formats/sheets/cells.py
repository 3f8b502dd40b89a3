"""Between a cell's text and its values, in both directions, so that a sheet reads back as it was written.

A value that the reader would trim, split or take for an IRI is written as an apostrophe and a Turtle string.
"""

import re
from collections.abc import Iterator, Mapping

from frsad.formats.sheets import dates
from frsad.formats.sheets.columns import (
    DEPRECATED,
    LISTS,
    MAPPINGS,
    NAMESPACES,
    NOTATION,
    TEXTS,
    TYPE,
    Column,
    expanded,
)
from frsad.formats.sheets.grids import trimmed
from frsad.rdf.terms import XSD, Literal, Term, bare, is_literal, quoted

_VERBATIM = re.compile(r"""'("(?:[^"\\\n]|\\[tbnrf"\\]|\\u[0-9A-Fa-f]{4})*")""")
_FORMULA = re.compile(r"[=+\-@＝＋－＠]")
_BLANK = re.compile(r"_:[A-Za-z0-9_]+")
# Control characters, what a workbook takes for an escape, and what the CSV reader takes for padding.
_FRAGILE = re.compile('[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]|(?<=x[0-9A-Fa-f]{4})_|(?<=") ')
_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-ÞА-Я/0]{3,12}[!?]|#NV|#N/D|#{4,}|Err:5\d\d")
NO_TYPE = "-"  # in a column of rdf:type, where an empty cell is a row that somebody has added
_BETWEEN_NAMES = re.compile(r"[\n|;]")
BOOLEAN = f"<{XSD}boolean>"
LOGICAL_VALUES = ("true", "false", "1", "0")
IN_A_LANGUAGE = TEXTS - {NOTATION}


def is_nothing(text: str) -> bool:
    """What people and databases write for an empty cell."""
    return text in ("-", "--", "–", "—", "NULL", "null", "\\N", "N/A", "n/a", "#N/A", "NaN")


def is_error(text: str) -> bool:
    """What a spreadsheet program shows for a formula that failed, in any of its languages."""
    return bool(_ERROR.fullmatch(text)) and text != "#N/A"


def pieces(cell: str, column: Column, namespaces: Mapping[str, str]) -> Iterator[tuple[str, bool]]:
    """Each value's text, and whether it is a string for certain."""
    for line in cell.split("\n") if _is_list(cell, column, namespaces) else [cell]:
        if verbatim := _VERBATIM.fullmatch(line := trimmed(line)):
            yield Literal.of(verbatim[1]).text, True
            continue
        for text in filter(None, map(trimmed, _split(line, column, namespaces))):
            yield text[1:] if text[0] == "'" and _FORMULA.match(text, 1) else text, False


def _is_list(cell: str, column: Column, namespaces: Mapping[str, str]) -> bool:
    if column.option("separator") or column.predicate in LISTS:
        return True
    if column.is_text:
        return False
    return column.is_link or all(resource(word, namespaces) for word in _words(cell))


def _split(line: str, column: Column, namespaces: Mapping[str, str]) -> list[str]:
    if separator := column.option("separator"):
        return line.split(separator)
    if column.predicate in LISTS and column.is_text:
        return _BETWEEN_NAMES.split(line)
    if _is_list(line, column, namespaces):
        return _words(line) if all(resource(word, namespaces) for word in _words(line)) else line.split("|")
    return [line]


def _words(text: str) -> list[str]:
    """A comma or semicolon after an IRI is no part of it."""
    if "<" in text:
        return re.sub(r"(?<=>)[,;|]", " ", text).split()
    return re.split(r"[,;]?\s[\s|,;]*|\||[,;](?=[A-Za-z][\w-]*:)", text.rstrip(",; "))


def resource(text: str, namespaces: Mapping[str, str]) -> Term | None:
    return text if _BLANK.fullmatch(text) else expanded(text, namespaces)


def escape_formula(text: str) -> str:
    """For CSV, in which a spreadsheet program would take it for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def spelled(value: Term, column: Column, guards_formulas: bool) -> str:
    if not is_literal(value):
        return (
            bare(value)
            if resource(bare(value), NAMESPACES) == value and _words(bare(value)) == [bare(value)]
            else value
        )
    text = Literal.of(value).text
    cell = escape_formula(text) if guards_formulas else text
    is_mistaken = not column.is_text and (
        column.is_link or column.predicate in (DEPRECATED, *MAPPINGS) or resource(text, NAMESPACES)
    )
    is_mistaken = is_mistaken or is_error(text) or (column.predicate, text) == (TYPE, NO_TYPE)
    is_put_right = (column.datatype == BOOLEAN and text not in LOGICAL_VALUES) or (
        dates.has_dates(column) and dates.readings(text, column)
    )
    if (
        is_mistaken
        or is_put_right
        or _FRAGILE.search(text)
        or list(pieces(cell, column, NAMESPACES)) != [(text, False)]
    ):
        return "'" + _FRAGILE.sub(lambda match: f"\\u{ord(match[0]):04X}", quoted(text))
    return cell
