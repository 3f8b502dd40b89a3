"""Reads the rows of a work sheet, or of any sheet that has IRIs and columns that frsad knows."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from frsad.editing.operations.names import typed_label
from frsad.editing.worksheets import fields, stamps
from frsad.editing.worksheets.cell_text import CellValue, values_in
from frsad.editing.worksheets.fields import Aspect, SheetField
from frsad.editing.worksheets.stamps import RowStamp
from frsad.errors import InputError
from frsad.formats import review_sheets
from frsad.formats.sheets.cells import is_formula_error, is_placeholder
from frsad.formats.sheets.columns import Use, column
from frsad.formats.sheets.grids import Grid, SheetRow, letters
from frsad.rdf import languages
from frsad.rdf.terms import conventional_case
from frsad.runtime.job import Job

_NEW = re.compile(r"(?:new|corrected|revised)[\s_-]*(.+)", re.IGNORECASE)
_OLD = re.compile(r"(?:old|current|former|previous)[\s_-]*(.+)", re.IGNORECASE)
_REMARKS = re.compile(r"(note|comment|commentaire|remark|remarque|nota)s?|(anmerkung|bemerkung)(en)?", re.IGNORECASE)
_IRI = re.compile(r"<?(?:https?|urn):\S+")


@dataclass(slots=True)
class TypedCell:
    place: str  # such as "cell C5"
    values: list[CellValue] = field(default_factory=list)
    old: list[CellValue] | None = None  # from a column such as "Old label"
    fault: str = ""  # why an edit here cannot be trusted
    is_struck: bool = False
    names_no_language: bool = False  # in a plain sheet

    @property
    def is_filled(self) -> bool:
        """Tell whether it has more than a dash or "n/a"."""
        return not all(is_placeholder(text) and not is_exact for text, is_exact in self.values)


@dataclass(slots=True)
class TypedRow:
    place: str
    iri: str | None  # None if the sheet has lost that column
    cells: dict[SheetField, TypedCell]
    stamp: RowStamp | None  # which may be another row's, if the sheet was sorted without it
    table: "SheetTable"
    fault: str = ""

    @property
    def is_new(self) -> bool:
        """Tell whether it has no term yet. A copy of a row keeps its stamp, so that counts only without any IRIs."""
        return not self.stamp if self.iri is None else not self.iri


class SheetTable:
    """A header, and what it says of the rows under it."""

    def __init__(self, grid: Grid, header: SheetRow, job: Job, tags: Collection[str], language: str) -> None:
        self._grid = grid
        self._header = header
        self._id: int | None = None
        self._stamp: int | None = None
        self._language: int | None = None
        self._columns: dict[int, tuple[Aspect, str | None]] = {}
        self._old: dict[int, tuple[Aspect, str | None]] = {}
        self.unread: list[str] = []
        self.file_digest: str | None = None
        self.is_workbook = bool(grid.title)
        new = {}
        for index, text in header.cells.items():
            heading = _meant(text, job)
            meaning = column(heading)
            use = meaning.use if meaning else None
            if heading.casefold() == stamps.HEADING.casefold():
                self._stamp = index
            elif _is_id(heading) and (self._id is None or "RI" in heading.upper()):
                self._id = index
                self.file_digest = stamps.digest_in(heading)
            elif use is Use.LANGUAGE:
                self._language = index
            elif (match := _NEW.fullmatch(heading)) and (found := fields.parse_heading(match[1], tags)):
                new[index] = found
            elif (match := _OLD.fullmatch(heading)) and (found := fields.parse_heading(match[1], tags)):
                self._old[index] = found
            elif (found := fields.parse_heading(heading, tags)) and not _has_remarks(heading, language):
                self._columns[index] = found
            elif use is not Use.IGNORED:
                self.unread.append(f"{letters(index)}, “{text}”")
        self._stamp = self._stamp if self._stamp is not None else self._unheaded_stamps()
        self.has_stamps = self._stamp is not None
        self.is_exported = self.has_stamps or self.file_digest is not None
        self._usual_language = language if self.is_exported else job.read_options.language or language
        self._is_language_guessed = not self.is_exported and not job.read_options.language and self._language is None
        self._new = set(new)
        self._add_new_columns(new)

    def _add_new_columns(self, new: dict[int, tuple[Aspect, str | None]]) -> None:
        """Beside a column "New label", the column "Label" has the old one."""
        renewed = {(aspect, self._usual_language if tag is None else tag) for aspect, tag in new.values()}
        for index, (aspect, tag) in list(self._columns.items()):
            if (aspect, self._usual_language if tag is None else tag) in renewed:
                self._old[index] = self._columns.pop(index)
        self._columns |= new

    def _unheaded_stamps(self) -> int | None:
        cells = (cell for row in self._grid.rows[:50] for cell in row.cells.items())
        return next((index for index, text in cells if stamps.parse(text)), None)

    @property
    def has_fields(self) -> bool:
        return bool(self._columns)

    def rows(self) -> Iterator[TypedRow]:
        grid = self._grid
        merged = {
            (number, index)
            for area in grid.merged_cells
            for number in range(area.top, min(area.bottom, grid.rows[-1].number) + 1)
            for index in self._columns
            if area.left <= index <= area.right
        }
        for row in grid.rows:
            if row.number > self._header.number and row.cells != self._header.cells:
                yield self._row(row, merged)

    def _row(self, row: SheetRow, merged: Collection[tuple[int, int]]) -> TypedRow:
        stamp = stamps.parse(row[self._stamp]) if self._stamp is not None else None
        place = f"row {row.number}" if self._grid.is_only_sheet else f"row {row.number} of {self._grid.title}"
        typed = TypedRow(place, None if self._id is None else row[self._id], {}, stamp, self)
        if not stamp and self._is_shifted(row):
            typed.fault = "its cells do not line up with the headings; a cell with a comma needs quotation marks"
        language = self._usual_language
        if self._language is not None and row[self._language]:
            language = languages.tag_for(row[self._language]) or ""
            if not language:
                typed.fault = f"“{row[self._language]}” is not a language"
        for index, (aspect, tag) in self._columns.items():
            if index in self._new and not row[index]:
                continue
            for key, values in self._values(row[index], aspect, tag, language).items():
                cell = typed.cells.setdefault(key, TypedCell(self._grid.address(row, index)))
                cell.values += values
                cell.names_no_language = tag is None and self._is_language_guessed and "@" not in row[index]
                cell.is_struck |= index in row.struck
                cell.fault = cell.fault or _fault(row, index, is_merged=(row.number, index) in merged)
        for index, (aspect, tag) in self._old.items():
            for key, values in self._values(row[index], aspect, tag, language).items():
                if key in typed.cells and values:
                    typed.cells[key].old = values
        return typed

    def _is_shifted(self, row: SheetRow) -> bool:
        if any(text.startswith("s1:") and index != self._stamp for index, text in row.cells.items()):
            return True
        return not self.is_workbook and max(row.cells) > max(self._header.cells)

    def _values(self, text: str, aspect: Aspect, tag: str | None, usual: str) -> dict[SheetField, list[CellValue]]:
        """In a plain sheet, a label under a heading without a language may end in one, as in Katzen@de."""
        values = values_in(text, aspect) if text else []
        if not aspect.has_language:
            return {SheetField(aspect): values}
        if tag is not None or self.is_exported or aspect.holds is not fields.Holds.NAMES:
            return {SheetField(aspect, conventional_case(usual if tag is None else tag)): values}
        by_field: dict[SheetField, list[CellValue]] = {}
        for value in values:
            label = typed_label(value.text, conventional_case(usual))
            text = label.text if "@" in value.text else value.text
            by_field.setdefault(SheetField(aspect, label.language), []).append(value._replace(text=text))
        return by_field


def _fault(row: SheetRow, index: int, is_merged: bool) -> str:
    if index in row.errors or (row[index][:1] in ("#", "E") and is_formula_error(row[index])):
        return f"its formula has failed, and gives {row[index]}"
    if index in row.non_text:
        return f"the spreadsheet has stored it as a number or a date, {row[index]}; format the cell as text"
    return "it is merged with other cells" if is_merged else ""


def _meant(heading: str, job: Job) -> str:
    """Return what ``--column`` says that a heading means, or else the heading."""
    meanings = {name.casefold(): meaning for name, meaning in job.read_options.sheets.columns.items()}
    return meanings.get(heading.casefold()) or unicodedata.normalize("NFKC", heading)


def _has_remarks(heading: str, language: str) -> bool:
    """Tell whether a column is the editor's own. One for the vocabulary's notes names their language, if any."""
    return bool(_REMARKS.fullmatch(heading)) and (bool(language) or heading != "Note")


def _is_id(heading: str) -> bool:
    meaning = column(heading)
    return bool(stamps.digest_in(heading) or (meaning and meaning.use is Use.ID))


def read_tables(file: str, job: Job, tags: Collection[str], language: str) -> list[SheetTable]:
    """Return the tables of all visible worksheets. Hidden and filtered rows and columns count like any others."""

    def header_in(rows: Sequence[SheetRow]) -> SheetRow | None:
        for row in rows:
            headings = [_meant(text, job) for text in row.cells.values()]
            if len(headings) > 1 and (stamps.HEADING in headings or any(map(_is_id, headings))):
                return row
        is_list = all(list(row.cells) in ([0], [0, 1]) and _IRI.fullmatch(row[0]) for row in rows)
        if is_list and any(row[1] for row in rows):  # IRIs and labels need no header
            return SheetRow(0, 0, {0: "IRI", 1: fields.LABEL.name})
        return None

    wanted = {name.casefold() for name in job.read_options.sheets.names}
    found = [
        (grid, header)
        for grid, header in review_sheets.tables(file, job, header_in)
        if (grid.title.casefold() in wanted if wanted and grid.title else not grid.is_hidden)
    ]
    if not found:
        hint = "give a sheet from `frsad edit sheet`, or one with the headings IRI and Label"
        raise InputError(file, "has no column “IRI” with others beside it", hint=hint)
    tables = []
    for grid, header in found:
        grid.is_only_sheet = len(found) == 1
        tables.append(SheetTable(grid, header, job, tags, language))
    if not any(table.has_fields or table.is_exported for table in tables):
        hint = "head the columns as in Label (en), Synonyms (en), Broader or Definition (en)"
        raise InputError(file, "has no column that frsad can apply", line=found[0][1].line or None, hint=hint)
    return tables
