"""Reads the sheets of an .xls or .ods file. The library gives values, and nothing of how a cell or a row is shown."""

import zipfile
from pathlib import Path
from xml.parsers import expat

import python_calamine

from frsad.errors import InputError
from frsad.formats.sheets.grids import MAX_COLUMNS, Grid, MergedCell, SheetRow
from frsad.formats.sheets.workbooks import check_archive, display_text, may_have_changed
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file

_MAX_CELLS = 50_000_000  # the library keeps every cell between the first and the last that are filled
_HAS_PASSWORD = "is a workbook with a password"


def read(path: Path, name: str, *, form: str, scratch: Path, monitor: Monitor) -> list[Grid]:
    content = path.read_bytes()
    copy = scratch_file(scratch, f".{form}")  # the library goes by the extension
    copy.write_bytes(content)
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError(name, _HAS_PASSWORD, hint="save it without one")
    try:
        layouts = _read_ods_layouts(copy, name) if form == "ods" else {}
        with python_calamine.CalamineWorkbook.from_path(copy) as book:
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == python_calamine.SheetTypeEnum.WorkSheet]
            grids = [_read_sheet(book, sheet, layouts.get(sheet.name)) for sheet in sheets]
    except (KeyboardInterrupt, InputError):
        raise
    except BaseException as error:  # the library's panics do not inherit from Exception
        if isinstance(error, python_calamine.PasswordError):
            cause = _HAS_PASSWORD
        else:
            cause = f"is not a readable .{form} workbook ({error})"
        raise InputError(name, cause, hint="open it, and save it again as .xlsx or CSV") from None
    unseen = "struck-through cells, or formats such as leading zeros"
    if form == "xls":
        unseen = f"hidden rows and columns, {unseen}"
    monitor.note(f"{name}: in an .{form} file, frsad cannot see {unseen}; if it has any, save it as .xlsx")
    return grids


class _OdsLayout:
    """What is hidden or merged in a sheet of an .ods file, and how far its cells reach."""

    def __init__(self) -> None:
        self.hidden_rows: list[range] = []
        self.hidden_columns: set[int] = set()
        self.merged_cells: list[MergedCell] = []
        self.width = 0
        self.height = 0
        self._declared_columns = 0
        # One element may stand for several equal rows.
        self._first_row = 0
        self._last_row = 0
        self._column = 0

    def read_element(self, tag: str, attributes: dict[str, str]) -> None:
        def count(kind: str) -> int:
            return int(attributes.get(f"table:number-{kind}", 1))

        is_hidden = attributes.get("table:visibility") == "collapse"  # and not just filtered out
        if tag == "table:table-column":
            end = min(self._declared_columns + count("columns-repeated"), MAX_COLUMNS)
            if is_hidden:
                self.hidden_columns.update(range(self._declared_columns, end))
            self._declared_columns = end
        elif tag == "table:table-row":
            self._first_row = self._last_row + 1
            self._last_row += count("rows-repeated")
            self._column = 0
            if is_hidden:
                self.hidden_rows.append(range(self._first_row, self._last_row + 1))
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._note_merge(rows=count("rows-spanned"), columns=count("columns-spanned"))
            self._column += count("columns-repeated")
            if "office:value-type" in attributes:
                self.width = max(self.width, self._column)
                self.height = self._last_row

    def _note_merge(self, rows: int, columns: int) -> None:
        if rows * columns > 1:
            bottom = self._first_row + rows - 1
            right = self._column + columns - 1
            self.merged_cells.append(MergedCell(top=self._first_row, left=self._column, bottom=bottom, right=right))


def _read_ods_layouts(path: Path, name: str) -> dict[str, _OdsLayout]:
    """Map the title of each sheet to its layout, and refuse a file that the library could not hold in memory."""
    layouts = {"": _OdsLayout()}

    def start_element(tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            layouts[attributes.get("table:name", "")] = _OdsLayout()
        current = next(reversed(layouts.values()))
        current.read_element(tag, attributes)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start_element
    with zipfile.ZipFile(path) as archive:
        check_archive(archive, name)
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError(name, _HAS_PASSWORD, hint="save it without one")
        parser.Parse(archive.read("content.xml"), True)
    if sum(layout.width * layout.height for layout in layouts.values()) > _MAX_CELLS:
        cause = f"spreads over more than {_MAX_CELLS:,} cells, which is past the limit"
        raise InputError(name, cause, hint="save it as .xlsx")
    return layouts


def _read_sheet(
    book: python_calamine.CalamineWorkbook, metadata: python_calamine.SheetMetadata, layout: _OdsLayout | None
) -> Grid:
    sheet = book.get_sheet_by_name(metadata.name, load_merged_cells=layout is None)
    if layout is None:  # an .xls file, the only kind whose merged cells the library knows
        layout = _OdsLayout()
        layout.merged_cells = [
            MergedCell(top=top + 1, left=left, bottom=bottom + 1, right=right)
            for (top, left), (bottom, right) in sheet.merged_cell_ranges
        ]
    hidden_rows: set[int] = set()
    for numbers in layout.hidden_rows:
        hidden_rows.update(range(numbers.start, min(numbers.stop, sheet.total_height + 2)))
    rows = []
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        texts = {}
        for index, value in enumerate(values):
            if value != "" and (text := display_text(value)):
                texts[index] = text
        if texts:
            non_text = frozenset(index for index in texts if may_have_changed(values[index]))
            rows.append(SheetRow(number, line=number, cells=texts, non_text=non_text, is_hidden=number in hidden_rows))
    return Grid(
        metadata.name,
        rows,
        is_hidden=metadata.visible != python_calamine.SheetVisibleEnum.Visible,
        hidden_columns=frozenset(layout.hidden_columns),
        merged_cells=layout.merged_cells,
    )
