"""Picks the rule instances that can fire and whose conclusions somebody will read."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from frsad.inference.expansion import Expansion, Key
from frsad.inference.patterns import Instance, Pattern


@dataclass(frozen=True, slots=True)
class Demand:
    """What a caller will read of a closure."""

    whole: Collection[Pattern] = ()
    steps: Collection[Pattern] = ()  # these it needs only without what transitivity adds


class Slots:
    """A set of keys in which a key without a class stands for every class."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        self._classes: dict[int, set[int]] = defaultdict(set)
        self.update(keys)

    def update(self, keys: Iterable[Key]) -> None:
        for predicate, kind in keys:
            self._classes[predicate].add(kind)

    def __bool__(self) -> bool:
        return bool(self._classes)

    def __contains__(self, key: Key) -> bool:
        classes = self._classes.get(key.predicate)
        return bool(classes and (not key.rdf_class or key.rdf_class in classes or 0 in classes))


def relevant(
    instances: Sequence[Instance], expansion: Expansion, demand: Demand, axioms: Collection[Pattern]
) -> list[Instance]:
    """The instances that can contribute to the demand, to an inconsistency or to an axiom."""
    able = possible(instances, expansion)
    read = Slots(map(expansion.key, demand.whole))
    stepped = Slots(map(expansion.key, demand.steps))
    read.update(expansion.key(premise) for instance in able if not instance.then for premise in instance.when)
    schema = Slots(map(expansion.key, axioms))
    chosen: set[int] = set()
    size = -1
    while size != len(chosen):
        size = len(chosen)
        for index, instance in enumerate(able):
            if index not in chosen and any(
                key in read
                or (key in stepped and not instance.is_transitivity)
                or (key in schema and not instance.rule.shortcut)
                for key in yields(instance, expansion)
            ):
                chosen.add(index)
                read.update(map(expansion.key, instance.when))
    return [able[index] for index in sorted(chosen)]


def possible(instances: Sequence[Instance], expansion: Expansion, given: Iterable[Key] = ()) -> list[Instance]:
    """The instances whose premises are stored, or could be derived."""
    present = Slots(expansion.key(template) for key in expansion.keys for template in expansion.templates(key))
    present.update(given)
    found: dict[int, Instance] = {}
    size = -1
    while size != len(found):
        size = len(found)
        for index, instance in enumerate(instances):
            if index not in found and all(expansion.key(premise) in present for premise in instance.when):
                found[index] = instance
                present.update(yields(instance, expansion))
    return [found[index] for index in sorted(found)]


def yields(instance: Instance, expansion: Expansion) -> Iterable[Key]:
    # Transitivity joins ends that single steps already had, so it says nothing new about either end alone.
    only_links = instance.is_transitivity
    for conclusion in instance.then:
        for template in expansion.templates(expansion.key(conclusion)):
            if template.is_link or not only_links:
                yield expansion.key(template)
