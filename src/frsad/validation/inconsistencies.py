"""Turns the conflicts that the reasoner finds into results."""

from collections.abc import Iterator, Sequence

from frsad.inference.closure import Closure
from frsad.inference.conflicts import Conflict
from frsad.rdf.terms import Term
from frsad.store.database import Store
from frsad.validation.findings import MessagePart, Result, Rule
from frsad.validation.refinements import EXCLUSIVE_CLASSES


def inconsistencies(closure: Closure, rule: Rule, *, skip_class_clashes: bool) -> Iterator[Result]:
    """Yield a result for each conflict. The rule class-clash reports SKOS's own disjoint classes in better words."""
    store = closure.store
    skipped_classes = set(store.ids(EXCLUSIVE_CLASSES).values()) if skip_class_clashes else set()
    conflicts = [conflict for conflict in closure.conflicts if not _is_clash_among(conflict, skipped_classes)]
    all_premises = [conflict.match.premises if conflict.match else [] for conflict in conflicts]
    ids: set[int] = set()
    for conflict, premises in zip(conflicts, all_premises, strict=True):
        ids.update(conflict.terms, *premises)
    texts = store.texts(ids)
    for conflict, premises in zip(conflicts, all_premises, strict=True):
        terms = [texts[term_id] for term_id in conflict.terms]
        focus, value = _focus_and_value(store, conflict, terms)
        message = MessagePart(f"{conflict.wording} (OWL 2 RL {conflict.rule})", terms)
        suspects = [(texts[s], texts[p], texts[o]) for s, p, o in premises]
        yield Result(rule, focus, value, details={"conflict": message}, suspects=suspects)


def _is_clash_among(conflict: Conflict, classes: set[int]) -> bool:
    return conflict.rule == "cax-dw" and classes.issuperset(conflict.terms[1:])


def _focus_and_value(store: Store, conflict: Conflict, terms: Sequence[Term]) -> tuple[Term, Term | None]:
    if conflict.terms[0] < store.first_iri:  # a literal is charged to the first resource that has it
        holder = store.value(f"SELECT arg_min(s, position) FROM statement WHERE o = {conflict.terms[0]}")
        return store.text(holder), terms[0]
    value = terms[1] if len(terms) > 1 else None
    return terms[0], value
