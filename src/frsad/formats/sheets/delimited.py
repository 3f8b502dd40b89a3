"""Reads CSV and TSV as people save them."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from frsad.errors import InputError
from frsad.formats import limits, long_terms
from frsad.formats.decoding import plain_text
from frsad.formats.sheets.columns import SEARCHED_ROWS, column, header_score, paired_levels
from frsad.formats.sheets.grids import Grid, SheetRow, trim
from frsad.runtime.job import ReadOptions

# Annif's vocabulary file has no header: an IRI in brackets, a label, and perhaps a notation.
_ANNIF_LINE = re.compile(r"\ufeff?\s*<\w+:[^\s<>]+> *\t[^<\t\n]*(\t[^\t\n]*)?\t*$", re.MULTILINE)
# Excel may name the separator in the first line.
_SEPARATOR_LINE = re.compile(r"\"?sep=([^\"\n])\"?\s*\n", re.IGNORECASE)


def read(path: Path, name: str, scratch: Path, options: ReadOptions) -> tuple[Grid, Path]:
    """Return the file's rows, and the path of its text in UTF-8."""
    text = plain_text(path, name, scratch, options.encoding)
    with text.open(encoding="utf-8", newline="\n") as stream:
        opening = stream.read(1 << 16)
    if _ANNIF_LINE.match(opening):
        return _read_annif(text), text
    if options.sheets.columns and not _SEPARATOR_LINE.match(opening):
        separator = _most_frequent_separator(opening)
    else:
        separator = separator_of(opening) or ","
    return grid_of(text, name, separator), text


def _read_annif(text: Path) -> Grid:
    """Split at every tab, since in Annif's format a quotation mark is part of the label."""
    lines = text.read_text(encoding="utf-8").split("\n")
    rows = (_make_row(line.split("\t"), number=number, line=number) for number, line in enumerate(lines, 1))
    return Grid("", [row for row in rows if row.cells])


def separator_of(opening: str) -> str | None:
    """Return the separator that the file declares, or else the one under which a row reads best as a header."""
    if declared := _SEPARATOR_LINE.match(opening):
        return declared[1]
    if _ANNIF_LINE.match(opening):
        return "\t"
    scores = {separator: _best_header_score(first_rows(opening, separator)) for separator in ",;\t|"}
    best = max(scores, key=lambda separator: scores[separator])
    return best if scores[best] else None


def _best_header_score(rows: Iterable[SheetRow]) -> int:
    best = 0
    for row in rows:
        meanings = [*map(column, row.cells.values()), *paired_levels(row.cells).values()]
        best = max(best, header_score(meanings))
    return best


def _most_frequent_separator(opening: str) -> str:
    """Return the separator that divides most rows, for a file whose headings may be unknown. A tab wins a tie."""

    def divided_rows(separator: str) -> int:
        return sum(max(row.cells) > 0 for row in first_rows(opening, separator))

    return max("\t;,|", key=divided_rows)


def first_rows(opening: str, separator: str) -> list[SheetRow]:
    """Return the rows that may hold the header, as far as they can be read."""
    rows: list[SheetRow] = []
    with suppress(csv.Error):
        rows.extend(islice(_parse_rows(opening.splitlines(keepends=True), separator, strict=False), SEARCHED_ROWS))
    return rows


def grid_of(text: Path, name: str, separator: str) -> Grid:
    with text.open(encoding="utf-8", newline="") as stream:  # Excel for Mac ends a row with CR, and a line with LF
        declares_separator = _SEPARATOR_LINE.match(stream.read(100))
        stream.seek(0)
        previous_limit = csv.field_size_limit(limits.TERM_BYTES)
        try:
            rows = list(_parse_rows(stream, separator, strict=True))
        except csv.Error as error:
            raise _input_error(error, name) from None
        finally:
            csv.field_size_limit(previous_limit)
    return Grid("", rows[1:] if declares_separator else rows)


def _input_error(error: csv.Error, name: str) -> InputError:
    cause, line = error.args
    hint = 'inside a quoted cell, write " as ""'
    if "field limit" in cause:
        cause = f"this row {long_terms.TOO_LONG}"
        hint = "is a quotation mark in it never closed?"
    elif "end of data" in cause:
        cause = "a quotation mark in this row is never closed"
        hint = f"close it, or {hint}"
    return InputError(name, cause, line=line, hint=hint)


def _parse_rows(lines: Iterable[str], separator: str, strict: bool) -> Iterator[SheetRow]:
    """Yield the rows that are not empty. A ``csv.Error`` gets the row's first line as a second argument."""
    reader = csv.reader(_strip_padding(lines, separator), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for number, cells in enumerate(reader, 1):
            row = _make_row(cells, number, line)
            if row.cells:
                yield row
            line = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(str(error), line) from None


def _make_row(cells: list[str], number: int, line: int) -> SheetRow:
    texts = {}
    for index, cell in enumerate(cells):
        if cell and (text := trim(cell)):
            texts[index] = text
    return SheetRow(number, line, texts)


def _strip_padding(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Drop spaces after a closing quotation mark, which the csv module would take for a fault."""
    padded = re.compile(f'(?<!")((?:"")*") +(?={re.escape(separator)}|$)')
    return (padded.sub(r"\1", line) if '" ' in line else line for line in lines)
