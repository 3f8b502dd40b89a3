"""Arranges collections and microthesauri as a hierarchy, with their members at its foot."""

from collections.abc import Iterable, Sequence

from frsad.model.answers.resources import Kind
from frsad.model.graph import Graph
from frsad.model.hierarchy import Hierarchy
from frsad.rdf.terms import Term

_MEMBER_PROPERTIES = ("skos:member", "isothes:subGroup", "skos:hasTopConcept")


class Groups(Hierarchy):
    """Finds the groups and their members among the given terms."""

    def __init__(self, graph: Graph, terms: Iterable[Term]) -> None:
        super().__init__(graph)
        terms = dict.fromkeys(terms)
        self.members: dict[Term, list[Term]] = {node: [] for node in terms if self._is_group(node)}
        self.ordered: set[Term] = set()  # the groups that have a skos:memberList
        for group, members in self.members.items():
            candidates = list(ordered_members(graph, group))
            if candidates:
                self.ordered.add(group)
            for curie in _MEMBER_PROPERTIES:
                candidates += graph.values(group, curie)
            members += [node for node in dict.fromkeys(candidates) if node in terms and node != group]
            for member in members:
                if member in self.members:
                    self._parents.setdefault(member, []).append(group)

    def _is_group(self, node: Term) -> bool:
        kind = self._graph.kind(node)
        if kind is Kind.SCHEME:
            return bool(self._graph.values(node, "isothes:microThesaurusOf"))
        return kind is Kind.COLLECTION

    def parents(self, node: Term) -> list[Term]:
        return self._parents.get(node, [])

    def children(self, node: Term) -> list[Term]:
        return self.members.get(node, [])


def ordered_members(graph: Graph, collection: Term) -> Sequence[Term]:
    """Return the members of the collection's first ``skos:memberList`` that has any."""
    for head in graph.values(collection, "skos:memberList"):
        if members := graph.members(head):
            return members
    return []
