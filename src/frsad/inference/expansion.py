"""Everything that follows from one triple by itself, worked out once for each predicate and class.

Most of OWL 2 RL's work is done by rules with a single premise: sub-properties, inverses, domains, ranges and
sub-classes. Their conclusions depend only on a triple's *key*, which is its predicate and, for ``rdf:type``, its
class. So the store keeps just the stated triples and those that joins derive, and an expansion turns each into its
consequences at the moment they are read.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from frsad.inference.patterns import OBJECT, SUBJECT, Instance, Pattern, bind, fill


class Key(NamedTuple):
    """What a stored triple's consequences depend on."""

    predicate: int
    rdf_class: int = 0  # only for rdf:type


class Consequence(NamedTuple):
    """A consequence of a stored triple, in which ``SUBJECT`` and ``OBJECT`` stand for that triple's ends."""

    subject: int
    predicate: int
    value: int

    @property
    def is_link(self) -> bool:
        """Whether it keeps both ends of the stored triple, in either order."""
        return {self.subject, self.value} == {SUBJECT, OBJECT}


# One way to get triples: take the stored triples that have the key, and fill the consequence with their ends.
TripleSource: TypeAlias = tuple[Key, Consequence]

# The consequence that another follows from, and the instance by which it does. The stored triple itself has none.
Derivation: TypeAlias = tuple[Consequence, Instance] | None


def stored_form(key: Key) -> Consequence:
    """Return the consequence that stands for the stored triple itself."""
    return Consequence(SUBJECT, key.predicate, key.rdf_class or OBJECT)


class Expansion:
    """The consequences of each key under one set of rule instances, and the keys that the store holds."""

    def __init__(self, instances: Iterable[Instance], rdf_type: int) -> None:
        self.rdf_type = rdf_type
        self.keys: set[Key] = set()
        self._consequences: dict[Key, dict[Consequence, Derivation]] = {}
        self._direct: dict[Consequence, list[tuple[Consequence, Instance]]] = {}
        self._sources_by_predicate: dict[int, list[TripleSource]] = defaultdict(list)
        # These two are indexed by predicate and value, with 0 for a value that is a variable.
        self._sources_by_value: dict[tuple[int, int], list[TripleSource]] = defaultdict(list)
        self._instances_by_premise: dict[tuple[int, int], list[Instance]] = defaultdict(list)
        for instance in instances:
            if len(instance.when) == 1 and instance.then:
                _, predicate, value = instance.when[0]
                self._instances_by_premise[predicate, max(value, 0)].append(instance)

    def key(self, pattern: Pattern) -> Key:
        _, predicate, value = pattern
        if predicate == self.rdf_type and value > 0:
            return Key(predicate, value)
        return Key(predicate)

    def add(self, keys: Iterable[Key]) -> None:
        """Record that the store holds triples with these keys."""
        for key in sorted(set(keys) - self.keys):
            self.keys.add(key)
            for consequence in self.consequences(key):
                self._sources_by_value[consequence.predicate, max(consequence.value, 0)].append((key, consequence))
                self._sources_by_predicate[consequence.predicate].append((key, consequence))

    def consequences(self, key: Key) -> dict[Consequence, Derivation]:
        """Map the key's consequences to how they are derived, nearest first, starting with the triple itself."""
        if key not in self._consequences:
            derivations: dict[Consequence, Derivation] = {stored_form(key): None}
            queue = list(derivations)
            for premise in queue:
                for conclusion, instance in self._direct_consequences(premise):
                    if conclusion not in derivations:
                        derivations[conclusion] = (premise, instance)
                        queue.append(conclusion)
            self._consequences[key] = derivations
        return self._consequences[key]

    def sources(self, pattern: Pattern) -> list[TripleSource]:
        """Return the stored keys, each with a consequence, that can yield a match for the pattern."""
        subject, predicate, value = pattern
        if value < 0:
            candidates = self._sources_by_predicate.get(predicate, [])
        else:
            by_value = self._sources_by_value
            candidates = by_value.get((predicate, value), []) + by_value.get((predicate, 0), [])
        return [
            (key, consequence)
            for key, consequence in candidates
            if subject < 0 or consequence.subject < 0 or consequence.subject == subject
        ]

    def all_sources(self) -> Iterator[TripleSource]:
        return ((key, consequence) for key in self.keys for consequence in self.consequences(key))

    def can_match(self, patterns: Iterable[Pattern]) -> bool:
        """Tell whether each of the patterns has a source. If one has none, a join of them finds nothing."""
        return all(map(self.sources, patterns))

    def depends_on_data(self, premise: Pattern) -> bool:
        """Tell whether the premise has a constant value that must be tested against the stored triples.

        A class is known from the key, unless some consequence takes its class from the data, as happens under a
        sub-property of rdf:type.
        """
        _, predicate, value = premise
        if value <= 0:
            return False
        return predicate != self.rdf_type or bool(self._sources_by_value.get((self.rdf_type, 0)))

    def _direct_consequences(self, premise: Consequence) -> list[tuple[Consequence, Instance]]:
        if premise not in self._direct:
            self._direct[premise] = list(self._apply_rules(premise))
        return self._direct[premise]

    def _apply_rules(self, premise: Consequence) -> Iterator[tuple[Consequence, Instance]]:
        _, predicate, value = premise
        for index_key in {(predicate, 0), (predicate, max(value, 0))}:
            for instance in self._instances_by_premise.get(index_key, ()):
                binding = bind(instance.when[0], premise)
                if binding is not None:
                    for conclusion in instance.then:
                        yield Consequence(*fill(conclusion, binding)), instance
