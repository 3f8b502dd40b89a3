"""A sheet as rows of text, whatever file it came from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

NO_RESULT = "#FORMULA!"  # stands for a formula that was saved without its result
MAX_COLUMNS = 16_384  # in a workbook


@dataclass(frozen=True, slots=True)
class SheetRow:
    number: int  # as a spreadsheet program counts
    line: int  # in a text file, where a cell may run over several lines
    cells: dict[int, str]  # trimmed, in order, and without the empty ones
    non_text: frozenset[int] = frozenset()  # the columns that the program stored as a fraction or a date
    struck: frozenset[int] = frozenset()  # the columns whose text is struck through
    merged: frozenset[int] = frozenset()  # the columns whose cell began in a row above
    is_hidden: bool = False
    errors: frozenset[int] = frozenset()  # the columns whose formula failed or has no result

    def __getitem__(self, column: int) -> str:
        return self.cells.get(column, "")


@dataclass(frozen=True, slots=True)
class MergedCell:
    """The row numbers and column indexes that a merged cell covers, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(slots=True)
class Grid:
    title: str  # empty in a text file
    rows: list[SheetRow]  # without the empty ones
    is_hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()
    merged_cells: list[MergedCell] = field(default_factory=list)
    is_only_sheet: bool = True
    template: Mapping[str, str] | None = None  # what the headings of a VocExcel sheet mean

    def address(self, row: SheetRow, column: int) -> str:
        """Name a cell for a message, as in "cell B3" or "cell Terms!B3"."""
        if self.is_only_sheet:
            return f"cell {letters(column)}{row.number}"
        return f"cell {self.title}!{letters(column)}{row.number}"


def letters(column: int) -> str:
    """Return the letters of a column: A for 0, and AA for 26."""
    last = chr(ord("A") + column % 26)
    if column < 26:
        return last
    return letters(column // 26 - 1) + last


def column_at(text: str) -> int | None:
    """Return the index of the column with these letters, or None if the text is not a column's letters."""
    if not (0 < len(text) <= 3 and text.isascii() and text.isalpha() and text.isupper()):
        return None
    number = 0
    for letter in text:
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def trim(cell: str) -> str:
    """Strip white space, and the invisible characters that pasting leaves behind."""
    return cell.strip().strip("\ufeff\u200b\0").strip()
