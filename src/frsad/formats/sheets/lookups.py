"""Finds the terms that a link cell names: in its own sheet, else in another sheet, else in another file."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from frsad.formats.recorder import Minter, literal
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import Column, Use
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.grids import SheetRow, column_at, letters
from frsad.formats.sheets.headings import NAME_KINDS
from frsad.formats.sheets.identities import slug
from frsad.formats.sheets.other_files import OtherFiles
from frsad.formats.sheets.properties import IN_SCHEME, NOTATION, PREF_LABEL, UPWARD, expand_iri
from frsad.formats.sheets.tables import Table
from frsad.messages import clip
from frsad.rdf.terms import Term

_NO_TERM = re.compile(r"0(\.0+)?|-1|none|nil|na|root|top", re.IGNORECASE)
_NAME_KIND_BY_PREDICATE = {NOTATION: "notation", PREF_LABEL: "label"}


@dataclass(frozen=True, slots=True)
class _NameIndex:
    """The entries by one kind of name, such as their notations."""

    kind: str  # as messages call it
    exact: dict[str, list[SheetEntry]]
    caseless: dict[str, list[SheetEntry]]


class Lookup:
    def __init__(self, entries: Sequence[SheetEntry], minter: Minter, other_files: OtherFiles) -> None:
        self._entries = entries
        self._minter = minter
        self._other_files = other_files
        self._own_nodes = {entry.node for entry in entries}
        self._tables_with_keys = {entry.table for entry in entries if entry.key}
        self._indexes = {kind: _NameIndex(kind, defaultdict(list), defaultdict(list)) for kind in NAME_KINDS}
        self._by_language: dict[tuple[str, str], dict[str, list[SheetEntry]]] = defaultdict(lambda: defaultdict(list))
        for entry in entries:
            self._add_names(entry)
        self._indexes_for = cache(self._choose_indexes)
        # For each table, the first term of another file that it names as a broader term.
        self.outside_parents: dict[Table, Term] = {}
        # For each table, the kind of name by which each of its link columns has named a row.
        self.name_kinds: dict[Table, dict[int, str]] = defaultdict(dict)

    def _add_names(self, entry: SheetEntry) -> None:
        for index in entry.columns:
            column = entry.table.columns[index]
            cell = entry.row[index]
            kind = _name_kind(column)
            if not (cell and kind and column.is_about_row):
                continue
            names = self._indexes[kind]
            for name in {cell, *(text for text, _ in cells.split(cell, column, {}))}:
                _append_once(names.exact[name], entry)
                _append_once(names.caseless[_caseless(name)], entry)
                if column.language:
                    _append_once(self._by_language[kind, column.language.lower()][name], entry)

    def targets(self, table: Table, row: SheetRow, index: int, text: str) -> Iterator[Term]:
        """Yield the term for each name in the text, or a literal where there is none."""
        indexes = self._indexes_for(table, index)
        for name in self._split_names(table, indexes, text):
            if entries := _find(table, indexes, name):
                self.name_kinds[table].setdefault(index, indexes[0].kind)
                yield _only_term(table, row, index, name, entries)
            elif resource := cells.parse_resource(name, table.namespaces):
                yield resource
            elif not cells.is_placeholder(name) and not _NO_TERM.fullmatch(name):
                yield self._target_without_row(table, row, index, name)

    def _split_names(self, table: Table, indexes: Sequence[_NameIndex], text: str) -> list[str]:
        """Divide the text at semicolons, commas or plus signs, but no further than it takes to find every name."""

        def is_known(name: str) -> bool:
            return bool(_find(table, indexes, name) or self._find_in_other_files(name))

        if is_known(text):
            return [text]
        for separators in (";", "[,;]", "[,;+]"):
            names = _split(text, separators)
            if all(map(is_known, names)):
                return names
        return _split(text, ";")

    def _find_in_other_files(self, name: str) -> set[Term]:
        by_key = self._other_files.with_key(name) - self._own_nodes
        return by_key or self._other_files.with_label(name) - self._own_nodes

    def _target_without_row(self, table: Table, row: SheetRow, index: int, name: str) -> Term:
        predicate = table.columns[index].predicate if index in table.columns else None
        if nodes := sorted(self._find_in_other_files(name)):
            if len(nodes) > 1:
                cause = f"has “{name}”, which names both {nodes[0]} and {nodes[1]} in the other files"
                raise table.error(row, index, cause, "write the IRI of the one that is meant")
            if predicate in UPWARD:
                self.outside_parents.setdefault(table, nodes[0])
            return nodes[0]
        if predicate == IN_SCHEME:
            return self._minter.iri(name if table in self._tables_with_keys else slug(name))
        indexes = self._indexes_for(table, index)
        if len(indexes) == len(NAME_KINDS):
            where = "as its identifier, notation or label"
        elif indexes[0].kind in NAME_KINDS:
            where = f"as its {indexes[0].kind}"
        else:
            where = f"in {indexes[0].kind}"
        table.warn(row, index, f"no row has “{clip(name, 60)}” {where}, so it is kept as text and not as a link")
        return literal(name)

    def _choose_indexes(self, table: Table, index: int) -> list[_NameIndex]:
        """Return where a column's cells are looked up, in order: as its heading says, or else where most are found."""
        column = table.columns.get(index)
        if column is None:
            return list(self._indexes.values())
        if reference := column.option("lookupColumn"):
            return [self._index_column(table, referred_column(table, index, reference))]

        names = set()
        for row in table.filled.get(index, ()):
            names.add(row[index].strip())
            names.update(_split(row[index], "[\n|;]"))
        hits = {}
        for kind, name_index in self._indexes.items():
            hits[kind] = {name for name in names if _find(table, [name_index], name)}
        ranked = sorted(NAME_KINDS, key=lambda kind: -len(hits[kind]))
        best, second = ranked[:2]

        stated = column.option("by")
        if not stated and column.language:
            stated = "label"
        if stated in ("identifier", "notation") and hits[stated]:
            return [self._indexes[stated]]
        # A heading such as "Parent term" may stand over identifiers, so labels must find all that those do.
        if stated == "label" and hits[stated] and hits[stated] >= hits[best]:
            return self._label_indexes(column.language)
        if hits[best] == hits[second]:
            self._refuse_two_readings(table, index, hits[best], kinds=(best, second))
        return [self._indexes[kind] for kind in ranked]

    def _index_column(self, table: Table, index: int) -> _NameIndex:
        by_cell = defaultdict(list)
        for entry in self._entries:
            if entry.table is table and entry.row[index]:
                by_cell[entry.row[index]].append(entry)
        return _NameIndex(f"column {letters(index)}", exact=by_cell, caseless={})

    def _label_indexes(self, language: str) -> list[_NameIndex]:
        if not language:
            return [self._indexes["label"]]
        in_language = _NameIndex("label", exact=self._by_language["label", language.lower()], caseless={})
        return [in_language, self._indexes["label"]]

    def _refuse_two_readings(self, table: Table, index: int, names: set[str], kinds: tuple[str, str]) -> None:
        """Raise if two kinds of name fit a column equally well, and lead to different terms."""

        def node_by(kind: str, name: str) -> Term:
            return _find(table, [self._indexes[kind]], name)[0].node

        first, second = kinds
        if all(node_by(first, name) == node_by(second, name) for name in names):
            return
        heading = table.header[index] or "broader"
        options = [f"""--column '{letters(index)}={heading}(by="{kind}")'""" for kind in kinds]
        cause = f"heads a column that may name rows by {first} or by {second}, and the two give different links"
        raise table.error(table.header, index, cause, f"say which is meant, with {' or '.join(options)}")


