"""The datatype rules, which look into literals. They see only literals that an axiom has something to say about."""

from collections.abc import Iterator
from dataclasses import replace

from frsad.inference import sql
from frsad.inference.datatypes import DATATYPES, is_in_datatype, value_of
from frsad.inference.expansion import Key
from frsad.inference.facts import Facts
from frsad.inference.patterns import SUBJECT, Firing, Instance, Pattern, variables
from frsad.inference.rules import DT_DIFF, DT_NOT_TYPE, DT_TYPE2
from frsad.inference.schema import Schema
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal
from frsad.store.database import Store, among

# These rules ask what class a property's value is in. That class, the restriction's filler, may be a datatype.
_RULES_WITH_FILLER = ("cls-svf1", "cls-maxqc1", "cls-maxqc3")


def datatype_patterns(store: Store) -> list[Pattern]:
    """Return the pattern ``?s rdf:type datatype`` for each datatype of OWL 2 RL."""
    return [(SUBJECT, store.id(term("rdf:type")), store.id(term(name))) for name in DATATYPES]


class LiteralTyping:
    """Applies dt-type2 to the values of those properties that a restriction ties to a datatype."""

    def __init__(self, facts: Facts, schema: Schema) -> None:
        self._facts = facts
        self._schema = schema
        self._store = facts.store
        self._checked: set[tuple[int, int]] = set()  # pairs of a literal and a datatype

    def apply(self) -> None:
        expansion = self._facts.expansion
        for instance in self._schema.instances:
            if instance.rule.name not in _RULES_WITH_FILLER:
                continue
            link, filler = _link_and_filler(instance, expansion.rdf_type)
            for _, rdf_type, datatype in datatype_patterns(self._store):
                consequences = expansion.consequences(Key(rdf_type, datatype))
                if any(predicate == rdf_type and value == filler for _, predicate, value in consequences):
                    self._type_values(link, datatype)

    def _type_values(self, link: Pattern, datatype: int) -> None:
        """Store ``rdf:type datatype`` for each of the link's literal values that lies in the datatype."""
        store = self._store
        literals = store.column(f"SELECT DISTINCT o FROM {self._facts.view(link)} WHERE o < {store.first_iri}")
        unchecked = store.texts(literal for literal in literals if (literal, datatype) not in self._checked)
        self._checked.update((literal, datatype) for literal in unchecked)
        members = [
            literal for literal, text in unchecked.items() if is_in_datatype(Literal.of(text), store.text(datatype))
        ]
        if members:
            rdf_type = self._facts.expansion.rdf_type
            conclusion = (SUBJECT, rdf_type, datatype)
            select = f"SELECT id AS c0, {rdf_type} AS c1, {datatype} AS c2 FROM term WHERE {among('id', members)}"
            self._facts.add(select, Instance(DT_TYPE2, when=(), then=(conclusion,)), conclusion)


def _link_and_filler(restriction: Instance, rdf_type: int) -> tuple[Pattern, int]:
    """Return a restriction's premise ``?u property ?value``, and the class in its premise ``?value a class``."""
    link = next((s, p, o) for s, p, o in restriction.when if p != rdf_type or o < 0)
    _, _, value = link
    filler = next(o for s, _, o in restriction.when if s == value)
    return link, filler


def different_values(facts: Facts, schema: Schema) -> Iterator[Firing]:
    """Apply dt-diff: yield the matches in which a rule would make two literals with different values the same."""
    # The rules that allow a property only one value call the two values ?y1 and ?y2, as dt-diff does.
    instances = [instance for instance in schema.instances if instance.rule.unequal == DT_DIFF.unequal]
    instances.append(schema.axioms.instantiate(DT_DIFF, {"?p": facts.store.id(term("owl:sameAs"))}))
    for instance in instances:
        if facts.expansion.can_match(instance.when):
            yield from _different_values_of(facts, instance)


def _different_values_of(facts: Facts, instance: Instance) -> Iterator[Firing]:
    store = facts.store
    views = []
    for premise in instance.when:
        view = facts.view(premise)
        _, _, value = premise
        if value in instance.unequal:
            view = f"(FROM {view} WHERE o < {store.first_iri})"
        views.append(view)
    # The two literals come first in each row.
    columns = list(dict.fromkeys([*instance.unequal, *variables(instance.when)]))
    rows = store.rows(f"FROM ({sql.join(instance, views, columns)}) WHERE c0 < c1 ORDER BY ALL")
    texts = store.texts(literal for row in rows for literal in row[:2])

    # The wording of dt-diff calls the subject ?x, whatever the instance's own rule calls it.
    subject, _, _ = instance.when[0]
    names = dict(instance.names) | {"?x": subject}
    as_dt_diff = replace(instance, rule=DT_DIFF, then=(), names=tuple(names.items()))
    for row in rows:
        first = value_of(Literal.of(texts[row[0]]))
        second = value_of(Literal.of(texts[row[1]]))
        if first is not None and second is not None and first != second:
            yield Firing(as_dt_diff, dict(zip(columns, row, strict=True)))


def values_outside_types(facts: Facts, schema: Schema) -> Iterator[Firing]:
    """Apply dt-not-type: yield the literals that a range or a restriction puts in a datatype that lacks their value."""
    store = facts.store
    for pattern in datatype_patterns(store):
        _, _, datatype_id = pattern
        datatype = store.text(datatype_id)
        if datatype == term("rdfs:Literal") or not facts.expansion.sources(pattern):
            continue
        instance = schema.axioms.instantiate(DT_NOT_TYPE, {"?type": datatype_id})
        literal_variable, _, _ = instance.when[0]
        # A literal that is written with this very datatype is passed over. A string ends with its quotation mark.
        own_ending = '"' if datatype == term("xsd:string") else datatype
        rows = store.rows(f"""
            SELECT id, text FROM term WHERE id < {store.first_iri} AND NOT ends_with(text, '{own_ending}')
            AND id IN (SELECT s FROM {facts.view(pattern)} WHERE o = {datatype_id}) ORDER BY id
        """)
        for literal, text in rows:
            if is_in_datatype(Literal.of(text), datatype) is False:
                yield Firing(instance, {literal_variable: literal})
