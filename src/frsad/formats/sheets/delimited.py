"""CSV and TSV as people save them."""

import csv
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.decoding import plain_text
from frsad.formats.sheets.columns import SEARCHED_ROWS, column, header_score
from frsad.formats.sheets.grids import Grid, SheetRow, trimmed
from frsad.messages import clip
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor

# What text in a Mac, DOS, Cyrillic or Asian code page looks like when it is read as Windows-1252.
_NOT_WESTERN = re.compile(r"[a-z][ŽŠŒŸƒ†‡ˆ‰‹‚¤¥¦]|[‚ƒ„†‡ˆ‰‹¤¥¦³¹][a-z]|[^\x00-\x7f\xa0]{4}")
_NAMED = re.compile(r"\"?sep=([^\"\n])\"?\s*\n", re.IGNORECASE)


def separator_of(opening: str) -> str | None:
    """The one under which a row reads best as a header. Excel may name it in the first line."""
    if named := _NAMED.match(opening):
        return named[1]
    scores = {
        separator: max(
            (header_score(map(column, row.cells.values())) for row in first_rows(opening, separator)), default=0
        )
        for separator in ",;\t|"
    }
    best = max(scores, key=scores.__getitem__)
    return best if scores[best] else None


def _most_regular(opening: str) -> str:
    """Without known headings, the separator is the one that divides most rows."""
    return max("\t;,|", key=lambda mark: (sum(max(row.cells) > 0 for row in first_rows(opening, mark)), mark == "\t"))


def first_rows(opening: str, separator: str) -> list[SheetRow]:
    rows: list[SheetRow] = []
    with suppress(csv.Error):
        rows.extend(islice(_rows(opening.splitlines(keepends=True), separator, strict=False), SEARCHED_ROWS))
    return rows


def read(path: Path, name: str, scratch: Path, options: ReadOptions, monitor: Monitor) -> tuple[Grid, Path]:
    """Also returns the file as UTF-8."""
    text = decoded(path, name, scratch, options.encoding, monitor)
    with text.open(encoding="utf-8", newline="\n") as stream:
        opening = stream.read(1 << 16)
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
            if "end of data" in cause:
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
            if filled := {index: text for index, cell in enumerate(cells) if cell and (text := trimmed(cell))}:
                yield SheetRow(number, line, filled)
            line = reader.line_num + 1
    except csv.Error as error:
        raise csv.Error(str(error), line) from None


def _without_padding(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Spaces after a closing quotation mark, which the csv module would take for a fault."""
    padded = re.compile(f'(?<!")((?:"")*") +(?={re.escape(separator)}|$)')
    return (padded.sub(r"\1", line) if '" ' in line else line for line in lines)


def decoded(path: Path, name: str, scratch: Path, encoding: str | None, monitor: Monitor) -> Path:
    """Excel on Windows saves CSV in the local code page, and does not say which."""
    try:
        return plain_text(path, name, scratch, encoding)
    except InputError as error:
        try:
            text = path.read_bytes().decode("cp1252")
        except UnicodeDecodeError:
            raise error from None
        sample = re.search(r"[^\n,;\t]*[^\x00-\x7f][^\r\n,;\t]*", text)
        # A file that is partly UTF-8 would be garbled too.
        if encoding or not sample or _NOT_WESTERN.search(text) or re.search("[ÂÃ][^\x00-\x7f]", text):
            raise
        monitor.warn(
            f"{name}: is not UTF-8, so it is read as Windows-1252; "
            f"if “{clip(sample[0], 40)}” is wrong, name the encoding with --encoding"
        )
        return plain_text(path, name, scratch, "cp1252")
