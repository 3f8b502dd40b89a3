"""Reads the RDF values of a cell."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from frsad.formats.recorder import Recorder, literal
from frsad.formats.sheets import cells, dates, headings
from frsad.formats.sheets.columns import Column, Use
from frsad.formats.sheets.grids import SheetRow, column_at, letters
from frsad.formats.sheets.lookups import Lookup
from frsad.formats.sheets.properties import DEPRECATED, LANGUAGE_TAGGED, MAPPINGS, MEMBER_LIST, PREF_LABEL, TYPE
from frsad.formats.sheets.tables import Table
from frsad.formats.sheets.turtle_cells import looks_like_turtle, parse_turtle
from frsad.messages import clip, counted
from frsad.rdf import languages
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, is_blank

_FIRST = term("rdf:first")
_REST = term("rdf:rest")
_NIL = term("rdf:nil")
_STRING = term("xsd:string")
_TRUE = f'"true"^^{cells.BOOLEAN}'
_TEXT_WITH_TAG = re.compile(r"(.+)@([a-z]{2,3}(?:-[A-Za-z\d]{2,8})*)", re.DOTALL)


class CellReader:
    """Reads the cells of one table."""

    def __init__(self, table: Table, recorder: Recorder, lookup: Lookup) -> None:
        self._table = table
        self._recorder = recorder
        self._lookup = lookup
        self._language_columns = [index for index, column in table.columns.items() if column.use is Use.LANGUAGE]
        self._is_vocexcel = table.grid.template is not None
        # SKOS Play's sheets declare a scheme or a prefix.
        self._is_skos_play = bool(table.scheme or table.prefixes) and not self._is_vocexcel
        self._placeholders: list[tuple[SheetRow, int]] = []

    def values(self, row: SheetRow, index: int, column: Column) -> list[Term]:
        cell = row[index]
        in_brackets = cell.startswith("(") and cell.endswith(")")
        if cell == column.option("ignoreIf") or (in_brackets and column.option("ignoreIfParenthesis") == "true"):
            return []
        if self._is_skos_play and looks_like_turtle(cell, column):
            parsed = parse_turtle(cell, self._table.namespaces, self._recorder)
            if parsed:
                return parsed
        is_list = column.predicate == MEMBER_LIST or column.option("asList") == "true"
        if is_list and in_brackets:
            cell = cell[1:-1]
        values: list[Term] = []
        for text, is_verbatim in cells.split(cell, column, self._table.namespaces):
            if is_verbatim:
                values.append(self._read_verbatim(text, row, index, column))
            else:
                values.extend(self._read_value(text, row, index, column))
        if is_list and not _is_head_of_list(values, column):
            return [self._record_list(values)]
        return values

    def note_placeholders(self) -> None:
        """Say which cells were read as empty because they had a dash, NULL or the like."""
        if not self._placeholders:
            return
        row, index = self._placeholders[0]
        message = f"“{row[index]}” in {self._table.grid.address(row, index)} is read as empty"
        if len(self._placeholders) > 1:
            message += f", along with {counted(len(self._placeholders) - 1, 'more cell')} like it"
        self._table.note(message)

    def _read_verbatim(self, text: str, row: SheetRow, index: int, column: Column) -> Term:
        if column.datatype and column.datatype != _STRING:
            return f"{literal(text)}^^{column.datatype}"
        return literal(text, self._language(row, index, column))

    def _read_value(self, text: str, row: SheetRow, index: int, column: Column) -> Iterator[Term]:
        table = self._table
        if column.predicate == TYPE and text == cells.NO_TYPE:
            return
        if dates.has_dates(column):
            text = self._iso_date(text, row, index, column)
        if column.datatype and column.datatype != _STRING:
            yield f"{literal(self._lexical_form(text, row, index, column))}^^{column.datatype}"
        elif column.is_link:
            resource = cells.parse_resource(text, table.namespaces)
            if resource and not column.option("lookupColumn"):
                yield resource
            else:
                yield from self._lookup.targets(table, row, index, text)
        elif not column.is_explicit and cells.is_placeholder(text) and not self._is_first_label(row, index):
            self._placeholders.append((row, index))
        elif column.is_text:
            yield self._read_text(text, row, index, column)
        elif resource := cells.parse_resource(text, table.namespaces):
            yield resource
        elif column.predicate == DEPRECATED:
            if self._read_boolean(text, row, index):
                yield _TRUE
        else:
            if column.predicate in MAPPINGS:
                table.warn(row, index, f"“{clip(text, 40)}” is not an IRI, so it is kept as text")
            yield literal(text)

    def _is_first_label(self, row: SheetRow, index: int) -> bool:
        """Tell whether the cell has the row's first label, which counts even if it looks like a placeholder."""
        for other, column in self._table.columns.items():
            if column.predicate == PREF_LABEL and row[other]:
                return other == index
        return False

    def _read_text(self, text: str, row: SheetRow, index: int, column: Column) -> Term:
        if self._is_vocexcel and (tagged := _TEXT_WITH_TAG.fullmatch(text)):
            return literal(tagged[1], tagged[2])
        if column.option("normalize-space") == "true":
            text = " ".join(text.split())
        return literal(text, self._language(row, index, column))

    def _language(self, row: SheetRow, index: int, column: Column) -> str:
        """Return the language of a cell: its heading's, else its row's, else the table's."""
        table = self._table
        if column.language or column.datatype or column.predicate not in LANGUAGE_TAGGED:
            return column.language
        if row.number > table.header.number:
            for other in self._language_columns:
                if row[other] and column_at(table.columns[other].option("subjectColumn")) in (None, index):
                    return self._read_language(row, other)
        return table.language

    def _read_language(self, row: SheetRow, index: int) -> str:
        text = row[index]
        tag = languages.tag_for(text.replace("_", "-")) or headings.language_tag(text, is_expected=True)
        if not tag:
            hint = "write a tag such as de, or a name; --column can give the column another meaning"
            raise self._table.error(row, index, f"has “{clip(text, 40)}”, which is not a language", hint)
        return tag

    def _read_boolean(self, text: str, row: SheetRow, index: int) -> bool:
        if text.lower() not in headings.BOOLEANS:
            raise self._table.error(row, index, f"has “{text}”, which is neither yes nor no")
        return headings.BOOLEANS[text.lower()]

    def _iso_date(self, text: str, row: SheetRow, index: int, column: Column) -> str:
        """Return the date in ISO 8601. Other text stays as it is."""
        readings = dates.readings(text, column)
        if len(set(readings.values())) < 2:
            return next(iter(readings.values()), text)
        if order := column.option("order") or self._date_order:
            return readings[order]
        meaning = f"{letters(index)}={self._table.header[index] or 'created'}"
        hint = f"add --column '{meaning}(order=dmy)' if the day comes first, and otherwise order=mdy"
        raise self._table.error(row, index, f"has “{text}”, which may be {' or '.join(readings.values())}", hint)

    @cached_property
    def _date_order(self) -> str:
        readings = []
        for index, column in self._table.columns.items():
            if dates.has_dates(column):
                readings += [dates.readings(row[index], column) for row in self._table.rows]
        return dates.common_order(readings)

    def _lexical_form(self, text: str, row: SheetRow, index: int, column: Column) -> str:
        """Return the text as the column's datatype spells it."""
        if column.datatype == dates.DATE and not re.match(r"-?\d{4,}-\d\d-\d\d", text):
            self._table.warn(row, index, f"“{text}” is not a date, and is kept as typed; write dates as 2026-01-31")
        if column.datatype == cells.BOOLEAN:
            is_kept = text in cells.XSD_BOOLEAN_FORMS and not self._is_skos_play
            must_be_read = text.lower() in headings.BOOLEANS or column.predicate == DEPRECATED
            if must_be_read and not is_kept:
                return "true" if self._read_boolean(text, row, index) else "false"
        if column.datatype == dates.DATE_TIME and index in row.non_text and len(text) == len("2026-01-31"):
            return text + "T00:00:00"
        return text

    def _record_list(self, members: Sequence[Term]) -> Term:
        """Record an RDF list, and return its first node."""
        nodes = [*(self._recorder.blank() for _ in members), _NIL]
        for node, member, rest in zip(nodes, members, nodes[1:], strict=False):
            self._recorder.add(node, _FIRST, member)
            self._recorder.add(node, _REST, rest)
        return nodes[0]


def _is_head_of_list(values: Sequence[Term], column: Column) -> bool:
    """Recognise a list as frsad writes it: the cell has its first node, and each node has a row of its own."""
    return len(values) == 1 and not column.options and (is_blank(values[0]) or values[0] == _NIL)
