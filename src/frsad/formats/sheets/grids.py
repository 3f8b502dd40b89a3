"""A sheet as rows of text, whatever file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce

NO_RESULT = "#FORMULA!"  # stands for a formula that was saved without its result


@dataclass(frozen=True, slots=True)
class SheetRow:
    number: int  # as a spreadsheet program counts
    line: int  # in a text file, where a cell may run over several
    cells: dict[int, str]  # trimmed, in order, and without the empty ones
    numbers: frozenset[int] = frozenset()  # the columns that held no text, but a fraction or a date
    struck: frozenset[int] = frozenset()
    merged: frozenset[int] = frozenset()  # the columns whose cell began in a row above
    is_hidden: bool = False
    errors: frozenset[int] = frozenset()  # the columns whose formula failed or has no result

    def __getitem__(self, column: int) -> str:
        return self.cells.get(column, "")


@dataclass(frozen=True, slots=True)
class Span:
    """A merged cell. The ends are included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class Grid:
    title: str  # none in a text file
    rows: list[SheetRow]  # without the empty ones
    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    spans: list[Span] = field(default_factory=list)
    is_alone: bool = True  # so that a cell's address needs no title
    template: Mapping[str, str] | None = None  # what the headings of a VocExcel sheet mean

    def cell(self, row: SheetRow, column: int) -> str:
        return f"cell {f'{self.title}!' * (not self.is_alone)}{letters(column)}{row.number}"


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_at(text: str) -> int | None:
    if not (0 < len(text) <= 3 and text.isascii() and text.isalpha() and text.isupper()):
        return None
    return reduce(lambda number, letter: number * 26 + ord(letter) - ord("A") + 1, text, 0) - 1


def trimmed(cell: str) -> str:
    """Also of the invisible characters that pasting leaves behind."""
    return cell.strip().strip("\ufeff\u200b\0").strip()
