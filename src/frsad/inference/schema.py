"""Reads the axioms out of the stored triples, and keeps the rule instances in step with them."""

from dataclasses import dataclass

from frsad.inference import sql
from frsad.inference.axioms import Axioms, axiom_patterns, list_predicates
from frsad.inference.datatypes import value_of
from frsad.inference.expansion import Consequence, Expansion, Key, TripleSource
from frsad.inference.facts import Facts
from frsad.inference.patterns import Instance, Pattern, any_link, constant
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal
from frsad.store.database import among

_CARDINALITIES = terms("owl:maxCardinality owl:maxQualifiedCardinality")


@dataclass(frozen=True, slots=True)
class AxiomSnapshot:
    """The axioms that were found through an expansion, in the batches before a given one."""

    axioms: frozenset[Pattern]
    expansion: Expansion
    before: int


class Schema:
    """The axioms in force and their rule instances, with a snapshot for each time that the axioms changed."""

    def __init__(self, facts: Facts) -> None:
        self._facts = facts
        self._store = facts.store
        self.patterns = axiom_patterns(self._store.id)
        self._first = self._store.id(term("rdf:first"))
        self._rest = self._store.id(term("rdf:rest"))
        self.snapshots: list[AxiomSnapshot] = []
        self._last_read: tuple[set[TripleSource], list[int]] | None = None  # the sources and the batches
        self._set_axioms(Axioms((), self._store.id, numerals={}))

    def refresh(self) -> None:
        """Take up any axioms that were stated or derived since the last call."""
        while True:  # new axioms make a new expansion, which may show still more
            triples = self._read_axioms()
            if triples is None or triples == self.axioms.triples:
                return
            self.snapshots.append(AxiomSnapshot(triples, self._facts.expansion, before=len(self._facts.batches)))
            self._set_axioms(Axioms(triples, self._store.id, self._canonical_numerals(triples)))

    def _set_axioms(self, axioms: Axioms) -> None:
        self.axioms = axioms
        self.instances: list[Instance] = list(axioms.instances())
        self._facts.set_expansion(Expansion(self.instances, self._facts.expansion.rdf_type))

    def _read_axioms(self) -> frozenset[Pattern] | None:
        """Return the axioms with their lists, or ``None`` if nothing that they are read from has changed."""
        expansion = self._facts.expansion
        patterns = self.patterns | {any_link(self._first), any_link(self._rest)}
        sources = {source for pattern in patterns for source in expansion.sources(pattern)}
        batches = self._batches_with_axioms(sources)
        if self._last_read == (sources, batches):
            return None
        self._last_read = (sources, batches)
        candidates = self._facts.expand(sources, f"(FROM fact WHERE {among('batch', batches)})")
        is_cell = f"p IN ({self._first}, {self._rest})"
        is_axiom = sql.has_key(expansion.key(pattern) for pattern in self.patterns)
        # Data may hold any number of lists, so only those that hang from an axiom are read.
        rows = self._store.rows(f"""
            WITH RECURSIVE found AS MATERIALIZED (SELECT DISTINCT * FROM {candidates}),
            cell(id) AS (
                SELECT o FROM found WHERE {among("p", list_predicates(self._store.id))}
                UNION SELECT o FROM cell JOIN found ON s = id AND p = {self._rest}
            )
            FROM found WHERE {is_axiom} UNION ALL FROM found WHERE {is_cell} AND s IN (FROM cell)
        """)
        return frozenset(rows)

    def _batches_with_axioms(self, sources: set[TripleSource]) -> list[int]:
        """Return the numbers of the batches that may yield axioms through these sources.

        What a redundant rule concludes makes no new instance, unless the ontology gives it a meaning of its own.
        """
        all_keys = {key for key, _ in sources}
        keys_with_own_meaning = {key for key, consequence in sources if not self._only_restates(key, consequence)}
        numbers = []
        for number, batch in enumerate(self._facts.batches):
            is_redundant = batch.instance is not None and batch.instance.rule.redundant
            keys = keys_with_own_meaning if is_redundant else all_keys
            if not batch.keys.isdisjoint(keys):
                numbers.append(number)
        return numbers

    def _only_restates(self, key: Key, consequence: Consequence) -> bool:
        """Tell whether a consequence is the stored triple itself, or follows from it by redundant rules alone."""
        derivation = self._facts.expansion.consequences(key)[consequence]
        if derivation is None:
            return True
        premise, instance = derivation
        return instance.rule.redundant and self._only_restates(key, premise)

    def _canonical_numerals(self, triples: frozenset[Pattern]) -> dict[int, int]:
        """Map each stated cardinality to the id that the rules use for its value, or else to itself."""
        store = self._store
        predicates = {store.id(name) for name in _CARDINALITIES}
        stated = store.texts(o for _, p, o in triples if p in predicates and o < store.first_iri)
        canonical = {value_of(Literal.of(numeral)): store.id(numeral) for numeral in (constant("0"), constant("1"))}
        return {term_id: canonical.get(value_of(Literal.of(text)), term_id) for term_id, text in stated.items()}
