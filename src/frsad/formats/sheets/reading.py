"""Reads a spreadsheet into a document whose statements point at their cells."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

from frsad.errors import InputError
from frsad.formats.recorder import Minter, Recorder
from frsad.formats.sheets import cells, delimited, headings, layout, supplements, vocexcel
from frsad.formats.sheets.columns import TYPE, Use
from frsad.formats.sheets.entries import SheetEntry, entries_of
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.identities import give_iris
from frsad.formats.sheets.neighbours import Neighbours
from frsad.formats.sheets.notations import nest_by_notation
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
    text: Path | None = None  # of a delimited file, as UTF-8
    tables: list[Table] = field(default_factory=list)
    entries: list[SheetEntry] = field(default_factory=list)

    @property
    def terms(self) -> list[SheetEntry]:
        return [entry for entry in self.entries if not entry.is_reference]


class SheetRun:
    """Reads the spreadsheets of a run, in the light of its other files."""

    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor, minter: Minter) -> None:
        self._scratch, self._options, self._monitor, self._minter = scratch, options, monitor, minter
        self._choices = options.sheets
        self._neighbours = Neighbours()
        self._unused = dict.fromkeys(f"--column {key}" for key in self._choices.columns)
        self._unused |= dict.fromkeys(f"--sheet {title}" for title in self._choices.names)
        self._unused |= dict.fromkeys(f"--sheet-language {title}" for title in self._choices.languages)

    def read(self, files: Sequence[SheetFile], others: Sequence[Document]) -> dict[SheetFile, Document]:
        for document in others:
            self._neighbours.read(document)
        for file in files:
            self._lay_out(file)
        ordered = sorted(files, key=_rank)
        minted: dict[Term, SheetEntry] = {}
        for file in ordered:
            self._identify(file, minted)
            if len(files) > 1:
                supplements.make_known(file.terms, self._neighbours)
        documents = {}
        for file in ordered:
            documents[file] = self._convert(file, is_alone=len(files) + len(others) == 1)
            if file is not ordered[-1]:
                self._neighbours.read(documents[file])
        for option in self._unused:
            self._monitor.warn(f"{option} names nothing in the sheets that were read")
        return documents

    def _lay_out(self, file: SheetFile) -> None:
        self._monitor.step(f"Reading {file.name}")
        grids, file.text = self._grids(file.path, file.name, file.form)
        file.tables = self._tables(file.name, grids)
        for table in file.tables:
            entries = without_totals(table, entries_of(table))
            nest_by_notation(table, [e for e in entries if not e.is_reference], self._choices.notation_hierarchy)
            file.entries += entries
            if table.has_errors and not self._options.repair:
                guard.mark_damaged(file.name)

    def _identify(self, file: SheetFile, minted: dict[Term, SheetEntry]) -> None:
        """``minted`` has the IRIs that were made from the identifiers of earlier files."""
        for table in file.tables:
            own = [entry for entry in file.terms if entry.table is table]
            supplements.adopt_known_terms(table, own, self._neighbours, self._options.namespace or "")
        give_iris(file.terms, self._minter, self._choices.same_label)
        keyed = [entry for entry in file.terms if entry.key and not cells.resource(entry.key, entry.table.namespaces)]
        self._check_clashes(
            [
                (minted[entry.node], entry)
                for entry in keyed
                if entry.node in minted and supplements.other_label(entry, entry.node, self._neighbours)
            ]
        )
        minted.update((entry.node, entry) for entry in keyed)

    def _convert(self, file: SheetFile, is_alone: bool) -> Document:
        out, places = Recorder(self._scratch, "sheet-"), list[tuple[Grid, SheetRow]]()

        def describe(place: int, column: int) -> tuple[int, str]:
            grid, row = places[place]
            return row.line, grid.cell(row, column)

        def at(table: Table, row: SheetRow, column: int) -> None:
            if not places or places[-1][1] is not row:
                places.append((table.grid, row))
            out.at(len(places) - 1, column)

        converter = Converter(file.tables, file.entries, out, at, self._minter, self._neighbours)
        converter.convert()
        self._check_clashes(converter.clashes)
        _check_labels(file, [entry for entry in file.terms if entry.node not in converter.named], is_alone)
        return out.document(file.name, self._minter.prefixes | file.tables[0].prefixes, describe, file.text)

    def _grids(self, path: Path, name: str, form: SheetForm) -> tuple[list[Grid], Path | None]:
        if form == "delimited":
            grid, text = delimited.read(path, name, self._scratch, self._options)
            return [grid], text
        if form == "xlsx":
            from frsad.formats.sheets.workbooks import read

            grids = read(path, name)
        else:
            from frsad.formats.sheets import other_workbooks

            grids = other_workbooks.read(path, name, form, self._scratch, self._monitor)
        grids = [grid for grid in grids if grid.rows]
        for grid in grids:
            grid.is_alone = len(grids) == 1
            if self._choices.read_hidden:
                grid.is_hidden, grid.hidden_columns = False, frozenset()
                grid.rows = [replace(row, is_hidden=False, struck=frozenset()) for row in grid.rows]
        return vocexcel.adapted(grids, name, self._monitor, self._choices.columns), None

    def _chosen(self, name: str, grids: list[Grid]) -> list[Grid]:
        wanted = {title.casefold(): title for title in self._choices.names}
        if not wanted or not any(grid.title for grid in grids):
            if hidden := [f"“{grid.title}”" for grid in grids if grid.is_hidden]:
                self._monitor.note(f"{name}: hidden sheets are left out, unless --sheet names them: {_some(hidden)}")
            return [grid for grid in grids if not grid.is_hidden]
        if not (chosen := [grid for grid in grids if grid.title.casefold() in wanted]):
            hint = f"it has {_some([grid.title for grid in grids])}"
            raise InputError(name, f"has no sheet “{self._choices.names[0]}” with anything in it", hint=hint)
        for grid in chosen:
            self._unused.pop(f"--sheet {wanted[grid.title.casefold()]}", None)
        return chosen

    def _tables(self, name: str, grids: list[Grid]) -> list[Table]:
        """A prefix holds for the whole workbook."""
        shared = {prefix: iri for grid in grids for prefix, iri in layout.prefixes_in(grid).items()}
        chosen, tables = self._chosen(name, grids), []
        for grid in chosen:
            own = layout.prefixes_in(grid)
            table = Table(
                name, grid, self._monitor, shared | own, self._language(grid, chosen), self._neighbours.prefixes
            )
            for key in layout.lay_out(table, self._choices):
                self._unused.pop(f"--column {key}", None)
            if table.columns or table.scheme or any(found.weight for *_, found in table.about_scheme):
                tables.append(table)
            elif len(chosen) > 1 and not own:
                self._monitor.warn(f"{name}: the sheet “{grid.title}” has no header that is known, and is left out")
            if hidden := [
                f"{kind}{'s' * (len(some) > 1)} {_some(some)}" for kind, some in table.hidden.items() if some
            ]:
                table.note(
                    f"what is hidden or struck through is left out, unless you use --read-hidden: {'; '.join(hidden)}"
                )
        has_keys = any(found.use is not Use.IGNORED for table in tables for found in table.columns.values())
        if not has_keys and not any(table.scheme and table.about_scheme for table in tables):
            raise layout.no_header(name, chosen, self._choices)
        return tables

    def _language(self, grid: Grid, chosen: Sequence[Grid]) -> str:
        """Of several sheets, each may be named for its language."""
        for title, tag in self._choices.languages.items():
            if title.casefold() == grid.title.casefold():
                self._unused.pop(f"--sheet-language {title}", None)
                return tag
        named = [found for other in chosen if len(chosen) > 1 and (found := headings.language(other.title))]
        own = headings.language(grid.title) if len(named) > 1 else ""
        return own or self._options.language or "en" * (grid.template is not None)

    def _check_clashes(self, clashes: Sequence[tuple[SheetEntry, SheetEntry]]) -> None:
        """Rows that have one IRI are surely meant to be one term, and ``validate`` will find the labels."""
        for earlier, later in {id(later): (earlier, later) for earlier, later in clashes}.values():
            table, row, index = later.table, later.row, later.named_in
            where = earlier.table.grid.cell(earlier.row, earlier.named_in)
            if earlier.table.file != table.file:
                where += f" of {earlier.table.file}"
            cause = f"has “{later.key}”, as {where} does, but with another label"
            if not self._options.repair and not cells.resource(later.key, table.namespaces):
                hint = "give each term an identifier of its own, or merge the rows with --repair"
                if index in row.numbers:
                    hint = "format the column as text and type it again: as numbers, 1.1 and 1.10 are the same"
                elif earlier.table is not table and earlier.table.file == table.file:
                    hint = "give each sheet its language with --sheet-language, or choose one with --sheet"
                raise table.error(row, index, cause, hint)
            table.warn(row, index, f"this row {cause}; they are merged")


def _rank(file: SheetFile) -> tuple[bool, bool, int]:
    """Sorts a vocabulary before the sheets that only add to it."""
    has_keys = any(entry.key for entry in file.entries)
    return not any(table.has_hierarchy or table.scheme for table in file.tables), not has_keys, -len(file.entries)


def _check_labels(file: SheetFile, unnamed: list[SheetEntry], is_alone: bool) -> None:
    """``is_alone`` says that no other file could have the labels."""
    unnamed = [entry for entry in unnamed if not entry.table.having(Use.PROPERTY, TYPE)]
    if unnamed and len(unnamed) == len(file.terms):
        table = unnamed[0].table
        if is_alone or table.filled.keys() - table.columns.keys():
            hint = "say which column has them, as in --column B=prefLabel@en"
            raise InputError(file.name, "has terms, but no labels for them", line=table.header.line or None, hint=hint)
        table.note("its terms have no labels, so another file must give them")
    elif doubtful := [entry for entry in unnamed if not cells.resource(entry.key, entry.table.namespaces)]:
        first, more = doubtful[0], f"; so are {len(doubtful) - 1:,} more" * (len(doubtful) > 1)
        message = f"“{first.key or first.label}” has no preferred label, but is read as a term{more}"
        first.table.warn(first.row, first.named_in, message)


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:8]) + f" and {len(names) - 8:,} more" * (len(names) > 8)
