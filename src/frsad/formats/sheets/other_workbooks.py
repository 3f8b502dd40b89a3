"""The sheets of an .xls or .ods file. Their library gives values, and nothing of how a cell or a row is shown."""

import zipfile
from pathlib import Path
from xml.parsers import expat

import python_calamine

from frsad.errors import InputError
from frsad.formats.sheets.grids import Grid, SheetRow, Span
from frsad.formats.sheets.workbooks import check_archive, may_have_changed, shown
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file

_CELLS = 50_000_000  # the library keeps every cell between the first and the last that are filled


def read(path: Path, name: str, form: str, scratch: Path, monitor: Monitor) -> list[Grid]:
    copy = scratch_file(scratch, f".{form}")
    copy.write_bytes(content := path.read_bytes())
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError(name, "is a workbook with a password", hint="save it without one")
    try:
        shapes = _shapes(copy, name) if form == "ods" else {}
        with python_calamine.CalamineWorkbook.from_path(copy) as book:
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == python_calamine.SheetTypeEnum.WorkSheet]
            grids = [_grid(book, sheet, shapes.get(sheet.name) or _Shape()) for sheet in sheets]
    except (KeyboardInterrupt, InputError):
        raise
    except BaseException as error:  # the library's panics are no Exception
        is_locked = isinstance(error, python_calamine.PasswordError)
        cause = "is a workbook with a password" if is_locked else f"is not a readable .{form} workbook ({error})"
        raise InputError(name, cause, hint="open it, and save it again as .xlsx or CSV") from None
    unseen = "hidden rows and columns, " * (form == "xls") + "struck cells and formats such as leading zeros"
    monitor.note(f"{name}: in an .{form} file, {unseen} cannot be told; if it has any, save it as .xlsx")
    return grids


class _Shape:
    """What is hidden or merged in a sheet of an .ods file, and how far its cells reach."""

    def __init__(self) -> None:
        self.hidden_rows: list[range] = []
        self.hidden_columns: set[int] = set()
        self.spans: list[Span] = []
        self._row = self._next_row = self._column = self._declared = self._width = self._height = 0

    @property
    def size(self) -> int:
        return self._width * self._height

    def take(self, tag: str, attributes: dict[str, str]) -> None:
        def count(kind: str) -> int:
            return int(attributes.get(f"table:number-{kind}", 1))

        is_hidden = attributes.get("table:visibility") == "collapse"  # and not just filtered out
        if tag == "table:table-column":
            end = min(self._declared + count("columns-repeated"), 1 << 14)
            self.hidden_columns.update(range(self._declared, end) if is_hidden else ())
            self._declared = end
        elif tag == "table:table-row":
            self._row, self._column = self._next_row + 1, 0
            self._next_row += count("rows-repeated")
            self.hidden_rows += [range(self._row, self._next_row + 1)] * is_hidden
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            if (rows := count("rows-spanned")) * (columns := count("columns-spanned")) > 1:
                self.spans.append(Span(self._row, self._column, self._row + rows - 1, self._column + columns - 1))
            self._column += count("columns-repeated")
            if "office:value-type" in attributes:
                self._width, self._height = max(self._width, self._column), self._next_row


def _shapes(path: Path, name: str) -> dict[str, _Shape]:
    shapes = {"": _Shape()}

    def enter(tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            shapes[attributes.get("table:name", "")] = _Shape()
        next(reversed(shapes.values())).take(tag, attributes)

    parser = expat.ParserCreate()
    parser.StartElementHandler = enter
    with zipfile.ZipFile(path) as archive:
        check_archive(archive, name)
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise InputError(name, "is a workbook with a password", hint="save it without one")
        parser.Parse(archive.read("content.xml"), True)
    if sum(shape.size for shape in shapes.values()) > _CELLS:
        raise InputError(
            name, f"spreads over more than {_CELLS:,} cells, which is past the limit", hint="save it as .xlsx"
        )
    return shapes


def _grid(book: python_calamine.CalamineWorkbook, about: python_calamine.SheetMetadata, shape: _Shape) -> Grid:
    sheet, rows = book.get_sheet_by_name(about.name), []
    hidden = {n for some in shape.hidden_rows for n in range(some.start, min(some.stop, sheet.total_height + 2))}
    for number, values in enumerate(sheet.to_python(skip_empty_area=False), 1):
        if texts := {n: text for n, value in enumerate(values) if value != "" and (text := shown(value))}:
            doubtful = frozenset(n for n in texts if may_have_changed(values[n]))
            rows.append(SheetRow(number, number, texts, doubtful, is_hidden=number in hidden))
    merged = [Span(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()]
    is_hidden = about.visible != python_calamine.SheetVisibleEnum.Visible
    return Grid(about.name, rows, is_hidden, frozenset(shape.hidden_columns), merged or shape.spans)
