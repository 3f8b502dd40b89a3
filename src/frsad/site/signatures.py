"""Works out which classes each property leads from and to, and which properties each class has."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from enum import Enum
from functools import cached_property

from frsad.model.answers.resources import Kind
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, is_iri
from frsad.site.ontology import Ontology

UNIVERSAL = frozenset(terms("owl:Thing rdfs:Resource"))
_MAX_DEPTH = 8
_MAX_MAIN_CLASSES = 5
_MIN_SHARE_OF_USES = 0.15  # of those of the class with the most


class End(Enum):
    DOMAIN = "domain"
    RANGE = "range"

    @property
    def curie(self) -> str:
        return f"rdfs:{self.value}"

    @property
    def opposite(self) -> "End":
        return End.RANGE if self is End.DOMAIN else End.DOMAIN


class PropertySignatures:
    def __init__(self, graph: LoadedGraph, ontology: Ontology) -> None:
        self._graph = graph
        self._ontology = ontology

    @cached_property
    def properties(self) -> list[Term]:
        """Return the properties that the data describes, without their object and datatype forms."""
        graph = self._graph
        found = [node for node in graph.described if is_iri(node) and graph.kind(node) is Kind.PROPERTY]
        return self._ontology.without_forms(found)

    def declared(self, node: Term, end: End) -> Iterator[list[Term]]:
        """Yield the domains or ranges of the property itself, of its inverses, and then of each property above it."""
        ontology = self._ontology
        for above in (node, *ontology.ancestors(node)):
            yield ontology.values(above, end.curie)
            for inverse in ontology.inverses(above):
                yield ontology.values(inverse, end.opposite.curie)

    def required(self, node: Term, end: End) -> list[Term]:
        """Return the nearest domains or ranges that the property has. All of them hold at once."""
        return next(filter(None, self.declared(node, end)), [])

    def suggested(self, node: Term, end: End) -> list[Term]:
        """Return the classes that schema.org's ``domainIncludes`` or ``rangeIncludes`` offers a choice of."""
        return self._ontology.values(node, f"schema:{end.value}Includes schemahttp:{end.value}Includes")

    def classes(self, node: Term, end: End) -> list[Term]:
        """Return the named classes at one end of a property, also from inside unions. ``owl:Thing`` is left out."""
        expressions = [*self.required(node, end), *self.suggested(node, end)]
        return [name for name in dict.fromkeys(self._named_in(expressions)) if name not in UNIVERSAL]

    def _named_in(self, expressions: Iterable[Term], depth: int = 0) -> Iterator[Term]:
        for expression in expressions:
            if is_iri(expression):
                yield expression
            elif depth < _MAX_DEPTH:
                members = self._ontology.listed(expression, "owl:unionOf owl:intersectionOf")
                yield from self._named_in(members, depth + 1)

    @cached_property
    def by_class(self) -> dict[tuple[Term, End], list[Term]]:
        """Map each class and end to the properties that name the class there."""
        found = defaultdict(list)
        for node in self.properties:
            for end in End:
                for name in self.classes(node, end):
                    found[name, end].append(node)
        return dict(found)

    def main_classes(self, classes: Iterable[Term]) -> list[Term]:
        """Return the few classes that their ontology singles out, or else those that the most properties use."""
        uses = {}
        for node in classes:
            if not self._graph.is_deprecated(node):
                uses[node] = sum(len(self.by_class.get((node, end), ())) for end in End)
        ranked = sorted(uses, key=lambda node: (-uses[node], node))
        if singled_out := self._singled_out(ranked):
            return singled_out
        most_used = ranked[:_MAX_MAIN_CLASSES]
        return [node for node in most_used if uses[node] >= max(2, _MIN_SHARE_OF_USES * uses[ranked[0]])]

    def _singled_out(self, classes: Iterable[Term]) -> list[Term]:
        """Return the few classes that an ontology links to by one property, as BIBFRAME does its core classes."""
        by_predicate = defaultdict(list)
        for node in classes:
            for predicate, subjects in self._graph.incoming(node).items():
                if any(self._graph.kind(subject) is Kind.ONTOLOGY for subject in subjects):
                    by_predicate[predicate].append(node)
        few = [nodes for nodes in by_predicate.values() if 1 < len(nodes) <= _MAX_MAIN_CLASSES]
        return min(few, key=len, default=[])

    def has_no_domain(self, node: Term) -> bool:
        return UNIVERSAL.issuperset(self.required(node, End.DOMAIN)) and not self.classes(node, End.DOMAIN)

    def is_met(self, expression: Term, classes: Collection[Term], depth: int = 0) -> bool:
        """Tell whether whatever is in all of these classes is sure to be in the class expression."""
        if expression in classes or expression in UNIVERSAL:
            return True
        if is_iri(expression) or depth == _MAX_DEPTH:
            return False
        if members := self._ontology.listed(expression, "owl:intersectionOf"):
            return all(self.is_met(member, classes, depth + 1) for member in members)
        members = self._ontology.listed(expression, "owl:unionOf")
        return any(self.is_met(member, classes, depth + 1) for member in members)
