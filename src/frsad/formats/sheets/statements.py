"""Turns the tables of a file into statements."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from frsad.formats.recorder import Minter, literal
from frsad.formats.sheets import cells, headings, notes
from frsad.formats.sheets.checks import LabelClash
from frsad.formats.sheets.columns import Column, Use
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.grids import SheetRow, letters
from frsad.formats.sheets.lookups import Lookup, referred_column
from frsad.formats.sheets.meanings import LABEL_TYPES
from frsad.formats.sheets.other_files import OtherFiles
from frsad.formats.sheets.properties import (
    ALT_LABEL,
    BROADER,
    MEMBER,
    NOTATION,
    PREF_LABEL,
    TOP_TERM,
    UPWARD,
    expand_iri,
)
from frsad.formats.sheets.recording import CellRecorder
from frsad.formats.sheets.schemes import SchemeBuilder
from frsad.formats.sheets.tables import Table
from frsad.formats.sheets.values import CellReader
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_literal

_IDENTIFIER = term("dcterms:identifier")
_LABELS = frozenset(terms("skos:prefLabel skosxl:prefLabel skosxl:literalForm rdfs:label dcterms:title foaf:name"))


class Converter:
    def __init__(
        self,
        tables: Sequence[Table],
        entries: Sequence[SheetEntry],
        *,
        recorder: CellRecorder,
        minter: Minter,
        other_files: OtherFiles,
    ) -> None:
        self._tables = tables
        self._entries = entries
        self._recorder = recorder
        self._lookup = Lookup([entry for entry in entries if not entry.is_use_reference], minter, other_files)
        self._readers = {table: CellReader(table, recorder, self._lookup) for table in tables}
        self._schemes = SchemeBuilder(tables, entries, recorder=recorder, minter=minter, other_files=other_files)
        self._subject_column = cache(_subject_column)
        self._has_empty_cells = cache(_has_empty_cells)
        self._first_pref_labels: dict[tuple[Term, str], tuple[SheetEntry, Term]] = {}  # by node and language
        self.labelled: set[Term] = set()
        self.clashes: list[LabelClash] = []

    def convert(self) -> None:
        for entry in self._entries:
            self._add_entry(entry)
        # A table that names its scheme has the first claim on a term.
        for table in sorted(self._tables, key=lambda table: not table.scheme):
            self._describe_scheme(table)
            self._schemes.place_terms(table, self._lookup.outside_parents.get(table))
        for table in self._tables:
            notes.note_columns(table, self._lookup.name_kinds[table])
            self._readers[table].note_placeholders()

    def _add_entry(self, entry: SheetEntry) -> None:
        table = entry.table
        for row in (entry.row, *entry.continuation_rows):
            if entry.is_use_reference:
                self._add_use_reference(entry, row)
            else:
                self._add_row(entry, row)
        for index in entry.row.errors:
            if index in table.columns and table.columns[index].predicate in UPWARD:
                self._schemes.not_top_concepts.add(entry.node)  # it has a parent, though not one that can be read
        if entry.parent:
            self._recorder.at_cell(table, entry.row, entry.columns[0])
            self._record(entry.node, BROADER, entry.parent.node)

    def _describe_scheme(self, table: Table) -> None:
        for row, index, column in table.scheme_cells:
            self._recorder.at_cell(table, row, index)
            for value in self._readers[table].values(row, index, column):
                scheme = self._schemes.scheme_of(table)
                self._add_value(table, row, index, column, subject=scheme, value=value)

    def _add_row(self, entry: SheetEntry, row: SheetRow) -> None:
        table = entry.table
        for index in entry.columns:
            cell = row[index]
            if not cell or (row is not entry.row and index in row.merged):
                continue
            column = table.columns[index]
            is_id = column.use is Use.ID
            self._recorder.at_cell(table, row, index)
            if index in row.non_text and (is_id or column.predicate == NOTATION):
                kind = "identifier" if is_id else "notation"
                table.warn(row, index, f"the {kind} {cell} is not stored as text, so it may have been changed")
            if is_id and entry.key not in cell and not cells.parse_resource(cell, table.namespaces):
                self._recorder.add(entry.node, _IDENTIFIER, literal(cell))
            elif column.predicate == PREF_LABEL:
                self._add_cell(entry, row, index, _apply_label_type(table, row, column))
            elif column.predicate:
                self._add_cell(entry, row, index, column)

    def _add_cell(self, entry: SheetEntry, row: SheetRow, index: int, column: Column) -> None:
        table = entry.table
        subjects = self._subjects(entry, row, index) if column.option("subjectColumn") else [entry.node]
        for value in self._readers[table].values(row, index, column):
            if value == entry.node and self._marks_top_by_self_link(table, index, column):
                continue
            if column.predicate == PREF_LABEL and column.is_about_row and entry.key and is_literal(value):
                self._watch_for_clash(entry, value)
            for subject in subjects:
                self._add_value(table, row, index, column, subject=subject, value=value)

    def _marks_top_by_self_link(self, table: Table, index: int, column: Column) -> bool:
        """Tell whether a term that names itself in this column only says that it is a top term."""
        if column.is_explicit:
            return False
        if column.predicate == TOP_TERM:
            return True
        # Some systems make a top term its own parent, and then leave no parent empty.
        return column.predicate in UPWARD and not self._has_empty_cells(table, index)

    def _watch_for_clash(self, entry: SheetEntry, label: Term) -> None:
        language = Literal.of(label).language
        earlier, earlier_label = self._first_pref_labels.setdefault((entry.node, language), (entry, label))
        if earlier is not entry and earlier_label != label:
            self.clashes.append(LabelClash(earlier, entry))

    def _add_value(
        self, table: Table, row: SheetRow, index: int, column: Column, *, subject: Term, value: Term
    ) -> None:
        """Record one value of a cell, as the column's ``^`` and ``copyTo`` say."""
        if column.is_inverse:
            if is_literal(value):
                raise table.error(row, index, "has text, but a column whose heading begins with ^ must name terms")
            subject, value = value, subject
        self._record(subject, column.predicate, value)
        if copy_to := column.option("copyTo"):
            predicate = expand_iri(copy_to, table.namespaces)
            if not predicate:
                raise table.error(table.header, index, f"has copyTo=“{copy_to}”, which is not a property")
            self._record(subject, predicate, value)

    def _record(self, subject: Term, predicate: Term, value: Term) -> None:
        self._recorder.add(subject, predicate, value)
        if predicate in _LABELS or predicate.endswith("schema.org/name>"):
            self.labelled.add(subject)
        self._schemes.observe(subject, predicate, value)

    def _subjects(self, entry: SheetEntry, row: SheetRow, index: int) -> list[Term]:
        """Return the resources that a cell is about, where its heading has a ``subjectColumn``."""
        table = entry.table
        other = self._subject_column(table, index)
        column = table.columns.get(other, Column(Use.IGNORED))
        if column.use is Use.ID:
            return [entry.node]
        if not row[other]:
            table.warn(row, index, f"this cell is left out, since its subject in column {letters(other)} is empty")
            return []
        if not column.is_link:
            column = Column(Use.PROPERTY, MEMBER)  # any link will do, to have the cell looked up
        values = self._readers[table].values(row, other, replace(column, language=""))
        return [value for value in values if not is_literal(value)]

    def _add_use_reference(self, entry: SheetEntry, row: SheetRow) -> None:
        """Make the label of a USE row an alternative label of each term that it leads to."""
        table = entry.table
        reader = self._readers[table]
        use_columns = [index for index in table.columns_used_as(Use.USE_INSTEAD) if row[index]]
        targets = []
        for index in use_columns:
            targets += [value for value in reader.values(row, index, table.columns[index]) if not is_literal(value)]
        if not targets and row is entry.row:
            cause = f"names no term to use instead of “{entry.label}”"
            raise table.error(row, use_columns[0], cause, "correct it, or add a row for that term")

        label_columns = table.columns_with(PREF_LABEL)
        for index in label_columns:
            if not entry.row[index]:
                continue
            self._recorder.at_cell(table, row, index)
            for target in targets:
                for label in reader.values(entry.row, index, table.columns[index]):
                    self._recorder.add(target, ALT_LABEL, label)
        for index in row.cells:
            if index not in label_columns and index in table.columns and table.columns[index].predicate:
                table.warn(row, index, "this cell is left out, since only the label of a row with USE is read")
                break


