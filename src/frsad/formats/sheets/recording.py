"""Records statements together with the cells that they come from."""

from pathlib import Path

from frsad.formats.recorder import Recorder
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.tables import Table


class CellRecorder(Recorder):
    def __init__(self, scratch: Path) -> None:
        super().__init__(scratch, "sheet-")
        self.rows = RecordedRows()

    def at_cell(self, table: Table, row: SheetRow, index: int) -> None:
        """Attribute the statements that follow to this cell."""
        self.at(self.rows.position_of(table.grid, row), index)


class RecordedRows:
    """Numbers the rows as they are recorded. The finished document keeps this, to name the cell of a statement."""

    def __init__(self) -> None:
        self._rows: list[tuple[Grid, SheetRow]] = []

    def position_of(self, grid: Grid, row: SheetRow) -> int:
        if not self._rows or self._rows[-1][1] is not row:
            self._rows.append((grid, row))
        return len(self._rows) - 1

    def describe(self, position: int, index: int) -> tuple[int, str]:
        """Return the line and the address of a cell."""
        grid, row = self._rows[position]
        return row.line, grid.address(row, index)
