"""The terms of a table: which row is which term, what lies under what, and the IRI of each."""

import hashlib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from frsad.formats.recorder import Minter
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import NOTATION, PREF_LABEL, Use
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.tables import Table
from frsad.rdf.terms import Term


@dataclass(eq=False, slots=True)
class SheetEntry:
    row: SheetRow
    columns: list[int]  # those of the row's cells that are about this term
    label: str
    key: str = ""  # its identifier, or else its notation
    parent: "SheetEntry | None" = None
    node: Term = ""


def entries_of(table: Table) -> list[SheetEntry]:
    if table.having(Use.LEVEL):
        return list(_by_level_columns(table))
    columns, keys, labels = list(table.columns), _key_columns(table), table.having(Use.PROPERTY, PREF_LABEL)
    entries = []
    for row in table.rows:
        entry = SheetEntry(row, columns, _first(table, row, labels), _first(table, row, keys))
        if entry.key or entry.label:
            entries.append(entry)
        else:
            _warn_of_nameless(table, row)
    _warn_of_unlabelled(table, entries)
    for index in table.having(Use.LEVEL_NUMBER)[:1]:
        _nest_by_number(table, entries, index)
    return entries


def _key_columns(table: Table) -> list[int]:
    return [*table.having(Use.ID), *table.having(Use.PROPERTY, NOTATION)]


def _first(table: Table, row: SheetRow, columns: list[int]) -> str:
    return next((text for n in columns if row[n] for text, _ in cells.pieces(row[n], table.columns[n], {})), "")


def _warn_of_nameless(table: Table, row: SheetRow) -> None:
    if filled := [n for n, found in table.columns.items() if row[n] and found.use is not Use.IGNORED]:
        table.warn(row, filled[0], "this row has no identifier, notation or label, and is left out")


def _warn_of_unlabelled(table: Table, entries: list[SheetEntry]) -> None:
    """Tells of rows that have an identifier but no label.

    Such a row is often a total or a line of units. One that gives an IRI is surely meant as a resource.
    """
    labelled = {entry.key for entry in entries if entry.label}
    doubtful = [e for e in entries if e.key not in labelled and not cells.resource(e.key, table.namespaces)]
    if labelled and doubtful:
        first, more = doubtful[0], f"; so are {len(doubtful) - 1:,} more" * (len(doubtful) > 1)
        index = next(n for n in _key_columns(table) if first.row[n])
        table.warn(first.row, index, f"“{first.key}” has no preferred label, but is read as a term{more}")


def _nest_by_number(table: Table, entries: list[SheetEntry], index: int) -> None:
    above: list[tuple[int, SheetEntry]] = []
    for entry in entries:
        if not (number := re.fullmatch(r"(\d{1,6})([.,]0+)?([eE][+-]?0+)?", entry.row[index])):
            raise table.error(entry.row, index, f"has “{entry.row[index]}” as a level", "a level is a whole number")
        level = int(number[1])
        while above and above[-1][0] >= level:
            above.pop()
        if above:
            entry.parent = above[-1][1]
            if level > above[-1][0] + 1:
                table.warn(
                    entry.row, index, f"level {level} follows level {above[-1][0]}, and is put directly under it"
                )
        above.append((level, entry))


def _by_level_columns(table: Table) -> Iterator[SheetEntry]:
    """Reads the terms of a table that has a column for each level.

    A row is about its deepest label. The cells to the left of it may repeat those above, or be empty.
    """
    levels: dict[int, list[int]] = defaultdict(list)
    for index in sorted(table.having(Use.LEVEL), key=lambda index: table.columns[index].level):
        levels[table.columns[index].level].append(index)
    others, keys = [n for n, found in table.columns.items() if found.use is not Use.LEVEL], _key_columns(table)
    above: dict[int, SheetEntry] = {}
    for row in table.rows:
        labels = {level: label for level, columns in levels.items() if (label := _first(table, row, columns))}
        if not labels:
            _warn_of_nameless(table, row)
        for level, label in labels.items():
            is_own = level == max(labels)
            if is_own or level not in above or above[level].label != label:
                above = {depth: entry for depth, entry in above.items() if depth < level}
                parent = above[max(above)] if above else None
                key = _first(table, row, keys) if is_own else ""
                above[level] = SheetEntry(row, levels[level] + others * is_own, label, key, parent)
                yield above[level]


def give_iris(table: Table, entries: list[SheetEntry], minter: Minter) -> None:
    """From the identifier or notation. Rows that have neither are one term if they have one label."""
    namespaces, keyed = table.namespaces, defaultdict(set)
    for entry in entries:
        if entry.key:
            entry.node = cells.resource(entry.key, namespaces) or _minted(table, entry, minter)
            keyed[entry.label].add(entry.node)
    taken = {entry.node for entry in entries}
    by_label = {label: next(iter(nodes)) for label, nodes in keyed.items() if len(nodes) == 1}
    # The plainest label gets the plain name, whatever the order of the rows.
    for label in sorted(
        {entry.label for entry in entries if not entry.key} - by_label.keys(), key=lambda t: (len(t), t)
    ):
        node = minter.iri(slug(label))
        if node in taken:
            node = minter.iri(f"{slug(label)}-{hashlib.sha256(label.encode(errors='replace')).hexdigest()[:6]}")
        taken.add(by_label.setdefault(label, node))
    for entry in entries:
        entry.node = entry.node or by_label[entry.label]


def _minted(table: Table, entry: SheetEntry, minter: Minter) -> Term:
    if re.match(r"<?https?://", entry.key):
        index = next(n for n in _key_columns(table) if entry.row[n])
        raise table.error(entry.row, index, f"has “{entry.key}”, which is not a valid IRI", "write a space as %20")
    return minter.iri(entry.key)


def slug(label: str) -> str:
    text = unicodedata.normalize("NFC", label).lower()
    return "-".join("".join(c if unicodedata.category(c)[0] in "LMN" else " " for c in text).split()) or "term"
