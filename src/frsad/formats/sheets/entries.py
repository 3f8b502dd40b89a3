"""An entry is one mention of a term in a table. Several entries may turn out to be the same term."""

from dataclasses import dataclass, field

from frsad.errors import InputError
from frsad.formats.sheets import cells
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.tables import Table
from frsad.rdf.terms import Term


@dataclass(eq=False, slots=True)
class SheetEntry:
    table: Table
    row: SheetRow
    columns: list[int]  # the columns of the row that are about this term
    label: str
    key: str = ""  # its IRI or other identifier, or else its notation
    path: tuple[str, ...] = ()  # what the sheet says lies above it, and then its label
    parent: "SheetEntry | None" = None  # where levels or notations give one
    is_nested: bool = False  # levels give its place in the hierarchy
    is_use_reference: bool = False
    continuation_rows: list[SheetRow] = field(default_factory=list)
    node: Term = ""

    @property
    def naming_column(self) -> int:
        """Return the column of the key or else the label, which messages about the entry point at."""
        return self.column_of(self.key or self.label)

    @property
    def address(self) -> str:
        return self.table.grid.address(self.row, self.naming_column)

    @property
    def has_iri_as_key(self) -> bool:
        return bool(cells.parse_resource(self.key, self.table.namespaces))

    def column_of(self, name: str) -> int:
        for index in self.columns:
            if self.row[index] and name in self.row[index]:
                return index
        return self.columns[0]

    def warn(self, message: str) -> None:
        self.table.warn(self.row, self.naming_column, message)

    def error(self, cause: str, hint: str) -> InputError:
        return self.table.error(self.row, self.naming_column, cause, hint)


def first_value(table: Table, row: SheetRow, columns: list[int]) -> str:
    """Return the first value that the row has in these columns, or ""."""
    for index in columns:
        if row[index]:
            for text, _ in cells.split(row[index], table.columns[index], {}):
                return text
    return ""