def _name_kind(column: Column) -> str | None:
    if column.use is Use.ID:
        return "identifier"
    return _NAME_KIND_BY_PREDICATE.get(column.predicate)


def _append_once(entries: list[SheetEntry], entry: SheetEntry) -> None:
    if not entries or entries[-1] is not entry:
        entries.append(entry)


def _caseless(name: str) -> str:
    return unicodedata.normalize("NFC", name.casefold())


def _split(text: str, separators: str) -> list[str]:
    return [name for name in map(str.strip, re.split(separators, text)) if name]


def _find(table: Table, indexes: Sequence[_NameIndex], name: str) -> list[SheetEntry]:
    """Return the entries with this name. The table's own rows come first, then exact matches, then earlier indexes."""
    caseless = _caseless(name)
    matches = [names.exact[name] for names in indexes if name in names.exact]
    matches += [names.caseless[caseless] for names in indexes if caseless in names.caseless]
    for entries in matches:
        if own := [entry for entry in entries if entry.table is table]:
            return own
    return matches[0] if matches else []


def _only_term(table: Table, row: SheetRow, index: int, name: str, entries: list[SheetEntry]) -> Term:
    """Return the one term that the entries stand for. A row that has the name itself means the other one."""
    candidates = [entry for entry in entries if entry.row is not row] or entries[:1]
    first = candidates[0]
    second = next((entry for entry in candidates if entry.node != first.node), None)
    if second is None:
        return first.node
    one, other = (entry.table.grid.address(entry.row, entry.column_of(name)) for entry in (first, second))
    if first.key and second.key:
        hint = f"write the ID of the one that is meant: {first.key} or {second.key}"
    else:
        hint = "give the rows an ID column, and write the ID of the one that is meant"
    raise table.error(row, index, f"has “{name}”, which could mean the term in {one} or the one in {other}", hint)


def referred_column(table: Table, index: int, reference: str) -> int:
    """Return the column that an option of SKOS Play refers to: by its id, its heading, its property or its letter."""
    predicate = expand_iri(reference, table.namespaces)
    columns = {other: column for other, column in table.columns.items() if other != index}
    headings = {other: heading for other, heading in table.header.cells.items() if other != index}
    by_id = [other for other, column in columns.items() if column.option("id") == reference]
    by_heading = [other for other, heading in headings.items() if reference in (heading, heading.partition("(")[0])]
    by_property = [other for other, column in columns.items() if column.predicate == predicate]
    for other in (*by_id, *by_heading, *by_property, column_at(reference)):
        if other is not None and (table.header[other] or other in table.filled):
            return other
    raise table.error(table.header, index, f"refers to the column “{reference}”, and there is none")
