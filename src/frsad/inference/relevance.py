"""Picks the rule instances that can fire and whose conclusions somebody will read."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from frsad.inference.expansion import Expansion, Key
from frsad.inference.patterns import Instance, Pattern


@dataclass(frozen=True, slots=True)
class Demand:
    """What a caller will read of a closure."""

    whole: Collection[Pattern] = ()
    steps: Collection[Pattern] = ()  # these it needs only without what transitivity adds


class WildcardKeySet:
    """A set of keys in which a key without a class stands for every class."""

    def __init__(self, keys: Iterable[Key] = ()) -> None:
        self._classes: dict[int, set[int]] = defaultdict(set)
        self.update(keys)

    def update(self, keys: Iterable[Key]) -> None:
        for predicate, rdf_class in keys:
            self._classes[predicate].add(rdf_class)

    def __contains__(self, key: Key) -> bool:
        classes = self._classes.get(key.predicate)
        if not classes:
            return False
        return not key.rdf_class or key.rdf_class in classes or 0 in classes


def relevant_instances(
    instances: Sequence[Instance], expansion: Expansion, demand: Demand, axiom_patterns: Collection[Pattern]
) -> list[Instance]:
    """Return the instances that can contribute to the demand, to an inconsistency or to an axiom."""
    candidates = possible_instances(instances, expansion)
    needed_whole = WildcardKeySet(map(expansion.key, demand.whole))
    needed_as_steps = WildcardKeySet(map(expansion.key, demand.steps))
    axiom_keys = WildcardKeySet(map(expansion.key, axiom_patterns))
    for instance in candidates:
        if not instance.then:  # it finds inconsistencies
            needed_whole.update(map(expansion.key, instance.when))

    chosen: set[int] = set()
    has_grown = True
    while has_grown:
        has_grown = False
        for index, instance in enumerate(candidates):
            if index in chosen:
                continue
            is_needed = any(
                key in needed_whole
                or (key in needed_as_steps and not instance.is_transitivity)
                or (key in axiom_keys and not instance.rule.redundant)
                for key in derived_keys(instance, expansion)
            )
            if is_needed:
                chosen.add(index)
                needed_whole.update(map(expansion.key, instance.when))
                has_grown = True
    return [candidates[index] for index in sorted(chosen)]


def possible_instances(
    instances: Sequence[Instance], expansion: Expansion, assumed: Iterable[Key] = ()
) -> list[Instance]:
    """Return the instances whose premises are stored, are ``assumed``, or could be derived."""
    available = WildcardKeySet(expansion.key(consequence) for _, consequence in expansion.all_sources())
    available.update(assumed)
    chosen: set[int] = set()
    has_grown = True
    while has_grown:
        has_grown = False
        for index, instance in enumerate(instances):
            if index not in chosen and all(expansion.key(premise) in available for premise in instance.when):
                chosen.add(index)
                available.update(derived_keys(instance, expansion))
                has_grown = True
    return [instances[index] for index in sorted(chosen)]


def derived_keys(instance: Instance, expansion: Expansion) -> Iterator[Key]:
    """Yield the keys of an instance's conclusions, and of all that those expand to."""
    # Transitivity joins ends that single steps already had, so it says nothing new about either end alone.
    only_links = instance.is_transitivity
    for conclusion in instance.then:
        for consequence in expansion.consequences(expansion.key(conclusion)):
            if consequence.is_link or not only_links:
                yield expansion.key(consequence)
