"""Reads the axioms out of the stored triples, and keeps the rule instances in step with them."""

from dataclasses import dataclass

from frsad.inference import sql
from frsad.inference.axioms import Axioms, axiom_patterns, list_predicates
from frsad.inference.datatypes import value_of
from frsad.inference.expansion import Consequence, Expansion, Key
from frsad.inference.facts import Facts
from frsad.inference.patterns import Instance, Pattern, any_link, constant
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Literal
from frsad.store.database import among

_CARDINALITIES = terms("owl:maxCardinality owl:maxQualifiedCardinality")


@dataclass(frozen=True, slots=True)
class Harvest:
    """The axioms that were found through an expansion, in the batches before a given one."""

    axioms: frozenset[Pattern]
    expansion: Expansion
    before: int


class Schema:
    def __init__(self, facts: Facts) -> None:
        self._facts, self._store = facts, facts.store
        self.patterns = axiom_patterns(self._store.id)
        self._first, self._rest = (self._store.id(name) for name in terms("rdf:first rdf:rest"))
        self.harvests: list[Harvest] = []
        self._read_from: object = None
        self._adopt(Axioms((), self._store.id, {}))

    def refresh(self) -> bool:
        """Takes up any axioms that were stated or derived since the last call."""
        changed = False
        while (triples := self._read()) is not None and triples != self.axioms.triples:
            self.harvests.append(Harvest(triples, self._facts.expansion, len(self._facts.batches)))
            self._adopt(Axioms(triples, self._store.id, self._numerals(triples)))
            changed = True
        return changed

    def _adopt(self, axioms: Axioms) -> None:
        self.axioms = axioms
        self.instances: list[Instance] = list(axioms.instances())
        self._facts.use(Expansion(self.instances, self._facts.expansion.rdf_type))

    def _read(self) -> frozenset[Pattern] | None:
        """The axioms, or ``None`` if nothing that they are read from has changed."""
        facts, expansion = self._facts, self._facts.expansion
        cells = {any_link(self._first), any_link(self._rest)}
        sources = {source for pattern in self.patterns | cells for source in expansion.sources(pattern)}
        # What a shortcut rule concludes makes no new instance, unless the ontology gives it a meaning of its own.
        unusual = {key for key, template in sources if not self._is_plain(key, template)}
        keys = {key for key, _ in sources}
        batches = [
            number
            for number, batch in enumerate(facts.batches)
            if not batch.keys.isdisjoint(unusual if batch.instance and batch.instance.rule.shortcut else keys)
        ]
        if self._read_from == (sources, batches):
            return None
        self._read_from = sources, batches
        found = facts.expanded(sources, f"(FROM fact WHERE {among('batch', batches)})")
        is_cell = f"p IN ({self._first}, {self._rest})"
        is_axiom = sql.has_key(expansion.key(pattern) for pattern in self.patterns)
        # Data may hold any number of lists, so only those that hang from an axiom are read.
        return frozenset(
            self._store.rows(f"""
                WITH RECURSIVE found AS MATERIALIZED (SELECT DISTINCT * FROM {found}),
                cell(id) AS (
                    SELECT o FROM found WHERE {among("p", list_predicates(self._store.id))}
                    UNION SELECT o FROM cell JOIN found ON s = id AND p = {self._rest}
                )
                FROM found WHERE {is_axiom} UNION ALL FROM found WHERE {is_cell} AND s IN (FROM cell)
            """)
        )

    def _is_plain(self, key: Key, template: Consequence) -> bool:
        step = self._facts.expansion.templates(key)[template]
        return step is None or (step[1].rule.shortcut and self._is_plain(key, step[0]))

    def _numerals(self, triples: frozenset[Pattern]) -> dict[int, int]:
        predicates = {self._store.id(name) for name in _CARDINALITIES}
        spelled = self._store.texts(o for _, p, o in triples if p in predicates and o < self._store.first_iri)
        meant = {value_of(Literal.of(constant(digit))): self._store.id(constant(digit)) for digit in "01"}
        return {number: meant.get(value_of(Literal.of(text)), number) for number, text in spelled.items()}
