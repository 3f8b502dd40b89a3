"""The inferred triples of one graph, kept up to date for as long as that needs no reasoner."""

from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain
from typing import Any

from rdflib import RDF, BNode, Graph, Literal, URIRef
from rdflib.term import Node

from frsad.inference.expansion import OBJECT, SUBJECT
from frsad.inference.shortcuts import self_contained
from frsad.plugin.snapshot import Pattern, Snapshot, Triple
from frsad.rdf.rdflib_terms import to_term


class Inferred:
    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self._later: Graph | None = None  # what has followed since the snapshot was taken
        self._asserted_since: set[Triple] = set()  # of the snapshot's triples
        self._templates: dict[tuple[Node, Node | None], list[tuple[Any, ...]] | None] = {}

    def __len__(self) -> int:
        return len(self.snapshot) - len(self._asserted_since) + (0 if self._later is None else len(self._later))

    def triples(self, pattern: Pattern) -> Iterator[Triple]:
        found = self.snapshot.triples(pattern)
        if self._asserted_since:
            found = iter([triple for triple in found if triple not in self._asserted_since])
        return found if self._later is None else chain(found, list(self._later.triples(pattern)))

    def absorb(self, triple: Triple, is_asserted: Callable[[Triple], bool]) -> bool:
        """Takes in a newly asserted triple. False if only the reasoner can tell what follows from it."""
        consequences = self._consequences(triple)
        if consequences is None:
            return False
        if self._later is None:
            self._later = Graph()
        self._later.remove(triple)
        if any(self.snapshot.triples(triple)):
            self._asserted_since.add(triple)
        for found in consequences:
            if not (is_asserted(found) or any(self.snapshot.triples(found))):
                self._later.add(found)
        return True

    def _consequences(self, triple: Triple) -> list[Triple] | None:
        subject, predicate, value = triple
        key = predicate, value if predicate == RDF.type else None
        if key not in self._templates:
            self._templates[key] = self._find_templates(*key)
        templates = self._templates[key]
        if templates is None or not isinstance(subject, URIRef | BNode):
            return None
        if any(to_term(end) in self._ontology_terms for end in ((subject,) if key[1] else (subject, value))):
            return None
        ends = {SUBJECT: subject, OBJECT: value}
        return [(ends[s], p, ends.get(o, o)) for s, p, o in templates if not isinstance(ends[s], Literal)]

    def _find_templates(self, predicate: Node, kind: Node | None) -> list[tuple[Any, ...]] | None:
        snapshot = self.snapshot
        key = snapshot.id(predicate), 0 if kind is None else snapshot.id(kind)
        found = self_contained(snapshot.closure, key) if snapshot.closure else None
        return found and [tuple(n if n < 0 else snapshot.nodes[snapshot.store.text(n)] for n in t) for t in found]

    @cached_property
    def _ontology_terms(self) -> set[str]:
        """What is inferred about these depends on whether the data describes them."""
        used = "SELECT unnest([s, o]) FROM known UNION FROM foreign_term"
        return set(self.snapshot.store.column(f"SELECT text FROM term WHERE id IN ({used})"))
