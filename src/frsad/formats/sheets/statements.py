"""Turns the tables of a file into statements."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from frsad.formats.recorder import Minter, Recorder, literal
from frsad.formats.sheets import cells, headers, headings
from frsad.formats.sheets.columns import (
    ALT_LABEL,
    BROADER,
    MEMBER,
    NOTATION,
    PREF_LABEL,
    TOP_TERM,
    UPWARD,
    Column,
    Use,
    expanded,
)
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.grids import SheetRow, letters
from frsad.formats.sheets.lookups import Lookup, referred_column
from frsad.formats.sheets.neighbours import Neighbours
from frsad.formats.sheets.placing import Placer
from frsad.formats.sheets.tables import Table
from frsad.formats.sheets.values import CellValues
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_literal

_NAMES = frozenset(terms("skos:prefLabel skosxl:prefLabel skosxl:literalForm rdfs:label dcterms:title foaf:name"))


class Converter:
    """``at`` tells the recorder the place of what follows."""

    def __init__(
        self,
        tables: Sequence[Table],
        entries: Sequence[SheetEntry],
        out: Recorder,
        at: Callable[[Table, SheetRow, int], None],
        minter: Minter,
        neighbours: Neighbours,
    ) -> None:
        self._tables, self._entries, self._out, self._at = tables, entries, out, at
        self._lookup = Lookup([entry for entry in entries if not entry.is_reference], minter, neighbours)
        self._values = {table: CellValues(table, out, self._lookup) for table in tables}
        self._subject_column, self._has_open_roots = cache(_subject_column), cache(_has_open_roots)
        self._placer = Placer(tables, entries, out, at, minter, neighbours)
        self._preferred: dict[tuple[Term, str], tuple[SheetEntry, Term]] = {}
        self.named: set[Term] = set()
        # Rows with one identifier, each with another preferred label in one language.
        self.clashes: list[tuple[SheetEntry, SheetEntry]] = []

    def convert(self) -> None:
        for entry in self._entries:
            for row in (entry.row, *entry.more):
                self._add_reference(entry, row) if entry.is_reference else self._add_row(entry, row)
            if any(entry.table.columns[n].predicate in UPWARD for n in entry.row.errors if n in entry.table.columns):
                self._placer.not_tops.add(entry.node)  # it has a parent, though not one that can be read
            if entry.parent:
                self._at(entry.table, entry.row, entry.columns[0])
                self._state(entry.node, BROADER, entry.parent.node)
        for table in sorted(self._tables, key=lambda table: not table.scheme):
            for row, index, column in table.about_scheme:
                self._at(table, row, index)
                for value in self._values[table].of(row, index, column):
                    self._add(table, row, index, self._placer.own_scheme(table), column, value)
            self._placer.place(table, self._lookup.outside.get(table))
        for table in self._tables:
            headers.tell_columns(table, self._lookup.used[table])
            if empty := self._values[table].placeholders:
                (row, index), more = empty[0], f" and {len(empty) - 1:,} more like it" * (len(empty) > 1)
                table.note(f"“{row[index]}” in {table.grid.cell(row, index)}{more}: read as empty")

    def _add_row(self, entry: SheetEntry, row: SheetRow) -> None:
        table = entry.table
        for index in entry.columns:
            column = table.columns[index]
            if not row[index] or (row is not entry.row and index in row.merged):
                continue
            self._at(table, row, index)
            if index in row.numbers and (column.predicate == NOTATION or column.use is Use.ID):
                kind = "identifier" if column.use is Use.ID else "notation"
                table.warn(row, index, f"the {kind} {row[index]} is not stored as text, so it may have been changed")
            if (
                column.use is Use.ID
                and entry.key not in row[index]
                and not cells.resource(row[index], table.namespaces)
            ):
                self._out.add(entry.node, term("dcterms:identifier"), literal(row[index]))
            elif column.predicate:
                self._add_cell(entry, row, index, self._in_role(table, row, column))

    def _in_role(self, table: Table, row: SheetRow, column: Column) -> Column:
        roles = table.having(Use.ROLE) if column.predicate == PREF_LABEL else ()
        role = next((headers.ROLES[headings.plain(row[n])] for n in roles if row[n]), PREF_LABEL)
        return column if role == PREF_LABEL else replace(column, predicate=role, options=(("separator", "\n"),))

    def _add_cell(self, entry: SheetEntry, row: SheetRow, index: int, column: Column) -> None:
        table, predicate = entry.table, column.predicate
        subjects = self._subjects(entry, row, index) if column.option("subjectColumn") else [entry.node]
        for value in self._values[table].of(row, index, column):
            # A top term is its own top term, and in some systems its own parent.
            is_itself = value == entry.node and not column.is_explicit
            if is_itself and (
                predicate == TOP_TERM or (predicate in UPWARD and not self._has_open_roots(table, index))
            ):
                continue
            if predicate == PREF_LABEL and column.is_of_row and entry.key and is_literal(value):
                earlier, label = self._preferred.setdefault((entry.node, Literal.of(value).language), (entry, value))
                if earlier is not entry and label != value:
                    self.clashes.append((earlier, entry))
            for subject in subjects:
                self._add(table, row, index, subject, column, value)

    def _add(self, table: Table, row: SheetRow, index: int, subject: Term, column: Column, value: Term) -> None:
        if column.is_inverse and is_literal(value):
            raise table.error(row, index, "has text, which cannot be the subject of a statement")
        copy = column.option("copyTo")
        if copy and not expanded(copy, table.namespaces):
            raise table.error(table.header, index, f"has copyTo=“{copy}”, which is no property")
        for predicate in filter(None, (column.predicate, copy and expanded(copy, table.namespaces))):
            self._state(*((value, predicate, subject) if column.is_inverse else (subject, predicate, value)))

    def _state(self, subject: Term, predicate: Term, value: Term) -> None:
        self._out.add(subject, predicate, value)
        if predicate in _NAMES or predicate.endswith("schema.org/name>"):
            self.named.add(subject)
        self._placer.note(subject, predicate, value)

    def _subjects(self, entry: SheetEntry, row: SheetRow, index: int) -> list[Term]:
        table = entry.table
        other = self._subject_column(table, index)
        source = table.columns.get(other, Column(Use.IGNORED))
        if source.use is Use.ID:
            return [entry.node]
        if not row[other]:
            table.warn(
                row, index, f"this cell is about what column {letters(other)} has, which is empty; it is left out"
            )
        column = replace(source if source.is_link else Column(Use.PROPERTY, MEMBER), language="")
        return (
            [node for node in self._values[table].of(row, other, column) if not is_literal(node)] if row[other] else []
        )

    def _add_reference(self, entry: SheetEntry, row: SheetRow) -> None:
        """The label of a USE row is another name of each term that it leads to."""
        table, values = entry.table, self._values[entry.table]
        instead, labels = table.having(Use.INSTEAD), table.having(Use.PROPERTY, PREF_LABEL)
        targets = [
            node for n in instead if row[n] for node in values.of(row, n, table.columns[n]) if not is_literal(node)
        ]
        if not targets and row is entry.row:
            cause = f"names no term to use instead of “{entry.label}”"
            raise table.error(row, next(n for n in instead if row[n]), cause, "correct it, or add a row for that term")
        for index in (n for n in labels if entry.row[n]):
            self._at(table, row, index)
            for target in targets:
                for name in values.of(entry.row, index, table.columns[index]):
                    self._out.add(target, ALT_LABEL, name)
        if left := [n for n in row.cells if n not in labels and table.columns.get(n, Column(Use.ID)).predicate]:
            table.warn(row, left[0], "a row with USE gives only its label to the term to use, so this is left out")


def _has_open_roots(table: Table, index: int) -> bool:
    return len(table.filled[index]) < sum(not row.is_hidden for row in table.rows)


def _subject_column(table: Table, index: int) -> int:
    """A letter goes stale when a column is inserted, and may then name the very column that has it."""
    other = referred_column(table, index, table.columns[index].option("subjectColumn"))
    if other != index:
        return other
    linked = [
        n
        for n, rows in table.filled.items()
        if n not in (index, *table.having(Use.ID)) and all(cells.resource(row[n], table.namespaces) for row in rows)
    ]
    if len(linked) != 1:
        raise table.error(table.header, index, "names its own column as subjectColumn")
    table.warn(
        table.header, index, f"subjectColumn names this very column; {letters(linked[0])}, which has IRIs, is taken"
    )
    return linked[0]
