"""Turns a table into statements."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property

from frsad.formats.recorder import Minter, Recorder, literal
from frsad.formats.sheets import cells
from frsad.formats.sheets.columns import BROADER, DEPRECATED, LINKS, NARROWER, NOTATION, TEXTS, TYPE, Column, Use
from frsad.formats.sheets.entries import SheetEntry, entries_of, give_iris, slug
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.tables import Table
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import XSD, Term, is_iri, split_iri

_UPWARD = (BROADER, *terms("isothes:broaderGeneric isothes:broaderPartitive isothes:broaderInstantial"))
_IN_SCHEME = term("skos:inScheme")


class Converter:
    """Records the statements of one table. ``at`` tells the recorder the row and column of what follows."""

    def __init__(
        self, table: Table, out: Recorder, at: Callable[[SheetRow, int], None], minter: Minter, language: str
    ) -> None:
        self._table, self._out, self._at, self._minter, self._language = table, out, at, minter, language
        self._namespaces = table.namespaces
        self._entries = entries_of(table)
        give_iris(table, self._entries, minter)
        self._index: dict[tuple[int, str], list[SheetEntry]] = defaultdict(list)
        notations = table.having(Use.PROPERTY, NOTATION)
        labels = [*table.having(Use.PROPERTY, term("skos:prefLabel")), *table.having(Use.LEVEL)]
        for entry in self._entries:
            names = [entry.key, *(entry.row[n] for n in (*notations, *labels) if n in entry.columns)]
            for rank, name in enumerate(names):
                for spelling in ((min(rank, 1), name), (2, _loosely(name))) if name else ():
                    self._index[spelling].append(entry)
        self._not_tops: set[Term] = set()
        self._schemes: dict[Term, Term] = {}

    def convert(self) -> None:
        for entry in self._entries:
            for index in entry.columns:
                if entry.row[index] and self._table.columns[index].predicate:
                    self._add(entry.node, entry.row, index, self._table.columns[index])
            if entry.parent:
                self._at(entry.row, entry.columns[0])
                self._out.add(entry.node, BROADER, entry.parent.node)
                self._not_tops.add(entry.node)
        # A sheet that states its types is taken at its word.
        is_explicit = bool(self._table.having(Use.PROPERTY, TYPE))
        if self._entries and (not is_explicit or self._table.scheme):
            self._add_scheme()

    def _add_scheme(self) -> None:
        table, add = self._table, self._out.add
        typed = {entry.node for n in table.having(Use.PROPERTY, TYPE) for entry in self._entries if entry.row[n]}
        declared: set[Term] = set()
        for node, entry in {entry.node: entry for entry in reversed(self._entries) if entry.node not in typed}.items():
            self._at(entry.row, entry.columns[0])
            scheme = self._schemes.get(node) or self._own_scheme
            add(node, TYPE, term("skos:Concept"))
            add(node, _IN_SCHEME, scheme)
            if node not in self._not_tops:
                add(node, term("skos:topConceptOf"), scheme)
            if scheme not in declared:
                declared.add(scheme)
                add(scheme, TYPE, term("skos:ConceptScheme"))
        for row, column in table.about_scheme:
            self._add(self._own_scheme, row, 1, column)

    @cached_property
    def _own_scheme(self) -> Term:
        """As declared, or else the namespace of the terms."""
        if self._table.scheme:
            return self._table.scheme
        used = Counter(split_iri(entry.node[1:-1])[0] for entry in self._entries if is_iri(entry.node))
        return f"<{used.most_common(1)[0][0] if used else self._minter.namespace}>"

    def _add(self, node: Term, row: SheetRow, index: int, column: Column) -> None:
        self._at(row, index)
        predicate = column.predicate
        if predicate == NOTATION and index in row.numbers:
            self._table.warn(
                row, index, f"the notation {row[index]} is not stored as text, so it may have been changed"
            )
        for value in self._values(row, index, column):
            self._out.add(node, predicate, value)
            if predicate in _UPWARD or predicate == DEPRECATED:
                self._not_tops.add(node)
            elif predicate == NARROWER:
                self._not_tops.add(value)
            elif predicate == _IN_SCHEME and is_iri(value):
                self._schemes.setdefault(node, value)

    def _values(self, row: SheetRow, index: int, column: Column) -> Iterator[Term]:
        predicate = column.predicate
        for text, is_string in cells.pieces(row[index], column, self._namespaces):
            if column.datatype and column.datatype != f"<{XSD}string>":
                if column.datatype == f"<{XSD}date>" and not re.match(r"-?\d{4,}-\d\d-\d\d", text):
                    self._table.warn(row, index, f"“{text}” is kept as typed, but is no date; write it as 2026-01-31")
                yield f"{literal(text)}^^{column.datatype}"
            elif column.is_text or is_string:
                has_language = predicate in TEXTS and predicate != NOTATION and not column.datatype
                yield literal(text, column.language or self._language * has_language)
            elif found := cells.resource(text, self._namespaces):
                yield found
            elif predicate == DEPRECATED:
                yield from self._flag(text, row, index)
            elif predicate in LINKS:
                yield from self._referred_to(text, row, index)
            else:
                yield literal(text)

    def _flag(self, text: str, row: SheetRow, index: int) -> Iterator[Term]:
        if text.lower() in ("true", "yes", "y", "x", "1", "deprecated"):
            yield f'"true"^^<{XSD}boolean>'
        elif text.lower() not in ("false", "no", "n", "0"):
            raise self._table.error(row, index, f"has “{text}”, which is neither yes nor no")

    def _referred_to(self, text: str, row: SheetRow, index: int) -> Iterator[Term]:
        """By identifier, notation or label. A comma or semicolon divides the text only if the whole names no row."""
        by_semicolon = [name.strip() for name in text.split(";")]
        divided = ([text], by_semicolon, [name.strip() for name in re.split("[,;]", text)])
        names = next((names for names in divided if all(self._named(name) for name in names if name)), by_semicolon)
        for name in filter(None, names):
            found = self._named(name)
            if not found:
                if self._table.columns.get(index, Column(Use.IGNORED)).predicate != _IN_SCHEME:
                    self._table.warn(row, index, f"no row has “{name}” as its identifier, notation or label")
                yield self._minter.iri(name if self._entries[0].key else slug(name))
                continue
            nearest = next((entry for entry in reversed(found) if entry.row.number < row.number), found[0])
            if len({entry.node for entry in found}) > 1:
                self._table.warn(row, index, f"“{name}” names several terms; that of row {nearest.row.number} is taken")
            yield nearest.node

    def _named(self, name: str) -> list[SheetEntry]:
        spellings = (0, name), (1, name), (2, _loosely(name))
        return next(filter(None, map(self._index.get, spellings)), [])


def _loosely(name: str) -> str:
    return unicodedata.normalize("NFC", name.casefold())
