"""The RDF values of a cell."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

import pyoxigraph

from frsad.formats.recorder import Recorder, literal
from frsad.formats.sheets import cells, dates, headings
from frsad.formats.sheets.columns import DEPRECATED, MAPPINGS, MEMBER_LIST, PREF_LABEL, TYPE, Column, Use
from frsad.formats.sheets.grids import SheetRow, column_at, letters
from frsad.formats.sheets.lookups import Lookup
from frsad.formats.sheets.tables import Table
from frsad.messages import clip
from frsad.rdf import languages
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, is_blank

_FIRST, _REST, _NIL, _STRING, _DATE, _DATE_TIME, _BOOLEAN = terms(
    "rdf:first rdf:rest rdf:nil xsd:string xsd:date xsd:dateTime xsd:boolean"
)
_TURTLE = re.compile(r'\(.*\)|\[.*\]|".*"(@[A-Za-z-]+|\^\^\S+)', re.DOTALL)
_TAGGED = re.compile(r"(.+)@([a-z]{2,3}(?:-[A-Za-z\d]{2,8})*)", re.DOTALL)


class CellValues:
    def __init__(self, table: Table, out: Recorder, lookup: Lookup) -> None:
        self._table, self._out, self._lookup = table, out, lookup
        self._languages = [n for n, found in table.columns.items() if found.use is Use.LANGUAGE]
        # Only SKOS Play's sheets have Turtle in their cells, and they declare a scheme or a prefix.
        self._has_turtle = bool(table.scheme or table.prefixes) and table.grid.template is None
        self.placeholders: list[tuple[SheetRow, int]] = []

    def of(self, row: SheetRow, index: int, column: Column) -> list[Term]:
        cell = row[index]
        in_brackets = cell.startswith("(") and cell.endswith(")")
        if cell == column.option("ignoreIf") or (in_brackets and column.option("ignoreIfParenthesis") == "true"):
            return []
        is_turtle = self._has_turtle and _TURTLE.fullmatch(cell) and (cell[0] == '"' or not column.is_text)
        if is_turtle and (parsed := self._parsed(cell)):
            return parsed
        is_list = column.predicate == MEMBER_LIST or column.option("asList") == "true"
        texts = cells.pieces(cell[1:-1] if in_brackets and is_list else cell, column, self._table.namespaces)
        found = [value for text, is_string in texts for value in self._values(text, is_string, row, index, column)]
        # A sheet that frsad wrote has the first node of a list, and a row for each node.
        is_written_out = len(found) == 1 and not column.options and (is_blank(found[0]) or found[0] == _NIL)
        return [self._list(found)] if is_list and not is_written_out else found

    def language(self, row: SheetRow, index: int, column: Column) -> str:
        if column.language or column.datatype or column.predicate not in cells.IN_A_LANGUAGE:
            return column.language
        for n in self._languages if row.number > self._table.header.number else ():
            if row[n] and column_at(self._table.columns[n].option("subjectColumn")) in (None, index):
                tag = languages.tag_for(row[n].replace("_", "-")) or headings.language(row[n], is_expected=True)
                if not tag:
                    hint = "write a tag such as de, or a name; --column can give the column another meaning"
                    raise self._table.error(row, n, f"has “{clip(row[n], 40)}”, which is no language", hint)
                return tag
        return self._table.language

    def _values(self, text: str, is_string: bool, row: SheetRow, index: int, column: Column) -> Iterator[Term]:
        table = self._table
        if (column.predicate, text) == (TYPE, cells.NO_TYPE) and not is_string:
            return
        if not is_string and dates.has_dates(column):
            text = self._date(text, row, index, column)
        if column.datatype and column.datatype != _STRING:
            yield f"{literal(text if is_string else self._typed(text, row, index, column))}^^{column.datatype}"
        elif is_string:
            yield literal(text, self.language(row, index, column))
        elif column.is_link:
            is_looked_up = column.option("lookupColumn") or not (found := cells.resource(text, table.namespaces))
            yield from self._lookup.targets(table, row, index, text) if is_looked_up else [found or ""]
        elif not column.is_explicit and cells.is_nothing(text) and index != self._name_in(row):
            self.placeholders.append((row, index))
        elif column.is_text:
            tagged = table.grid.template is not None and _TAGGED.fullmatch(text)
            text = " ".join(text.split()) if column.option("normalize-space") == "true" else text
            yield literal(tagged[1], tagged[2]) if tagged else literal(text, self.language(row, index, column))
        elif found := cells.resource(text, table.namespaces):
            yield found
        elif column.predicate == DEPRECATED:
            if text.lower() not in headings.FLAGS:
                raise table.error(row, index, f"has “{text}”, which is neither yes nor no")
            yield from [f'"true"^^{_BOOLEAN}'] * headings.FLAGS[text.lower()]
        else:
            if column.predicate in MAPPINGS:
                table.warn(row, index, f"“{clip(text, 40)}” is no IRI, and is kept as text")
            yield literal(text)

    def _name_in(self, row: SheetRow) -> int | None:
        """The cell of the row's first label, which is meant whatever it says."""
        labels = (n for n, found in self._table.columns.items() if found.predicate == PREF_LABEL and row[n])
        return next(labels, None)

    def _date(self, text: str, row: SheetRow, index: int, column: Column) -> str:
        found = dates.readings(text, column)
        if len(set(found.values())) < 2:
            return next(iter(found.values()), text)
        if order := column.option("order") or self._date_order:
            return found[order]
        meaning = f"{letters(index)}={self._table.header[index] or 'created'}"
        hint = f"add --column '{meaning}(order=dmy)' if the day comes first, and otherwise order=mdy"
        raise self._table.error(row, index, f"has “{text}”, which may be {' or '.join(found.values())}", hint)

    @cached_property
    def _date_order(self) -> str:
        table = self._table
        columns = [(n, column) for n, column in table.columns.items() if dates.has_dates(column)]
        return dates.order_of(dates.readings(row[n], column) for n, column in columns for row in table.rows)

    def _typed(self, text: str, row: SheetRow, index: int, column: Column) -> str:
        if column.datatype == _DATE and not re.match(r"-?\d{4,}-\d\d-\d\d", text):
            self._table.warn(row, index, f"“{text}” is kept as typed, but is no date; write it as 2026-01-31")
        if column.datatype == _BOOLEAN and (self._has_turtle or text not in cells.LOGICAL_VALUES):
            if text.lower() in headings.FLAGS:
                return str(headings.FLAGS[text.lower()]).lower()
            if column.predicate == DEPRECATED:
                raise self._table.error(row, index, f"has “{text}”, which is neither yes nor no")
        is_midnight = column.datatype == _DATE_TIME and index in row.numbers and len(text) == len("2026-01-31")
        return text + "T00:00:00" * is_midnight

    def _list(self, members: Sequence[Term]) -> Term:
        nodes = [*(self._out.blank() for _ in members), _NIL]
        for node, member, rest in zip(nodes, members, nodes[1:], strict=False):
            self._out.add(node, _FIRST, member)
            self._out.add(node, _REST, rest)
        return nodes[0]

    def _parsed(self, cell: str) -> list[Term]:
        """Nothing, if the cell only looks like Turtle."""
        try:
            prefixes = "".join(
                f"@prefix {name}: <{iri}> ." for name, iri in self._table.namespaces.items() if f"{name}:" in cell
            )
            quads = list(pyoxigraph.parse(f"{prefixes} <x:> <x:> {cell} .", pyoxigraph.RdfFormat.TURTLE))
        except (SyntaxError, ValueError):
            return []
        if any(isinstance(quad.object, pyoxigraph.Triple) for quad in quads):
            return []
        blanks: dict[str, Term] = {}

        def named(node: object) -> Term:
            is_new = is_blank(text := str(node)) and f"{text}" not in cell
            return blanks.get(text) or blanks.setdefault(text, self._out.blank()) if is_new else text

        for quad in (quad for quad in quads if str(quad.subject) != "<x:>"):
            self._out.add(named(quad.subject), str(quad.predicate), named(quad.object))
        return [named(quad.object) for quad in quads if str(quad.subject) == "<x:>"]
