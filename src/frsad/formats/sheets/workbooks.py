"""The sheets of an xlsx file, with each cell as it is shown."""

import datetime
import re
import warnings
import zipfile
import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.escape import unescape

# The public reader fills each row up to its last formatted cell, and tells nothing of what is hidden or merged.
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.sheets.grids import NO_RESULT, Grid, SheetRow, Span, trimmed

# openpyxl lets through whatever its zip and XML readers raise.
_FAULTS = (zipfile.BadZipFile, zlib.error, SyntaxError, LookupError, ValueError, TypeError, AttributeError, OSError)


def read(path: Path, name: str) -> list[Grid]:
    try:
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            with zipfile.ZipFile(stream) as archive:
                check_archive(archive, name)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            return [_grid(book, sheet) for sheet in book.worksheets]
    except (*_FAULTS, EOFError, RuntimeError) as error:
        cause = f"is not a readable xlsx workbook ({str(error).strip(chr(34))})"
        raise InputError(name, cause, hint="open it, and save it again as .xlsx or CSV") from None


def check_archive(archive: zipfile.ZipFile, name: str) -> None:
    members = archive.infolist()
    packed, whole = (sum(getattr(member, size) for member in members) for size in ("compress_size", "file_size"))
    if whole > max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * packed):
        raise InputError(name, f"unpacks to over {limits.UNPACKED_RATIO} times its size, which is past the limit")
    for member in members:
        is_read = member.filename.endswith((".xml", ".rels")) and not member.filename.startswith("META-INF/")
        if is_read and b"<!DOCTYPE" in archive.read(member):
            raise InputError(name, f"{member.filename} in it has a DOCTYPE, which no workbook needs")


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        """A formula is never worked out here. A result that is empty text is stored as text."""
        cell = super().parse_cell(element)
        if cell["value"] is None and cell["data_type"] == "n" and element.find(FORMULA_TAG) is not None:
            cell["data_type"] = "f"
        return cell


def _grid(book: Any, sheet: Any) -> Grid:
    @cache
    def style(number: int) -> tuple[str, bool]:
        cell = openpyxl.cell.read_only.ReadOnlyCell(sheet, 1, 1, None, style_id=number)
        return (cell.number_format or "", bool(cell.font.strike)) if number else ("General", False)

    rows = []
    with sheet._get_source() as source:
        parser = _Parser(source, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        for number, cells in parser.parse():
            texts, doubtful, struck, errors = {}, set(), set(), set()
            for cell in cells:
                index, value = cell["column"] - 1, cell["value"]
                if cell["data_type"] in ("e", "f"):
                    if value != "#N/A":  # a look-up that found nothing
                        texts[index] = value or NO_RESULT
                        errors.add(index)
                elif value is not None:
                    number_format, is_struck = style(cell["style_id"] or 0)
                    if text := shown(unescape(value) if isinstance(value, str) else value, number_format):
                        texts[index] = text
                        doubtful.update([index] * may_have_changed(value, number_format))
                        struck.update([index] * is_struck)
            about = parser.row_dimensions.pop(str(number), {})
            is_folded = about.get("outlineLevel", "0") != "0"
            if texts:
                row = SheetRow(number, number, texts, frozenset(doubtful), frozenset(struck), errors=frozenset(errors))
                rows.append(replace(row, is_hidden=True) if _is_hidden(about) and not is_folded else row)
    # A filter or a folded outline is a way of looking at the rows, and does not take any out of the vocabulary.
    own_filter = getattr(parser, "auto_filter", None)
    if (own_filter and own_filter.filterColumn) or _has_filtered_table(book, sheet):
        rows = [replace(row, is_hidden=False) for row in rows]
    hidden = (given for given in parser.column_dimensions.values() if _is_hidden(given))
    columns = frozenset(n for given in hidden for n in range(int(given["min"]) - 1, min(int(given["max"]), 1 << 14)))
    merged = parser.merged_cells.mergeCell if parser.merged_cells else ()
    spans = [Span(cell.min_row, cell.min_col - 1, cell.max_row, cell.max_col - 1) for cell in merged]
    return Grid(sheet.title, rows, sheet.sheet_state != "visible", columns, spans)


def _has_filtered_table(book: Any, sheet: Any) -> bool:
    archive, links = book._archive, get_rels_path(sheet._worksheet_path)  # type: ignore[no-untyped-call]
    if links not in archive.namelist():
        return False
    tables = (link.target for link in get_dependents(archive, links) if link.Type.endswith("/table"))
    return any(b"filterColumn" in archive.read(table) for table in tables)


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def may_have_changed(value: object, number_format: str = "General") -> bool:
    """Typed as 1.10, 1-2 or with 16 digits, it would have become a fraction, a date or a rounded number."""
    if isinstance(value, int | float) and abs(value) >= 1e15:
        return True
    is_fraction = isinstance(value, float) and not value.is_integer() and number_format == "General"
    return is_fraction or isinstance(value, datetime.date)


def shown(value: Any, number_format: str = "General") -> str:
    if isinstance(value, str):
        return trimmed(value.replace("\r\n", "\n"))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if zeros := re.fullmatch(r"(0+)(?:\.(0+))?", number_format):
            return f"{value:0{len(zeros[0])}.{len(zeros[2] or '')}f}"
        return f"{value:.15g}"
    return str(value.isoformat() if hasattr(value, "isoformat") else value).removesuffix("T00:00:00")
