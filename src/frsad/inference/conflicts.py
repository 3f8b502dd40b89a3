"""Inconsistencies: the rules whose conclusion is *false*."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from frsad.inference import sql, values
from frsad.inference.facts import Facts
from frsad.inference.patterns import Firing, variables
from frsad.inference.schema import Schema

_VARIABLE = re.compile(r"\?\w+")


@dataclass(frozen=True, slots=True)
class Conflict:
    """One inconsistency, with the W3C rule that finds it."""

    rule: str
    wording: str  # with {0}, {1} and so on for the terms
    terms: tuple[int, ...]  # the first is what the conflict is about
    match: Firing | None = None


def find_conflicts(facts: Facts, schema: Schema) -> list[Conflict]:
    """Return each inconsistency once, in a stable order."""
    firings = [
        *_contradictions(facts, schema),
        *values.different_values(facts, schema),
        *values.values_outside_types(facts, schema),
    ]
    distinct: dict[tuple[str, frozenset[int]], Conflict] = {}
    for firing in firings:
        conflict = _to_conflict(firing)
        # A symmetric axiom, or one stated both ways, shows the same conflict from either side.
        distinct.setdefault((firing.instance.rule.fault, frozenset(conflict.terms)), conflict)
    return sorted(distinct.values(), key=lambda conflict: (conflict.terms, conflict.rule))


def _to_conflict(firing: Firing) -> Conflict:
    rule = firing.instance.rule
    names = _VARIABLE.findall(rule.fault)
    wording = _VARIABLE.sub(lambda variable: "{" + str(names.index(variable[0])) + "}", rule.fault)
    return Conflict(rule.name, wording, terms=tuple(map(firing.value, names)), match=firing)


def _contradictions(facts: Facts, schema: Schema) -> Iterator[Firing]:
    """Yield every match of the instances that have no conclusion."""
    checked = set()
    for instance in schema.instances:
        if instance.then or not facts.expansion.can_match(instance.when):
            continue
        premises = (frozenset(instance.when), instance.allowed_values)
        if instance.when and premises in checked:
            continue
        checked.add(premises)
        columns = list(variables(instance.when))
        views = [facts.view(premise) for premise in instance.when]
        for row in facts.store.rows(f"{sql.join(instance, views, columns)} ORDER BY ALL"):
            yield Firing(instance, dict(zip(columns, row, strict=False)))
