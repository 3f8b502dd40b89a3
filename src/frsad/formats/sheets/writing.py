"""Writes statements as a sheet: a row for each resource, and a column for each property and language."""

import codecs
import csv
import datetime
import io
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import BinaryIO

from frsad.errors import OutputError
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import Column, Use, column
from frsad.formats.sheets.grids import MAX_COLUMNS
from frsad.formats.sheets.properties import LABEL_LISTS, PREF_LABEL, TEXTS, TYPE
from frsad.formats.writers import Description
from frsad.rdf.prefixes import Prefixes, terms
from frsad.rdf.terms import Literal, Term, is_literal

_LEADING_PROPERTIES = terms("""rdf:type skos:notation skos:prefLabel skos:altLabel skos:hiddenLabel skos:broader
                            skos:narrower skos:related skos:definition skos:scopeNote""")
_PREFIXES = Prefixes()
_ID_COLUMN = Column(Use.ID)
_TYPE_COLUMN = Column(Use.PROPERTY, TYPE)
# A workbook holds no more than this.
_MAX_CELL_LENGTH = 32_767  # UTF-16 code units
_MAX_ROWS = 1_048_576


def write(descriptions: Iterable[Description], kind: str, stream: BinaryIO) -> None:
    write_rows(_make_rows(descriptions, escape_formulas=kind != "xlsx"), kind, stream, "Terms")


def write_rows(
    rows: Iterable[Sequence[str | int]], kind: str, stream: BinaryIO, title: str, hidden: Collection[int] = ()
) -> None:
    """Write rows as csv, tsv or xlsx. The first row is the header."""
    if kind == "xlsx":
        _write_workbook(rows, stream, title, hidden)
        return
    # Excel needs the byte-order mark to see UTF-8. Quotes keep a cell whole under another locale's separator.
    text = codecs.getwriter("utf-8-sig")(stream)
    csv.writer(text, delimiter="," if kind == "csv" else "\t", quoting=csv.QUOTE_ALL).writerows(rows)


def _make_rows(descriptions: Iterable[Description], escape_formulas: bool) -> Iterator[list[str]]:
    """Yield the header and a row for each resource. A column is repeated if one cell cannot hold all its values."""
    repeats = Counter({_TYPE_COLUMN: 1})
    rows = []
    for subject, properties, _ in descriptions:
        row = {}
        for meaning, values in _values_by_column(properties).items():
            row[meaning] = list(_fill_cells(values, meaning, escape_formulas))
        if TYPE not in properties and PREF_LABEL in properties:  # an empty type would read back as a concept
            row[_TYPE_COLUMN] = [cells.escape_formula(cells.NO_TYPE) if escape_formulas else cells.NO_TYPE]
        for meaning, texts in row.items():
            repeats[meaning] = max(repeats[meaning], len(texts))
        rows.append((cells.serialize(subject, _ID_COLUMN, escape_formulas), row))

    columns = [(meaning, repeats[meaning]) for meaning in sorted(repeats, key=_column_order)]
    header = ["IRI"]
    for meaning, count in columns:
        header += [_heading(meaning)] * count
    yield header
    for subject, row in rows:
        line = [subject]
        for meaning, count in columns:
            texts = row.get(meaning, [])
            line += texts + [""] * (count - len(texts))
        yield line


def _values_by_column(properties: Mapping[Term, Iterable[Term]]) -> dict[Column, list[Term]]:
    by_column = defaultdict(list)
    for predicate, values in properties.items():
        for value in values:
            if is_literal(value):
                parsed = Literal.of(value)
                datatype = f"<{parsed.datatype}>" if parsed.datatype else ""
                meaning = Column(Use.PROPERTY, predicate, language=parsed.language, datatype=datatype)
            else:
                meaning = Column(Use.PROPERTY, predicate, is_resource=predicate in TEXTS)
            by_column[meaning].append(value)
    return by_column


def _fill_cells(values: list[Term], meaning: Column, escape_formulas: bool) -> Iterator[str]:
    """Yield the cells for these values. IRIs and alternative labels share a cell, one to a line."""
    shared = ""
    for value in values:
        text = cells.serialize(value, meaning, escape_formulas)
        if is_literal(value) and meaning.predicate not in LABEL_LISTS:
            yield text
        elif not shared:
            shared = text
        elif len(shared) + len(text) >= _MAX_CELL_LENGTH // 2:  # a character may take two code units
            yield shared
            shared = text
        else:
            shared += "\n" + text
    if shared:
        yield shared


def _column_order(meaning: Column) -> tuple[int, str]:
    if meaning.predicate in _LEADING_PROPERTIES:
        return _LEADING_PROPERTIES.index(meaning.predicate), _heading(meaning)
    return len(_LEADING_PROPERTIES), _heading(meaning)


def _heading(meaning: Column) -> str:
    heading = _shorten(meaning.predicate)
    if meaning.language:
        heading += f"@{meaning.language}"
    elif meaning.datatype:
        heading += f"^^{_shorten(meaning.datatype)}"
    if meaning.is_resource:
        heading += '(type="IRI")'
    return heading


def _shorten(iri: Term) -> str:
    """Return a CURIE if it reads back as this IRI, and else the whole IRI."""
    curie = _PREFIXES.shorten(iri)
    meaning = column(curie)
    return curie if meaning and meaning.predicate == iri else iri


def _fits_in_workbook(number: int, row: Sequence[str | int]) -> bool:
    if number >= _MAX_ROWS or len(row) > MAX_COLUMNS:
        return False
    return all(len(str(cell).encode("utf-16-le")) <= 2 * _MAX_CELL_LENGTH for cell in row)


def _write_workbook(rows: Iterable[Sequence[str | int]], stream: BinaryIO, title: str, hidden: Collection[int]) -> None:
    """Write the rows as an xlsx file.

    Every string is stored and formatted as text, so that none becomes a formula or a number, now or on editing.
    """
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same input gives the same bytes
        sheet = workbook.add_worksheet(title)
        plain = workbook.add_format({"num_format": "@", "valign": "top", "bold": False})
        bold = workbook.add_format({"num_format": "@", "valign": "top", "bold": True})
        wrapped = workbook.add_format({"num_format": "@", "valign": "top", "text_wrap": True})  # else lines run on
        sheet.freeze_panes(1, 1)
        for number, row in enumerate(rows):
            if not _fits_in_workbook(number, row):
                raise OutputError(
                    f"{row[0]} does not fit in a workbook's rows, columns or cells; CSV has no such limit"
                )
            if number == 0:
                sheet.set_column(0, len(row) - 1, 32, plain)
                for index in hidden:
                    sheet.set_column(index, index, 32, plain, {"hidden": True})
            for index, text in enumerate(row):
                if isinstance(text, int):
                    sheet.write_number(number, index, text)
                elif text.startswith("<r>") and text.endswith("</r>"):  # the library would take it for its own markup
                    sheet.write_rich_string(number, index, text[:1], text[1:2], text[2:], plain)
                elif number and "\n" in text:
                    sheet.write_string(number, index, text, wrapped)
                elif text:
                    sheet.write_string(number, index, text, bold if number == 0 else plain)
    stream.write(content.getvalue())
