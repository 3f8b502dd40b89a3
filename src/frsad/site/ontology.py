"""Classes and properties as their publisher arranges them, without this project's alignments."""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, cached_property

import pyoxigraph

from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term, Triple, is_blank, is_iri, is_literal
from frsad.runtime import bundle

MODEL = tuple(f"<{PREFIXES[prefix]}" for prefix in ("frsad", "frsadx"))
_UPWARD = "rdfs:subClassOf rdfs:subPropertyOf"
_DISJOINT_SETS = "owl:members owl:distinctMembers owl:disjointUnionOf"
_FORM = re.compile(r"(<.*/)(?:object|datatype)/([^/#]+>)")
_MAX_ANCESTORS = 200


@cache
def _alignments() -> set[Triple]:
    files = bundle.ONTOLOGY.glob("alignments*.ttl")
    return {(str(s), str(p), str(o)) for file in files for s, p, o, _ in pyoxigraph.parse(path=file)}


class Ontology(Hierarchy):
    def __init__(self, graph: LoadedGraph) -> None:
        super().__init__(graph)
        self._described = graph.described
        self._predicates = graph.predicates
        # Pages ask the same of a term again and again. No caller changes the lists.
        self.values = cache(self._values)
        self.lineage = cache(self._lineage)
        self._above = cache(self._find_above)
        self.uses_model = any(graph.mentions(start[1:]) for start in MODEL)

    def _values(self, node: Term, curies: str) -> list[Term]:
        """Return the resources that the data or a bundled ontology gives as the node's values."""
        graph = self._graph
        found: list[Term] = []
        for predicate in terms(curies):
            found += graph.outgoing(node).get(predicate, ())
            for value in graph.background(node).get(predicate, ()):
                # An alignment counts only if it leads to a term of the model that the data uses.
                if (node, predicate, value) not in _alignments() or (value.startswith(MODEL) and graph.incoming(value)):
                    found.append(value)
        return [value for value in dict.fromkeys(found) if value != node and not is_literal(value)]

    def _subjects(self, node: Term, curies: str) -> list[Term]:
        incoming = self._graph.incoming(node)
        return [subject for predicate in terms(curies) for subject in incoming.get(predicate, ())]

    def both_ways(self, node: Term, curies: str) -> list[Term]:
        """Return what is linked to the node by symmetric properties, in either direction."""
        linked = dict.fromkeys([*self.values(node, curies), *self._subjects(node, curies)])
        return [other for other in linked if other != node]

    def inverses(self, node: Term) -> list[Term]:
        """Return the inverses, without those that only say "the inverse of" this property in some expression."""
        named = filter(is_iri, self._subjects(node, "owl:inverseOf"))
        return list(dict.fromkeys([*self.values(node, "owl:inverseOf"), *(other for other in named if other != node)]))

    def listed(self, node: Term, curies: str) -> list[Term]:
        """Return the members of the lists that the node has under these properties."""
        return [member for head in self.values(node, curies) for member in self._graph.members(head) or ()]

    def set_apart(self, node: Term) -> list[Term]:
        """Return the other members of each set of disjoint or different terms that has the node."""
        return [other for members in self._disjoint_sets.get(node, ()) for other in members if other != node]

    @cached_property
    def _disjoint_sets(self) -> dict[Term, list[list[Term]]]:
        sets = defaultdict(list)
        for node in self._subjects_of(_DISJOINT_SETS):
            for head in self.values(node, _DISJOINT_SETS):
                members = self._graph.members(head) or []
                for member in members:
                    sets[member].append(members)
        return sets

    def _subjects_of(self, curies: str) -> list[Term]:
        predicates = self._predicates.intersection(terms(curies))
        if not predicates:
            return []
        return [node for node in self._described if not predicates.isdisjoint(self._graph.outgoing(node))]

    @cached_property
    def _implied_links(self) -> list[tuple[Term, Term]]:
        """Return the pairs of a named class and a parent that follow from unions and intersections."""
        links = []
        for node in self._subjects_of("owl:unionOf owl:disjointUnionOf owl:intersectionOf"):
            names = self.both_ways(node, "owl:equivalentClass") if is_blank(node) else [node]
            links += [(part, name) for part in self.listed(node, "owl:unionOf owl:disjointUnionOf") for name in names]
            if is_blank(node):
                names += self._subjects(node, "rdfs:subClassOf")
            links += [(name, part) for part in self.listed(node, "owl:intersectionOf") for name in names]
        return [(child, parent) for child, parent in links if is_iri(child) and is_iri(parent) and child != parent]

    @cached_property
    def _implied_parents(self) -> dict[Term, list[Term]]:
        return adjacency(self._implied_links)

    @cached_property
    def _implied_children(self) -> dict[Term, list[Term]]:
        return adjacency((parent, child) for child, parent in self._implied_links)

    def _upward(self, node: Term) -> list[Term]:
        return list(dict.fromkeys([*self.values(node, _UPWARD), *self._implied_parents.get(node, ())]))

    def _find_above(self, node: Term) -> list[Term]:
        """Return the parents, with class expressions. Two terms that are each under the other are not parents."""
        return [parent for parent in self._upward(node) if node not in self._upward(parent)]

    def parents(self, node: Term) -> list[Term]:
        """Return the parents that have an IRI. An object or datatype form has only its element."""
        if node not in self._parents:
            element = self.element_of(node)
            self._parents[node] = [element] if element else sorted(filter(is_iri, self._above(node)))
        return self._parents[node]

    def children(self, node: Term) -> list[Term]:
        below = {*self._subjects(node, _UPWARD), *self._implied_children.get(node, ())}
        return sorted(child for child in below if is_iri(child) and node in self.parents(child))

    def equivalents(self, node: Term) -> list[Term]:
        mutual = [other for other in self._upward(node) if node in self._upward(other)]
        return list(dict.fromkeys([*self.both_ways(node, "owl:equivalentClass owl:equivalentProperty"), *mutual]))

    def ancestors(self, node: Term) -> list[Term]:
        """Return all that is above the node, nearest first."""
        ancestors = list(self._above(node))
        seen = {node, *ancestors}
        for ancestor in ancestors:
            if len(ancestors) >= _MAX_ANCESTORS:
                break
            unseen = [parent for parent in self._above(ancestor) if parent not in seen]
            seen.update(unseen)
            ancestors += unseen
        return ancestors

    def _lineage(self, node: Term) -> list[Term]:
        """Return the class itself, and the named classes that are equivalent to it or above it, nearest first."""
        lineage = [node]
        for current in lineage:
            if len(lineage) >= _MAX_ANCESTORS:
                break
            related = dict.fromkeys([*self.equivalents(current), *self._above(current)])
            lineage += [other for other in related if is_iri(other) and other not in lineage]
        return lineage

    def element_of(self, node: Term) -> Term | None:
        """Return the element whose object or datatype form the node is.

        RDA gives an element two sub-properties of the same name, under ``object/`` and ``datatype/``.
        """
        match = _FORM.fullmatch(node)
        if match is None:
            return None
        element = match[1] + match[2]
        is_sub_property = element in self._graph.outgoing(node).get(term("rdfs:subPropertyOf"), ())
        return element if is_sub_property and self._graph.outgoing(element) else None

    def without_forms(self, nodes: Sequence[Term]) -> list[Term]:
        """Leave out each object or datatype form whose element is among the nodes."""
        present = set(nodes)
        return [node for node in nodes if self.element_of(node) not in present]
