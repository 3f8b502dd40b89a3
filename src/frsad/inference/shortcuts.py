"""Tells when a new triple can be added to a closure without running the reasoner again."""

from frsad.inference.closure import Closure
from frsad.inference.entailments import UNIVERSAL
from frsad.inference.expansion import Key, Template
from frsad.rdf.prefixes import term, terms

_STRUCTURAL = terms("owl:sameAs rdf:first rdf:rest")


def self_contained(closure: Closure, key: Key) -> list[Template] | None:
    """The consequences of any triple with this key, if none of them can meet another triple in a rule."""
    store, expansion = closure.store, closure.facts.expansion
    # The axioms about a key that is not in use may not have been loaded.
    if key not in expansion.keys or expansion.sources((-1, store.id(term("owl:sameAs")), -2)):
        return None
    joins = (i for i in closure.schema.instances if i.then and not i.is_replacement)
    premises = [p for i in joins for p in i.when if len(i.when) > 1 or (p[2] > 0 and p[1] != expansion.rdf_type)]
    read = {expansion.key(pattern) for pattern in (*premises, *closure.schema.patterns)}
    read |= {(number, 0) for number in store.ids(_STRUCTURAL).values()}
    templates = list(expansion.templates(key))
    for s, p, o in templates:
        is_plain = s < 0 and max(p, o) < store.first_blank and (p != expansion.rdf_type or o > 0)
        if not is_plain or not read.isdisjoint({expansion.key((s, p, o)), (p, 0)}):
            return None
    universal = store.ids(UNIVERSAL).values()
    return [template for template in templates if template[2] not in universal or template == templates[0]]
