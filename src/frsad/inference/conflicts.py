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
    rule: str
    wording: str  # with {0}, {1} and so on for the terms
    terms: tuple[int, ...]  # the first is what the conflict is about
    match: Firing | None = None


def conflicts(facts: Facts, schema: Schema) -> list[Conflict]:
    """Each inconsistency once, in a stable order."""
    matches = [
        *_matches(facts, schema),
        *values.different_values(facts, schema),
        *values.values_outside_types(facts, schema),
    ]
    found: dict[object, Conflict] = {}
    for match in matches:
        rule = match.instance.rule
        names = _VARIABLE.findall(rule.fault)
        terms = tuple(map(match.value, names))
        wording = _VARIABLE.sub(lambda name, names=names: f"{{{names.index(name[0])}}}", rule.fault)  # type: ignore[misc]
        # A symmetric axiom, or one stated both ways, shows the same conflict from either side.
        found.setdefault((rule.fault, frozenset(terms)), Conflict(rule.name, wording, terms, match))
    return sorted(found.values(), key=lambda conflict: (conflict.terms, conflict.rule))


def _matches(facts: Facts, schema: Schema) -> Iterator[Firing]:
    checked = set()
    for instance in schema.instances:
        premises = frozenset(instance.when), instance.among
        if instance.then or not all(map(facts.expansion.sources, instance.when)):
            continue
        if instance.when and premises in checked:
            continue
        checked.add(premises)
        columns = list(variables(instance.when))
        views = [facts.view(premise) for premise in instance.when]
        for row in facts.store.rows(f"{sql.join(instance, views, columns)} ORDER BY ALL"):
            yield Firing(instance, dict(zip(columns, row, strict=False)))
