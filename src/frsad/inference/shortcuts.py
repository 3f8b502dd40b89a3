"""Tells what a changed triple can do to a closure, so that the reasoner need not run again for every change."""

from frsad.inference.closure import Closure
from frsad.inference.entailments import UNIVERSAL
from frsad.inference.expansion import Consequence, Key
from frsad.inference.relevance import Slots, possible, yields
from frsad.inference.values import datatype_patterns
from frsad.rdf.prefixes import term, terms

_STRUCTURAL = terms("owl:sameAs rdf:first rdf:rest")


class Shortcuts:
    """Needs the store only while it is made, which must be after ``Entailments``."""

    def __init__(self, closure: Closure) -> None:
        store = closure.store
        self._expansion = expansion = closure.facts.expansion
        self._first_blank, self._universal = store.first_blank, set(store.ids(UNIVERSAL).values())
        instances = [i for i in closure.schema.instances if i.then and i.when and not i.is_replacement]
        self._joins = [
            i
            for i in possible(instances, expansion, map(expansion.key, datatype_patterns(store)))
            if len(i.when) > 1
            or (i.when[0][2] > 0 and (i.when[0][1] != expansion.rdf_type or expansion.has_open_classes))
        ]
        self._axioms = Slots(map(expansion.key, closure.schema.patterns))
        self._axioms.update(Key(number) for number in store.ids(_STRUCTURAL).values())
        aliases = set(store.column(f"SELECT s FROM {closure.pairs(term('owl:sameAs'))} WHERE s <> o"))
        self._has_alias_in_rules = any(not aliases.isdisjoint(template) for _, template in expansion.all_sources())
        # What follows about an ontology's term depends on whether the data describes it, and an alias has twins.
        self.delicate = aliases.union(store.column("SELECT unnest([s, o]) FROM known UNION FROM foreign_term"))

    def consequences(self, key: Key) -> list[Consequence] | None:
        """What follows from any triple with this key by itself; ``None`` if it may change what the rules are."""
        expansion = self._expansion
        # The axioms about a key that is not in use may not have been loaded.
        if key not in expansion.keys or self._has_alias_in_rules:
            return None
        templates = list(expansion.templates(key))
        for s, p, o in templates:
            if s > 0 or max(p, o) >= self._first_blank or (p == expansion.rdf_type and o < 0):
                return None
        if any(found in self._axioms for found in (*map(expansion.key, templates), *self.joined(key))):
            return None
        return [template for template in templates if template.value not in self._universal or template == templates[0]]

    def joined(self, key: Key) -> set[Key]:
        """The keys of all that could follow from such a triple together with others."""
        expansion, found = self._expansion, set[Key]()
        changed, size = Slots(map(expansion.key, expansion.templates(key))), -1
        while size != len(found):
            size = len(found)
            for instance in self._joins:
                if any(expansion.key(premise) in changed for premise in instance.when):
                    found.update(yields(instance, expansion))
                    changed.update(found)
        return found
