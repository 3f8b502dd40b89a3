"""Links the headings in the columns of a spreadsheet."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from frsad.errors import InputError, OutputError
from frsad.formats.decoding import verbatim
from frsad.formats.marc.fields import clean
from frsad.formats.sheets import rewriting
from frsad.formats.sheets.cells import unescape_formula
from frsad.formats.sheets.grids import SheetRow, letters
from frsad.formats.unpacking import Member
from frsad.linking.columns import ColumnFinder, HeadingColumn
from frsad.linking.identifiers import Identifiers
from frsad.linking.options import LinkOptions
from frsad.linking.outcomes import FieldChange, Tally, outcome_of
from frsad.linking.records import without_new_text
from frsad.matching.matcher import Matcher
from frsad.matching.questions import Decision, Sought
from frsad.model.headings import Heading
from frsad.runtime.job import Job

_BETWEEN = re.compile(r"(\s*(?:\|\|?|;|\n)\s*)")
_MOST_PIECES = 4  # that one heading may seem to be


@dataclass(frozen=True, slots=True)
class _Typed:
    """One of the headings in a cell."""

    text: str
    separator: str  # what follows it
    identifier: str  # what the column of identifiers has for it
    sought: Sought


class SheetCatalogue:
    """Reads the sheet at once, so that a column that is not there is refused before any work."""

    unit = "row"

    def __init__(
        self, job: Job, file: Member, form: str, options: LinkOptions, column: str | None, scratch: Path
    ) -> None:
        if form not in ("delimited", "xlsx"):
            raise InputError(file.name, f"is an .{form} workbook, which is not written", hint="save it as .xlsx or CSV")
        self._job = job
        self._file = file
        self._options = options
        finder = ColumnFinder(job, file, column)
        self._columns = finder.columns(form, scratch)
        self._separator = finder.separator
        self._new_cells: dict[str, dict[int, dict[int, str]]] = {}  # by sheet, row and column
        self._targets = [self._column_for_identifiers(column) for column in self._columns]
        self._whole_names: set[str] = set()  # the texts that hold a separator, and are one heading all the same

    def _column_for_identifiers(self, column: HeadingColumn) -> int:
        """Find the column that an earlier run has added, or else add it."""
        cells = self._new_cells.setdefault(column.grid.title, {})
        header = column.header
        is_repeated = list(header.cells.values()).count(column.name) > 1
        title = f"{column.name} {letters(column.index)} IRI" if is_repeated else f"{column.name} IRI"
        for place, cell in header.cells.items():
            if cell == title:
                return place
        target = 1 + max(max(row) for row in (*(row.cells for row in column.grid.rows), *cells.values()))
        if self._separator:  # every row of a text file has the new column
            for row in column.grid.rows:
                cells.setdefault(row.number, {})[target] = ""
        if header.cells:
            cells.setdefault(header.number, {})[target] = title
        return target

    def decide(self, matcher: Matcher) -> dict[Sought, Decision]:
        cells = {unescape_formula(row[column.index]) for column in self._columns for row in column.rows}
        runs = {run for cell in cells for start in _starts(cell) for run in _runs_from(cell, start)}
        self._whole_names = matcher.spelled_so(runs)
        headings = [
            typed.sought
            for column, target in zip(self._columns, self._targets, strict=True)
            for row in column.rows
            for typed in self._headings_in(row[column.index], row[target])
        ]
        return matcher.decide_all(headings, self._job.monitor)

    def _headings_in(self, cell: str, identifiers: str) -> list[_Typed]:
        cell = unescape_formula(cell)
        pieces = []
        start = 0
        while start < len(cell):
            names = [run for run in _runs_from(cell, start) if run in self._whole_names]
            gap = _BETWEEN.search(cell, start + max(map(len, names), default=0))
            pieces.append((cell[start : gap.start()], gap[0]) if gap else (cell[start:], ""))
            start = gap.end() if gap else len(cell)
        pieces = [(text, separator) for text, separator in pieces if clean(text)]
        cited = [text.strip() for text in re.split("[|;\n]", identifiers)]
        found = []
        for place, (text, separator) in enumerate(pieces):
            own = tuple(filter(None, cited[place:] if place == len(pieces) - 1 else cited[place : place + 1]))
            sought = Sought(Heading.from_text(text), language=self._options.language, cited=own)
            found.append(_Typed(text, separator, "; ".join(own), sought))
        return found

    def write(self, decisions: dict[Sought, Decision], identifiers: Identifiers, stream: BinaryIO) -> Tally:
        tally = Tally()
        changed_rows = set()
        has_several_sheets = len(self._new_cells) > 1
        for column, target in zip(self._columns, self._targets, strict=True):
            for row in column.rows:
                number = f"{column.grid.title}!{row.number}" if has_several_sheets else str(row.number)
                headings = self._headings_in(row[column.index], row[target])
                decided = [(typed, self._for_the_cell(typed, decisions[typed.sought])) for typed in headings]
                tally.headings += (outcome_of(number, column.name, clean(one.text), made) for one, made in decided)
                if change := self._revise_row(column, row, target, decided, identifiers):
                    tally.changes.append(FieldChange(number, column.name, *change))
                    changed_rows.add(number)
        tally.changed = len(changed_rows)
        self._write_file(stream)
        return tally

    def _for_the_cell(self, typed: _Typed, decision: Decision) -> Decision:
        """A cell has room for one identifier, so another agency's is not replaced."""
        if decision.is_whole and typed.identifier and not (decision.cited_as or decision.stale):
            return decision.declined(f"it is linked to {typed.identifier} already")
        return without_new_text(decision) if self._options.keep_text else decision

    def _revise_row(
        self,
        column: HeadingColumn,
        row: SheetRow,
        target: int,
        decided: list[tuple[_Typed, Decision]],
        identifiers: Identifiers,
    ) -> tuple[str, str, str] | None:
        """Note the row's new cells. If there are any, return its headings before and after, and the reason."""
        texts = []
        cited = []
        for typed, decision in decided:
            texts.append((decision.heading.text if decision.heading else typed.text) + typed.separator)
            if decision.entry and decision.is_whole and not decision.cited_as:
                cited.append(identifiers.of(decision.entry))
            else:
                cited.append("" if decision.stale and not decision.cited_as else typed.identifier)
        reasons = [decision.reason for _, decision in decided if decision.heading]
        old = {column.index: row[column.index], target: row[target]}
        new = {column.index: "".join(texts) if reasons else old[column.index], target: "; ".join(cited)}
        if cited == [typed.identifier for typed, _ in decided]:
            new[target] = old[target]
        elif not any(cited):
            new[target] = ""
        if new == old:
            return None
        cells = self._new_cells[column.grid.title].setdefault(row.number, {})
        cells.update({place: value for place, value in new.items() if value != old[place]})
        before, after = (" ".join(values.values()).strip() for values in (old, new))
        return before, after, reasons[0] if reasons else "an identifier is added"

    def _write_file(self, stream: BinaryIO) -> None:
        path = self._file.path
        name = self._file.name
        if not self._separator:
            rewriting.workbook(path, name, self._new_cells, stream)
            return
        text, encoding = verbatim(path, name, self._job.read_options.encoding)
        try:
            stream.write(rewriting.delimited(text, self._separator, self._new_cells[""]).encode(encoding))
        except UnicodeEncodeError as error:
            letter = error.object[error.start]
            raise OutputError(
                f"{name} is in {encoding}, which lacks the “{letter}” of a heading; save it as UTF-8"
            ) from None


def _starts(cell: str) -> list[int]:
    return [0, *(separator.end() for separator in _BETWEEN.finditer(cell))]


def _runs_from(cell: str, start: int) -> list[str]:
    """Return the texts that begin here and go on past a separator, since a heading may have one in it."""
    ends = [*(separator.start() for separator in _BETWEEN.finditer(cell, start)), len(cell)]
    return [cell[start:end] for end in ends[1:_MOST_PIECES]]
