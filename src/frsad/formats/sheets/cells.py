"""Converts between a cell's text and its values, in both directions, so that a sheet reads back as it was written.

A value that the reader would trim, split or take for an IRI is written verbatim: as an apostrophe and a Turtle string.
"""

import re
from collections.abc import Iterator, Mapping

from frsad.formats.sheets import dates
from frsad.formats.sheets.columns import Column
from frsad.formats.sheets.grids import trim
from frsad.formats.sheets.properties import DEPRECATED, LABEL_LISTS, MAPPINGS, NAMESPACES, TYPE, expand_iri
from frsad.rdf.terms import XSD, Literal, Term, bare, is_literal, quoted

NO_TYPE = "-"  # in a column of rdf:type, where an empty cell marks a row that somebody has added
BOOLEAN = f"<{XSD}boolean>"
XSD_BOOLEAN_FORMS = ("true", "false", "1", "0")

_VERBATIM = re.compile(r"""'("(?:[^"\\\n]|\\[tbnrf"\\]|\\u[0-9A-Fa-f]{4})*")""")
_FORMULA_START = re.compile(r"[=+\-@＝＋－＠]")
_BLANK_NODE = re.compile(r"_:[A-Za-z0-9_]+")
# Control characters, what a workbook takes for an escape, and what the CSV reader takes for padding.
_NEEDS_ESCAPE = re.compile('[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufffe\uffff]|(?<=x[0-9A-Fa-f]{4})_|(?<=") ')
_FORMULA_ERROR = re.compile(r"#[¡¿]?[A-ZÀ-ÞА-Я/0]{3,12}[!?]|#NV|#N/D|#{4,}|Err:5\d\d")
_LABEL_SEPARATOR = re.compile(r"[\n|;]")


def is_placeholder(text: str) -> bool:
    """Tell whether the text is what people and databases write for an empty cell."""
    return text in ("-", "--", "–", "—", "NULL", "null", "\\N", "N/A", "n/a", "#N/A", "NaN")


def is_formula_error(text: str) -> bool:
    """Tell whether the text is what a spreadsheet program shows for a failed formula, in any of its languages."""
    return bool(_FORMULA_ERROR.fullmatch(text))


def parse_resource(text: str, namespaces: Mapping[str, str]) -> Term | None:
    """Return the IRI or blank node that the text spells, if any."""
    if _BLANK_NODE.fullmatch(text):
        return text
    return expand_iri(text, namespaces)


def split(cell: str, column: Column, namespaces: Mapping[str, str]) -> Iterator[tuple[str, bool]]:
    """Yield the text of each value in a cell, and whether it was written verbatim."""
    lines = cell.split("\n") if _is_list(cell, column, namespaces) else [cell]
    for line in map(trim, lines):
        if verbatim := _VERBATIM.fullmatch(line):
            yield Literal.of(verbatim[1]).text, True
            continue
        for text in map(trim, _split_line(line, column, namespaces)):
            if not text:
                continue
            if text[0] == "'" and _FORMULA_START.match(text, 1):  # undoes escape_formula
                text = text[1:]
            yield text, False


def _is_list(cell: str, column: Column, namespaces: Mapping[str, str]) -> bool:
    if column.option("separator") or column.predicate in LABEL_LISTS:
        return True
    if column.is_text:
        return False
    return column.is_link or _are_resources(_words(cell), namespaces)


def _split_line(line: str, column: Column, namespaces: Mapping[str, str]) -> list[str]:
    if separator := column.option("separator"):
        return line.split(separator)
    if column.predicate in LABEL_LISTS and column.is_text:
        return _LABEL_SEPARATOR.split(line)
    if not _is_list(line, column, namespaces):
        return [line]
    words = _words(line)
    if _are_resources(words, namespaces):
        return words
    return line.split("|")


def _are_resources(words: list[str], namespaces: Mapping[str, str]) -> bool:
    return all(parse_resource(word, namespaces) for word in words)


def _words(text: str) -> list[str]:
    """Split what may be a list of IRIs. A comma or semicolon after an IRI is not part of it."""
    if "<" in text:
        return re.sub(r"(?<=>)[,;|]", " ", text).split()
    return re.split(r"[,;]?\s[\s|,;]*|\||[,;](?=[A-Za-z][\w-]*:)", text.rstrip(",; "))


def unescape_formula(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA_START.match(text, 1) else text


def escape_formula(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet program would run as a formula when it opens a CSV file."""
    return "'" + text if _FORMULA_START.match(text) else text


def serialize(value: Term, column: Column, escape_formulas: bool) -> str:
    """Return text that reads back as this value in this column."""
    if not is_literal(value):
        unbracketed = bare(value)
        reads_back = parse_resource(unbracketed, NAMESPACES) == value and _words(unbracketed) == [unbracketed]
        return unbracketed if reads_back else value
    text = Literal.of(value).text
    cell = escape_formula(text) if escape_formulas else text
    if _would_be_misread(text, column) or list(split(cell, column, NAMESPACES)) != [(text, False)]:
        return "'" + _NEEDS_ESCAPE.sub(lambda match: f"\\u{ord(match[0]):04X}", quoted(text))
    return cell


def _would_be_misread(text: str, column: Column) -> bool:
    """Tell whether the reader would take the text for something else, or correct it."""
    if not column.is_text:
        expects_other_values = column.is_link or column.predicate == DEPRECATED or column.predicate in MAPPINGS
        if expects_other_values or parse_resource(text, NAMESPACES):
            return True
    if is_formula_error(text) or (column.predicate == TYPE and text == NO_TYPE):
        return True
    if column.datatype == BOOLEAN and text not in XSD_BOOLEAN_FORMS:
        return True
    if dates.has_dates(column) and dates.readings(text, column):
        return True
    return bool(_NEEDS_ESCAPE.search(text))
