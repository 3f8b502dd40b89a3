"""Leaves out of a table what is hidden, struck through, or the result of a failed formula."""

from collections import defaultdict
from dataclasses import replace

from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.grids import NO_RESULT, SheetRow, letters
from frsad.formats.sheets.properties import NOTATION, PREF_LABEL
from frsad.formats.sheets.tables import Table
from frsad.messages import counted

_FAILED = "an error such as #REF! is read as empty{more}"
_NOT_SAVED = "a formula without a saved result is read as empty{more}; open and save the workbook to have it worked out"


def omit_hidden(table: Table) -> None:
    """Leave out hidden rows and struck cells. A term whose identifier or first label is struck is left out whole."""
    first_label = table.columns_with(PREF_LABEL)[:1] or table.columns_with(NOTATION)[:1]
    naming_columns = {*table.columns_used_as(Use.ID), *table.columns_used_as(Use.LEVEL), *first_label}
    for position, row in enumerate(table.rows):
        if row.is_hidden or row.struck & naming_columns:
            table.replace_row(position, replace(row, is_hidden=True))
            table.hidden["row"].append(str(row.number))
        elif row.struck:
            kept = {index: text for index, text in row.cells.items() if index not in row.struck}
            table.replace_row(position, replace(row, cells=kept))
            table.hidden["cell"] += [f"{letters(index)}{row.number}" for index in sorted(row.struck)]


def omit_failed_formulas(table: Table) -> None:
    """Empty the cells of failed formulas. If one should have told which term the row is about, leave out the row."""
    read_columns = {index for index, column in table.columns.items() if column.use is not Use.IGNORED}
    naming_columns = {
        *(table.columns_used_as(Use.ID) or table.columns_with(NOTATION) or table.columns_with(PREF_LABEL)[:1]),
        *table.columns_used_as(Use.LEVEL),
        *table.columns_used_as(Use.LEVEL_NUMBER),
        *table.columns_used_as(Use.LANGUAGE),
    }
    cells_by_message: dict[str, list[tuple[SheetRow, int]]] = defaultdict(list)
    for position, row in enumerate(table.rows):
        errors = {index for index, text in row.cells.items() if index in row.errors or cells.is_formula_error(text)}
        errors &= read_columns
        if not errors or row.is_hidden:
            continue
        for index in sorted(errors):
            message = _NOT_SAVED if row[index] == NO_RESULT else _FAILED
            cells_by_message[message].append((row, index))
        kept = {index: text for index, text in row.cells.items() if index not in errors}
        is_left_out = bool(errors & naming_columns) or not kept
        table.replace_row(position, replace(row, cells=kept, errors=frozenset(errors), is_hidden=is_left_out))
        table.has_failed_formulas = True
    for message, ((row, index), *others) in cells_by_message.items():
        more = f", here and in {counted(len(others), 'more cell')}" if others else ""
        table.warn(row, index, message.format(more=more))
