"""CSV and TSV as people save them."""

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
from frsad.formats.sheets.grids import Grid, SheetRow, trimmed
from frsad.runtime.job import ReadOptions

# Annif's vocabulary file has no header: an IRI in brackets, a label, and perhaps a notation.
_ANNIF = re.compile(r"\ufeff?\s*<\w+:[^\s<>]+> *\t[^<\t\n]*(\t[^\t\n]*)?\t*$", re.MULTILINE)
_NAMED = re.compile(r"\"?sep=([^\"\n])\"?\s*\n", re.IGNORECASE)


def separator_of(opening: str) -> str | None:
    """The one under which a row reads best as a header. Excel may name it in the first line."""
    if named := _NAMED.match(opening):
        return named[1]
    if _ANNIF.match(opening):
        return "\t"
    scores = {separator: max(map(_score, first_rows(opening, separator)), default=0) for separator in ",;\t|"}
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def _score(row: SheetRow) -> int:
    return header_score([*map(column, row.cells.values()), *paired_levels(row.cells).values()])


def _most_regular(opening: str) -> str:
    """Without known headings, the separator is the one that divides most rows."""
    return max("\t;,|", key=lambda mark: (sum(max(row.cells) > 0 for row in first_rows(opening, mark)), mark == "\t"))


def first_rows(opening: str, separator: str) -> list[SheetRow]:
    rows: list[SheetRow] = []
    with suppress(csv.Error):
        rows.extend(islice(_rows(opening.splitlines(keepends=True), separator, strict=False), SEARCHED_ROWS))
    return rows


def read(path: Path, name: str, scratch: Path, options: ReadOptions) -> tuple[Grid, Path]:
    """Also returns the file as UTF-8."""
    text = plain_text(path, name, scratch, options.encoding)
    with text.open(encoding="utf-8", newline="\n") as stream:
        opening = stream.read(1 << 16)
    if _ANNIF.match(opening):  # in which a quotation mark is part of the label
        lines = enumerate(text.read_text(encoding="utf-8").split("\n"), 1)
        rows = (_row(number, number, line.split("\t")) for number, line in lines)
        return Grid("", [row for row in rows if row.cells]), text
    is_told = options.sheets.columns and not _NAMED.match(opening)
    return grid_of(text, name, _most_regular(opening) if is_told else separator_of(opening) or ","), text


def grid_of(text: Path, name: str, separator: str) -> Grid:
    with text.open(encoding="utf-8", newline="\n") as stream:
        names_separator = bool(_NAMED.match(stream.read(100)))
        stream.seek(0)
        limit = csv.field_size_limit(limits.TERM_BYTES)
        try:
            rows = list(_rows(stream, separator, strict=True))
        except csv.Error as error:
            cause, line = str(error.args[0]), error.args[1]
            hint = 'inside a quoted cell, write " as ""'
            if "field limit" in cause:
                cause, hint = f"this row {long_terms.TOO_LONG}", "is a quotation mark in it never closed?"
            elif "end of data" in cause:
                cause, hint = "a quotation mark in this row is never closed", "close it, or " + hint
            raise InputError(name, cause, line=line, hint=hint) from None
        finally:
            csv.field_size_limit(limit)
    return Grid("", rows[names_separator:])


def _rows(lines: Iterable[str], separator: str, strict: bool) -> Iterator[SheetRow]:
    reader = csv.reader(_without_padding(lines, separator), delimiter=separator, skipinitialspace=True, strict=strict)
    line = 1
    try:
        for number, cells in enumerate(reader, 1):
            if (row := _row(number, line, cells)).cells:
                yield row
            line = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(str(error), line) from None


def _row(number: int, line: int, cells: list[str]) -> SheetRow:
    return SheetRow(number, line, {index: text for index, cell in enumerate(cells) if cell and (text := trimmed(cell))})


def _without_padding(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Spaces after a closing quotation mark, which the csv module would take for a fault."""
    padded = re.compile(f'(?<!")((?:"")*") +(?={re.escape(separator)}|$)')
    return (padded.sub(r"\1", line) if '" ' in line else line for line in lines)
