"""A small set of triples held in memory: shapes, axioms, or one term's description."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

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
        for predicate, values in self._by_subject.get(subject, {}).items():
            for value in values:
                yield subject, predicate, value

    def objects(self, subject: Term, curie: str) -> Sequence[Term]:
        return self._by_subject.get(subject, {}).get(term(curie), ())

    def value(self, subject: Term, curie: str) -> Term | None:
        values = self.objects(subject, curie)
        return values[0] if values else None

    def subjects(self, curie: str, value: Term | None = None) -> list[Term]:
        """List the subjects that have the property with this value, or with any value if none is given."""
        by_value = self._by_predicate.get(term(curie), {})
        subjects = by_value.get(value, []) if value else chain.from_iterable(by_value.values())
        return list(dict.fromkeys(subjects))

    def values(self, curie: str) -> list[Term]:
        return list(self._by_predicate.get(term(curie), ()))

    def text(self, subject: Term, curie: str) -> str:
        """Return the property's English or untagged string if it has one, or else its first string, or else ""."""
        literals = [Literal.of(value) for value in self.objects(subject, curie) if is_literal(value)]
        for literal in literals:
            if literal.language[:2] in ("en", ""):
                return literal.text
        return literals[0].text if literals else ""

    def items(self, cell: Term | None) -> list[Term]:
        """Return the members of an RDF list, up to the point where it breaks off or loops."""
        members: dict[Term, Term] = {}
        while cell and cell not in members:
            member = self.value(cell, "rdf:first")
            if not member:
                break
            members[cell] = member
            cell = self.value(cell, "rdf:rest")
        return list(members.values())

    def reached_from(self, roots: Iterable[Term], through_iris: bool = False) -> list[Triple]:
        """Collect the triples of the roots and of the blank nodes they lead to. ``through_iris`` follows IRIs too."""
        queue = list(dict.fromkeys(roots))
        seen = set(queue)
        triples = []
        for subject in queue:
            for triple in self.about(subject):
                triples.append(triple)
                value = triple[2]
                if value not in seen and (through_iris or is_blank(value)):
                    seen.add(value)
                    queue.append(value)
        return triples
