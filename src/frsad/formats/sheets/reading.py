"""Reads spreadsheets into documents whose statements point at their cells.

A file goes through these steps: its sheets become grids of text, each grid becomes a table with a header and known
columns, the rows become entries, each entry gets an IRI, and the cells become statements.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from frsad.formats.recorder import Minter
from frsad.formats.sheets import checks, delimited, notations, supplements
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.identities import assign_iris
from frsad.formats.sheets.loading import TableLoader
from frsad.formats.sheets.other_files import OtherFiles
from frsad.formats.sheets.recording import CellRecorder
from frsad.formats.sheets.rows import read_entries
from frsad.formats.sheets.statements import Converter
from frsad.formats.sheets.tables import Table
from frsad.formats.sheets.totals import without_totals
from frsad.rdf.documents import Document
from frsad.rdf.terms import Term
from frsad.runtime import guard
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor

SheetForm = Literal["delimited", "xlsx", "xls", "ods"]


@dataclass(eq=False)
class SheetFile:
    path: Path
    name: str
    form: SheetForm
    text: Path | None = None  # a delimited file as UTF-8
    tables: list[Table] = field(default_factory=list)
    entries: list[SheetEntry] = field(default_factory=list)

    @property
    def terms(self) -> list[SheetEntry]:
        """Return the entries without the USE references."""
        return [entry for entry in self.entries if not entry.is_use_reference]


class SheetRun:
    """Reads the spreadsheets of a run, in the light of its other files."""

    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor, minter: Minter) -> None:
        self._scratch = scratch
        self._options = options
        self._monitor = monitor
        self._minter = minter
        self._loader = TableLoader(scratch, options, monitor)
        self._other_files = OtherFiles()
        self._minted: dict[Term, SheetEntry] = {}  # the IRIs that were made from the keys of earlier files

    def read(self, files: Sequence[SheetFile], others: Sequence[Document]) -> dict[SheetFile, Document]:
        for document in others:
            self._other_files.read(document)
        for file in files:
            self._load(file)
        ordered = sorted(files, key=_vocabularies_first)
        for file in ordered:
            self._identify(file)
            if len(files) > 1:
                supplements.register_terms(file.terms, self._other_files)
        documents = {}
        for file in ordered:
            documents[file] = self._convert(file, is_only_file=len(files) + len(others) == 1)
            if file is not ordered[-1]:
                self._other_files.read(documents[file])
        self._loader.warn_of_unused_options()
        return documents

    def _load(self, file: SheetFile) -> None:
        """Fill in the file's tables and entries."""
        self._monitor.step(f"Reading {file.name}")
        if file.form == "delimited":
            grid, file.text = delimited.read(file.path, file.name, self._scratch, self._options)
            grids = [grid]
        else:
            grids = self._loader.read_workbook(file.path, file.name, file.form)
        file.tables = self._loader.make_tables(file.name, grids, self._other_files.prefixes)
        for table in file.tables:
            entries = without_totals(table, read_entries(table))
            terms = [entry for entry in entries if not entry.is_use_reference]
            if self._options.sheets.notation_hierarchy:
                notations.nest_by_notation(table, terms)
            else:
                notations.suggest_nesting(table, terms)
            file.entries += entries
            if table.has_failed_formulas and not self._options.repair:
                guard.mark_damaged(file.name)

    def _identify(self, file: SheetFile) -> None:
        """Give the file's terms their IRIs, and check that no earlier file uses one of its IDs for another term."""
        terms = file.terms
        for table in file.tables:
            own_terms = [entry for entry in terms if entry.table is table]
            supplements.adopt_known_terms(table, own_terms, self._other_files, self._options.namespace or "")
        assign_iris(terms, self._minter, self._options.sheets.same_label)
        minted = [entry for entry in terms if entry.key and not entry.has_iri_as_key]
        clashes = []
        for entry in minted:
            if entry.node in self._minted and supplements.has_other_label(entry, entry.node, self._other_files):
                clashes.append(checks.LabelClash(earlier=self._minted[entry.node], later=entry))
        checks.report_clashes(clashes)
        self._minted.update((entry.node, entry) for entry in minted)

    def _convert(self, file: SheetFile, is_only_file: bool) -> Document:
        recorder = CellRecorder(self._scratch)
        converter = Converter(
            file.tables, file.entries, recorder=recorder, minter=self._minter, other_files=self._other_files
        )
        converter.convert()
        checks.report_clashes(converter.clashes)
        checks.report_missing_labels(file.terms, converter.labelled, is_only_file)
        prefixes = self._minter.prefixes | file.tables[0].prefixes
        return recorder.document(file.name, prefixes, recorder.rows.describe, file.text)


def _vocabularies_first(file: SheetFile) -> tuple[bool, bool, int]:
    """Sort a vocabulary before the sheets that only add to it."""
    has_structure = any(table.has_hierarchy or table.scheme for table in file.tables)
    has_keys = any(entry.key for entry in file.entries)
    return not has_structure, not has_keys, -len(file.entries)
