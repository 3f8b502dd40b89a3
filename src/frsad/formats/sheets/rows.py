"""Reads the rows of a table as entries, and nests them as its levels say."""

import re
from collections import defaultdict
from typing import NamedTuple

from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import Use
from frsad.formats.sheets.entries import SheetEntry, first_value
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.properties import NOTATION, PREF_LABEL, UPWARD
from frsad.formats.sheets.tables import Table

_WHOLE_NUMBER = re.compile(r"(\d{1,6})([.,]0+)?([eE][+-]?0+)?")
_ANCESTORS_IN_PATH = 20  # minted IRIs depend on this


def read_entries(table: Table) -> list[SheetEntry]:
    reader = _LevelColumnReader(table) if table.columns_used_as(Use.LEVEL) else _RowReader(table)
    for row in table.rows:
        reader.read(row)
    continued = [row for entry in reader.entries for row in entry.continuation_rows if not row.merged]
    if continued:
        rows = f"row {continued[0].number}"
        if len(continued) > 1:
            rows += f" and {len(continued) - 1:,} more"
        table.note(f"{rows}: a row without an identifier or label is read as part of the one above")
    return reader.entries


class _EntryReader:
    """What both layouts of a table have in common."""

    def __init__(self, table: Table) -> None:
        self.entries: list[SheetEntry] = []
        self._table = table
        self._id_columns = table.columns_used_as(Use.ID)
        self._notation_columns = table.columns_with(NOTATION)

    def _key(self, row: SheetRow) -> str:
        """Return the row's IRI, or else its first other identifier, or else its notation."""
        table = self._table
        identifiers = [text for index in self._id_columns if (text := first_value(table, row, [index]))]
        if not identifiers:
            return first_value(table, row, self._notation_columns)
        if len(identifiers) > 1:
            for text in identifiers:
                if re.match("<?https?:", text) or cells.parse_resource(text, table.namespaces):
                    return text
        return identifiers[0]

    def _continue_last_entry(self, row: SheetRow) -> None:
        """Add a row that names no term to the entry directly above it, or else leave it out."""
        if self.entries:
            entry = self.entries[-1]
            last_row = entry.continuation_rows[-1] if entry.continuation_rows else entry.row
            if last_row.number == row.number - 1:
                entry.continuation_rows.append(row)
                return
        for index, column in self._table.columns.items():
            if row[index] and column.use is not Use.IGNORED:
                self._table.warn(row, index, "this row has no identifier, notation or label, and is left out")
                return


class _Ancestor(NamedTuple):
    level: int
    entry: SheetEntry


class _RowReader(_EntryReader):
    """Reads a table that has one term in each row, and perhaps a column of level numbers."""

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._columns = list(table.columns)
        self._label_columns = table.columns_with(PREF_LABEL)
        self._level_columns = table.columns_used_as(Use.LEVEL_NUMBER)
        self._use_columns = table.columns_used_as(Use.USE_INSTEAD)
        self._parent_columns = [index for predicate in UPWARD for index in table.columns_with(predicate)]
        self._naming_columns = {*self._label_columns, *(self._id_columns or self._notation_columns)}
        self._ancestors: list[_Ancestor] = []

    def read(self, row: SheetRow) -> None:
        if row.is_hidden:
            self._skip_hidden(row)
            return
        label = first_value(self._table, row, self._label_columns)
        key = self._key(row)
        if not (key or label) or self._is_merged_with_row_above(row):
            self._continue_last_entry(row)
            return
        parents = [row[index] for index in self._parent_columns if row[index]]
        entry = SheetEntry(self._table, row, self._columns, label=label, key=key, path=(*parents[:1], label))
        entry.is_use_reference = any(
            row[index] not in (label, key, "") and not cells.is_placeholder(row[index]) for index in self._use_columns
        )
        if self._level_columns and not entry.is_use_reference:
            self._nest(entry)
        self.entries.append(entry)

    def _is_merged_with_row_above(self, row: SheetRow) -> bool:
        if not row.merged or not self.entries:
            return False
        return all(index in row.merged for index in self._naming_columns if index in row.cells)

    def _skip_hidden(self, row: SheetRow) -> None:
        """End the branches that the row ends, so that its children do not go under the term before it."""
        if self._level_columns:
            level = _parse_level(row[self._level_columns[0]])
            if level is not None:
                self._end_branches(level)

    def _end_branches(self, level: int) -> None:
        while self._ancestors and self._ancestors[-1].level >= level:
            self._ancestors.pop()

    def _nest(self, entry: SheetEntry) -> None:
        row = entry.row
        index = self._level_columns[0]
        level = _parse_level(row[index])
        if level is None:
            raise self._table.error(row, index, f"has “{row[index]}” as a level", "a level is a whole number")
        if self._ancestors and entry.key:
            previous = self._ancestors[-1]
            if previous.entry.key == entry.key and previous.level == level:
                return  # a term may have a row for each language
        self._end_branches(level)
        entry.is_nested = True
        if self._ancestors:
            parent = self._ancestors[-1]
            entry.parent = parent.entry
            entry.path = (*parent.entry.path[-_ANCESTORS_IN_PATH:], entry.label)
            if level > parent.level + 1:
                self._table.warn(
                    row, index, f"level {level} follows level {parent.level}, and is put directly under it"
                )
        self._ancestors.append(_Ancestor(level, entry))


