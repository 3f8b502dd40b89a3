"""Finds the rows that a cell names, in its own sheet or else in another."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from frsad.formats.recorder import Minter
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import IN_SCHEME, NOTATION, PREF_LABEL, Use, expanded
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.grids import SheetRow, column_at, letters
from frsad.formats.sheets.identities import slug
from frsad.formats.sheets.tables import Table
from frsad.rdf.terms import Term

_SPACES = ("identifier", "notation", "label")
_NO_ROW = re.compile(r"0(\.0+)?|-1|none|nil|na|root|top", re.IGNORECASE)


class Lookup:
    def __init__(self, entries: Sequence[SheetEntry], minter: Minter) -> None:
        self._entries, self._minter = entries, minter
        self._keyed = {entry.table for entry in entries if entry.key}
        self._index: dict[tuple[str, str], list[SheetEntry]] = defaultdict(list)
        for entry in entries:
            for space, text in set(self._names(entry)):
                self._index[space, text].append(entry)
        self._spaces = cache(self._find_spaces)
        self.used: dict[Table, dict[int, str]] = defaultdict(dict)  # the space of each column that has named a row

    @staticmethod
    def _names(entry: SheetEntry) -> Iterator[tuple[str, str]]:
        for index in entry.columns:
            found = entry.table.columns[index]
            if (text := entry.row[index]) and found.is_of_row:
                space = (
                    "identifier"
                    if found.use is Use.ID
                    else {NOTATION: "notation", PREF_LABEL: "label"}.get(found.predicate)
                )
                for name in {text, *(piece for piece, _ in cells.pieces(text, found, {}))} if space else ():
                    yield from ((space or "", name), (f"~{space}", _loosely(name)))
                    if found.language:
                        yield f"{space}@{found.language.lower()}", name

    def targets(self, table: Table, row: SheetRow, index: int, text: str) -> Iterator[Term]:
        """A comma or semicolon divides the text only if the whole names no row."""
        spaces, found = self._spaces(table, index), table.columns.get(index)
        by_semicolon = [name.strip() for name in text.split(";")]
        divided = (
            [text],
            by_semicolon,
            *([name.strip() for name in re.split(marks, text)] for marks in ("[,;]", "[,;+]")),
        )
        names = next(
            (names for names in divided if all(self._named(table, spaces, n) for n in names if n)), by_semicolon
        )
        for name in filter(None, names):
            if named := self._named(table, spaces, name):
                self.used[table].setdefault(index, spaces[0].partition("@")[0])
                yield self._nearest(table, row, index, name, named).node
            elif resource := cells.resource(name, table.namespaces):
                yield resource
            elif not (cells.is_nothing(name) or _NO_ROW.fullmatch(name)):
                if not (found and found.predicate == IN_SCHEME):
                    words = "identifier, notation or label" if len(spaces) == len(_SPACES) else spaces[-1]
                    table.warn(row, index, f"no row has “{name}” as its {words}")
                yield self._minter.iri(name if table in self._keyed else slug(name))

    @staticmethod
    def _nearest(table: Table, row: SheetRow, index: int, name: str, named: list[SheetEntry]) -> SheetEntry:
        nearest = next((entry for entry in reversed(named) if entry.row.number < row.number), named[0])
        if any(entry.node != nearest.node for entry in named):
            table.warn(row, index, f"“{name}” names several terms; that of row {nearest.row.number} is taken")
        return nearest

    def _named(self, table: Table, spaces: Sequence[str], name: str) -> list[SheetEntry]:
        keys = [*((space, name) for space in spaces), *((f"~{space}", _loosely(name)) for space in spaces)]
        found = [entries for key in keys if (entries := self._index.get(key)) and not key[0].startswith("column")]
        found += [entries for key in keys if (entries := self._index.get((key[0] + table.grid.title, key[1])))]
        own = ([entry for entry in entries if entry.table is table] for entries in found)
        return next(filter(None, own), found[0] if found else [])

    def _find_spaces(self, table: Table, index: int) -> list[str]:
        """Where the column's cells are looked up, in order: as its heading says, or else where most are found."""
        found = table.columns.get(index)
        if found is None:
            return list(_SPACES)
        if reference := found.option("lookupColumn"):
            other = referred_column(table, index, reference)
            for entry in (entry for entry in self._entries if entry.table is table and entry.row[other]):
                self._index[f"column {letters(other)}{table.grid.title}", entry.row[other]].append(entry)
            return [f"column {letters(other)}"]
        texts = {
            name.strip()
            for row in table.filled.get(index, ())
            for name in (row[index], *re.split("[\n|;]", row[index]))
        }
        hits = {space: {text for text in texts if self._named(table, [space], text)} for space in _SPACES}
        stated = found.option("by") or "label" * bool(found.language)
        spaces = sorted(_SPACES, key=lambda space: -len(hits[space]))
        if stated and hits[stated] and (hits[stated] >= hits[spaces[0]] or stated != "label"):
            return [f"label@{found.language.lower()}"] * (stated == "label" and bool(found.language)) + [stated]
        first, second = spaces[:2]
        rivals = (
            self._named(table, [first], text)[0].node != self._named(table, [second], text)[0].node
            for text in hits[first]
        )
        if hits[first] == hits[second] and any(rivals):
            advice = f"""otherwise use --column '{letters(index)}={table.header[index] or "broader"}(by="{second}")'"""
            table.warn(
                table.header, index, f"its cells name rows by {first} or by {second}. The {first} is taken; {advice}"
            )
        return spaces


def referred_column(table: Table, index: int, reference: str) -> int:
    """SKOS Play names a column by its id, its heading, its property or its letter."""
    property_ = expanded(reference, table.namespaces)
    others = {n: found for n, found in table.columns.items() if n != index}
    for found in (
        *(n for n, other in others.items() if other.option("id") == reference),
        *(n for n, cell in table.header.cells.items() if n != index and reference in (cell, cell.partition("(")[0])),
        *(n for n, other in others.items() if other.predicate == property_),
        column_at(reference),
    ):
        if found is not None and (table.header[found] or found in table.filled):
            return found
    raise table.error(table.header, index, f"refers to the column “{reference}”, and there is none")


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", name.casefold())
