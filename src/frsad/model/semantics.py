"""What one statement implies, by predicate and by class, in terms rather than ids."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from frsad.inference.closure import Closure
from frsad.inference.expansion import Key
from frsad.inference.patterns import OBJECT, SUBJECT
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term


@dataclass(frozen=True, slots=True)
class Meaning:
    """What follows from ``s p o``. The predicates are in order of nearness, so ``forward`` starts with ``p``."""

    forward: Sequence[Term] = ()
    backward: Sequence[Term] = ()
    subject_classes: frozenset[Term] = frozenset()
    object_classes: frozenset[Term] = frozenset()


@dataclass(frozen=True, slots=True)
class Semantics:
    predicates: Mapping[Term, Meaning] = field(default_factory=dict)
    classes: Mapping[Term, frozenset[Term]] = field(default_factory=dict)  # each with all above it
    _implying: dict[str, tuple[set[Term], dict[Term, Term]]] = field(default_factory=dict, repr=False, compare=False)

    def implying(self, curie: str) -> tuple[set[Term], dict[Term, Term]]:
        """The predicates that imply this one, and those whose inverse does, each with its nearest such inverse."""
        if curie not in self._implying:
            wanted, meanings = curie if curie.startswith("<") else term(curie), self.predicates.items()
            forward = {wanted, *(predicate for predicate, meaning in meanings if wanted in meaning.forward)}
            backward = {predicate: meaning.backward[0] for predicate, meaning in meanings if wanted in meaning.backward}
            self._implying[curie] = forward, backward
        return self._implying[curie]

    def implies(self, predicate: Term, curies: str) -> bool:
        """Whether the predicate is, or lies under, any of these."""
        return any(predicate in self.implying(curie)[0] for curie in curies.split())

    def below(self, curies: str) -> set[Term]:
        """These classes, and those in use that lie under any of them."""
        tops = set(terms(curies))
        return tops | {name for name, above in self.classes.items() if not tops.isdisjoint(above)}

    def meaning(self, predicate: Term) -> Meaning:
        return self.predicates.get(predicate) or Meaning((predicate,))

    def to_json(self) -> dict[str, Any]:
        return {
            "predicates": {
                predicate: [m.forward, m.backward, sorted(m.subject_classes), sorted(m.object_classes)]
                for predicate, m in self.predicates.items()
            },
            "classes": {name: sorted(above) for name, above in self.classes.items()},
        }

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> "Semantics":
        predicates = {
            predicate: Meaning(tuple(forward), tuple(backward), frozenset(subjects), frozenset(objects))
            for predicate, (forward, backward, subjects, objects) in data["predicates"].items()
        }
        return Semantics(predicates, {name: frozenset(above) for name, above in data["classes"].items()})

    @staticmethod
    def of(closure: Closure) -> "Semantics":
        expansion = closure.facts.expansion
        # An inverse that the data never uses still needs a meaning, since it is shown in the place of its reciprocal.
        implied = {Key(template.predicate) for _, template in expansion.all_sources() if template.is_link}
        templates = {key: list(expansion.consequences(key)) for key in expansion.keys | implied}
        text = closure.store.texts(n for found in templates.values() for template in found for n in template if n > 0)
        predicates, classes = {}, {}
        for (predicate, kind), found in templates.items():
            subject_classes, object_classes = (
                frozenset(text[o] for s, p, o in found if s == end and p == expansion.rdf_type and o > 0)
                for end in (SUBJECT, OBJECT)
            )
            if kind:
                classes[text[kind]] = subject_classes
                continue
            forward, backward = (
                tuple(text[p] for s, p, o in found if (s, o) == ends) for ends in ((SUBJECT, OBJECT), (OBJECT, SUBJECT))
            )
            predicates[text[predicate]] = Meaning(forward, backward, subject_classes, object_classes)
        return Semantics(predicates, classes)