def _apply_label_type(table: Table, row: SheetRow, column: Column) -> Column:
    """Return the column of labels as this row uses it, which may be for an alternative or hidden label."""
    for index in table.columns_used_as(Use.LABEL_TYPE):
        if row[index]:
            predicate = LABEL_TYPES[headings.normalize(row[index])]
            if predicate == PREF_LABEL:
                return column
            # Such a row has one label, so a semicolon is part of it.
            return replace(column, predicate=predicate, options=(("separator", "\n"),))
    return column


def _has_empty_cells(table: Table, index: int) -> bool:
    return len(table.filled[index]) < sum(not row.is_hidden for row in table.rows)


def _subject_column(table: Table, index: int) -> int:
    """Return the column that ``subjectColumn`` refers to."""
    referred = referred_column(table, index, table.columns[index].option("subjectColumn"))
    if referred != index:
        return referred
    # A letter goes stale when a column is inserted, and may then name the very column that has it.
    excluded = {index, *table.columns_used_as(Use.ID)}
    with_iris = []
    for other, rows in table.filled.items():
        if other not in excluded and all(cells.parse_resource(row[other], table.namespaces) for row in rows):
            with_iris.append(other)
    if len(with_iris) != 1:
        raise table.error(table.header, index, "names its own column as subjectColumn")
    letter = letters(with_iris[0])
    table.warn(
        table.header, index, f"subjectColumn names this very column, so column {letter}, which has IRIs, is used"
    )
    return with_iris[0]
