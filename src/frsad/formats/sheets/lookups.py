"""Finds the terms that a cell names: in its own sheet, else in another, else in another file."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache

from frsad.formats.recorder import Minter, literal
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import IN_SCHEME, NOTATION, PREF_LABEL, UPWARD, Use, expanded
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.grids import SheetRow, column_at, letters
from frsad.formats.sheets.identities import slug
from frsad.formats.sheets.neighbours import Neighbours
from frsad.formats.sheets.tables import Table
from frsad.messages import clip
from frsad.rdf.terms import Term

_SPACES = ("identifier", "notation", "label")
_NO_ROW = re.compile(r"0(\.0+)?|-1|none|nil|na|root|top", re.IGNORECASE)


class Lookup:
    def __init__(self, entries: Sequence[SheetEntry], minter: Minter, neighbours: Neighbours) -> None:
        self._entries, self._minter, self._neighbours = entries, minter, neighbours
        self._own = {entry.node for entry in entries}
        self.outside: dict[Table, Term] = {}  # a term of another file that the sheet has put one of its own under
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
            (names for names in divided if all(self._is_known(table, spaces, n) for n in names if n)), by_semicolon
        )
        for name in filter(None, names):
            if named := self._named(table, spaces, name):
                self.used[table].setdefault(index, spaces[0].partition("@")[0])
                yield self._only(table, row, index, name, named).node
            elif resource := cells.resource(name, table.namespaces):
                yield resource
            elif cells.is_nothing(name) or _NO_ROW.fullmatch(name):
                continue
            elif nodes := self._elsewhere(name):
                if len(nodes) > 1:
                    cause = f"has “{name}”, which names both {' and '.join(sorted(nodes)[:2])} in the other files"
                    raise table.error(row, index, cause, "write the IRI of the one that is meant")
                if found and found.predicate in UPWARD:
                    self.outside.setdefault(table, min(nodes))
                yield from nodes
            elif found and found.predicate == IN_SCHEME:
                yield self._minter.iri(name if table in self._keyed else slug(name))
            else:
                words = "identifier, notation or label" if len(spaces) == len(_SPACES) else spaces[-1]
                table.warn(row, index, f"no row has “{clip(name, 60)}” as its {words}, so it stays text and is no link")
                yield literal(name)

    def _elsewhere(self, name: str) -> set[Term]:
        return (self._neighbours.with_key(name) - self._own) or (self._neighbours.with_label(name) - self._own)

    def _is_known(self, table: Table, spaces: Sequence[str], name: str) -> bool:
        return bool(self._named(table, spaces, name) or self._elsewhere(name))

    @staticmethod
    def _only(table: Table, row: SheetRow, index: int, name: str, named: list[SheetEntry]) -> SheetEntry:
        """A row that has the name itself means the other one."""
        others = (entry for entry in named if entry.row is not row)
        first = next(others, named[0])
        if second := next((entry for entry in others if entry.node != first.node), None):
            one, other = (entry.table.grid.cell(entry.row, entry.column_of(name)) for entry in (first, second))
            hint = "give the rows an ID column, and write the ID of the one that is meant"
            if first.key and second.key:
                hint = f"write the ID of the one that is meant: {first.key} or {second.key}"
            raise table.error(row, index, f"has “{name}”, which names the terms of both {one} and {other}", hint)
        return first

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
            heading = table.header[index] or "broader"
            options = (f"""--column '{letters(index)}={heading}(by="{space}")'""" for space in (first, second))
            cause = f"heads cells that name other rows by {first} than by {second}"
            raise table.error(table.header, index, cause, f"say which is meant, with {' or '.join(options)}")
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
