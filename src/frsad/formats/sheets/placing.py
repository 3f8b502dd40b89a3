"""Adds what a sheet leaves unsaid: that its rows are concepts, which scheme they are in, and which are at the top."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import cache

from frsad.formats.recorder import Minter, Recorder
from frsad.formats.sheets.columns import (
    DEPRECATED,
    DOWNWARD,
    IN_SCHEME,
    MEMBER,
    MEMBER_LIST,
    TOP_TERM,
    TYPE,
    UPWARD,
    Use,
)
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.grids import SheetRow
from frsad.formats.sheets.neighbours import Neighbours
from frsad.formats.sheets.tables import Table
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_iri, split_iri

_CONCEPT, _COLLECTION, _ORDERED, _SCHEME = terms(
    "skos:Concept skos:Collection skos:OrderedCollection skos:ConceptScheme"
)
_CLASSES = frozenset(terms("owl:Class rdfs:Class"))


class Placer:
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
        self._tables, self._entries, self._out, self._at, self._minter = tables, entries, out, at, minter
        self._neighbours = neighbours
        self.not_tops: set[Term] = set()
        self._schemes: dict[Term, Term] = {}
        self._types: dict[Term, set[Term]] = defaultdict(set)
        self._collections: dict[Term, Term] = {}
        self._placed: set[Term] = set()
        self.own_scheme = cache(self._find_own_scheme)

    def note(self, subject: Term, predicate: Term, value: Term) -> None:
        """Takes note of a statement that the sheet makes."""
        if (
            predicate in UPWARD
            or predicate == TOP_TERM
            or (predicate == DEPRECATED and not value.startswith(('"false"', '"0"')))
        ):
            self.not_tops.add(subject)
        elif predicate in DOWNWARD:
            self.not_tops.add(value)
        elif predicate == IN_SCHEME and is_iri(value):
            self._schemes.setdefault(subject, value)
        elif predicate == TYPE:
            self._types[subject].add(value)
        elif predicate == MEMBER_LIST or (predicate == MEMBER and subject not in self._collections):
            self._collections[subject] = _COLLECTION if predicate == MEMBER else _ORDERED

    def place(self, table: Table, outside_parent: Term | None) -> None:
        """A term that another file has placed stays where it is, and a new one joins the scheme of its neighbours."""
        entries = {entry.node: entry for entry in reversed(self._entries) if entry.table is table and entry.node}
        known = self._neighbours.placed & entries.keys()
        if table.having(Use.PROPERTY, TYPE) and not table.scheme:
            self._type_added_rows(table, [entry for node, entry in entries.items() if node not in known])
            return
        if 2 * len(known) > len(entries) and not table.has_hierarchy:  # it only adds to them
            self.not_tops.update(entries)
        stated = self._types.get(table.scheme or "", set())
        schemes = {table.scheme} if table.scheme and not stated and not table.columns else set()
        for node, entry in entries.items():
            if not table.scheme and (node in self._placed or node in known):
                continue
            self._placed.add(node)
            self._at(table, entry.row, entry.columns[0])
            if not stated or _SCHEME in stated:
                scheme = self._schemes.get(node) or self._scheme_of_neighbours(table, node, outside_parent)
                schemes.add(self._put_in_scheme(node, scheme or self.own_scheme(table)))
            elif stated & _CLASSES and node not in self._types:
                self._out.add(node, TYPE, self.own_scheme(table))
            elif _COLLECTION in stated:
                self._out.add(self.own_scheme(table), MEMBER, node)
        for scheme in sorted(filter(None, schemes - self._neighbours.placed)):
            if not entries:
                self._at(table, table.grid.rows[0], 0)
            self._out.add(scheme, TYPE, _SCHEME)

    def _type_added_rows(self, table: Table, entries: list[SheetEntry]) -> None:
        """A sheet that states its types is left as it is, but a row with a label and no type is one more concept."""
        columns = table.having(Use.PROPERTY, TYPE)
        for entry in entries:
            is_added = entry.label and entry.node not in self._types and not any(entry.row[n] for n in columns)
            if is_added:
                self._at(table, entry.row, columns[0])
                self._out.add(entry.node, TYPE, self._collections.get(entry.node, _CONCEPT))
            if is_added or entry.node in self._types:
                self._placed.add(entry.node)

    def _scheme_of_neighbours(self, table: Table, node: Term, outside_parent: Term | None) -> Term | None:
        if self._declared_scheme(table) or table.about_scheme:
            return None
        neighbours = self._neighbours
        return neighbours.scheme_beside(node) or (neighbours.scheme_beside(outside_parent) if outside_parent else None)

    def _put_in_scheme(self, node: Term, scheme: Term) -> Term:
        """Returns the scheme, if the node is of a kind to be in one."""
        add, types = self._out.add, self._types.get(node)
        if not types:
            add(node, TYPE, kind := self._collections.get(node, _CONCEPT))
            types = {kind}
        if types.isdisjoint((_CONCEPT, _COLLECTION, _ORDERED)):
            return ""
        add(node, IN_SCHEME, scheme)
        is_lower = node in self._neighbours.children and self._neighbours.schemes.get(node, scheme) == scheme
        if _CONCEPT in types and node not in self.not_tops and not is_lower:
            add(node, term("skos:topConceptOf"), scheme)
        return scheme

    def _declared_scheme(self, table: Table) -> Term | None:
        """Here, or in a sheet without terms."""
        return table.scheme or next((t.scheme for t in self._tables if t.scheme and not t.columns), None)

    def _find_own_scheme(self, table: Table) -> Term:
        """As declared, or else the namespace of the terms."""
        if declared := self._declared_scheme(table):
            return declared
        nodes = (entry.node for entry in self._entries if entry.table is table or not table.columns)
        used = Counter(split_iri(node[1:-1])[0] for node in nodes if node and is_iri(node))
        return f"<{used.most_common(1)[0][0] if used else self._minter.namespace}>"
