"""The data seen one resource at a time, with sub-properties, inverses and classes taken into account."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from enum import StrEnum
from functools import cache
from typing import TypeAlias

from frsad.model.semantics import Semantics
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_literal

Edges: TypeAlias = Mapping[Term, Sequence[Term]]

TYPE = term("rdf:type")


class Kind(StrEnum):
    SCHEME = "scheme"
    ONTOLOGY = "ontology"
    COLLECTION = "collection"
    CONCEPT = "concept"
    CLASS = "class"
    PROPERTY = "property"
    NOMEN = "nomen"
    WORK = "work"
    THEMA = "thema"
    RESOURCE = "resource"


_PROPERTY_CLASSES = """rdf:Property owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:SymmetricProperty
    owl:TransitiveProperty owl:FunctionalProperty owl:InverseFunctionalProperty"""
# The first kind that fits wins; each has its classes, and predicates that give it away.
_KINDS = [
    (kind, frozenset(terms(classes)), frozenset(terms(predicates)))
    for kind, classes, predicates in (
        (Kind.SCHEME, "skos:ConceptScheme", ""),
        (Kind.ONTOLOGY, "owl:Ontology", ""),
        (Kind.COLLECTION, "skos:Collection", ""),
        (Kind.CONCEPT, "skos:Concept", ""),
        (Kind.CLASS, "owl:Class rdfs:Class rdfs:Datatype", "rdfs:subClassOf"),
        (Kind.PROPERTY, _PROPERTY_CLASSES, "rdfs:subPropertyOf rdfs:domain rdfs:range owl:inverseOf"),
        (Kind.NOMEN, "frsad:C1002", ""),
        (Kind.WORK, "lrmer:E2", ""),
        (Kind.THEMA, "frsad:C1001", ""),
    )
]


class Graph(ABC):
    def __init__(self, semantics: Semantics) -> None:
        self.semantics = semantics
        self.implying = cache(self._find_implying)
        self._kinds: dict[Term, Kind] = {}

    @abstractmethod
    def outgoing(self, node: Term) -> Edges:
        """What the data states about the node, by predicate."""

    @abstractmethod
    def incoming(self, node: Term) -> Edges:
        """The subjects of the data's statements that have the node as their value, by predicate."""

    @abstractmethod
    def background(self, node: Term) -> Edges:
        """What the ontologies state about the node."""

    def implies(self, predicate: Term, curie: str) -> bool:
        return predicate in self.implying(curie)[0]

    def links(self, node: Term, curie: str) -> list[tuple[Term, Term]]:
        """Each value that the node has under a property or any below it, with the most specific property."""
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
        """Those that have the node under a property or any below it."""
        forward, backward = self.implying(curie)
        found = [s for p, subjects in self.incoming(node).items() if p in forward for s in subjects]
        found += [value for p, values in self.outgoing(node).items() if p in backward for value in values]
        return list(dict.fromkeys(found))

    def known(self, node: Term, curie: str) -> list[Term]:
        """The values under exactly this property, in the data or an ontology."""
        predicate = term(curie)
        return list(dict.fromkeys([*self.outgoing(node).get(predicate, ()), *self.background(node).get(predicate, ())]))

    def classes(self, node: Term) -> set[Term]:
        meaning, outgoing = self.semantics.meaning, self.outgoing(node)
        found = set(outgoing.get(TYPE, ()))
        return found.union(
            *(self.semantics.classes.get(name, ()) for name in found),
            *(meaning(predicate).subject_classes for predicate in outgoing),
            *(meaning(predicate).object_classes for predicate in self.incoming(node)),
        )

    def kind(self, node: Term) -> Kind:
        if node not in self._kinds:
            classes, used = self.classes(node), self.outgoing(node).keys()
            fitting = (
                kind for kind, names, signs in _KINDS if not (names.isdisjoint(classes) and signs.isdisjoint(used))
            )
            self._kinds[node] = next(fitting, Kind.RESOURCE)
        return self._kinds[node]

    def is_deprecated(self, node: Term) -> bool:
        outgoing = self.outgoing(node)
        if term("madsrdf:DeprecatedAuthority") in outgoing.get(TYPE, ()):
            return True
        flags = outgoing.get(term("owl:deprecated"), ())
        return any(is_literal(flag) and Literal.of(flag).text in ("true", "1") for flag in flags)

    def successors(self, node: Term) -> list[Term]:
        found = [*self.values(node, "dcterms:isReplacedBy"), *self.subjects(node, "dcterms:replaces")]
        return [successor for successor in dict.fromkeys(found) if not is_literal(successor)]

    def members(self, cell: Term) -> list[Term] | None:
        """The members of a list, or ``None`` if the node is no proper list."""
        found: dict[Term, Term] = {}
        while cell != term("rdf:nil"):
            firsts, rests = self.known(cell, "rdf:first"), self.known(cell, "rdf:rest")
            if cell in found or len(firsts) != 1 or len(rests) != 1:
                return None
            found[cell], cell = firsts[0], rests[0]
        return list(found.values())

    def _find_implying(self, curie: str) -> tuple[set[Term], dict[Term, Term]]:
        """The predicates that imply this one, and those whose inverse does, each with its nearest such inverse."""
        wanted = curie if curie.startswith("<") else term(curie)
        meanings = self.semantics.predicates.items()
        forward = {wanted, *(predicate for predicate, meaning in meanings if wanted in meaning.forward)}
        return forward, {
            predicate: meaning.backward[0] for predicate, meaning in meanings if wanted in meaning.backward
        }
