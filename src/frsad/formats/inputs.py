"""Tells RDF, MARC and spreadsheets apart, and hands each file of a run to its reader."""

import os
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, Literal

from frsad.errors import InputError
from frsad.formats import reader, syntaxes
from frsad.formats.decoding import opening_of
from frsad.formats.unpacking import Member, members
from frsad.rdf.documents import Document, Input
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor

if TYPE_CHECKING:
    from frsad.formats.marc.reading import Form, MarcRun
    from frsad.formats.recorder import Minter
    from frsad.formats.sheets.reading import SheetFile, SheetForm

_LEADER = re.compile(rb"(\xef\xbb\xbf)?\s*\d{5}[a-z ]{2}.{5}\d{5}", re.DOTALL)
_ROOT = re.compile(
    r"\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*(?:\[.*?\])?\s*>\s*)*+<(?:[\w.-]+:)?([\w.-]+)[\s/>]", re.DOTALL
)
_TRANSCRIPTIONS: "dict[Form, re.Pattern[str]]" = {
    "mnemonics": re.compile(r"\s*=(LDR|00[01])\s", re.IGNORECASE),
    "json": re.compile(
        r'(?!.*"@context")[\s\[]*\{(\s*"[^"]*"\s*:\s*"[^"]*"\s*,)*\s*"(leader"\s*:\s*"|fields"\s*:\s*\[)', re.DOTALL
    ),
}
# By the root element, or else by how the file opens.
_FOREIGN = {
    "Aleph sequential MARC": re.compile(r"\s*\d{9} \w{3}.. [A-Z] "),
    "MARC as lines of text": re.compile(r"\s*(LEADER|LDR) +\d{5}[a-z]{2}"),
    "PICA": re.compile(r"\s*\d{3}[A-Z@](/\d+)? [$\x1fƒ]"),
    "MAB": re.compile(r"### \d{5}.M2\.0|datei$"),
    "MODS": re.compile(r"mods(Collection)?$"),
    "MADS as XML": re.compile(r"mads(Collection)?$"),
    "Zthes": re.compile(r"Zthes$"),
}
_MARC_ROOTS = ("collection", "record", "OAI-PMH", "searchRetrieveResponse")


def read_all(
    files: Sequence[Input], scratch: Path, options: ReadOptions, monitor: Monitor, others: Sequence[Document] = ()
) -> list[list[Document]]:
    """Each file's documents: one, unless it is an archive. ``others`` are the rest of the run's input.

    MARC records link to those of other files, so no MARC document is finished before all have been read. Sheets come
    last, since their rows may be about the terms of any other file.
    """
    run = _Dispatcher(scratch, options, monitor)
    begun = [run.read(file) for file in files]
    read = [[one() if callable(one) else one for one in found] for found in begun]
    documents = [one for found in read for one in found if isinstance(one, Document)]
    sheets = run.read_sheets([*others, *documents])
    return [[one if isinstance(one, Document) else sheets[one] for one in found] for found in read]


class _Dispatcher:
    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor) -> None:
        self._scratch, self._options, self._monitor = scratch, options, monitor
        self._sheets: list[SheetFile] = []

    @cached_property
    def _minter(self) -> "Minter":
        from frsad.formats.recorder import Minter

        return Minter(self._options, self._monitor)

    @cached_property
    def _marc(self) -> "MarcRun":
        from frsad.formats.marc.reading import MarcRun

        return MarcRun(self._scratch, self._options, self._monitor, self._minter)

    def read_sheets(self, others: Sequence[Document]) -> "dict[SheetFile, Document]":
        if not self._sheets:
            return {}
        from frsad.formats.sheets.reading import SheetRun

        return SheetRun(self._scratch, self._options, self._monitor, self._minter).read(self._sheets, others)

    def read(self, file: Input) -> "list[Document | Callable[[], Document] | SheetFile]":
        if callable(file):
            return [file(self._scratch)]
        file = os.fspath(file)
        name = "<stdin>" if file == "-" else file
        self._monitor.step(f"Reading {name}")
        return [self._read(file, member) for member in members(file, name, self._scratch, self._monitor)]

    def _read(self, file: str, member: Member) -> "Document | Callable[[], Document] | SheetFile":
        match form := form_of(member, has_columns=bool(self._options.sheets.columns)):
            case "iso2709" | "xml" | "mnemonics" | "json":
                return self._marc.read(member.path, member.name, form)
            case "rdf":
                return reader.read(file, self._scratch, self._options, self._monitor, content=member)
        from frsad.formats.sheets.reading import SheetFile

        self._sheets.append(SheetFile(member.path, member.name, form))
        return self._sheets[-1]


def form_of(member: Member, has_columns: bool) -> "Form | SheetForm | Literal['rdf']":
    """A file's content outweighs its extension. ``has_columns`` says that the user has named those of a sheet."""
    name, extension = member.name, PurePath(member.inner_name.lower()).suffix
    with member.path.open("rb") as stream:
        start = stream.read(1 << 16)
    if _LEADER.match(start) or (extension in (".mrc", ".marc") and b"\x1e" in start):
        return "iso2709"
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return "xls"
    if start.startswith(b"PK") and (b"opendocument.spreadsheet" in start[:100] or extension == ".ods"):
        return "ods"
    opening = opening_of(start, name)
    if (root := _ROOT.match(opening)) and (root[1] in _MARC_ROOTS or (root[1] != "RDF" and "leader>" in opening)):
        return "xml"
    if form := next((form for form, pattern in _TRANSCRIPTIONS.items() if pattern.match(opening)), None):
        return form
    if foreign := next((title for title, sign in _FOREIGN.items() if sign.match(root[1] if root else opening)), None):
        raise InputError(name, f"is {foreign}, which is not read", hint="convert it to MARC 21 or RDF first")
    if start.startswith(b"PK\x03\x04") and (extension in (".xlsx", ".xlsm") or re.search(rb"xl/|_Types\]", start)):
        return "xlsx"
    if root or syntaxes.by_extension(member.inner_name):
        return "rdf"
    from frsad.formats.sheets.delimited import separator_of

    # A sheet's name, or columns that are known, will do. It takes both to outweigh an opening that looks like RDF.
    signs = extension in (".csv", ".tsv", ".tab"), has_columns or bool(separator_of(opening))
    return "delimited" if all(signs) or (any(signs) and not syntaxes.looks_like_rdf(opening)) else "rdf"
