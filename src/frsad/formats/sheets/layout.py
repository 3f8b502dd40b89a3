"""Turns a grid into a table, by finding its header, its declarations and its rows of data."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

from frsad.formats.sheets import declarations, omissions
from frsad.formats.sheets.columns import SEARCHED_ROWS, Column, Use, column
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.headers import find_header
from frsad.formats.sheets.meanings import assign_meanings
from frsad.formats.sheets.overrides import ColumnOverrides
from frsad.formats.sheets.properties import NOTATION, PREF_LABEL
from frsad.formats.sheets.tables import NO_HEADER, Table
from frsad.runtime.job import SheetOptions

_ANNIF_COLUMNS = {0: Column(Use.ID), 1: Column(Use.PROPERTY, PREF_LABEL), 2: Column(Use.PROPERTY, NOTATION)}
_WIDEST_HEADING = 200  # columns


def lay_out(table: Table, options: SheetOptions) -> set[str]:
    """Fill in the table from its grid, and return the keys of the ``--column`` options that applied."""
    rows = [row for row in table.grid.rows if not declarations.parse_prefix(row) and not _is_markdown_fence(row)]
    overrides = ColumnOverrides(table, options)
    if _is_annif(rows) and not options.columns and not options.header_row:
        table.rows = rows
        table.columns = dict(_ANNIF_COLUMNS)
        return set()

    header = find_header(table, rows, overrides, options)
    if header is None or declarations.has_only_declarations(table, rows, header):
        # A sheet without terms may still describe the scheme.
        for row in rows[:SEARCHED_ROWS]:
            declarations.read_declaration(table, row)
        return set()

    table.header = _spread_merged_headings(table.grid, header)
    above = [row for row in rows if row.number < header.number]
    is_skos_play = _has_explicit_heading(table, header)
    for row in above:
        declarations.read_declaration(table, row, may_name_scheme=is_skos_play and row is above[0])

    below = rows if header is NO_HEADER else rows[len(above) + 1 :]
    _spread_merged_cells(table.grid, below, header)
    # A sheet that was printed or pasted together may repeat its header.
    table.rows = [row for row in below if row.cells != header.cells or len(header.cells) == 1]
    applied_keys = assign_meanings(table, overrides)
    omissions.omit_hidden(table)
    omissions.omit_failed_formulas(table)
    return applied_keys


def _is_markdown_fence(row: SheetRow) -> bool:
    return bool(re.fullmatch(r"```\w*", "".join(row.cells.values())))


def _is_annif(rows: Sequence[SheetRow]) -> bool:
    """Recognise Annif's vocabulary file, which has no header and starts each row with an IRI in brackets."""
    if not rows:
        return False
    return all(re.fullmatch(r"<\w+:\S+>", row[0]) and max(row.cells) < len(_ANNIF_COLUMNS) for row in rows)


def _has_explicit_heading(table: Table, header: SheetRow) -> bool:
    meanings = (column(heading, table.namespaces) for heading in header.cells.values())
    return any(meaning and meaning.is_explicit for meaning in meanings)


def _spread_merged_headings(grid: Grid, header: SheetRow) -> SheetRow:
    """Copy each merged heading to all its columns."""
    copies = {}
    for merged in grid.merged_cells:
        if merged.top == header.number and header[merged.left]:
            last = min(merged.right, merged.left + _WIDEST_HEADING)
            for index in range(merged.left, last + 1):
                copies[index] = header[merged.left]
    if not copies:
        return header
    return replace(header, cells=dict(sorted((copies | header.cells).items())))


def _spread_merged_cells(grid: Grid, rows: list[SheetRow], header: SheetRow) -> None:
    """Copy each merged cell below the header to all its rows, in place."""
    numbers = [row.number for row in rows]
    for merged in grid.merged_cells:
        if not header.number < merged.top < merged.bottom:
            continue
        start = bisect_left(numbers, merged.top)
        end = bisect_right(numbers, merged.bottom)
        if start >= end or rows[start].number != merged.top or not rows[start][merged.left]:
            continue
        text = rows[start][merged.left]
        struck = rows[start].struck & {merged.left}
        for position in range(start + 1, end):
            row = rows[position]
            texts = dict(sorted((row.cells | {merged.left: text}).items()))
            rows[position] = replace(row, cells=texts, merged=row.merged | {merged.left}, struck=row.struck | struck)
