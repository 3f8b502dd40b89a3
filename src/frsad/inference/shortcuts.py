"""Tells what a changed triple can do to a closure, so that the reasoner need not run again for every change."""

from frsad.inference.closure import Closure
from frsad.inference.entailments import UNIVERSAL_CLASSES
from frsad.inference.expansion import Consequence, Key
from frsad.inference.patterns import Instance
from frsad.inference.relevance import WildcardKeySet, derived_keys, possible_instances
from frsad.inference.values import datatype_patterns
from frsad.rdf.prefixes import term, terms

_STRUCTURAL = terms("owl:sameAs rdf:first rdf:rest")


class Shortcuts:
    """What one more triple would add to a closure, by the triple's key.

    It needs the store only while it is made. That must be after ``Entailments``, whose tables it reads.
    """

    def __init__(self, closure: Closure) -> None:
        store = closure.store
        expansion = closure.facts.expansion
        self._expansion = expansion
        self._first_blank = store.first_blank
        self._universal_classes = set(store.ids(UNIVERSAL_CLASSES).values())
        self._joins = _possible_joins(closure)
        self._axiom_keys = WildcardKeySet(map(expansion.key, closure.schema.patterns))
        self._axiom_keys.update(Key(predicate) for predicate in store.ids(_STRUCTURAL).values())
        aliases = set(store.column(f"SELECT s FROM {closure.pairs(term('owl:sameAs'))} WHERE s <> o"))
        self._has_alias_in_rules = any(
            not aliases.isdisjoint(consequence) for _, consequence in expansion.all_sources()
        )
        # No shortcut holds for a triple about one of these. What follows about an ontology's term depends on whether
        # the data describes it, and what is said of an alias is said of its equals too.
        self.delicate = aliases.union(store.column("SELECT unnest([s, o]) FROM known UNION FROM foreign_term"))

    def consequences(self, key: Key) -> list[Consequence] | None:
        """Return what follows from any triple with this key by itself, starting with the triple.

        Return ``None`` if the key does not tell, or if such a triple may change what the rules are.
        """
        expansion = self._expansion
        # The axioms about a key that is not in use may not have been loaded.
        if key not in expansion.keys or self._has_alias_in_rules:
            return None
        consequences = list(expansion.consequences(key))
        for subject, predicate, value in consequences:
            has_fixed_subject = subject > 0
            has_blank_node = max(predicate, value) >= self._first_blank
            takes_class_from_data = predicate == expansion.rdf_type and value < 0
            if has_fixed_subject or has_blank_node or takes_class_from_data:
                return None
        affected_keys = [*map(expansion.key, consequences), *self.joined(key)]
        if any(affected in self._axiom_keys for affected in affected_keys):
            return None
        itself, *derived = consequences
        return [itself, *(consequence for consequence in derived if consequence.value not in self._universal_classes)]

    def joined(self, key: Key) -> set[Key]:
        """Return the keys of all that could follow from a triple with this key together with others."""
        expansion = self._expansion
        changed = WildcardKeySet(map(expansion.key, expansion.consequences(key)))
        derived: set[Key] = set()
        while True:
            count_before = len(derived)
            for instance in self._joins:
                if any(expansion.key(premise) in changed for premise in instance.when):
                    derived.update(derived_keys(instance, expansion))
                    changed.update(derived)
            if len(derived) == count_before:
                return derived


def _possible_joins(closure: Closure) -> list[Instance]:
    """Return the instances that could fire, and that the expansion cannot apply by itself."""
    expansion = closure.facts.expansion
    deriving = [
        instance
        for instance in closure.schema.instances
        if instance.when and instance.then and not instance.is_replacement
    ]
    datatype_keys = map(expansion.key, datatype_patterns(closure.store))
    return [
        instance
        for instance in possible_instances(deriving, expansion, assumed=datatype_keys)
        if len(instance.when) > 1 or expansion.depends_on_data(instance.when[0])
    ]
