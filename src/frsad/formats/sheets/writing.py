"""Writes statements as a sheet: a row for each resource, and a column for each property and language."""

import codecs
import csv
import datetime
import io
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from frsad.errors import OutputError
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import LISTS, NAMESPACES, PREF_LABEL, TEXTS, TYPE, Column, Use, column
from frsad.formats.writers import Description
from frsad.rdf.prefixes import Prefixes, terms
from frsad.rdf.terms import Literal, Term, is_literal

_FIRST = terms("""rdf:type skos:notation skos:prefLabel skos:altLabel skos:hiddenLabel skos:broader skos:narrower
               skos:related skos:definition skos:scopeNote""")
_KNOWN = Prefixes()
_CELL, _COLUMNS, _ROWS = 32_767, 16_384, 1_048_576  # the most that a workbook holds


def write(descriptions: Iterable[Description], kind: str, stream: BinaryIO) -> None:
    write_rows(_rows(descriptions, guards_formulas=kind != "xlsx"), kind, stream, "Terms")


def write_rows(rows: Iterable[Sequence[str | int]], kind: str, stream: BinaryIO, title: str) -> None:
    """The first row is the header."""
    if kind == "xlsx":
        _write_workbook(rows, stream, title)
        return
    # Excel needs the byte-order mark to see UTF-8. Quotes keep a cell whole under another locale's separator.
    text = codecs.getwriter("utf-8-sig")(stream)
    csv.writer(text, delimiter="," if kind == "csv" else "\t", quoting=csv.QUOTE_ALL).writerows(rows)


def _rows(descriptions: Iterable[Description], guards_formulas: bool) -> Iterator[list[str]]:
    """Where a cell cannot hold all of a term's values, the column is repeated."""
    widths = Counter({Column(Use.PROPERTY, TYPE): 1})
    rows = []
    for subject, properties, _ in descriptions:
        grouped: dict[Column, list[Term]] = defaultdict(list)
        for predicate, values in properties.items():
            for value in values:
                form = Literal.of(value) if is_literal(value) else Literal("")
                if predicate in TEXTS and not is_literal(value):
                    grouped[Column(Use.PROPERTY, predicate, is_resource=True)].append(value)
                else:
                    grouped[
                        Column(Use.PROPERTY, predicate, form.language, form.datatype and f"<{form.datatype}>")
                    ].append(value)
        row = {key: list(_cells(values, key, guards_formulas)) for key, values in grouped.items()}
        if TYPE not in properties and PREF_LABEL in properties:
            row[Column(Use.PROPERTY, TYPE)] = [
                cells.escape_formula(cells.NO_TYPE) if guards_formulas else cells.NO_TYPE
            ]
        widths |= Counter({key: len(texts) for key, texts in row.items()})
        rows.append((cells.spelled(subject, Column(Use.ID), guards_formulas), row))
    order = sorted(widths, key=lambda key: (_rank(key.predicate), _heading(key)))
    yield ["IRI", *(_heading(key) for key in order for _ in range(widths[key]))]
    for subject, row in rows:
        yield [subject, *(text for key in order for text in [*row.get(key, ()), *[""] * widths[key]][: widths[key]])]


def _cells(values: list[Term], key: Column, guards_formulas: bool) -> Iterator[str]:
    """IRIs and alternative labels share a cell, one to a line."""
    shared = ""
    for value in values:
        text = cells.spelled(value, key, guards_formulas)
        if is_literal(value) and key.predicate not in LISTS:
            yield text
        elif len(shared) + len(text) >= _CELL // 2 and shared:
            yield shared
            shared = text
        else:
            shared += "\n" * bool(shared) + text
    if shared:
        yield shared


def _rank(predicate: Term) -> int:
    return _FIRST.index(predicate) if predicate in _FIRST else len(_FIRST)


def _heading(key: Column) -> str:
    def name(node: Term) -> str:
        short = _KNOWN.shorten(node)
        return short if (found := column(short, NAMESPACES)) and found.predicate == node else node

    suffix = f"@{key.language}" if key.language else f"^^{name(key.datatype)}" if key.datatype else ""
    return name(key.predicate) + suffix + '(type="IRI")' * key.is_resource


def _write_workbook(rows: Iterable[Sequence[str | int]], stream: BinaryIO, title: str) -> None:
    """Writes the rows as an xlsx file.

    Every string is stored and formatted as text, so that none becomes a formula or a number, now or on editing.
    """
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2000, 1, 1)})  # the same input gives the same bytes
        sheet = workbook.add_worksheet(title)
        plain, bold = (workbook.add_format({"num_format": "@", "valign": "top", "bold": b}) for b in (False, True))
        sheet.freeze_panes(1, 1)
        for number, row in enumerate(rows):
            if (
                number >= _ROWS
                or len(row) > _COLUMNS
                or any(len(str(cell).encode("utf-16-le")) > 2 * _CELL for cell in row)
            ):
                raise OutputError(
                    f"{row[0]} does not fit in a workbook's rows, columns or cells; CSV has no such limit"
                )
            if not number:
                sheet.set_column(0, len(row) - 1, 32, plain)
            for index, text in enumerate(row):
                if isinstance(text, int):
                    sheet.write_number(number, index, text)
                elif text.startswith("<r>") and text.endswith("</r>"):  # the library would take it for its own markup
                    sheet.write_rich_string(number, index, text[:1], text[1:2], text[2:], plain)
                elif text:
                    sheet.write_string(number, index, text, plain if number else bold)
    stream.write(content.getvalue())
