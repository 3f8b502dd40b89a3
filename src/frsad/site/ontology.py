"""Classes and properties as their publisher arranges them, without this project's alignments."""

import re
from functools import cache

import pyoxigraph

from frsad.model.hierarchy import Hierarchy
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.rdf.terms import Term, Triple, is_iri, is_literal
from frsad.runtime import bundle

MODEL = tuple(f"<{PREFIXES[prefix]}" for prefix in ("frsad", "frsadx"))
_UPWARD = "rdfs:subClassOf rdfs:subPropertyOf"
_TWIN = re.compile(r"(<.*/)(?:object|datatype)/([^/#]+>)")
_ANCESTORS = 200


@cache
def _alignments() -> set[Triple]:
    files = bundle.ONTOLOGY.glob("alignments*.ttl")
    return {(str(s), str(p), str(o)) for file in files for s, p, o, _ in pyoxigraph.parse(path=file)}


class Ontology(Hierarchy):
    def __init__(self, graph: LoadedGraph) -> None:
        super().__init__(graph)
        self.uses_model = any(graph.mentions(start[1:]) for start in MODEL)

    def values(self, node: Term, curies: str) -> list[Term]:
        """As the data or an ontology has them. An alignment counts only if it leads to a model term in use."""
        graph = self._graph
        found: list[Term] = []
        for predicate in terms(curies):
            found += graph.outgoing(node).get(predicate, ())
            for value in graph.background(node).get(predicate, ()):
                if (node, predicate, value) not in _alignments() or (value.startswith(MODEL) and graph.incoming(value)):
                    found.append(value)
        return [value for value in dict.fromkeys(found) if value != node and not is_literal(value)]

    def both_ways(self, node: Term, curies: str) -> list[Term]:
        others = [other for predicate in terms(curies) for other in self._graph.incoming(node).get(predicate, ())]
        return [other for other in dict.fromkeys([*self.values(node, curies), *others]) if other != node]

    def above(self, node: Term) -> list[Term]:
        """Class expressions included. Two terms that are each under the other are equivalent instead."""
        return [parent for parent in self.values(node, _UPWARD) if node not in self.values(parent, _UPWARD)]

    def parents(self, node: Term) -> list[Term]:
        """A twin has only its element, which has the same place."""
        if node not in self._parents:
            element = self.element_of(node)
            self._parents[node] = [element] if element else sorted(filter(is_iri, self.above(node)))
        return self._parents[node]

    def children(self, node: Term) -> list[Term]:
        below = (child for predicate in terms(_UPWARD) for child in self._graph.incoming(node).get(predicate, ()))
        return sorted({child for child in below if is_iri(child) and node in self.parents(child)})

    def equivalents(self, node: Term) -> list[Term]:
        mutual = [other for other in self.values(node, _UPWARD) if node in self.values(other, _UPWARD)]
        return list(dict.fromkeys([*self.both_ways(node, "owl:equivalentClass owl:equivalentProperty"), *mutual]))

    def ancestors(self, node: Term) -> list[Term]:
        """Nearest first."""
        found = dict.fromkeys(self.above(node))
        queue = list(found)
        for ancestor in queue:
            fresh = [parent for parent in self.above(ancestor) if parent not in found and parent != node]
            if len(found) < _ANCESTORS:
                found.update(dict.fromkeys(fresh))
                queue += fresh
        return list(found)

    def element_of(self, node: Term) -> Term | None:
        """RDA gives an element two sub-properties of the same name, under ``object/`` and ``datatype/``."""
        if match := _TWIN.fullmatch(node):
            element, stated = match[1] + match[2], self._graph.outgoing
            if element in stated(node).get(term("rdfs:subPropertyOf"), ()) and stated(element):
                return element
        return None
