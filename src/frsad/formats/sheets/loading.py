"""Opens a spreadsheet file, chooses its sheets, and makes a table of each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.sheets import declarations, headers, headings, layout, notes, vocexcel
from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.grids import Grid
from frsad.formats.sheets.tables import Table
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor


class TableLoader:
    """Loads the tables of all files in a run, and keeps track of the options that have applied to none."""

    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor) -> None:
        self._scratch = scratch
        self._default_language = options.language
        self._options = options.sheets
        self._monitor = monitor
        self._used_options: set[str] = set()

    def read_workbook(self, path: Path, name: str, form: str) -> list[Grid]:
        """Return the sheets that are not empty. The libraries are slow to import, so each is loaded on need."""
        if form == "xlsx":
            from frsad.formats.sheets import workbooks

            grids = workbooks.read(path, name)
        else:
            from frsad.formats.sheets import xls_ods

            grids = xls_ods.read(path, name, form=form, scratch=self._scratch, monitor=self._monitor)
        grids = [grid for grid in grids if grid.rows]
        for grid in grids:
            grid.is_only_sheet = len(grids) == 1
            if self._options.read_hidden:
                _unhide(grid)
        return vocexcel.adapt(grids, name, self._monitor, self._options.columns)

    def make_tables(self, name: str, grids: list[Grid], other_prefixes: Mapping[str, str]) -> list[Table]:
        workbook_prefixes: dict[str, str] = {}
        for grid in grids:
            workbook_prefixes |= declarations.prefixes_in(grid)
        chosen = self._choose_sheets(name, grids)
        tables = []
        for grid in chosen:
            own_prefixes = declarations.prefixes_in(grid)
            table = Table(
                file=name,
                grid=grid,
                monitor=self._monitor,
                prefixes=workbook_prefixes | own_prefixes,
                language=self._language(grid, chosen),
                other_prefixes=other_prefixes,
            )
            applied_keys = layout.lay_out(table, self._options)
            self._used_options.update(f"--column {key}" for key in applied_keys)
            if table.columns or table.scheme or any(cell.meaning.weight for cell in table.scheme_cells):
                tables.append(table)
            elif len(chosen) > 1 and not own_prefixes:
                self._monitor.warn(f"{name}: the sheet “{grid.title}” has no header that is known, and is left out")
            notes.note_hidden(table)
        if not any(map(_has_content, tables)):
            raise headers.missing_header_error(name, chosen, self._options)
        return tables

    def warn_of_unused_options(self) -> None:
        given = [
            *(f"--column {key}" for key in self._options.columns),
            *(f"--sheet {title}" for title in self._options.names),
            *(f"--sheet-language {title}" for title in self._options.languages),
        ]
        for option in dict.fromkeys(given):
            if option not in self._used_options:
                self._monitor.warn(f"{option} names nothing in the sheets that were read")

    def _choose_sheets(self, name: str, grids: list[Grid]) -> list[Grid]:
        """Return the sheets that ``--sheet`` names, or else the visible ones."""
        wanted = {title.casefold(): title for title in self._options.names}
        if not wanted or not any(grid.title for grid in grids):
            if hidden := [f"“{grid.title}”" for grid in grids if grid.is_hidden]:
                titles = notes.short_list(hidden)
                self._monitor.note(f"{name}: hidden sheets are left out, unless --sheet names them: {titles}")
            return [grid for grid in grids if not grid.is_hidden]
        chosen = [grid for grid in grids if grid.title.casefold() in wanted]
        if not chosen:
            hint = f"it has {notes.short_list([grid.title for grid in grids])}"
            raise InputError(name, f"has no sheet “{self._options.names[0]}” with anything in it", hint=hint)
        self._used_options.update(f"--sheet {wanted[grid.title.casefold()]}" for grid in chosen)
        return chosen

    def _language(self, grid: Grid, chosen: Sequence[Grid]) -> str:
        """Return the language of a sheet. Its title counts only if several sheets are named after languages."""
        for title, tag in self._options.languages.items():
            if title.casefold() == grid.title.casefold():
                self._used_options.add(f"--sheet-language {title}")
                return tag
        if len(chosen) > 1:
            tags = {other.title: headings.language_tag(other.title) for other in chosen}
            if tags[grid.title] and sum(map(bool, tags.values())) > 1:
                return tags[grid.title]
        if self._default_language:
            return self._default_language
        return "en" if grid.template is not None else ""  # VocExcel's default


def _unhide(grid: Grid) -> None:
    grid.is_hidden = False
    grid.hidden_columns = frozenset()
    grid.rows = [replace(row, is_hidden=False, struck=frozenset()) for row in grid.rows]


def _has_content(table: Table) -> bool:
    if table.scheme and table.scheme_cells:
        return True
    return any(column.use is not Use.IGNORED for column in table.columns.values())
