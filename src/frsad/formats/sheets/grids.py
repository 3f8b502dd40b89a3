"""A sheet as rows of text, whatever file it came from."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class SheetRow:
    number: int  # as a spreadsheet program counts
    line: int  # in a text file, where a cell may run over several
    cells: list[str]  # trimmed
    numbers: frozenset[int] = frozenset()  # the columns that held no text, but a number or a date

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Grid:
    title: str  # only in a workbook of several sheets
    rows: list[SheetRow]  # without the empty ones

    def cell(self, row: SheetRow, column: int) -> str:
        return f"cell {self.title}{'!' * bool(self.title)}{letters(column)}{row.number}"


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def trimmed(cell: str) -> str:
    """Also of the invisible characters that pasting leaves behind."""
    return cell.strip().strip("\ufeff\u200b\0").strip()
