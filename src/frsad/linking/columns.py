"""Links the headings in a column of a spreadsheet."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from frsad.errors import InputError, OutputError
from frsad.formats.decoding import plain_text, verbatim
from frsad.formats.marc.fields import clean
from frsad.formats.sheets import delimited, rewriting, workbooks
from frsad.formats.sheets.columns import SEARCHED_ROWS
from frsad.formats.sheets.grids import Grid, SheetRow, column_at, letters
from frsad.formats.unpacking import Member
from frsad.linking.matcher import Decision, Matcher, Sought
from frsad.linking.outcomes import HeadingOutcome, outcome_of
from frsad.runtime.job import Job

_USUAL = re.compile(
    r"(dc(terms)?[:.])?(subject|keyword|topic|heading|descriptor|term|schlagwort|sujet|materia|soggetto)s?"
    r"( headings?)?",
    re.IGNORECASE,
)
_BETWEEN = re.compile(r"(\s*(?:\|\|?|;|\n)\s*)")


class SheetLinker:
    """Reads the sheet at once, so that a column that is not there is refused before any work."""

    def __init__(self, job: Job, file: Member, form: str, column: str | None, scratch: Path) -> None:
        if form not in ("delimited", "xlsx"):
            raise InputError(file.name, f"is an .{form} workbook, which is not written", hint="save it as .xlsx or CSV")
        self._job, self._file, self._separator = job, file, ""
        if form == "delimited":
            grids = [self._delimited(column, scratch)]
        else:
            titles = {title.casefold() for title in job.read_options.sheets.names}
            grids = workbooks.read(file.path, file.name)
            grids = [grid for grid in grids if (grid.title.casefold() in titles if titles else not grid.is_hidden)]
        self._columns = [(grid, *found) for grid in grids if grid.rows for found in self._find(grid, column)]
        if column and not self._columns and (index := column_at(column)) is not None:
            first = next((grid for grid in grids if any(row[index] for row in grid.rows)), None)
            self._columns = [(first, self._headers(first)[0], index)] if first else []
        if not self._columns:
            names = ", ".join(cell for grid in grids[:1] for row in grid.rows[:1] for cell in row.cells.values())
            cause = f"has no column “{column}”" if column else "has no column that is named for subjects"
            raise InputError(file.name, cause, hint=f"give --heading-column a letter, or one of: {names}")
        for grid, header, index in self._columns:
            where = f"column {letters(index)} “{header[index]}”" + f" of “{grid.title}”" * (len(grids) > 1)
            job.monitor.note(f"{file.name}: the headings are in {where}, from row {header.number + 1}")

    def _delimited(self, column: str | None, scratch: Path) -> Grid:
        """The separator is one that sets off the column's name. In a single column, it is one that no heading has."""
        file, readings = self._file, []
        text = plain_text(file.path, file.name, scratch, self._job.read_options.encoding)
        with text.open(encoding="utf-8") as stream:
            opening = stream.read(1 << 16)
        for separator in "\t,;|" if file.inner_name.lower().endswith((".tsv", ".tab")) else ",;\t|":
            grid = Grid("", delimited.first_rows(opening, separator))
            header = next((row for row, _ in self._find(grid, column)), None)
            widest = max((max(row.cells) for row in grid.rows), default=0)
            width = max((header or self._headers(grid)[0]).cells, default=0) if grid.rows else 0
            readings.append(((header is not None, width, widest <= width), separator))
        self._separator = max(readings, key=lambda reading: reading[0])[1]
        return delimited.grid_of(text, file.name, self._separator)

    def _headers(self, grid: Grid) -> list[SheetRow]:
        if (number := self._job.read_options.sheets.header_row) is None:
            return grid.rows[:SEARCHED_ROWS]
        return [row for row in grid.rows if row.number == number] or [SheetRow(number, 0, {})]

    def _find(self, grid: Grid, column: str | None) -> list[tuple[SheetRow, int]]:
        """Data is full of short and common words, so only a name given in full is sought below a row as wide."""
        is_named, widest = column and column_at(column) is None, -1
        for row in self._headers(grid):
            if len(row.cells) <= widest and not is_named:
                continue
            widest = len(row.cells)
            named = (
                index
                for index, cell in row.cells.items()
                if (cell.casefold() == column.casefold() if column else _USUAL.fullmatch(cell))
            )
            if found := [(row, index) for index in named]:
                return found
        return []

    def link(self, language: str, matcher: Matcher, stream: BinaryIO) -> tuple[list[HeadingOutcome], int]:
        """The headings, and the number of rows that have changed."""
        headings: list[HeadingOutcome] = []
        changes: dict[str, dict[int, dict[int, str]]] = {}
        changed, has_sheets = set(), len({grid.title for grid, _, _ in self._columns}) > 1
        for grid, header, index in self._columns:
            cells = changes.setdefault(grid.title, {})
            field = header[index] or letters(index)
            is_repeated = list(header.cells.values()).count(field) > 1
            title = f"{field} {letters(index)} IRI" if is_repeated else f"{field} IRI"
            target = next((place for place, cell in header.cells.items() if cell == title), None)
            if target is None:
                target = 1 + max(max(row) for row in (*(row.cells for row in grid.rows), *cells.values()))
                if self._separator:  # every row of a text file has the new column
                    for row in grid.rows:
                        cells.setdefault(row.number, {})[target] = ""
                if header.cells:
                    cells.setdefault(header.number, {})[target] = title
            for row in grid.rows:
                if row.number <= header.number or not row[index]:
                    continue
                record = f"{grid.title}!" * has_sheets + str(row.number)
                decided = list(_decided(matcher, language, row[index], row[target]))
                headings += (outcome_of(record, field, clean(text), None, decision) for text, _, _, decision in decided)
                for place, value in zip((index, target), _cells(decided), strict=True):
                    if value and value != row[place]:
                        cells.setdefault(row.number, {})[place] = value
                        changed.add((grid.title, row.number))
        self._write(changes, stream)
        return headings, len(changed)

    def _write(self, changes: dict[str, dict[int, dict[int, str]]], stream: BinaryIO) -> None:
        path, name = self._file.path, self._file.name
        if not self._separator:
            rewriting.workbook(path, name, changes, stream)
            return
        text, encoding = verbatim(path, name, self._job.read_options.encoding)
        try:
            stream.write(rewriting.delimited(text, self._separator, changes[""]).encode(encoding))
        except UnicodeEncodeError as error:
            letter = error.object[error.start]
            raise OutputError(
                f"{name} is in {encoding}, which lacks the “{letter}” of a heading; save it as UTF-8"
            ) from None


