"""A sheet whose header has been found."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from frsad.errors import InputError
from frsad.formats.sheets.columns import DOWNWARD, NAMESPACES, UPWARD, Column, Use
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.rdf.documents import Place
from frsad.rdf.terms import Term
from frsad.runtime.monitor import Monitor


@dataclass(eq=False)
class Table:
    file: str
    grid: Grid
    monitor: Monitor
    prefixes: dict[str, str]
    language: str  # of the columns that name none
    known_prefixes: Mapping[str, str] = field(default_factory=dict)  # from the other files of the run
    header: SheetRow = field(init=False)
    columns: dict[int, Column] = field(default_factory=dict)
    rows: list[SheetRow] = field(default_factory=list)  # the hidden ones too, since they have places in a hierarchy
    scheme: Term | None = None
    about_scheme: list[tuple[SheetRow, int, Column]] = field(default_factory=list)
    hidden: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))  # what is left out, by its kind
    is_nested: bool = False  # by its notations
    has_errors: bool = False  # in cells that were to be read

    @cached_property
    def namespaces(self) -> dict[str, str]:
        return {**self.known_prefixes, **NAMESPACES, **self.prefixes}

    @cached_property
    def filled(self) -> dict[int, list[SheetRow]]:
        """For each column, the rows that show something in it."""
        found = defaultdict(list)
        for row in self.rows:
            for index in () if row.is_hidden else row.cells:
                found[index].append(row)
        return dict(found)

    @property
    def has_hierarchy(self) -> bool:
        columns = (self.columns[n] for n in self.filled if n in self.columns)
        return self.is_nested or any(
            found.use in (Use.LEVEL, Use.LEVEL_NUMBER) or found.predicate in (*UPWARD, *DOWNWARD) for found in columns
        )

    def having(self, use: Use, predicate: Term | None = None) -> list[int]:
        columns = self.columns.items()
        return [
            n for n, found in columns if found.use is use and predicate in (None, found.predicate) and found.is_of_row
        ]

    def note(self, message: str) -> None:
        self.monitor.note(self.file + f" (sheet {self.grid.title})" * (not self.grid.is_alone) + f": {message}")

    def warn(self, row: SheetRow, index: int, message: str) -> None:
        self.monitor.warn(f"{Place(self.file, row.line or None, part=self.grid.cell(row, index))}: {message}")

    def error(self, row: SheetRow, index: int, cause: str, hint: str | None = None) -> InputError:
        return InputError(self.file, f"{self.grid.cell(row, index)} {cause}", line=row.line or None, hint=hint)
