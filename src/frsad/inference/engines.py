"""Runs the engine that a job asks for on a store: the fast one, or the reference one."""

from frsad.inference.background import create_background
from frsad.inference.closure import Closure
from frsad.inference.conflicts import find_conflicts
from frsad.inference.expansion import Expansion
from frsad.inference.facts import Facts
from frsad.inference.reasoner import Reasoner
from frsad.inference.relevance import Demand
from frsad.inference.schema import Schema
from frsad.runtime.job import Job
from frsad.store.database import Store


class Inference:
    """One run of an engine. The ontology goes in first, so that what it yields alone can be told apart."""

    def __init__(self, store: Store, job: Job) -> None:
        self._store = store
        self._engine = job.engine
        self._monitor = job.monitor
        self._facts = Facts(store, job.max_derived)
        self._schema = Schema(self._facts)
        self._reasoner = Reasoner(self._facts, self._schema, job.monitor)
        self._add_stated(create_background(store))

    def of_ontology(self) -> Closure:
        """Return the closure of the ontology alone. It holds only until ``of_data`` is called."""
        return self._compute_closure(demand=None)

    def of_data(self, demand: Demand | None = None, statements: str | None = None) -> Closure:
        """Add the data to the ontology, and return the closure of both.

        With a demand, the closure need be complete only for that and for inconsistencies.
        ``statements`` is SQL for triples (s, p, o) to take in place of the data.
        """
        self._add_stated(statements or self._store.data)
        return self._compute_closure(demand)

    def _add_stated(self, triples: str) -> None:
        self._facts.add(f"SELECT s AS c0, p AS c1, o AS c2 FROM {triples}")

    def _compute_closure(self, demand: Demand | None) -> Closure:
        facts = self._facts
        schema = self._schema
        self._monitor.step("Inferring")
        if self._engine == "fast":
            self._reasoner.saturate(demand)
            return Closure(facts, schema, facts.expansion, lambda: find_conflicts(facts, schema))

        from frsad.inference import reference

        # The stated axioms are read only to trace a finding back to its statement.
        schema.refresh()
        conflicts = reference.saturate(facts)
        # The whole closure is now stored, so it is read through an expansion that has no rules.
        as_stored = Expansion((), facts.expansion.rdf_type)
        as_stored.add(facts.expansion.keys)
        return Closure(facts, schema, as_stored, lambda: conflicts)
