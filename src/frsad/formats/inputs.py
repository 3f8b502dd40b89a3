"""Tells RDF, MARC and spreadsheets apart, and hands each file of a run to its reader."""

import os
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Literal, TypeAlias

from frsad.errors import InputError
from frsad.formats import reader, syntaxes
from frsad.formats.decoding import opening_of
from frsad.formats.unpacking import Member, members
from frsad.rdf.documents import Document, Input, KeptFile
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor

if TYPE_CHECKING:
    from frsad.formats.marc.reading import Form, MarcRun
    from frsad.formats.recorder import Minter
    from frsad.formats.sheets.reading import SheetFile, SheetForm

_LEADER = re.compile(rb"(\xef\xbb\xbf)?\s*\d{5}[a-z ]{2}.{5}\d{5}", re.DOTALL)
_ROOT_ELEMENT = re.compile(
    r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>\s*)*+<(?:[\w.-]+:)?([\w.-]+)[\s/>]", re.DOTALL
)
_TRANSCRIPTIONS: "dict[Form, re.Pattern[str]]" = {
    "mnemonics": re.compile(r"\s*=(LDR|00[01])\s", re.IGNORECASE),
    "json": re.compile(
        r'(?!.*"@context")[\s\[]*\{(\s*"[^"]*"\s*:\s*"[^"]*"\s*,)*\s*"(leader"\s*:\s*"|fields"\s*:\s*\[)', re.DOTALL
    ),
}
# Each pattern is matched against the name of an XML file's root element, or against the start of any other file.
_UNSUPPORTED = {
    "Aleph sequential MARC": re.compile(r"\s*\d{9} \w{3}.. [A-Z] "),
    "MARC as lines of text": re.compile(r"\s*(LEADER|LDR) +\d{5}[a-z]{2}"),
    "PICA": re.compile(r"\s*\d{3}[A-Z@](/\d+)? [$\x1fƒ]"),
    "MAB": re.compile(r"### \d{5}.M2\.0|datei$"),
    "MODS": re.compile(r"mods(Collection)?$"),
    "MADS as XML": re.compile(r"mads(Collection)?$"),
    "Zthes": re.compile(r"Zthes$"),
}
_MARC_ROOTS = ("collection", "record", "OAI-PMH", "searchRetrieveResponse")

# RDF is a document at once. MARC gives a function that finishes the document, and a sheet waits to be read.
_Started: TypeAlias = "Document | Callable[[], Document] | SheetFile"


def read_all(
    files: Sequence[Input | KeptFile],
    scratch: Path,
    options: ReadOptions,
    monitor: Monitor,
    others: Sequence[Document] = (),
) -> list[list[Document]]:
    """Return each file's documents: one, unless it is an archive. ``others`` are the rest of the run's input.

    MARC records link to those of other files, so no MARC document is finished before all have been read. Sheets come
    last, since their rows may be about the terms of any other file.
    """
    dispatcher = _Dispatcher(scratch, options, monitor)
    started = [dispatcher.read(file) for file in files]
    dispatcher.prepare_for_sheets()
    by_file = [_finish_marc(items) for items in started]
    documents = [item for items in by_file for item in items if isinstance(item, Document)]
    sheets = dispatcher.read_sheets([*others, *documents])
    return [_finish_sheets(items, sheets) for items in by_file]


def _finish_marc(items: list[_Started]) -> "list[Document | SheetFile]":
    return [item() if callable(item) else item for item in items]


def _finish_sheets(items: "list[Document | SheetFile]", sheets: "dict[SheetFile, Document]") -> list[Document]:
    return [item if isinstance(item, Document) else sheets[item] for item in items]


class _Dispatcher:
    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor) -> None:
        self._scratch = scratch
        self._options = options
        self._monitor = monitor
        self._sheets: list[SheetFile] = []

    @cached_property
    def _minter(self) -> "Minter":
        from frsad.formats.recorder import Minter

        return Minter(self._options, self._monitor)

    @cached_property
    def _marc(self) -> "MarcRun":
        from frsad.formats.marc.reading import MarcRun

        return MarcRun(self._scratch, self._options, self._monitor, self._minter)

    def prepare_for_sheets(self) -> None:
        """Have MARC records turned into statements in any case, since a sheet's rows may be about them."""
        if self._sheets and self._options.only_records:
            self._marc.describes = True

    def read_sheets(self, others: Sequence[Document]) -> "dict[SheetFile, Document]":
        if not self._sheets:
            return {}
        from frsad.formats.sheets.reading import SheetRun

        return SheetRun(self._scratch, self._options, self._monitor, self._minter).read(self._sheets, others)

    def read(self, file: Input | KeptFile) -> list[_Started]:
        if isinstance(file, KeptFile):
            return [self._marc.add_stored(file)]
        if callable(file):
            return [file(self._scratch)]
        file = os.fspath(file)
        name = "<stdin>" if file == "-" else file
        self._monitor.step(f"Reading {name}")
        return [self._read_member(file, member) for member in members(file, name, self._scratch, self._monitor)]

    def _read_member(self, file: str, member: Member) -> _Started:
        form = form_of(member, has_columns=bool(self._options.sheets.columns))
        match form:
            case "iso2709" | "xml" | "mnemonics" | "json":
                return self._marc.add(member.path, member.name, form)
            case "rdf":
                return reader.read(file, self._scratch, self._options, self._monitor, content=member)
        from frsad.formats.sheets.reading import SheetFile

        self._sheets.append(SheetFile(member.path, member.name, form))
        return self._sheets[-1]


def form_of(member: Member, has_columns: bool) -> "Form | SheetForm | Literal['rdf']":
    """Return what kind of data a file holds. Its content outweighs its extension.

    ``has_columns`` says that the user has named the columns of a sheet.
    """
    extension = PurePath(member.inner_name.lower()).suffix
    with member.path.open("rb") as stream:
        start = stream.read(1 << 16)
    if _LEADER.match(start) or (extension in (".mrc", ".marc") and b"\x1e" in start):
        return "iso2709"
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if start.startswith(b"PK") and (b"opendocument.spreadsheet" in start[:100] or extension == ".ods"):
        return "ods"

    opening = opening_of(start, member.name)
    root_match = _ROOT_ELEMENT.match(opening)
    root = root_match[1] if root_match else None
    if marc_form := _marc_text_form(opening, root):
        return marc_form
    for title, pattern in _UNSUPPORTED.items():
        if pattern.match(root or opening):
            raise InputError(member.name, f"is {title}, which is not read", hint="convert it to MARC 21 or RDF first")
    if start.startswith(b"PK\x03\x04") and (extension in (".xlsx", ".xlsm") or re.search(rb"xl/|_Types\]", start)):
        return "xlsx"
    if root or syntaxes.by_extension(member.inner_name) or syntaxes.is_sssom(opening):
        return "rdf"
    return "delimited" if _is_delimited(opening, extension, has_columns) else "rdf"


def _marc_text_form(opening: str, root: str | None) -> "Form | None":
    if root and (root in _MARC_ROOTS or (root != "RDF" and "leader>" in opening)):
        return "xml"
    for form, pattern in _TRANSCRIPTIONS.items():
        if pattern.match(opening):
            return form
    return None


def _is_delimited(opening: str, extension: str, has_columns: bool) -> bool:
    from frsad.formats.sheets.delimited import separator_of

    has_sheet_extension = extension in (".csv", ".tsv", ".tab")
    has_known_columns = has_columns or bool(separator_of(opening))
    if syntaxes.looks_like_rdf(opening):
        return has_sheet_extension and has_known_columns
    return has_sheet_extension or has_known_columns
