"""One run of the reasoner, answering triple patterns with rdflib's nodes."""

import weakref
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias

from rdflib.term import BNode, Node

from frsad.inference.closure import Closure
from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.inference.workspace import open_store
from frsad.rdf.rdflib_terms import to_term
from frsad.runtime.job import Job
from frsad.store.rdflib_graphs import Nodes

Triple: TypeAlias = tuple[Node, Node, Node]
Pattern: TypeAlias = tuple[Any, Any, Any]  # None matches anything
_Pairs: TypeAlias = tuple[dict[Node, dict[Node, None]], dict[Node, list[Node]]]

ANY: Pattern = (None, None, None)
# One look-up in the store costs as much as loading this many triples. Once the look-ups for a predicate have cost
# what loading all its triples would, they are loaded; so neither a single question nor a join pays more than double.
_LOOK_UP = 1_000


class Snapshot:
    """Holds the inferred triples, and with ``stated_too`` the others as well."""

    def __init__(self, job: Job, stated_too: bool = False) -> None:
        stack = ExitStack()
        self.close = weakref.finalize(self, stack.close)
        self.store = store = stack.enter_context(open_store(job))
        self.nodes = Nodes(store, job.files)
        self.closure: Closure | None = None
        if store.saved:
            self._table = f"{store.saved}.inferred"
        else:
            entailments = Entailments(store, Inference(store, job))
            store.run(f"CREATE TABLE entailed AS {entailments.selection(only_new=True)('true')}")
            self._table, self.closure = "entailed", entailments.closure
        if stated_too:
            self._table = f"(SELECT DISTINCT s, p, o FROM {store.data} UNION ALL FROM {self._table})"
        self._loaded: dict[Node, _Pairs] = {}
        self._asked: Counter[Node | None] = Counter()
        self._blanks: dict[Node, str] = {}
        self._scanned = 0  # how many of the nodes have been looked through for blank ones

    def __len__(self) -> int:
        return self._sizes[None]

    @cached_property
    def _sizes(self) -> dict[Node | None, int]:
        """The number of triples for each predicate, and under ``None`` in all."""
        counts = self.store.rows(f"SELECT p, count(*) FROM {self._table} GROUP BY p ORDER BY p")
        texts = self.store.texts(number for number, _ in counts)
        return {None: sum(count for _, count in counts), **{self.nodes[texts[p]]: count for p, count in counts}}

    def triples(self, pattern: Pattern) -> Iterator[Triple]:
        subject, predicate, value = pattern
        if predicate in self._loaded:
            return self._from_memory(subject, predicate, value)
        if predicate not in self._sizes:
            return iter(())
        self._asked[predicate] += 1
        if pattern == ANY or self._asked[predicate] * _LOOK_UP < self._sizes[predicate]:
            return self._query(pattern)
        predicates = [known for known in self._sizes if known is not None] if predicate is None else [predicate]
        return (triple for known in predicates for triple in self._from_memory(subject, known, value))

    def select(self, sql: str) -> Iterator[Any]:
        """Rows of ids as rows of nodes."""
        rows, nodes = self.store.stream(sql), self.nodes
        while batch := list(islice(rows, 100_000)):
            texts = self.store.texts(number for row in batch for number in row)
            named = {number: nodes[text] for number, text in texts.items()}
            yield from (tuple(map(named.__getitem__, row)) for row in batch)

    def id(self, node: Node) -> int:
        """0 if the store does not have the node."""
        if not isinstance(node, BNode):
            text = to_term(node)
            return 0 if "\n" in text else self.store.id(text)
        if node not in self._blanks:
            fresh = islice(reversed(self.nodes.items()), len(self.nodes) - self._scanned)
            self._blanks.update((known, text) for text, known in fresh if isinstance(known, BNode))
            self._scanned = len(self.nodes)
        return self.store.id(self._blanks[node]) if node in self._blanks else 0

    def _from_memory(self, subject: Any, predicate: Node, value: Any) -> Iterator[Triple]:
        if predicate not in self._loaded:
            self._load(predicate)
        by_subject, by_value = self._loaded[predicate]
        if subject is None and value is None:
            return ((s, predicate, o) for s, values in by_subject.items() for o in values)
        if subject is None:
            return ((s, predicate, value) for s in by_value.get(value, ()))
        values = by_subject.get(subject, {})
        return ((subject, predicate, o) for o in (values if value is None else [value] if value in values else []))

    def _load(self, predicate: Node) -> None:
        by_subject: dict[Node, dict[Node, None]] = {}
        by_value: dict[Node, list[Node]] = {}
        for subject, value in self.select(f"SELECT s, o FROM {self._table} WHERE p = {self.id(predicate)}"):
            by_subject.setdefault(subject, {})[value] = None
            by_value.setdefault(value, []).append(subject)
        self._loaded[predicate] = by_subject, by_value

    def _query(self, pattern: Pattern) -> Iterator[Triple]:
        tests = [f"{end} = {self.id(node)}" for end, node in zip("spo", pattern, strict=True) if node is not None]
        found = self.select(f"FROM {self._table} WHERE {' AND '.join(tests) or 'true'}")
        # rdflib tells some literals apart that RDF does not.
        return (triple for triple in found if pattern[2] is None or triple[2] == pattern[2])
