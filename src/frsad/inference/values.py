"""The datatype rules, which look into literals. They see only literals that an axiom has something to say about."""

from collections.abc import Iterator
from dataclasses import replace

from frsad.inference import sql
from frsad.inference.datatypes import DATATYPES, belongs, value_of
from frsad.inference.expansion import Key
from frsad.inference.facts import Facts
from frsad.inference.patterns import SUBJECT, Firing, Instance, Pattern, variables
from frsad.inference.rules import DT_DIFF, DT_NOT_TYPE, DT_TYPE2
from frsad.inference.schema import Schema
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal
from frsad.store.database import Store, among


def datatype_patterns(store: Store) -> list[Pattern]:
    return [(SUBJECT, store.id(term("rdf:type")), store.id(term(name))) for name in DATATYPES]


class LiteralTyping:
    """dt-type2, for the values of those properties that a restriction ties to a datatype."""

    def __init__(self, facts: Facts, schema: Schema) -> None:
        self._facts, self._schema, self._store = facts, schema, facts.store
        self._done: set[tuple[int, int]] = set()

    def apply(self) -> None:
        expansion = self._facts.expansion
        restrictions = [i for i in self._schema.instances if i.rule.name in ("cls-svf1", "cls-maxqc1", "cls-maxqc3")]
        for instance in restrictions:
            link = next(premise for premise in instance.when if premise[1] != expansion.rdf_type or premise[2] < 0)
            filler = next(premise[2] for premise in instance.when if premise[0] == link[2])
            for _, rdf_type, datatype in datatype_patterns(self._store):
                if any(
                    (t.predicate, t.value) == (rdf_type, filler) for t in expansion.templates(Key(rdf_type, datatype))
                ):
                    self._type_values(link, datatype)

    def _type_values(self, link: Pattern, datatype: int) -> None:
        store = self._store
        found = store.column(f"SELECT DISTINCT o FROM {self._facts.view(link)} WHERE o < {store.first_iri}")
        fresh = store.texts(literal for literal in found if (literal, datatype) not in self._done)
        self._done.update((literal, datatype) for literal in fresh)
        if typed := [number for number, text in fresh.items() if belongs(Literal.of(text), store.text(datatype))]:
            conclusion = (SUBJECT, self._facts.expansion.rdf_type, datatype)
            select = f"SELECT id AS c0, {conclusion[1]} AS c1, {datatype} AS c2 FROM term WHERE {among('id', typed)}"
            self._facts.add(select, Instance(DT_TYPE2, (), (conclusion,)), conclusion)


def different_values(facts: Facts, schema: Schema) -> Iterator[Firing]:
    """dt-diff: literals with different values that some rule would make the same."""
    store = facts.store
    equating = [instance for instance in schema.instances if instance.rule.unequal == DT_DIFF.unequal]
    for instance in [*equating, schema.axioms.instance(DT_DIFF, {"?p": store.id(term("owl:sameAs"))})]:
        if not all(map(facts.expansion.sources, instance.when)):
            continue
        names = dict(instance.names) | {"?x": instance.when[0][0]}
        columns = list(dict.fromkeys([*instance.unequal, *variables(instance.when)]))
        literals_only = f"(FROM {{}} WHERE o < {store.first_iri})"
        views = [(literals_only if p[2] in instance.unequal else "{}").format(facts.view(p)) for p in instance.when]
        rows = store.rows(f"FROM ({sql.join(instance, views, columns)}) WHERE c0 < c1 ORDER BY ALL")
        texts = store.texts(number for row in rows for number in row[:2])
        for row in rows:
            first, second = (value_of(Literal.of(texts[number])) for number in row[:2])
            if first and second and first != second:
                faulty = replace(instance, rule=DT_DIFF, then=(), names=tuple(names.items()))
                yield Firing(faulty, dict(zip(columns, row, strict=True)))


def values_outside_types(facts: Facts, schema: Schema) -> Iterator[Firing]:
    """dt-not-type: literals that a range or a restriction puts in a datatype which does not hold their value."""
    store = facts.store
    for pattern in datatype_patterns(store):
        datatype = store.text(pattern[2])
        if datatype == term("rdfs:Literal") or not facts.expansion.sources(pattern):
            continue
        instance = schema.axioms.instance(DT_NOT_TYPE, {"?type": pattern[2]})
        is_own = """ends_with(text, '"')""" if datatype == term("xsd:string") else f"ends_with(text, '{datatype}')"
        for number, text in store.rows(f"""
            SELECT id, text FROM term WHERE id < {store.first_iri} AND NOT {is_own}
            AND id IN (SELECT s FROM {facts.view(pattern)} WHERE o = {pattern[2]}) ORDER BY id
        """):
            if belongs(Literal.of(text), datatype) is False:
                yield Firing(instance, {instance.when[0][0]: number})
