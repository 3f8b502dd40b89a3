"""The inferred triples of one graph, kept up to date for as long as that needs no reasoner."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

from rdflib import RDF, Literal
from rdflib.plugins.stores.memory import SimpleMemory
from rdflib.term import Node

from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.inference.expansion import Key
from frsad.inference.patterns import OBJECT, SUBJECT
from frsad.inference.shortcuts import Shortcuts
from frsad.inference.workspace import open_store
from frsad.plugin.tables import NodeTriple, Numbering, PackedTable, TriplePattern, TripleTable
from frsad.runtime.job import Job
from frsad.store.rdflib_graphs import Nodes

_TYPE = RDF.type

# A predicate, and the class if the predicate is rdf:type and the class is known.
_NodeKey = tuple[Node, Node | None]


@dataclass(frozen=True, slots=True)
class _Effect:
    """Holds what follows from a triple with some predicate or class."""

    templates: list[tuple[Any, ...]]  # what it implies by itself; SUBJECT and OBJECT stand for its own ends
    joined: frozenset[_NodeKey]  # what it may imply together with other triples


class Inferred:
    """Holds the result of one run of the reasoner, and what has changed since.

    What a new triple implies by itself is added at once. What it might imply together with others is only noted as
    stale, and the reasoner must run again when someone asks for that.
    """

    def __init__(self, table: TripleTable, shortcuts: tuple[Shortcuts, Numbering] | None = None) -> None:
        self._table = table
        self._shortcuts = shortcuts
        self._inferred_since: Any = SimpleMemory()
        self._size = len(table) if shortcuts else None
        self._asserted_since: set[NodeTriple] = set()  # triples of the table that are now asserted
        self._effects: dict[_NodeKey, _Effect | None] = {}
        self._stale: dict[Node, set[Node | None]] = {}  # the classes, by predicate; None is any value

    @staticmethod
    def from_reasoner(job: Job) -> "Inferred":
        with open_store(job) as store:
            entailments = Entailments(store, Inference(store, job))
            nodes = Numbering(store, Nodes(store, job.files))
            table = PackedTable(store, entailments.new("true"), nodes)
            return Inferred(table, (Shortcuts(entailments.closure), nodes))

    def __len__(self) -> int:
        return len(self._table) if self._size is None else self._size

    def can_answer(self, pattern: TriplePattern) -> bool:
        """Tell whether the answer to a pattern is known without running the reasoner again."""
        _, predicate, value = pattern
        if predicate is None:
            return not self._stale
        stale_classes = self._stale.get(predicate)
        if not stale_classes:
            return True
        return value is not None and None not in stale_classes and value not in stale_classes

    def triples(self, pattern: TriplePattern) -> Iterator[NodeTriple]:
        found = self._table.triples(pattern)
        if self._asserted_since:
            found = iter([triple for triple in found if triple not in self._asserted_since])
        return chain(found, [triple for triple, _ in self._inferred_since.triples(pattern)])

    def note_added(self, triple: NodeTriple, is_asserted: Callable[[NodeTriple], bool]) -> bool:
        """Take in a newly asserted triple. Return false if the reasoner must start afresh."""
        effect = self._effect(triple)
        if effect is None or self._size is None:
            return False
        self._mark_stale(effect.joined)
        if any(self._inferred_since.triples(triple)):
            self._inferred_since.remove(triple)
            self._size -= 1
        elif any(self._table.triples(triple)):
            self._asserted_since.add(triple)
            self._size -= 1
        ends = {SUBJECT: triple[0], OBJECT: triple[2]}
        for s, p, o in effect.templates[1:]:
            found = ends[s], p, ends.get(o, o)
            is_known = any(self._inferred_since.triples(found)) or any(self._table.triples(found)) or is_asserted(found)
            if not (is_known or isinstance(found[0], Literal)):
                self._inferred_since.add(found, None)
                self._size += 1
        return True

    def note_removed(self, triple: NodeTriple) -> bool:
        """Note that a triple is no longer asserted. Return false if the reasoner must start afresh."""
        effect = self._effect(triple)
        if effect is None:
            return False
        self._mark_stale(effect.joined.union(_key_of(template) for template in effect.templates))
        return True

    def _mark_stale(self, keys: frozenset[_NodeKey]) -> None:
        for predicate, kind in keys:
            self._stale.setdefault(predicate, set()).add(kind)

    def _effect(self, triple: NodeTriple) -> _Effect | None:
        """Return what follows from a triple, or ``None`` if only the reasoner can tell."""
        if self._shortcuts is None:
            return None
        shortcuts, nodes = self._shortcuts
        subject, _, value = triple
        key = _key_of(triple)
        resources = (subject, value) if key[1] is None else (subject,)
        if any(nodes.id(node) in shortcuts.delicate for node in resources):
            return None
        if key not in self._effects:
            self._effects[key] = _look_up_effect(key, shortcuts, nodes)
        return self._effects[key]


def _look_up_effect(key: _NodeKey, shortcuts: Shortcuts, nodes: Numbering) -> _Effect | None:
    predicate, kind = key
    ids = Key(nodes.id(predicate), 0 if kind is None else nodes.id(kind))
    templates = shortcuts.consequences(ids)
    if templates is None:
        return None

    def decode(number: int) -> Node | int:
        return number if number < 0 else nodes[number]  # SUBJECT and OBJECT are negative

    joined = set()
    for predicate_id, class_id in shortcuts.joined(ids):
        joined.add((nodes[predicate_id], nodes[class_id] if class_id else None))
    return _Effect([tuple(map(decode, template)) for template in templates], frozenset(joined))


def _key_of(triple: tuple[Any, ...]) -> _NodeKey:
    _, predicate, value = triple
    return predicate, (value if predicate == _TYPE else None)
