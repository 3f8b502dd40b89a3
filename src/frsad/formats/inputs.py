"""Tells RDF, MARC and spreadsheets apart, and hands each file of a run to its reader."""

import os
import re
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path, PurePath
from typing import TYPE_CHECKING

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
    from frsad.formats.sheets.reading import SheetRun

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


def read_all(files: Sequence[Input], scratch: Path, options: ReadOptions, monitor: Monitor) -> list[list[Document]]:
    """Each file's documents: one, unless it is an archive.

    MARC records link to those of other files, so no MARC document is finished before all have been read.
    """
    run = _Dispatcher(scratch, options, monitor, is_alone=len(files) == 1)
    documents = [[one() if callable(one) else one for one in found] for found in [run.read(file) for file in files]]
    run.finish()
    return documents


class _Dispatcher:
    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor, is_alone: bool) -> None:
        self._scratch, self._options, self._monitor, self._is_alone = scratch, options, monitor, is_alone

    @cached_property
    def _minter(self) -> "Minter":
        from frsad.formats.recorder import Minter

        return Minter(self._options, self._monitor)

    @cached_property
    def _marc(self) -> "MarcRun":
        from frsad.formats.marc.reading import MarcRun

        return MarcRun(self._scratch, self._options, self._monitor, self._minter)

    @cached_property
    def _sheets(self) -> "SheetRun":
        from frsad.formats.sheets.reading import SheetRun

        return SheetRun(self._scratch, self._options, self._monitor, self._minter, self._is_alone)

    def finish(self) -> None:
        if "_sheets" in vars(self):
            self._sheets.finish()

    def read(self, file: Input) -> list[Document | Callable[[], Document]]:
        if callable(file):
            return [file(self._scratch)]
        file = os.fspath(file)
        name = "<stdin>" if file == "-" else file
        self._monitor.step(f"Reading {name}")
        found = members(file, name, self._scratch, self._monitor)
        self._is_alone &= len(found) == 1
        return [self._read(file, member) for member in found]

    def _read(self, file: str, member: Member) -> Document | Callable[[], Document]:
        """A file's content outweighs its extension."""
        path, name, extension = member.path, member.name, PurePath(member.inner_name.lower()).suffix
        with path.open("rb") as stream:
            start = stream.read(1 << 16)
        if _LEADER.match(start) or (extension in (".mrc", ".marc") and b"\x1e" in start):
            return self._marc.read(path, name, "iso2709")
        if start.startswith(b"\xd0\xcf\x11\xe0"):
            return self._sheets.read(path, name, "xls")
        if start.startswith(b"PK") and (b"opendocument.spreadsheet" in start[:100] or extension == ".ods"):
            return self._sheets.read(path, name, "ods")
        opening = opening_of(start, name)
        if (root := _ROOT.match(opening)) and (root[1] in _MARC_ROOTS or (root[1] != "RDF" and "leader>" in opening)):
            return self._marc.read(path, name, "xml")
        if form := next((form for form, pattern in _TRANSCRIPTIONS.items() if pattern.match(opening)), None):
            return self._marc.read(path, name, form)
        if foreign := next(
            (title for title, pattern in _FOREIGN.items() if pattern.match(root[1] if root else opening)), None
        ):
            raise InputError(name, f"is {foreign}, which is not read", hint="convert it to MARC 21 or RDF first")
        if start.startswith(b"PK\x03\x04") and (extension in (".xlsx", ".xlsm") or re.search(rb"xl/|_Types\]", start)):
            return self._sheets.read(path, name, "xlsx")
        is_named_rdf = syntaxes.by_extension(member.inner_name) is not None
        if not is_named_rdf and not root and self._is_delimited(opening, extension):
            return self._sheets.read(path, name, "delimited")
        return reader.read(file, self._scratch, self._options, self._monitor, content=member)

    def _is_delimited(self, opening: str, extension: str) -> bool:
        from frsad.formats.sheets.delimited import separator_of

        if self._options.sheets.columns or separator_of(opening):
            return extension in (".csv", ".tsv", ".tab") or not syntaxes.looks_like_rdf(opening)
        return extension in (".csv", ".tsv", ".tab") and not syntaxes.looks_like_rdf(opening)
