"""The data seen one resource at a time, with sub-properties, inverses and classes taken into account."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from frsad.model.answers.resources import KINDS, RESOURCE, Kind, Standing
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED, SUCCESSOR
from frsad.model.semantics import Semantics
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.store.relations import Relation

Edges: TypeAlias = Mapping[Term, Sequence[Term]]

TYPE = term("rdf:type")


class Graph(ABC):
    def __init__(self, semantics: Semantics) -> None:
        self.semantics = semantics
        self.implying = semantics.implying

    @abstractmethod
    def outgoing(self, node: Term) -> Edges:
        """Return what the data states about the node, by predicate."""

    @abstractmethod
    def incoming(self, node: Term) -> Edges:
        """Return the subjects of the data's statements that have the node as their value, by predicate."""

    @abstractmethod
    def background(self, node: Term) -> Edges:
        """Return what the ontologies state about the node."""

    @abstractmethod
    def rows(self, relation: Relation, node: Term) -> Sequence[tuple[Any, ...]]:
        """Return a relation's rows for one node, in order and without the first column. An absent term is ``""``."""

    def implies(self, predicate: Term, curie: str) -> bool:
        return predicate in self.implying(curie)[0]

    def links(self, node: Term, curie: str) -> list[tuple[Term, Term]]:
        """Return each value that the node has under a property or any below it, with the most specific property."""
        forward, backward = self.implying(curie)
        found = [(p, value) for p, values in self.outgoing(node).items() if p in forward for value in values]
        if backward:
            found += [
                (backward[p], s) for p, subjects in self.incoming(node).items() if p in backward for s in subjects
            ]
        return found

    def values(self, node: Term, curie: str) -> list[Term]:
        links = self.links(node, curie)
        return list(dict.fromkeys(value for _, value in links)) if links else []

    def subjects(self, node: Term, curie: str) -> list[Term]:
        """Return the subjects that have the node as their value, under a property or any below it."""
        forward, backward = self.implying(curie)
        found = [s for p, subjects in self.incoming(node).items() if p in forward for s in subjects]
        found += [value for p, values in self.outgoing(node).items() if p in backward for value in values]
        return list(dict.fromkeys(found))

    def known(self, node: Term, curie: str) -> list[Term]:
        """Return the values under exactly this property, in the data or an ontology."""
        predicate = term(curie)
        return list(dict.fromkeys([*self.outgoing(node).get(predicate, ()), *self.background(node).get(predicate, ())]))

    def classes(self, node: Term) -> set[Term]:
        meaning = self.semantics.meaning
        outgoing = self.outgoing(node)
        found = set(outgoing.get(TYPE, ()))
        return found.union(
            *(self.semantics.classes.get(name, ()) for name in found),
            *(meaning(predicate).subject_classes for predicate in outgoing),
            *(meaning(predicate).object_classes for predicate in self.incoming(node)),
        )

    def kind(self, node: Term) -> Kind:
        rows = self.rows(RESOURCE, node)
        return KINDS[rows[0][0]] if rows else Kind.RESOURCE

    def is_own(self, node: Term) -> bool:
        return any(standing == Standing.OWN for _, standing in self.rows(RESOURCE, node))

    def schemes(self, node: Term) -> list[Term]:
        return [scheme for scheme, _, _ in self.rows(MEMBERSHIP, node) if scheme]

    def is_deprecated(self, node: Term) -> bool:
        return bool(self.rows(RETIRED, node))

    def successors(self, node: Term) -> list[Term]:
        return self.ends(SUCCESSOR, node)

    def ends(self, relation: Relation, node: Term) -> list[Term]:
        """Return the terms in a relation's second column, each once."""
        return list(dict.fromkeys(row[0] for row in self.rows(relation, node)))

    def members(self, cell: Term) -> list[Term] | None:
        """Return the members of a list, or ``None`` if the node is no proper list."""
        found: dict[Term, Term] = {}
        while cell != term("rdf:nil"):
            firsts = self.known(cell, "rdf:first")
            rests = self.known(cell, "rdf:rest")
            if cell in found or len(firsts) != 1 or len(rests) != 1:
                return None
            found[cell] = firsts[0]
            cell = rests[0]
        return list(found.values())
