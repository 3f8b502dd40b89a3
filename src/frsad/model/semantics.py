"""What one statement implies, by predicate and by class, in terms rather than ids."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from frsad.inference.closure import Closure
from frsad.inference.engines import Inference
from frsad.inference.expansion import Key
from frsad.inference.patterns import OBJECT, SUBJECT
from frsad.inference.relevance import Demand
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.store.database import Store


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
        """Return the predicates that imply this one, and those whose inverse does, each with its nearest inverse."""
        if curie not in self._implying:
            wanted = curie if curie.startswith("<") else term(curie)
            meanings = self.predicates.items()
            forward = {wanted, *(predicate for predicate, meaning in meanings if wanted in meaning.forward)}
            backward = {predicate: meaning.backward[0] for predicate, meaning in meanings if wanted in meaning.backward}
            self._implying[curie] = forward, backward
        return self._implying[curie]

    def implies(self, predicate: Term, curies: str) -> bool:
        """Tell whether the predicate is, or lies under, any of these."""
        return any(predicate in self.implying(curie)[0] for curie in curies.split())

    def below(self, curies: str) -> set[Term]:
        """Return these classes, and those in use that lie under any of them."""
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
    def of_data(store: Store, job: Job) -> "Semantics":
        """Reason for the meanings alone. One ``owl:sameAs`` is enough for those, and many cost their square."""
        statements = None
        if same_as := store.id(term("owl:sameAs")):
            first = f"SELECT min(position) FROM {store.data} WHERE p = {same_as}"
            statements = f"(FROM {store.data} WHERE p <> {same_as} OR position = ({first}))"
        return Semantics.of(Inference(store, job).of_data(Demand(), statements))

    @staticmethod
    def of(closure: Closure) -> "Semantics":
        expansion = closure.facts.expansion
        # An inverse that the data never uses still needs a meaning, since it is shown in the place of its reciprocal.
        implied = {Key(consequence.predicate) for _, consequence in expansion.all_sources() if consequence.is_link}
        consequences = {key: list(expansion.consequences(key)) for key in expansion.keys | implied}
        ids = (number for found in consequences.values() for triple in found for number in triple if number > 0)
        text = closure.store.texts(ids)
        predicates = {}
        classes = {}
        for (predicate, class_id), found in consequences.items():
            typed = [(s, text[o]) for s, p, o in found if p == expansion.rdf_type and o > 0]
            subject_classes = frozenset(name for end, name in typed if end == SUBJECT)
            if class_id:
                classes[text[class_id]] = subject_classes
                continue
            predicates[text[predicate]] = Meaning(
                forward=tuple(text[p] for s, p, o in found if (s, o) == (SUBJECT, OBJECT)),
                backward=tuple(text[p] for s, p, o in found if (s, o) == (OBJECT, SUBJECT)),
                subject_classes=subject_classes,
                object_classes=frozenset(name for end, name in typed if end == OBJECT),
            )
        return Semantics(predicates, classes)
