"""Reads a spreadsheet into a document whose statements point at their cells."""

from functools import partial
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.recorder import Minter, Recorder
from frsad.formats.sheets import delimited
from frsad.formats.sheets.grids import Grid, SheetRow
from frsad.formats.sheets.statements import Converter
from frsad.formats.sheets.tables import table_in
from frsad.rdf.documents import Document
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor

_HINT = "head the columns with names such as id, notation, prefLabel@en and broader, or level 1, level 2"


def read(
    path: Path, name: str, is_workbook: bool, scratch: Path, options: ReadOptions, monitor: Monitor, minter: Minter
) -> Document:
    text = None
    if is_workbook:
        from frsad.formats.sheets import workbooks

        grids = workbooks.read(path, name, monitor)
    else:
        grid, text = delimited.read(path, name, scratch, options.encoding, monitor)
        grids = [grid]
    tables = [table_in(grid, name, monitor) for grid in grids]
    if not any(tables):
        first = grids[0].rows[0] if grids and grids[0].rows else None
        line, cells = (first.line, ", ".join(first.cells)) if first else (None, None)
        raise InputError(
            name, "has no header that names a label or an identifier", line=line, source_line=cells, hint=_HINT
        )

    places: list[tuple[Grid, SheetRow]] = []

    def describe(place: int, column: int) -> tuple[int, str]:
        grid, row = places[place]
        return row.line, grid.cell(row, column)

    def at(grid: Grid, row: SheetRow, column: int) -> None:
        if not places or places[-1][1] is not row:
            places.append((grid, row))
        out.at(len(places) - 1, column)

    out = Recorder(scratch)
    prefixes: dict[str, str] = {}
    for grid, table in zip(grids, tables, strict=True):
        if table is None:
            monitor.warn(f"{name}: the sheet “{grid.title}” has no header that is known, and is left out")
            continue
        Converter(table, out, partial(at, grid), minter, options.language or "").convert()
        prefixes |= table.prefixes
    return out.document(name, minter.prefixes | prefixes, describe, text)