def _parse_level(text: str) -> int | None:
    number = _WHOLE_NUMBER.fullmatch(text)
    return int(number[1]) if number else None


class _LevelColumnReader(_EntryReader):
    """Reads a table that has a column for each level.

    A row is about its deepest label. The cells to the left of that may repeat those above, or be empty.
    """

    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self._label_columns: dict[int, list[int]] = defaultdict(list)  # by level, from the top
        self._code_columns: dict[int, list[int]] = defaultdict(list)
        for index in sorted(table.columns_used_as(Use.LEVEL), key=lambda index: table.columns[index].level):
            column = table.columns[index]
            if column.predicate == NOTATION:
                self._code_columns[column.level].append(index)
            else:
                self._label_columns[column.level].append(index)
        self._other_columns = [index for index, column in table.columns.items() if column.use is not Use.LEVEL]
        self._ancestors: dict[int, SheetEntry] = {}  # by level

    def read(self, row: SheetRow) -> None:
        labels = {}
        for level, columns in self._label_columns.items():
            if label := first_value(self._table, row, columns):
                labels[level] = label
        if row.is_hidden:
            self._skip_hidden(labels)
            return
        key = self._key(row)
        if labels:
            self._add_entries(row, labels, key)
        elif key:
            self._table.warn(row, min(row.cells), f"“{key}” has no label at any level, and is left out")
        else:
            self._continue_last_entry(row)

    def _skip_hidden(self, labels: dict[int, str]) -> None:
        """End the branches that the row ends, so that its children do not go under the term before it."""
        for level, label in labels.items():
            if not self._repeats_ancestor(level, label):
                self._end_branches(level)
                return

    def _repeats_ancestor(self, level: int, label: str, code: str = "") -> bool:
        ancestor = self._ancestors.get(level)
        return ancestor is not None and ancestor.label == label and code in ("", ancestor.key)

    def _end_branches(self, level: int) -> None:
        self._ancestors = {depth: entry for depth, entry in self._ancestors.items() if depth < level}

    def _add_entries(self, row: SheetRow, labels: dict[int, str], key: str) -> None:
        deepest = max(labels)
        for level, label in labels.items():
            code = first_value(self._table, row, self._code_columns[level])
            if level != deepest and self._repeats_ancestor(level, label, code):
                continue
            columns = self._label_columns[level] + self._code_columns[level]
            entry = SheetEntry(self._table, row, columns, label=label, key=code, path=(label,), is_nested=True)
            if level == deepest:
                entry.columns += self._other_columns
                entry.key = key or code
            self._end_branches(level)
            if self._ancestors:
                entry.parent = self._ancestors[max(self._ancestors)]
                entry.path = (*entry.parent.path, label)
            self._ancestors[level] = entry
            self.entries.append(entry)
