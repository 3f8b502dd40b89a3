"""Copies a sheet with some cells changed or added. All else stays, a workbook's styles, charts and formulas too."""

import io
import re
import zipfile
from collections.abc import Mapping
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
    """Rows are numbered as the reader does."""
    mark = re.escape(separator)
    cell = re.compile(rf'\ufeff? *"(?:[^"]|"")*+"[^{mark}\r\n]*|[^{mark}\r\n]*')
    pieces, place, number = list[str](), 0, 0
    while place < len(text):
        number, row = number + 1, []
        while match := cell.match(text, place):
            row.append(match[0])
            place = match.end() + 1
            if text[match.end() : place] != separator:
                break
        ending = "\r\n" if text[place - 1 : place + 1] == "\r\n" else text[place - 1 : place]
        place += len(ending) == 2
        for index, value in cells.get(number, {}).items():
            row += [""] * (index + 1 - len(row))
            needs_quotes = row[index].endswith('"') or re.search(f'[{mark}"\r\n]', value)
            value = '"' + escape_formula(value).replace('"', '""') + '"' if needs_quotes else escape_formula(value)
            row[index] = "\ufeff" * row[index].startswith("\ufeff") + value
        pieces += separator.join(row), ending
    return "".join(pieces)


def workbook(path: Path, name: str, sheets: Mapping[str, Cells], stream: BinaryIO) -> None:
    with path.open("rb") as source:
        book = openpyxl.load_workbook(source, read_only=True)
        members = {book[title]._worksheet_path: cells for title, cells in sheets.items()}  # type: ignore[attr-defined]
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(content := io.BytesIO(), "w") as new:
        for member in old.infolist():
            data = old.read(member)
            if cells := members.get(member.filename):
                data = _sheet(data.decode(), name, cells).encode()
            new.writestr(member, data)
    stream.write(content.getvalue())


def _sheet(xml: str, name: str, cells: Cells) -> str:
    def row(match: re.Match[str]) -> str:
        opening, prefix, number, body = match.groups()
        if not (changes := pending.pop(int(number), None)):
            return match[0]
        found: dict[int, str] = {}
        for cell in _CELL.finditer(body):
            address = re.search(r"""\sr=["']([A-Z]+)""", cell[1])
            found[column_at(address[1]) or 0 if address else max(found, default=-1) + 1] = cell[0]
        for index, value in changes.items():
            if f"<{prefix}f" in (old := found.get(index, "")):
                continue  # a formula stays
            style = "".join(re.findall(r"""\ss=["']\d+["']""", old.partition(">")[0]))
            string = f'<{prefix}is><{prefix}t xml:space="preserve">{_in_xml(value)}</{prefix}t></{prefix}is>'
            found[index] = f'<{prefix}c r="{letters(index)}{number}"{style} t="inlineStr">{string}</{prefix}c>'
        rest = _CELL.sub("", body)
        return re.sub(r'\sspans="[^"]*"', "", opening) + "".join(found[index] for index in sorted(found)) + rest

    def dimension(match: re.Match[str]) -> str:
        last = max(column_at(match[3]) or 0, *(index for changes in cells.values() for index in changes))
        return f"{match[1]}{match[2] or 'A1:'}{letters(last)}"

    pending = dict(cells)
    xml = _ROW.sub(row, xml)
    if pending:
        raise InputError(name, "has rows without numbers", hint="open it, and save it again as .xlsx or CSV")
    return re.sub(r'(dimension ref=")([A-Z]+\d+:)?([A-Z]+)', dimension, xml, count=1)


def _in_xml(text: str) -> str:
    return re.sub("[\0-\x08\x0b-\x1f]|_(?=x[0-9A-Fa-f]{4}_)", lambda match: f"_x{ord(match[0]):04X}_", escape(text))
