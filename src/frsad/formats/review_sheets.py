"""Work for a person goes out as a spreadsheet, and comes back with its column Decision filled in."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import BinaryIO, TypeAlias

from frsad.errors import InputError, OutputError
from frsad.formats.decoding import plain_text
from frsad.formats.inputs import form_of
from frsad.formats.sheets import delimited, workbooks, xls_ods
from frsad.formats.sheets.cells import escape_formula, unescape_formula
from frsad.formats.sheets.columns import SEARCHED_ROWS
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.writing import write_rows
from frsad.formats.unpacking import Member, unpacked
from frsad.runtime.job import Job
from frsad.runtime.scratch import scratch_folder

DECISION = "Decision"
HeaderFinder: TypeAlias = Callable[[Sequence[SheetRow]], SheetRow | None]


@dataclass(frozen=True, slots=True)
class DecidedRow:
    file: str
    line: int | None
    place: str  # of its decision, such as "cell M12"
    cells: dict[str, str]  # by the column's heading, for every column of the sheet

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    def error(self, cause: str, hint: str | None = None) -> InputError:
        return InputError(self.file, f"{self.place}: {cause}", line=self.line, hint=hint)


def kind_of(file: str) -> str:
    kind = PurePath(file.lower().removesuffix(".gz")).suffix[1:]
    if kind not in ("json", "csv", "tsv", "xlsx"):
        raise OutputError(f"the extension of {file} names no report; use .xlsx, .csv, .tsv or .json")
    return kind


def write(
    rows: Iterable[Sequence[str | int]], kind: str, stream: BinaryIO, title: str, hidden: Collection[int] = ()
) -> None:
    """Write a table whose first row is its header. No cell is taken for a formula. A workbook may hide columns."""
    if kind != "xlsx":
        rows = ([escape_formula(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
    write_rows(rows, kind, stream, title, hidden)


def decided_rows(file: str, job: Job, columns: Sequence[str], key: str) -> list[DecidedRow]:
    """Read the rows that have a decision, hidden or filtered ones too.

    A header has ``key`` and Decision. Headings that are among ``columns`` get their spelling from there.
    """
    usual = {name.casefold(): name for name in (*columns, DECISION)}
    found = tables(file, job, lambda rows: _header_of(rows, key))
    if not found:
        raise InputError(file, f"has no columns “{key}” and “{DECISION}”", hint="fill in a report, and give that")
    return [row for grid, header in found for row in _rows_under(header, grid, file, usual)]


def tables(file: str, job: Job, header_in: HeaderFinder) -> list[tuple[Grid, SheetRow]]:
    """Return each worksheet that has a header among its first rows, with that header."""
    with scratch_folder() as scratch:
        grids = _grids(unpacked(file, file, scratch), job, scratch, header_in)
    found = [(grid, header_in(grid.rows[:SEARCHED_ROWS])) for grid in grids]
    return [(grid, header) for grid, header in found if header]


def _grids(member: Member, job: Job, scratch: Path, header_in: HeaderFinder) -> list[Grid]:
    form = form_of(member, has_columns=True)
    if form == "xlsx":
        return workbooks.read(member.path, member.name)
    if form in ("xls", "ods"):
        return xls_ods.read(member.path, member.name, form=form, scratch=scratch, monitor=job.monitor)
    text = plain_text(member.path, member.name, scratch, job.read_options.encoding)
    with text.open(encoding="utf-8") as stream:
        opening = stream.read(1 << 16)
    separators = [separator for separator in ",;\t|" if header_in(delimited.first_rows(opening, separator))]
    return [delimited.grid_of(text, member.name, separator) for separator in separators[:1]]


def _header_of(rows: Sequence[SheetRow], key: str) -> SheetRow | None:
    needed = {key.casefold(), DECISION.casefold()}
    return next(
        (row for row in rows[:SEARCHED_ROWS] if needed <= {cell.casefold() for cell in row.cells.values()}), None
    )


def _rows_under(header: SheetRow, grid: Grid, file: str, usual: dict[str, str]) -> Iterator[DecidedRow]:
    names = {index: usual.get(cell.casefold(), cell) for index, cell in header.cells.items()}
    decision = next(index for index, name in names.items() if name == DECISION)
    for row in grid.rows:
        if row.number > header.number and row[decision] and decision not in row.struck:
            cells = {name: unescape_formula(row[index]) for index, name in names.items()}
            found = DecidedRow(file, row.line or None, grid.address(row, decision), cells)
            if decision in row.errors:
                raise found.error(f"its formula has failed, and gives {row[decision]}")
            yield found
