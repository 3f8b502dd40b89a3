"""Copies a sheet with some cells changed or added. All else stays, a workbook's styles, charts and formulas too."""

import io
import re
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import BinaryIO, TypeAlias
from xml.sax.saxutils import escape

import openpyxl

from frsad.errors import InputError
from frsad.formats.sheets.cells import escape_formula
from frsad.formats.sheets.grids import column_at, letters

Cells: TypeAlias = Mapping[int, Mapping[int, str]]  # by the row's number, then by the column's index

_ROW = re.compile(r"""(<(\w+:|)row\b[^>]*?\sr=["'](\d+)["'][^>]*(?<!/)>)(.*?)(?=</\2row>)""", re.DOTALL)
_CELL = re.compile(r"<(?:\w+:)?c\b([^>]*?)(?:/>|>.*?</(?:\w+:)?c>)", re.DOTALL)


def delimited(text: str, separator: str, cells: Cells) -> str:
    """Return CSV or TSV with these cells set. Rows are numbered as the reader numbers them."""
    lines = []
    for number, (row, line_end) in enumerate(_raw_rows(text, separator), 1):
        for index, value in cells.get(number, {}).items():
            row += [""] * (index + 1 - len(row))
            row[index] = _delimited_cell(value, old=row[index], separator=separator)
        lines.append(separator.join(row) + line_end)
    return "".join(lines)


def _raw_rows(text: str, separator: str) -> Iterator[tuple[list[str], str]]:
    """Yield the cells of each row as they are written, quotation marks and all, and the row's line end."""
    unquoted = rf"[^{re.escape(separator)}\r\n]*"
    cell = re.compile(rf'\ufeff? *"(?:[^"]|"")*+"{unquoted}|{unquoted}')
    position = 0
    while position < len(text):
        row = []
        while match := cell.match(text, position):
            row.append(match[0])
            position = match.end()
            if not text.startswith(separator, position):
                break
            position += 1
        line_end = "\r\n" if text.startswith("\r\n", position) else text[position : position + 1]
        position += len(line_end)
        yield row, line_end


def _delimited_cell(value: str, old: str, separator: str) -> str:
    """Write a value in place of an old cell, keeping its quotation marks and any byte-order mark."""
    cell = escape_formula(value)
    if old.endswith('"') or re.search(f'[{re.escape(separator)}"\r\n]', value):
        cell = '"' + cell.replace('"', '""') + '"'
    if old.startswith("\ufeff"):
        cell = "\ufeff" + cell
    return cell


def workbook(path: Path, name: str, sheets: Mapping[str, Cells], stream: BinaryIO) -> None:
    """Write a copy of an xlsx file with these cells set, in the sheets with these titles."""
    with path.open("rb") as source:
        book = openpyxl.load_workbook(source, read_only=True)
        members = {book[title]._worksheet_path: cells for title, cells in sheets.items()}  # type: ignore[attr-defined]
    content = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content, "w") as new:
        for member in old.infolist():
            data = old.read(member)
            if cells := members.get(member.filename):
                data = _rewrite_sheet(data.decode(), name, cells).encode()
            new.writestr(member, data)
    stream.write(content.getvalue())


def _rewrite_sheet(xml: str, name: str, cells: Cells) -> str:
    pending = dict(cells)

    def rewrite_row(match: re.Match[str]) -> str:
        changes = pending.pop(int(match[3]), None)
        return _rewrite_row(match, changes) if changes else match[0]

    def widen_dimension(match: re.Match[str]) -> str:
        attribute, first_cell, last_letters = match.groups()
        changed_columns = [index for changes in cells.values() for index in changes]
        last = max([column_at(last_letters) or 0, *changed_columns])
        return f"{attribute}{first_cell or 'A1:'}{letters(last)}"

    xml = _ROW.sub(rewrite_row, xml)
    if pending:
        raise InputError(name, "has rows without numbers", hint="open it, and save it again as .xlsx or CSV")
    return re.sub(r'(dimension ref=")([A-Z]+\d+:)?([A-Z]+)', widen_dimension, xml, count=1)


def _rewrite_row(row: re.Match[str], changes: Mapping[int, str]) -> str:
    start_tag, prefix, number, body = row.groups()
    elements = _cell_elements(body)
    for index, value in changes.items():
        old = elements.get(index, "")
        if f"<{prefix}f" in old:
            continue  # a formula stays
        style = "".join(re.findall(r"""\ss=["']\d+["']""", old.partition(">")[0]))
        string = f'<{prefix}is><{prefix}t xml:space="preserve">{_escape_text(value)}</{prefix}t></{prefix}is>'
        elements[index] = f'<{prefix}c r="{letters(index)}{number}"{style} t="inlineStr">{string}</{prefix}c>'
    start_tag = re.sub(r'\sspans="[^"]*"', "", start_tag)  # the row may now reach further
    other_content = _CELL.sub("", body)
    return start_tag + "".join(elements[index] for index in sorted(elements)) + other_content


def _cell_elements(row_body: str) -> dict[int, str]:
    """Map each column to the XML of its cell. A cell without an address follows the one before."""
    elements: dict[int, str] = {}
    for cell in _CELL.finditer(row_body):
        if address := re.search(r"""\sr=["']([A-Z]+)""", cell[1]):
            index = column_at(address[1]) or 0
        else:
            index = max(elements, default=-1) + 1
        elements[index] = cell[0]
    return elements


def _escape_text(text: str) -> str:
    """Escape text for XML. A workbook writes a control character as _xHHHH_, so text of that form is escaped too."""
    return re.sub("[\0-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)", lambda match: f"_x{ord(match[0]):04X}_", escape(text))
