"""Sets of triples that never change, and answer patterns with rdflib's nodes."""

from abc import ABC, abstractmethod
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias

from rdflib.term import BNode, Node

from frsad.rdf.rdflib_terms import to_node, to_term
from frsad.rdf.terms import is_blank
from frsad.store.database import Store
from frsad.store.rdflib_graphs import Nodes

NodeTriple: TypeAlias = tuple[Node, Node, Node]
TriplePattern: TypeAlias = tuple[Any, Any, Any]  # None matches anything
_Index: TypeAlias = tuple[dict[Node, dict[Node, None]], dict[Node, list[Node]]]  # by subject, and by value

ANY: TriplePattern = (None, None, None)
# One look-up in the store costs as much as loading this many triples. Once the look-ups for a predicate have cost
# what loading all its triples would, they are loaded; so neither a single question nor a join pays more than double.
_LOOK_UP_COST = 1_000


class TripleTable(ABC):
    """Indexes the triples of each predicate when they are first asked for."""

    def __init__(self) -> None:
        self._indexes: dict[Node, _Index] = {}

    @property
    @abstractmethod
    def _sizes(self) -> Mapping[Node, int]:
        """Map each predicate to its number of triples."""

    @abstractmethod
    def _pairs(self, predicate: Node) -> Iterable[tuple[Node, Node]]: ...

    def __len__(self) -> int:
        return sum(self._sizes.values())

    def triples(self, pattern: TriplePattern) -> Iterator[NodeTriple]:
        subject, predicate, value = pattern
        if pattern == ANY:
            return ((s, known, o) for known in self._sizes for s, o in self._pairs(known))
        if predicate is None:
            return (triple for known in self._sizes for triple in self._matches(subject, known, value))
        return self._matches(subject, predicate, value) if predicate in self._sizes else iter(())

    def _matches(self, subject: Any, predicate: Node, value: Any) -> Iterator[NodeTriple]:
        by_subject, by_value = self._indexes.get(predicate) or self._index(predicate)
        if subject is None and value is None:
            return ((s, predicate, o) for s, values in by_subject.items() for o in values)
        if subject is None:
            return ((s, predicate, value) for s in by_value.get(value, ()))
        values = by_subject.get(subject, {})
        if value is None:
            return ((subject, predicate, o) for o in values)
        return iter([(subject, predicate, value)] if value in values else [])

    def _index(self, predicate: Node) -> _Index:
        by_subject: dict[Node, dict[Node, None]] = {}
        by_value: dict[Node, list[Node]] = {}
        for subject, value in self._pairs(predicate):
            by_subject.setdefault(subject, {})[value] = None
            by_value.setdefault(value, []).append(subject)
        return self._indexes.setdefault(predicate, (by_subject, by_value))


class Numbering(dict[int, Node]):
    """Maps each id of a store to rdflib's node. It goes on working after the store has closed."""

    def __init__(self, store: Store, known: Mapping[str, Node]) -> None:
        self._texts = ["", *store.column("SELECT text FROM term ORDER BY id")]
        self.update((store_id, known[text]) for store_id, text in enumerate(self._texts) if text in known)
        self._known_ids = {node: store_id for store_id, node in self.items()}

    def __missing__(self, number: int) -> Node:
        text = self._texts[number]
        return self.setdefault(number, BNode() if is_blank(text) else to_node(text))

    @cached_property
    def _ids(self) -> dict[str, int]:
        return {text: number for number, text in enumerate(self._texts)}

    def id(self, node: Node) -> int:
        """Return the node's id, or 0 if the store did not have it."""
        return self._known_ids.get(node, 0) if isinstance(node, BNode) else self._ids.get(to_term(node), 0)


class PackedTable(TripleTable):
    """Holds triples copied out of a store, at eight bytes each, so that no database need stay open."""

    def __init__(self, store: Store, triples: str, nodes: Numbering) -> None:
        super().__init__()
        self._nodes = nodes
        self._ends: dict[Node, tuple[array[int], array[int]]] = {}
        query = f"SELECT p, list(s), list(o) FROM ({triples}) GROUP BY p, s // 20000 ORDER BY p, min(s)"
        for predicate, subjects, values in store.stream(query, batch=10):
            all_subjects, all_values = self._ends.setdefault(nodes[predicate], (array("i"), array("i")))
            all_subjects.extend(subjects)
            all_values.extend(values)

    @cached_property
    def _sizes(self) -> Mapping[Node, int]:
        return {predicate: len(subjects) for predicate, (subjects, _) in self._ends.items()}

    def _pairs(self, predicate: Node) -> Iterable[tuple[Node, Node]]:
        subjects, values = self._ends[predicate]
        node_for = self._nodes.__getitem__
        return zip(map(node_for, subjects), map(node_for, values), strict=True)


class SavedTable(TripleTable):
    """Reads triples from a saved store. ``holder`` keeps that open for as long as they may be read."""

    def __init__(self, store: Store, triples: str, nodes: Nodes, holder: object) -> None:
        super().__init__()
        self._store = store
        self._table = f"({triples})"
        self._nodes = nodes
        self._holder = holder
        self._look_ups: Counter[Node | None] = Counter()

    @cached_property
    def _sizes(self) -> Mapping[Node, int]:
        counts = self._store.rows(f"SELECT p, count(*) FROM {self._table} GROUP BY p ORDER BY p")
        texts = self._store.texts(number for number, _ in counts)
        return {self._nodes[texts[p]]: count for p, count in counts}

    def _pairs(self, predicate: Node) -> Iterable[tuple[Node, Node]]:
        return self.select(f"SELECT s, o FROM {self._table} WHERE p = {self._id(predicate)}")

    def triples(self, pattern: TriplePattern) -> Iterator[NodeTriple]:
        predicate = pattern[1]
        self._look_ups[predicate] += 1
        size = len(self) if predicate is None else self._sizes.get(predicate, 0)
        if pattern != ANY and self._look_ups[predicate] * _LOOK_UP_COST >= size:
            return super().triples(pattern)
        tests = [f"{end} = {self._id(node)}" for end, node in zip("spo", pattern, strict=True) if node is not None]
        found = self.select(f"FROM {self._table} WHERE {' AND '.join(tests) or 'true'}")
        # rdflib tells some literals apart that RDF does not.
        return (triple for triple in found if pattern[2] is None or triple[2] == pattern[2])

    def select(self, sql: str) -> Iterator[Any]:
        """Yield the rows of a query, with a node in place of each id."""
        rows = self._store.stream(sql)
        while batch := list(islice(rows, 100_000)):
            texts = self._store.texts(number for row in batch for number in row)
            named = {number: self._nodes[text] for number, text in texts.items()}
            yield from (tuple(map(named.__getitem__, row)) for row in batch)

    def _id(self, node: Node) -> int:
        text = self._nodes.blanks.get(node) if isinstance(node, BNode) else to_term(node)
        if text is None or "\n" in text:  # no stored term has a line break
            return 0
        return self._store.id(text)
