"""Finds the row of a sheet that has the headings."""

from collections.abc import Sequence

from frsad.errors import InputError
from frsad.formats.sheets.columns import SEARCHED_ROWS, header_score, paired_levels
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.overrides import ColumnOverrides
from frsad.formats.sheets.tables import NO_HEADER, Table
from frsad.runtime.job import SheetOptions


def find_header(
    table: Table, rows: Sequence[SheetRow], overrides: ColumnOverrides, options: SheetOptions
) -> SheetRow | None:
    """Return the row that ``--header-row`` names, or else the one with most known headings."""
    if options.header_row is not None and table.grid.template is None:
        for row in rows:
            if row.number == options.header_row:
                return row
        return None if options.header_row else NO_HEADER
    scores = [_score(row, overrides) for row in rows[:SEARCHED_ROWS]]
    if any(scores):
        return rows[scores.index(max(scores))]
    if rows and header_score(overrides.meanings_given_by_letter()):
        return _guess_header(table, rows)
    return None


def _score(row: SheetRow, overrides: ColumnOverrides) -> float:
    first, *others = map(overrides.meaning_of, row.cells.values())
    score = header_score([first, *others, *paired_levels(row.cells).values()])
    starts_with_property = first and first.is_explicit and first.predicate
    if starts_with_property and others and not any(others):
        return score / 4  # a property beside a value more likely describes the scheme
    return score


def _guess_header(table: Table, rows: Sequence[SheetRow]) -> SheetRow:
    """Take the first row of several cells as the header, if it clearly differs from the rows below."""
    header = next((row for row in rows[:SEARCHED_ROWS] if len(row.cells) > 1), rows[0])
    if not _has_word_above_numbers(header, rows[rows.index(header) + 1 :]):
        hint = f"add --header-row {header.number} if it has the headings, or --header-row none if it is a term"
        raise table.error(header, min(header.cells), "begins a row that may be the header or the first term", hint)
    table.note(f"row {header.number} is read as the header, since it has a word where the other rows have numbers")
    return header


def _has_word_above_numbers(row: SheetRow, below: Sequence[SheetRow]) -> bool:
    if not below:
        return False
    for index, text in row.cells.items():
        if not _has_digit(text) and all(_has_digit(other[index]) for other in below):
            return True
    return False


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def missing_header_error(file: str, grids: Sequence[Grid], options: SheetOptions) -> InputError:
    if options.header_row and not any(row.number == options.header_row for grid in grids for row in grid.rows):
        return InputError(file, f"has nothing in row {options.header_row}, which --header-row names")
    cause = "has no header that names a label or an identifier"
    hint = "say what the columns hold, as in --column A=id --column B=prefLabel@en, with --header-row N or none"
    if not grids or not grids[0].rows:
        return InputError(file, cause, hint=hint)
    first = grids[0].rows[0]
    return InputError(file, cause, line=first.line, source_line=", ".join(first.cells.values()), hint=hint)
