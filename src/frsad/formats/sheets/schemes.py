"""Adds what a sheet leaves unsaid: that its rows are concepts, which scheme they are in, and which are at the top."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import cache

from frsad.formats.recorder import Minter
from frsad.formats.sheets.entries import SheetEntry
from frsad.formats.sheets.other_files import OtherFiles
from frsad.formats.sheets.properties import (
    DEPRECATED,
    DOWNWARD,
    IN_SCHEME,
    MEMBER,
    MEMBER_LIST,
    TOP_CONCEPT_OF,
    TOP_TERM,
    TYPE,
    UPWARD,
)
from frsad.formats.sheets.recording import CellRecorder
from frsad.formats.sheets.tables import Table
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_iri, split_iri

_CONCEPT = term("skos:Concept")
_COLLECTION = term("skos:Collection")
_ORDERED_COLLECTION = term("skos:OrderedCollection")
_CONCEPT_SCHEME = term("skos:ConceptScheme")
_CLASS_TYPES = frozenset(terms("owl:Class rdfs:Class"))


class SchemeBuilder:
    """Observes the statements that a file makes, and then adds the missing ones."""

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
        self._minter = minter
        self._other_files = other_files
        self._stated_schemes: dict[Term, Term] = {}
        self._stated_types: dict[Term, set[Term]] = defaultdict(set)
        self._collection_types: dict[Term, Term] = {}  # for the nodes that have members
        self._placed: set[Term] = set()
        self.not_top_concepts: set[Term] = set()
        self.scheme_of = cache(self._find_scheme)

    def observe(self, subject: Term, predicate: Term, value: Term) -> None:
        if predicate in UPWARD or predicate == TOP_TERM:
            self.not_top_concepts.add(subject)
        elif predicate in DOWNWARD:
            self.not_top_concepts.add(value)
        elif predicate == DEPRECATED and not value.startswith(('"false"', '"0"')):
            self.not_top_concepts.add(subject)
        elif predicate == IN_SCHEME and is_iri(value):
            self._stated_schemes.setdefault(subject, value)
        elif predicate == TYPE:
            self._stated_types[subject].add(value)
        elif predicate == MEMBER_LIST:
            self._collection_types[subject] = _ORDERED_COLLECTION
        elif predicate == MEMBER:
            self._collection_types.setdefault(subject, _COLLECTION)

    def place_terms(self, table: Table, outside_parent: Term | None) -> None:
        """Give the table's terms a type and a scheme. A term that another file has placed stays where it is.

        ``outside_parent`` is a term of another file that the table names as a broader term.
        """
        first_entries = {entry.node: entry for entry in reversed(self._entries) if entry.table is table and entry.node}
        placed_elsewhere = self._other_files.placed & first_entries.keys()
        if table.columns_with(TYPE) and not table.scheme:
            self._type_added_rows(
                table, [entry for node, entry in first_entries.items() if node not in placed_elsewhere]
            )
            return
        only_adds_to_terms = len(placed_elsewhere) > len(first_entries) / 2 and not table.has_hierarchy
        if only_adds_to_terms:
            self.not_top_concepts.update(first_entries)

        # In SKOS Play, the IRI above the header may also be a class or a collection.
        scheme_types = self._stated_types.get(table.scheme or "", set())
        used_schemes = set()
        if table.scheme and not scheme_types and not table.columns:
            used_schemes.add(table.scheme)
        for node, entry in first_entries.items():
            if not table.scheme and (node in self._placed or node in placed_elsewhere):
                continue
            self._placed.add(node)
            self._recorder.at_cell(table, entry.row, entry.columns[0])
            if not scheme_types or _CONCEPT_SCHEME in scheme_types:
                scheme = self._choose_scheme(table, node, outside_parent)
                if self._add_to_scheme(node, scheme):
                    used_schemes.add(scheme)
            elif scheme_types & _CLASS_TYPES and node not in self._stated_types:
                self._recorder.add(node, TYPE, self.scheme_of(table))
            elif _COLLECTION in scheme_types:
                self._recorder.add(self.scheme_of(table), MEMBER, node)
        for scheme in sorted(used_schemes - self._other_files.placed):
            if not first_entries:
                self._recorder.at_cell(table, table.grid.rows[0], 0)
            self._recorder.add(scheme, TYPE, _CONCEPT_SCHEME)

    def _type_added_rows(self, table: Table, entries: list[SheetEntry]) -> None:
        """In a sheet that states its types, make a concept of each row that has a label and an empty type."""
        type_columns = table.columns_with(TYPE)
        for entry in entries:
            if entry.node in self._stated_types:
                self._placed.add(entry.node)
            elif entry.label and not any(entry.row[index] for index in type_columns):
                self._recorder.at_cell(table, entry.row, type_columns[0])
                self._recorder.add(entry.node, TYPE, self._collection_types.get(entry.node, _CONCEPT))
                self._placed.add(entry.node)

    def _choose_scheme(self, table: Table, node: Term, outside_parent: Term | None) -> Term:
        """Prefer the row's own scheme. If the file has none, let the term join the terms of the other files."""
        if stated := self._stated_schemes.get(node):
            return stated
        scheme = None
        if not self._declared_scheme(table) and not table.scheme_cells:
            scheme = self._other_files.scheme_of_namespace(node)
            if not scheme and outside_parent:
                scheme = self._other_files.scheme_of_namespace(outside_parent)
        return scheme or self.scheme_of(table)

    def _add_to_scheme(self, node: Term, scheme: Term) -> bool:
        """Type the node if need be and put it in the scheme. Return False if it is not a concept or a collection."""
        types = self._stated_types.get(node)
        if not types:
            default_type = self._collection_types.get(node, _CONCEPT)
            self._recorder.add(node, TYPE, default_type)
            types = {default_type}
        if types.isdisjoint((_CONCEPT, _COLLECTION, _ORDERED_COLLECTION)):
            return False
        self._recorder.add(node, IN_SCHEME, scheme)
        others = self._other_files
        has_parent_elsewhere = node in others.with_parent and others.scheme_by_term.get(node, scheme) == scheme
        if _CONCEPT in types and node not in self.not_top_concepts and not has_parent_elsewhere:
            self._recorder.add(node, TOP_CONCEPT_OF, scheme)
        return True

    def _declared_scheme(self, table: Table) -> Term | None:
        """Return the scheme that this table names, or else the one that a sheet without terms names."""
        if table.scheme:
            return table.scheme
        return next((other.scheme for other in self._tables if other.scheme and not other.columns), None)

    def _find_scheme(self, table: Table) -> Term:
        """Return the declared scheme, or else the namespace that most of the terms are in."""
        if declared := self._declared_scheme(table):
            return declared
        nodes = (entry.node for entry in self._entries if entry.table is table or not table.columns)
        namespaces = Counter(split_iri(node[1:-1])[0] for node in nodes if node and is_iri(node))
        if not namespaces:
            return f"<{self._minter.namespace}>"
        return f"<{namespaces.most_common(1)[0][0]}>"
