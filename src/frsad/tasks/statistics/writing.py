"""Writes tables of figures as text, as one long table, or as a workbook."""

import datetime
import io
from collections.abc import Iterator, Sequence
from typing import BinaryIO

from rich.cells import cell_len

from frsad.errors import OutputError
from frsad.formats import review_sheets
from frsad.messages import clip, printable
from frsad.tasks.statistics.report import FigureTable, Share

_NAME_WIDTH = 60
_MAX_ROWS = 1_048_576  # of a worksheet


def as_text(tables: Sequence[FigureTable], limit: int | None) -> str:
    """Write the tables in columns. Of a long one, only ``limit`` rows are shown."""
    return "\n".join("".join(f"{line}\n" for line in _lines(table, limit)) for table in tables)


def _lines(table: FigureTable, limit: int | None) -> Iterator[str]:
    shown = table.rows[:limit] if table.is_long else table.rows
    yield table.title
    if table.columns:
        lines = [[table.heading, *table.columns]]
        has_shares = _columns_with_shares(table)
        lines += [[_name(row.name), *map(_cell, row.cells, has_shares)] for row in shown]
        widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
        for name, *cells in lines:
            padded = "".join(cell.rjust(width + 3) for cell, width in zip(cells, widths[1:], strict=True))
            yield f"  {name}{' ' * (widths[0] - cell_len(name))}{padded}".rstrip()
    else:
        yield from (f"  {_name(row.name)}  {row.iri}" for row in shown)
    if len(shown) < len(table.rows):
        yield f"  … and {len(table.rows) - len(shown):,} more; --limit 0 lists all"


def _columns_with_shares(table: FigureTable) -> list[bool]:
    return [any(isinstance(row.cells[place], Share) for row in table.rows) for place in range(len(table.columns))]


def _name(text: str) -> str:
    return printable(clip(" ".join(text.split()), _NAME_WIDTH))


def _cell(cell: int | Share, is_among_shares: bool) -> str:
    if isinstance(cell, Share):
        return f"{cell.part:,} {cell.percent:>6.1f}%"
    return f"{cell:,}{'':8}" if is_among_shares else f"{cell:,}"


def write_delimited(tables: Sequence[FigureTable], kind: str, stream: BinaryIO) -> None:
    """Write CSV or TSV with one figure to a row, which suits a filter or a pivot table."""

    def rows() -> Iterator[Sequence[str | int]]:
        yield "Table", "Name", "IRI", "Measure", "Count", "Of", "Percent"
        for table in tables:
            for name, cells, iri in table.rows:
                if not cells:
                    yield table.title, name, iri, "", "", "", ""
                for column, cell in zip(table.columns, cells, strict=True):
                    figures = (*cell, str(cell.percent)) if isinstance(cell, Share) else (cell, "", "")
                    yield table.title, name, iri, column, *figures

    review_sheets.write(rows(), kind, stream, "Statistics")


def write_workbook(tables: Sequence[FigureTable], stream: BinaryIO) -> None:
    """Write each table as a sheet. A share has a column of its own, and a name is always text."""
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same input gives the same bytes
        bold = workbook.add_format({"bold": True})
        text = workbook.add_format({"num_format": "@"})
        formats = {
            int: workbook.add_format({"num_format": "#,##0"}),
            float: workbook.add_format({"num_format": "0.0%"}),
        }
        for table in tables:
            if len(table.rows) >= _MAX_ROWS:
                raise OutputError(f"the table “{table.title}” does not fit in a workbook; CSV has no such limit")
            header, *rows = _grid(table)
            sheet = workbook.add_worksheet(table.title)
            sheet.freeze_panes(1, 1)
            sheet.write_row(0, 0, header, bold)
            for column, heading in enumerate(header):
                sheet.set_column(column, column, 50 if column == 0 or heading == "IRI" else len(str(heading)) + 6)
            for number, row in enumerate(rows, 1):
                for column, cell in enumerate(row):
                    if isinstance(cell, int | float):
                        sheet.write_number(number, column, cell, formats[type(cell)])
                    elif cell.startswith("<r>") and cell.endswith("</r>"):  # the library would take it for markup
                        sheet.write_rich_string(number, column, cell[:1], cell[1:2], cell[2:], text)
                    elif cell:
                        sheet.write_string(number, column, cell, text)
    stream.write(content.getvalue())


def _grid(table: FigureTable) -> Iterator[Sequence[str | int | float]]:
    has_shares = _columns_with_shares(table)
    header = [table.heading]
    for column, has_share in zip(table.columns, has_shares, strict=True):
        header += [column, "Share"] if has_share else [column]
    yield [*header, "IRI"] if any(row.iri for row in table.rows) else header
    for name, cells, iri in table.rows:
        line: list[str | int | float] = [name]
        for cell, has_share in zip(cells, has_shares, strict=True):
            if isinstance(cell, Share):
                line += [cell.part, round(cell.percent / 100, 3)]
            else:
                line += [cell, ""] if has_share else [cell]
        yield [*line, iri]