def _decided(matcher: Matcher, language: str, cell: str, cited: str) -> Iterator[tuple[str, str, str, Decision]]:
    """Each heading of a cell, the sign after it, its identifier, and the decision. A cell that is a heading is one."""
    pieces, identifiers = _BETWEEN.split(cell), [text.strip() for text in re.split("[|;\n]", cited)]
    if len(pieces) > 1 and matcher.decide(Sought(clean(cell), language=language)).acts:
        pieces = [cell]
    found = [(text, sign) for text, sign in zip(pieces[::2], [*pieces[1::2], ""], strict=True) if text]
    for place, (text, sign) in enumerate(found):
        old = "; ".join(filter(None, identifiers[place : place + 1 if place + 1 < len(found) else None]))
        decision = matcher.decide(Sought(clean(text), language=language, cited=[old] * bool(old)))
        if decision.acts and old and not (decision.is_cited or decision.stale):
            decision = decision.declined(f"it is linked to {old} already")
        yield text, sign, old, decision


def _cells(decided: list[tuple[str, str, str, Decision]]) -> tuple[str, str]:
    """The headings, if one of them changes, and their identifiers, each at its heading's place."""
    texts, identifiers = [], []
    for text, sign, old, decision in decided:
        heading = decision.heading if decision.acts else None
        texts.append((heading.text if heading and decision.outcome == "updated" else text) + sign)
        identifiers.append(heading.thema.identifier if heading and not decision.is_cited else old)
    is_updated = any(decision.outcome == "updated" for *_, decision in decided)
    return "".join(texts) * is_updated, "; ".join(identifiers) * any(identifiers)
