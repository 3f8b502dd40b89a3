"""Finds the header of a sheet, and what the rows above it declare."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from frsad.errors import InputError
from frsad.formats.recorder import iri
from frsad.formats.sheets.columns import NAMESPACES, SEARCHED_ROWS, Column, Use, column, expanded, header_score
from frsad.formats.sheets.grids import Grid, SheetRow, letters
from frsad.messages import clip
from frsad.rdf.documents import Place
from frsad.rdf.terms import Term
from frsad.runtime.monitor import Monitor


@dataclass(slots=True)
class Table:
    file: str
    grid: Grid
    monitor: Monitor
    prefixes: dict[str, str] = field(default_factory=dict)
    columns: dict[int, Column] = field(default_factory=dict)
    rows: list[SheetRow] = field(default_factory=list)
    scheme: Term | None = None
    about_scheme: list[tuple[SheetRow, Column]] = field(default_factory=list)  # each value is in the row's second cell

    @property
    def namespaces(self) -> dict[str, str]:
        return NAMESPACES | self.prefixes

    def having(self, use: Use, predicate: Term | None = None) -> list[int]:
        return [n for n, found in self.columns.items() if found.use is use and predicate in (None, found.predicate)]

    def warn(self, row: SheetRow, index: int, message: str) -> None:
        self.monitor.warn(f"{Place(self.file, row.line, part=self.grid.cell(row, index))}: {message}")

    def error(self, row: SheetRow, index: int, cause: str, hint: str | None = None) -> InputError:
        return InputError(self.file, f"{self.grid.cell(row, index)} {cause}", line=row.line, hint=hint)


def table_in(grid: Grid, file: str, monitor: Monitor) -> Table | None:
    """Finds the table in a grid.

    The header is the row that has most headings. A title or remarks above it are passed over.
    """
    table = Table(file, grid, monitor)
    rows = list(_without_prefixes(table))
    namespaces = table.namespaces
    scores = [header_score(row.cells, namespaces) for row in rows[:SEARCHED_ROWS]]
    if not any(scores):
        return None
    start = scores.index(max(scores))
    header = rows[start]
    table.columns = {n: found for n, cell in enumerate(header.cells) if (found := column(cell, namespaces))}
    # A sheet that was printed or pasted together may repeat its header.
    table.rows = [row for row in rows[start + 1 :] if row.cells != header.cells or len(table.columns) == 1]
    for row in rows[:start]:
        _read_declaration(table, row)
    _warn_of_unknown(table, header)
    return table


def _without_prefixes(table: Table) -> Iterator[SheetRow]:
    for row in table.grid.rows:
        namespace = row[2].strip("<>")
        if row[0].lower() in ("prefix", "@prefix") and iri(namespace):
            table.prefixes[row[1].removesuffix(":")] = namespace
        elif any(row.cells[1:]) or not re.fullmatch(r"```\w*", row[0]):  # the fence of a table pasted from Markdown
            yield row


def _read_declaration(table: Table, row: SheetRow) -> None:
    """As SKOS Play has it: a property of the scheme beside its value, or any words beside the scheme's IRI."""
    if not row[1] or any(row.cells[2:]):
        return
    found = column(row[0], table.namespaces)
    if found and found.use is Use.PROPERTY and found.weight != 1:
        table.about_scheme.append((row, found))
    elif table.scheme is None:
        table.scheme = expanded(row[1], table.namespaces)


def _warn_of_unknown(table: Table, header: SheetRow) -> None:
    filled = {n: row for row in reversed(table.rows) for n, cell in enumerate(row.cells) if cell}
    for index in sorted(filled.keys() - table.columns.keys()):
        if header[index]:
            advice = "head it with a property such as skos:note, or with - to leave it out in silence"
            table.warn(header, index, f"the column “{clip(header[index], 40)}” is not known, and is left out; {advice}")
        else:
            table.warn(filled[index], index, f"column {letters(index)} has no heading, and is left out")
