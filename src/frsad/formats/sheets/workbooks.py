"""The sheets of an xlsx file, with each cell as it is shown."""

import datetime
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import openpyxl
from openpyxl.utils.escape import unescape

from frsad.errors import InputError
from frsad.formats import limits
from frsad.formats.sheets.grids import Grid, SheetRow, trimmed
from frsad.runtime.monitor import Monitor

# openpyxl lets through whatever its zip and XML readers raise.
_FAULTS = (zipfile.BadZipFile, zlib.error, SyntaxError, KeyError, ValueError, TypeError, IndexError, OSError, EOFError)


def read(path: Path, name: str, monitor: Monitor) -> list[Grid]:
    try:
        with path.open("rb") as stream, warnings.catch_warnings(action="ignore"):
            has_formulas = _survey(stream, name)
            sheets = _sheets(stream, formulas=False)
            grids = [Grid(sheet.title * (len(sheets) > 1), list(_rows(sheet))) for sheet in sheets]
            if has_formulas:
                _check_formulas(stream, sheets, name, monitor)
    except _FAULTS as error:
        cause = f"is not a readable xlsx workbook ({str(error).strip(chr(34))})"
        raise InputError(name, cause, hint="open it, and save it again as .xlsx or CSV") from None
    filled = [grid for grid in grids if grid.rows]
    return [Grid("", filled[0].rows)] if len(filled) == 1 else filled


def _survey(stream: BinaryIO, name: str) -> bool:
    """Holds the archive to the limits, and tells whether a formula lacks its result."""
    with zipfile.ZipFile(stream) as archive:
        members = archive.infolist()
        packed, whole = (sum(getattr(member, size) for member in members) for size in ("compress_size", "file_size"))
        if whole > max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * packed):
            raise InputError(name, f"unpacks to over {limits.UNPACKED_RATIO} times its size, which is past the limit")
        found = False
        for member in (member for member in members if member.filename.endswith((".xml", ".rels"))):
            content = archive.read(member)
            if b"<!DOCTYPE" in content:
                raise InputError(name, f"{member.filename} in it has a DOCTYPE, which no workbook needs")
            found = found or bool(re.search(rb"</f>(<v ?/>|<v></v>)?</c>", content))
        return found


def _sheets(stream: BinaryIO, formulas: bool) -> list[Any]:
    sheets: list[Any] = openpyxl.load_workbook(stream, read_only=True, data_only=not formulas).worksheets
    for sheet in sheets:
        sheet.reset_dimensions()  # some programs state them wrongly
    return sheets


def _rows(sheet: Any) -> Iterator[SheetRow]:
    for number, cells in enumerate(sheet.iter_rows(), 1):
        if any(texts := [trimmed(_shown(cell)) for cell in cells]):
            doubtful = frozenset(column for column, cell in enumerate(cells) if _may_have_changed(cell))
            yield SheetRow(number, number, texts, doubtful)


def _may_have_changed(cell: Any) -> bool:
    """Typed as 1.10 or 1-2, it would have become a fraction or a date."""
    return isinstance(cell.value, datetime.date) or (isinstance(cell.value, float) and cell.number_format == "General")


def _shown(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str):
        return unescape(value or "").replace("\r\n", "\n")
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        if zeros := re.fullmatch(r"(0+)(?:\.(0+))?", cell.number_format or ""):
            return f"{value:0{len(zeros[0])}.{len(zeros[2] or '')}f}"
        return f"{value:.15g}"
    return str(value.isoformat() if hasattr(value, "isoformat") else value).removesuffix("T00:00:00")


def _check_formulas(stream: BinaryIO, sheets: list[Any], name: str, monitor: Monitor) -> None:
    """Looks for formulas that were saved without a result.

    A formula is never worked out here. A result that is empty text is stored as text.
    """
    for sheet, source in zip(sheets, _sheets(stream, formulas=True), strict=True):
        pairs = (pair for rows in zip(sheet.rows, source.rows, strict=True) for pair in zip(*rows, strict=False))
        empty = [raw for cell, raw in pairs if raw.data_type == "f" and cell.value is None and cell.data_type == "n"]
        if empty:
            monitor.warn(
                f"{name} (cell {empty[0].coordinate}): this formula and {len(empty) - 1:,} more have no saved result, "
                "and are read as empty; open and save the workbook to have them worked out"
            )
