"""The terms of a table: which rows are about which term, and what lies under what."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import NOTATION, PREF_LABEL, UPWARD, Use
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.tables import Table
from frsad.rdf.terms import Term


@dataclass(eq=False, slots=True)
class SheetEntry:
    table: Table
    row: SheetRow
    columns: list[int]  # those of the row's cells that are about this term
    label: str
    key: str = ""  # its IRI or other identifier, or else its notation
    path: tuple[str, ...] = ()  # its label, after what the sheet says lies above it
    parent: "SheetEntry | None" = None  # where levels give one
    is_nested: bool = False
    is_reference: bool = False  # a USE row
    more: list[SheetRow] = field(default_factory=list)  # the rows that continue it
    node: Term = ""

    @property
    def named_in(self) -> int:
        return self.column_of(self.key or self.label)

    def column_of(self, name: str) -> int:
        return next((n for n in self.columns if self.row[n] and name in self.row[n]), self.columns[0])


def entries_of(table: Table) -> list[SheetEntry]:
    entries = list(_by_level_columns(table) if table.having(Use.LEVEL) else _by_rows(table))
    if continued := [row for entry in entries for row in entry.more if not row.merged]:
        rows = f"row {continued[0].number}" + f" and {len(continued) - 1:,} more" * (len(continued) > 1)
        table.note(f"{rows}: a row without an identifier or label is read as part of the one above")
    return entries


def _key(table: Table, row: SheetRow, identifiers: list[int], notations: list[int]) -> str:
    """An IRI outweighs any other identifier."""
    found = [text for n in identifiers if (text := first_in(table, row, [n]))]
    if len(found) > 1:
        return next(
            (text for text in found if re.match("<?https?:", text) or cells.resource(text, table.namespaces)), found[0]
        )
    return found[0] if found else first_in(table, row, notations)


def first_in(table: Table, row: SheetRow, columns: list[int]) -> str:
    return next((text for n in columns if row[n] for text, _ in cells.pieces(row[n], table.columns[n], {})), "")


def _continue(table: Table, row: SheetRow, last: SheetEntry | None) -> None:
    if last and (last.more or [last.row])[-1].number == row.number - 1:
        last.more.append(row)
    elif filled := [n for n, found in table.columns.items() if row[n] and found.use is not Use.IGNORED]:
        table.warn(row, filled[0], "this row has no identifier, notation or label, and is left out")


def _by_rows(table: Table) -> Iterator[SheetEntry]:
    columns, labels, numbers = (
        list(table.columns),
        table.having(Use.PROPERTY, PREF_LABEL),
        table.having(Use.LEVEL_NUMBER),
    )
    keys, instead = (table.having(Use.ID), table.having(Use.PROPERTY, NOTATION)), table.having(Use.INSTEAD)
    parents = [n for predicate in UPWARD for n in table.having(Use.PROPERTY, predicate)]
    naming = {*labels, *(keys[0] or keys[1])}
    last, above = None, list[tuple[int, SheetEntry]]()
    for row in table.rows:
        if row.is_hidden:
            if numbers and (level := _level(row[numbers[0]])) is not None:
                above = [step for step in above if step[0] < level]
            continue
        entry = SheetEntry(table, row, columns, first_in(table, row, labels), _key(table, row, *keys))
        if not (entry.key or entry.label) or (row.merged and last and naming & row.cells.keys() <= row.merged):
            _continue(table, row, last)
            continue
        entry.is_reference = any(
            row[n] not in (entry.label, entry.key, "") and not cells.is_nothing(row[n]) for n in instead
        )
        entry.path = (*[row[n] for n in parents if row[n]][:1], entry.label)
        if numbers and not entry.is_reference:
            _nest(entry, above, numbers[0])
        yield (last := entry)


def _level(text: str) -> int | None:
    number = re.fullmatch(r"(\d{1,6})([.,]0+)?([eE][+-]?0+)?", text)
    return int(number[1]) if number else None


def _nest(entry: SheetEntry, above: list[tuple[int, SheetEntry]], index: int) -> None:
    table, row = entry.table, entry.row
    if (level := _level(row[index])) is None:
        raise table.error(row, index, f"has “{row[index]}” as a level", "a level is a whole number")
    # A term may have a row for each language.
    if above and entry.key and above[-1][1].key == entry.key and above[-1][0] == level:
        return
    while above and above[-1][0] >= level:
        above.pop()
    entry.is_nested = True
    if above:
        entry.parent = above[-1][1]
        entry.path = (*entry.parent.path[-20:], entry.label)
        if level > above[-1][0] + 1:
            table.warn(row, index, f"level {level} follows level {above[-1][0]}, and is put directly under it")
    above.append((level, entry))


def _by_level_columns(table: Table) -> Iterator[SheetEntry]:
    """Reads the terms of a table that has a column for each level.

    A row is about its deepest label. The cells to the left of it may repeat those above, or be empty.
    """
    levels: dict[int, list[int]] = defaultdict(list)
    codes: dict[int, list[int]] = defaultdict(list)
    for index in sorted(table.having(Use.LEVEL), key=lambda index: table.columns[index].level):
        (codes if table.columns[index].predicate == NOTATION else levels)[table.columns[index].level].append(index)
    others = [n for n, found in table.columns.items() if found.use is not Use.LEVEL]
    keys = table.having(Use.ID), table.having(Use.PROPERTY, NOTATION)
    above: dict[int, SheetEntry] = {}
    last = None
    for row in table.rows:
        labels = {level: label for level, columns in levels.items() if (label := first_in(table, row, columns))}
        key = _key(table, row, *keys)
        if row.is_hidden:
            changed = [level for level in labels if level not in above or above[level].label != labels[level]]
            above = {depth: entry for depth, entry in above.items() if not changed or depth < changed[0]}
            continue
        if not labels and key:
            table.warn(row, min(row.cells), f"“{key}” has no label at any level, and is left out")
        elif not labels:
            _continue(table, row, last)
        for level, label in labels.items():
            is_own = level == max(labels)
            code = first_in(table, row, codes[level])
            if is_own or level not in above or above[level].label != label or code not in ("", above[level].key):
                above = {depth: entry for depth, entry in above.items() if depth < level}
                parent = above[max(above)] if above else None
                path = (*(parent.path if parent else ()), label)
                columns = [*levels[level], *codes[level], *(others if is_own else ())]
                last = SheetEntry(table, row, columns, label, (is_own and key) or code, path, parent, is_nested=True)
                above[level] = last
                yield last
