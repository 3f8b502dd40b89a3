"""A small set of triples held in memory: shapes, axioms, or one term's description."""

from collections.abc import Iterable, Iterator, Sequence

from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, Triple, is_blank, is_literal


class Index:
    def __init__(self, triples: Iterable[Triple] = ()) -> None:
        self._by_subject: dict[Term, dict[Term, list[Term]]] = {}
        self._by_predicate: dict[Term, dict[Term, list[Term]]] = {}
        for subject, predicate, value in dict.fromkeys(triples):
            self._by_subject.setdefault(subject, {}).setdefault(predicate, []).append(value)
            self._by_predicate.setdefault(predicate, {}).setdefault(value, []).append(subject)

    def __iter__(self) -> Iterator[Triple]:
        return (triple for subject in self._by_subject for triple in self.about(subject))

    def __contains__(self, subject: Term) -> bool:
        return subject in self._by_subject

    @property
    def predicates(self) -> Iterable[Term]:
        return self._by_predicate.keys()

    def about(self, subject: Term) -> Iterator[Triple]:
        return ((subject, p, o) for p, values in self._by_subject.get(subject, {}).items() for o in values)

    def objects(self, subject: Term, curie: str) -> Sequence[Term]:
        return self._by_subject.get(subject, {}).get(term(curie), ())

    def value(self, subject: Term, curie: str) -> Term | None:
        return next(iter(self.objects(subject, curie)), None)

    def subjects(self, curie: str, value: Term | None = None) -> list[Term]:
        by_value = self._by_predicate.get(term(curie), {})
        found = by_value.get(value, []) if value else (subject for group in by_value.values() for subject in group)
        return list(dict.fromkeys(found))

    def values(self, curie: str) -> list[Term]:
        return list(self._by_predicate.get(term(curie), ()))

    def text(self, subject: Term, curie: str) -> str:
        """The English or untagged string if there is one, else any."""
        literals = [Literal.of(value) for value in self.objects(subject, curie) if is_literal(value)]
        return min(literals, key=lambda found: found.language[:2] not in ("en", "")).text if literals else ""

    def items(self, cell: Term | None) -> list[Term]:
        """The members of a list, as far as it is sound."""
        members: dict[Term, Term] = {}
        while cell and cell not in members and (member := self.value(cell, "rdf:first")):
            members[cell] = member
            cell = self.value(cell, "rdf:rest")
        return list(members.values())

    def reached_from(self, roots: Iterable[Term], through_iris: bool = False) -> list[Triple]:
        """The triples of the roots and of the blank nodes, or all nodes, that they lead to."""
        queue = list(dict.fromkeys(roots))
        seen = set(queue)
        triples = []
        for subject in queue:
            for triple in self.about(subject):
                triples.append(triple)
                if triple[2] not in seen and (through_iris or is_blank(triple[2])):
                    seen.add(triple[2])
                    queue.append(triple[2])
        return triples
