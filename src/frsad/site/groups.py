"""Collections and microthesauri, as a hierarchy with their members at its foot."""

from collections.abc import Iterable

from frsad.model.answers.resources import Kind
from frsad.model.graph import Graph
from frsad.model.hierarchy import Hierarchy
from frsad.rdf.terms import Term


class Groups(Hierarchy):
    def __init__(self, graph: Graph, terms: Iterable[Term]) -> None:
        """Only the terms count, as groups and as members."""
        super().__init__(graph)
        terms = dict.fromkeys(terms)
        self.members: dict[Term, list[Term]] = {node: [] for node in terms if self._is_group(node)}
        self.ordered: set[Term] = set()
        for group, members in self.members.items():
            lists = filter(None, map(graph.members, graph.values(group, "skos:memberList")))
            if listed := next(lists, []):
                self.ordered.add(group)
            others = (
                n
                for curie in ("skos:member", "isothes:subGroup", "skos:hasTopConcept")
                for n in graph.values(group, curie)
            )
            members += (node for node in dict.fromkeys([*listed, *others]) if node in terms and node != group)
            for member in members:
                if member in self.members:
                    self._parents.setdefault(member, []).append(group)

    def _is_group(self, node: Term) -> bool:
        kind = self._graph.kind(node)
        return kind is Kind.COLLECTION or (
            kind is Kind.SCHEME and bool(self._graph.values(node, "isothes:microThesaurusOf"))
        )

    def parents(self, node: Term) -> list[Term]:
        return self._parents.get(node, [])

    def children(self, node: Term) -> list[Term]:
        return self.members.get(node, [])
