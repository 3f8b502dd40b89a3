"""Finds the columns of a spreadsheet that hold headings."""

import re
from dataclasses import dataclass
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.decoding import plain_text
from frsad.formats.sheets import delimited, workbooks
from frsad.formats.sheets.columns import SEARCHED_ROWS
from frsad.formats.sheets.grids import Grid, SheetRow, column_at, letters
from frsad.formats.unpacking import Member
from frsad.runtime.job import Job

_USUAL = re.compile(
    r"(dc(terms)?[:.])?(subject|keyword|topic|heading|descriptor|term|schlagwort|sujet|materia|soggetto)s?"
    r"( headings?)?",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True)
class HeadingColumn:
    grid: Grid
    header: SheetRow
    index: int

    @property
    def name(self) -> str:
        return self.header[self.index] or letters(self.index)

    @property
    def rows(self) -> list[SheetRow]:
        return [row for row in self.grid.rows if row.number > self.header.number and row[self.index]]


class ColumnFinder:
    def __init__(self, job: Job, file: Member, wanted: str | None) -> None:
        """``wanted`` is the column's heading or letter, if the user has given one."""
        self._job = job
        self._file = file
        self._wanted = wanted
        self.separator = ""  # of a text file, once it has been read

    def columns(self, form: str, scratch: Path) -> list[HeadingColumn]:
        name = self._file.name
        grids = [self._delimited(scratch)] if form == "delimited" else self._sheets()
        columns = [column for grid in grids if grid.rows for column in self._named_in(grid)] or self._lettered(grids)
        if not columns:
            names = ", ".join(cell for grid in grids[:1] for row in grid.rows[:1] for cell in row.cells.values())
            cause = f"has no column “{self._wanted}”" if self._wanted else "has no column that is named for subjects"
            raise InputError(name, cause, hint=f"give --heading-column a letter, or one of: {names}")
        for column in columns:
            where = f"column {letters(column.index)} “{column.header[column.index]}”"
            if len(grids) > 1:
                where += f" of “{column.grid.title}”"
            self._job.monitor.note(f"{name}: the headings are in {where}, from row {column.header.number + 1}")
        return columns

    def _sheets(self) -> list[Grid]:
        titles = {title.casefold() for title in self._job.read_options.sheets.names}
        grids = workbooks.read(self._file.path, self._file.name)
        if titles:
            return [grid for grid in grids if grid.title.casefold() in titles]
        return [grid for grid in grids if not grid.is_hidden]

    def _delimited(self, scratch: Path) -> Grid:
        file = self._file
        text = plain_text(file.path, file.name, scratch, self._job.read_options.encoding)
        with text.open(encoding="utf-8") as stream:
            opening = stream.read(1 << 16)
        separators = "\t,;|" if file.inner_name.lower().endswith((".tsv", ".tab")) else ",;\t|"
        self.separator = max(separators, key=lambda sign: self._fit(Grid("", delimited.first_rows(opening, sign))))
        return delimited.grid_of(text, file.name, self.separator)

    def _fit(self, grid: Grid) -> tuple[bool, int, bool]:
        """Rate a separator. The best sets off the column's name. In a single column, it is one that no heading has."""
        if not grid.rows:
            return False, 0, True
        columns = self._named_in(grid)
        header = columns[0].header if columns else self._possible_headers(grid)[0]
        width = max(header.cells, default=0)
        return bool(columns), width, all(max(row.cells) <= width for row in grid.rows)

    def _possible_headers(self, grid: Grid) -> list[SheetRow]:
        number = self._job.read_options.sheets.header_row
        if number is None:
            return grid.rows[:SEARCHED_ROWS]
        return [row for row in grid.rows if row.number == number] or [SheetRow(number, 0, {})]

    def _named_in(self, grid: Grid) -> list[HeadingColumn]:
        """Find columns by name. Data is full of common words, so only a given name is sought below a row as wide."""
        is_named = self._wanted and column_at(self._wanted) is None
        widest = -1
        for row in self._possible_headers(grid):
            if len(row.cells) <= widest and not is_named:
                continue
            widest = len(row.cells)
            if found := [HeadingColumn(grid, row, index) for index, cell in row.cells.items() if self._is_wanted(cell)]:
                return found
        return []

    def _is_wanted(self, cell: str) -> bool:
        return cell.casefold() == self._wanted.casefold() if self._wanted else bool(_USUAL.fullmatch(cell))

    def _lettered(self, grids: list[Grid]) -> list[HeadingColumn]:
        index = column_at(self._wanted or "")
        if index is None:
            return []
        filled = [grid for grid in grids if any(row[index] for row in grid.rows)]
        return [HeadingColumn(grid, self._possible_headers(grid)[0], index) for grid in filled[:1]]
