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


# A template's last step: the template before it, and the instance that leads on from there.
Step: TypeAlias = tuple[Consequence, Instance] | None


class Expansion:
    def __init__(self, instances: Iterable[Instance], rdf_type: int) -> None:
        self.rdf_type = rdf_type
        self.keys: set[Key] = set()
        self._instances: dict[tuple[int, int], list[Instance]] = defaultdict(list)
        self._templates: dict[Key, dict[Consequence, Step]] = {}
        self._successors: dict[Consequence, list[tuple[Consequence, Instance]]] = {}
        self._by_slot: dict[tuple[int, int], list[tuple[Key, Consequence]]] = defaultdict(list)
        self._by_predicate: dict[int, list[tuple[Key, Consequence]]] = defaultdict(list)
        for instance in instances:
            if len(instance.when) == 1 and instance.then:
                _, predicate, value = instance.when[0]
                self._instances[predicate, max(value, 0)].append(instance)

    def key(self, pattern: Pattern) -> Key:
        _, predicate, value = pattern
        return Key(predicate, max(value, 0) if predicate == self.rdf_type else 0)

    def add(self, keys: Iterable[Key]) -> None:
        """Notes that the store holds triples with these keys."""
        for key in sorted(set(keys) - self.keys):
            self.keys.add(key)
            for template in self.templates(key):
                self._by_slot[template.predicate, max(template.value, 0)].append((key, template))
                self._by_predicate[template.predicate].append((key, template))

    def templates(self, key: Key) -> dict[Consequence, Step]:
        """The key's consequences, nearest first, starting with the triple itself."""
        if key not in self._templates:
            found: dict[Consequence, Step] = {Consequence(SUBJECT, key.predicate, key.rdf_class or OBJECT): None}
            queue = list(found)
            for template in queue:
                for successor, instance in self._next(template):
                    if successor not in found:
                        found[successor] = template, instance
                        queue.append(successor)
            self._templates[key] = found
        return self._templates[key]

    def sources(self, pattern: Pattern) -> list[tuple[Key, Consequence]]:
        """The stored keys, each with a template, that can yield a match for the pattern."""
        subject, predicate, value = pattern
        if value < 0:
            found = self._by_predicate.get(predicate, [])
        else:
            found = self._by_slot.get((predicate, value), []) + self._by_slot.get((predicate, 0), [])
        return [(key, t) for key, t in found if subject < 0 or t.subject < 0 or t.subject == subject]

    def all_sources(self) -> Iterator[tuple[Key, Consequence]]:
        return ((key, template) for key in self.keys for template in self.templates(key))

    @property
    def has_open_classes(self) -> bool:
        """Whether some template takes its class from the data, as under a sub-property of rdf:type."""
        return bool(self._by_slot.get((self.rdf_type, 0)))

    def _next(self, template: Consequence) -> list[tuple[Consequence, Instance]]:
        if template not in self._successors:
            self._successors[template] = list(self._apply(template))
        return self._successors[template]

    def _apply(self, template: Consequence) -> Iterator[tuple[Consequence, Instance]]:
        _, predicate, value = template
        for slot in {(predicate, 0), (predicate, max(value, 0))}:
            for instance in self._instances.get(slot, ()):
                if (binding := bind(instance.when[0], template)) is not None:
                    yield from ((Consequence(*fill(conclusion, binding)), instance) for conclusion in instance.then)
