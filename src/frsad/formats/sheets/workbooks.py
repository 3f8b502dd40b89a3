"""Reads the sheets of an xlsx file, with each cell as it is shown."""

import datetime
import re
import warnings
import zipfile
import zlib
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
from openpyxl.packaging.relationship import get_dependents, get_rels_path
from openpyxl.utils.escape import unescape

# The public reader fills each row up to its last formatted cell, and tells nothing of what is hidden or merged.
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.sheets.grids import MAX_COLUMNS, NO_RESULT, Grid, MergedCell, SheetRow, trim

# openpyxl lets through whatever its zip and XML readers raise.
_READ_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    SyntaxError,
    LookupError,
    ValueError,
    TypeError,
    AttributeError,
    OSError,
    EOFError,
    RuntimeError,
)


def read(path: Path, name: str) -> list[Grid]:
    try:
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            with zipfile.ZipFile(stream) as archive:
                check_archive(archive, name)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
            return [_SheetReader(book, sheet).read() for sheet in book.worksheets]
    except _READ_ERRORS as error:
        detail = str(error).strip('"')
        cause = f"is not a readable xlsx workbook ({detail})"
        raise InputError(name, cause, hint="open it, and save it again as .xlsx or CSV") from None


def check_archive(archive: zipfile.ZipFile, name: str) -> None:
    """Refuse a workbook that would unpack to a huge size, or whose XML could define entities."""
    members = archive.infolist()
    packed = sum(member.compress_size for member in members)
    unpacked = sum(member.file_size for member in members)
    if unpacked > max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * packed):
        raise InputError(name, f"unpacks to over {limits.UNPACKED_RATIO} times its size, which is past the limit")
    for member in members:
        is_read = member.filename.endswith((".xml", ".rels")) and not member.filename.startswith("META-INF/")
        if is_read and b"<!DOCTYPE" in archive.read(member):
            raise InputError(name, f"{member.filename} in it has a DOCTYPE, which no workbook needs")


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> Any:
        """Mark a formula that has no saved result. One whose result is empty text has the type of text."""
        cell = super().parse_cell(element)
        if cell["value"] is None and cell["data_type"] == "n" and element.find(FORMULA_TAG) is not None:
            cell["data_type"] = "f"
        return cell


class _CellStyle(NamedTuple):
    number_format: str
    is_struck: bool


class _SheetReader:
    def __init__(self, book: Any, sheet: Any) -> None:
        self._book = book
        self._sheet = sheet
        self._styles = {0: _CellStyle("General", is_struck=False)}

    def read(self) -> Grid:
        book = self._book
        sheet = self._sheet
        rows = []
        with sheet._get_source() as source:
            parser = _Parser(
                source,
                sheet._shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
            )
            for number, cells in parser.parse():
                attributes = parser.row_dimensions.pop(str(number), {})
                # A folded outline or a filter is a way of looking at rows, and takes none out of the vocabulary.
                is_in_outline = attributes.get("outlineLevel", "0") != "0"
                if row := self._read_row(number, cells, is_hidden=_is_hidden(attributes) and not is_in_outline):
                    rows.append(row)
        auto_filter = getattr(parser, "auto_filter", None)
        if (auto_filter and auto_filter.filterColumn) or _has_filtered_table(book, sheet):
            rows = [replace(row, is_hidden=False) for row in rows]
        return Grid(
            sheet.title,
            rows,
            is_hidden=sheet.sheet_state != "visible",
            hidden_columns=_hidden_columns(parser),
            merged_cells=_merged_cells(parser),
        )

    def _read_row(self, number: int, cells: list[dict[str, Any]], is_hidden: bool) -> SheetRow | None:
        texts = {}
        non_text = set()
        struck = set()
        errors = set()
        for cell in cells:
            index = cell["column"] - 1
            value = cell["value"]
            if cell["data_type"] in ("e", "f"):
                if value != "#N/A":  # a look-up that found nothing is only an empty cell
                    texts[index] = value or NO_RESULT
                    errors.add(index)
                continue
            if value is None:
                continue
            style = self._style(cell["style_id"] or 0)
            text = display_text(unescape(value) if isinstance(value, str) else value, style.number_format)
            if not text:
                continue
            texts[index] = text
            if may_have_changed(value, style.number_format):
                non_text.add(index)
            if style.is_struck:
                struck.add(index)
        if not texts:
            return None
        return SheetRow(
            number=number,
            line=number,
            cells=texts,
            non_text=frozenset(non_text),
            struck=frozenset(struck),
            is_hidden=is_hidden,
            errors=frozenset(errors),
        )

    def _style(self, style_id: int) -> _CellStyle:
        if style_id not in self._styles:
            cell = openpyxl.cell.read_only.ReadOnlyCell(self._sheet, 1, 1, None, style_id=style_id)
            self._styles[style_id] = _CellStyle(cell.number_format or "", is_struck=bool(cell.font.strike))
        return self._styles[style_id]


def _hidden_columns(parser: Any) -> frozenset[int]:
    hidden: set[int] = set()
    for attributes in parser.column_dimensions.values():
        if _is_hidden(attributes):
            hidden.update(range(int(attributes["min"]) - 1, min(int(attributes["max"]), MAX_COLUMNS)))
    return frozenset(hidden)


def _merged_cells(parser: Any) -> list[MergedCell]:
    if not parser.merged_cells:
        return []
    return [
        MergedCell(top=cell.min_row, left=cell.min_col - 1, bottom=cell.max_row, right=cell.max_col - 1)
        for cell in parser.merged_cells.mergeCell
    ]


def _has_filtered_table(book: Any, sheet: Any) -> bool:
    archive = book._archive
    links = get_rels_path(sheet._worksheet_path)  # type: ignore[no-untyped-call]
    if links not in archive.namelist():
        return False
    tables = (link.target for link in get_dependents(archive, links) if link.Type.endswith("/table"))
    return any(b"filterColumn" in archive.read(table) for table in tables)


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("hidden") in ("1", "true")


def may_have_changed(value: object, number_format: str = "General") -> bool:
    """Tell whether the program may have altered what was typed, as it does to 1.10, 1-2 and numbers of 16 digits."""
    if isinstance(value, int | float) and abs(value) >= 1e15:
        return True
    is_fraction = isinstance(value, float) and not value.is_integer() and number_format == "General"
    return is_fraction or isinstance(value, datetime.date)


def display_text(value: Any, number_format: str = "General") -> str:
    """Return a cell's value as text. Of number formats, only those made of zeros, such as 000.00, are applied."""
    if isinstance(value, str):
        return trim(value.replace("\r\n", "\n"))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if zeros := re.fullmatch(r"0+(?:\.(0+))?", number_format):
            decimals = len(zeros[1] or "")
            return f"{value:0{len(number_format)}.{decimals}f}"
        return f"{value:.15g}"
    if hasattr(value, "isoformat"):
        value = value.isoformat()
    return str(value).removesuffix("T00:00:00")
