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
Slot = tuple[Node, Node | None]


@dataclass(frozen=True, slots=True)
class _Effect:
    """What a triple with some predicate or class brings about."""

    templates: list[tuple[Any, ...]]  # by itself
    joined: frozenset[Slot]  # together with others


class Inferred:
    """One run of the reasoner, and what has changed since.

    What a new triple implies by itself is added at once. What it might imply together with others is only noted as
    unsettled, and the reasoner is needed when someone asks for that.
    """

    def __init__(self, table: TripleTable, shortcuts: tuple[Shortcuts, Numbering] | None = None) -> None:
        self._table, self._shortcuts = table, shortcuts
        self._later: Any = SimpleMemory()
        self._size = len(table) if shortcuts else None
        self._asserted_since: set[NodeTriple] = set()  # of the table's triples
        self._effects: dict[Slot, _Effect | None] = {}
        self._unsettled: dict[Node, set[Node | None]] = {}

    @staticmethod
    def reasoned(job: Job) -> "Inferred":
        with open_store(job) as store:
            entailments = Entailments(store, Inference(store, job))
            nodes = Numbering(store, Nodes(store, job.files))
            table = PackedTable(store, entailments.new("true"), nodes)
            return Inferred(table, (Shortcuts(entailments.closure), nodes))

    def __len__(self) -> int:
        return len(self._table) if self._size is None else self._size

    def can_answer(self, pattern: TriplePattern) -> bool:
        _, predicate, value = pattern
        if predicate is None:
            return not self._unsettled
        kinds = self._unsettled.get(predicate)
        return not kinds or (value is not None and None not in kinds and value not in kinds)

    def triples(self, pattern: TriplePattern) -> Iterator[NodeTriple]:
        found = self._table.triples(pattern)
        if self._asserted_since:
            found = iter([triple for triple in found if triple not in self._asserted_since])
        return chain(found, [triple for triple, _ in self._later.triples(pattern)])

    def added(self, triple: NodeTriple, is_asserted: Callable[[NodeTriple], bool]) -> bool:
        """Takes in a newly asserted triple. False if all must be worked out anew."""
        if (effect := self._effect(triple)) is None or self._size is None:
            return False
        self._unsettle(effect.joined)
        if any(self._later.triples(triple)):
            self._later.remove(triple)
            self._size -= 1
        elif any(self._table.triples(triple)):
            self._asserted_since.add(triple)
            self._size -= 1
        ends = {SUBJECT: triple[0], OBJECT: triple[2]}
        for s, p, o in effect.templates[1:]:
            found = ends[s], p, ends.get(o, o)
            is_known = any(self._later.triples(found)) or any(self._table.triples(found)) or is_asserted(found)
            if not (is_known or isinstance(found[0], Literal)):
                self._later.add(found, None)
                self._size += 1
        return True

    def removed(self, triple: NodeTriple) -> bool:
        """Notes that a triple is no longer asserted. False if all must be worked out anew."""
        if effect := self._effect(triple):
            self._unsettle(effect.joined.union(_slot(template) for template in effect.templates))
        return effect is not None

    def _unsettle(self, slots: frozenset[Slot]) -> None:
        for predicate, kind in slots:
            self._unsettled.setdefault(predicate, set()).add(kind)

    def _effect(self, triple: NodeTriple) -> _Effect | None:
        if self._shortcuts is None:
            return None
        shortcuts, nodes = self._shortcuts
        predicate, kind = slot = _slot(triple)
        if any(nodes.id(end) in shortcuts.delicate for end in (triple[::2] if kind is None else triple[:1])):
            return None
        if slot not in self._effects:
            key = Key(nodes.id(predicate), 0 if kind is None else nodes.id(kind))
            templates = shortcuts.consequences(key)
            self._effects[slot] = (
                None
                if templates is None
                else _Effect(
                    [tuple(n if n < 0 else nodes[n] for n in template) for template in templates],
                    frozenset((nodes[p], nodes[c] if c else None) for p, c in shortcuts.joined(key)),
                )
            )
        return self._effects[slot]


def _slot(triple: tuple[Any, ...]) -> Slot:
    return triple[1], triple[2] if triple[1] == _TYPE else None
