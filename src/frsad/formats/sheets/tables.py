"""A sheet whose header has been found."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from frsad.errors import InputError
from frsad.formats.sheets.columns import Column, Use
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.properties import DOWNWARD, NAMESPACES, UPWARD
from frsad.rdf.documents import Place
from frsad.rdf.terms import Term
from frsad.runtime.monitor import Monitor

NO_HEADER = SheetRow(number=0, line=0, cells={})


class SchemeCell(NamedTuple):
    """A cell above the header that describes the scheme, with the property that stands beside it."""

    row: SheetRow
    column_index: int
    meaning: Column


@dataclass(eq=False)
class Table:
    file: str
    grid: Grid
    monitor: Monitor
    prefixes: dict[str, str]
    language: str  # for the columns that name none
    other_prefixes: Mapping[str, str] = field(default_factory=dict)  # from the other files of the run
    header: SheetRow = NO_HEADER
    columns: dict[int, Column] = field(default_factory=dict)
    rows: list[SheetRow] = field(default_factory=list)  # the hidden ones too, since they have places in a hierarchy
    scheme: Term | None = None
    scheme_cells: list[SchemeCell] = field(default_factory=list)
    # The addresses of what is hidden or struck through, under "column", "row" and "cell".
    hidden: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    is_nested_by_notation: bool = False
    has_failed_formulas: bool = False

    @cached_property
    def namespaces(self) -> dict[str, str]:
        return {**self.other_prefixes, **NAMESPACES, **self.prefixes}

    @cached_property
    def filled(self) -> dict[int, list[SheetRow]]:
        """Map each column to the visible rows that have something in it."""
        rows_by_column = defaultdict(list)
        for row in self.rows:
            if not row.is_hidden:
                for index in row.cells:
                    rows_by_column[index].append(row)
        return dict(rows_by_column)

    def replace_row(self, position: int, row: SheetRow) -> None:
        self.rows[position] = row
        vars(self).pop("filled", None)  # it is worked out again when it is next needed

    @property
    def has_hierarchy(self) -> bool:
        columns = (self.columns[index] for index in self.filled if index in self.columns)
        return self.is_nested_by_notation or any(
            column.use in (Use.LEVEL, Use.LEVEL_NUMBER) or column.predicate in (*UPWARD, *DOWNWARD)
            for column in columns
        )

    def columns_used_as(self, use: Use) -> list[int]:
        return [index for index, column in self.columns.items() if column.use is use and column.is_about_row]

    def columns_with(self, predicate: Term) -> list[int]:
        """Return the columns that give this property of the row's term. Level columns are not among them."""
        return [
            index
            for index, column in self.columns.items()
            if column.use is Use.PROPERTY and column.predicate == predicate and column.is_about_row
        ]

    def note(self, message: str) -> None:
        if self.grid.is_only_sheet:
            self.monitor.note(f"{self.file}: {message}")
        else:
            self.monitor.note(f"{self.file} (sheet {self.grid.title}): {message}")

    def warn(self, row: SheetRow, index: int, message: str) -> None:
        place = Place(self.file, row.line or None, part=self.grid.address(row, index))
        self.monitor.warn(f"{place}: {message}")

    def error(self, row: SheetRow, index: int, cause: str, hint: str | None = None) -> InputError:
        return InputError(self.file, f"{self.grid.address(row, index)} {cause}", line=row.line or None, hint=hint)
