"""Finds, on demand, why a triple of the fast engine's closure holds.

Every stored triple knows its batch, and every batch its rule instance. So a proof runs backwards: from a triple to
the earliest stored one that expands to it, and from there to premises in earlier batches.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from frsad.inference import sql
from frsad.inference.closure import Closure
from frsad.inference.expansion import Consequence, Expansion, Key
from frsad.inference.patterns import OBJECT, SUBJECT, Firing, Instance, Pattern, any_link, bind, fill, variables
from frsad.rdf.algorithms import adjacency, shortest_path
from frsad.rdf.prefixes import term


@dataclass(frozen=True, slots=True)
class Step:
    """A triple with its reason: a rule and the numbers of earlier steps, or the position of its statement."""

    triple: Pattern
    rule: str | None = None
    premises: tuple[int, ...] = ()
    position: int | None = None


@dataclass(frozen=True, slots=True)
class _Goal:
    """A triple that is yet to be proved."""

    triple: Pattern
    expansion: Expansion
    before: int  # only the batches below this one may be used


@dataclass(frozen=True, slots=True)
class _PendingStep:
    """A step whose rule is known, and which is recorded once its premises are proved."""

    triple: Pattern
    rule: str | None = None
    premises: Sequence[_Goal | Pattern] = ()  # a bare triple is proved by an earlier pending step


class _StoredOrigin(NamedTuple):
    """A stored triple that expands to a goal. Of several, the least makes the best proof."""

    rank: int  # -1 if the triple is stated, or else its batch
    chain_length: int
    triple: Pattern
    batch: int
    key: Key
    consequence: Consequence


class Proof:
    """Steps in an order in which each rests only on earlier ones."""

    def __init__(self, closure: Closure) -> None:
        self._facts = closure.facts
        self._schema = closure.schema
        self._store = closure.store
        self._same_as = self._store.id(term("owl:sameAs"))
        self._step_numbers: dict[Pattern, int] = {}
        self.steps: list[Step] = []

    def of_triple(self, triple: Pattern) -> bool:
        """Add the steps that prove the triple. Return False if it does not follow."""
        subject, predicate, value = triple
        goal = _Goal(triple, self._facts.expansion, before=len(self._facts.batches))
        if self._find_origin(goal) is not None:
            self._prove(goal)
        elif subject == value and predicate == self._same_as:
            self._record(_PendingStep(triple, "eq-ref"))
        return triple in self._step_numbers

    def of_match(self, match: Firing) -> tuple[int, ...]:
        """Add the steps that prove a match's premises and axioms, and return their numbers."""
        goals = self._goals(match.instance, match.premises, self._facts.expansion, before=len(self._facts.batches))
        for goal in goals:
            self._prove(goal)
        return tuple(self._step_numbers[goal.triple] for goal in goals)

    def _prove(self, goal: _Goal) -> None:
        # The stack is explicit, because a proof may be thousands of steps deep.
        stack: list[_Goal | _PendingStep] = [goal]
        while stack:
            top = stack.pop()
            if top.triple in self._step_numbers:
                continue
            if isinstance(top, _Goal):
                stack += reversed(self._plan(top))
                continue
            open_goals = [
                premise
                for premise in top.premises
                if isinstance(premise, _Goal) and premise.triple not in self._step_numbers
            ]
            if open_goals:
                stack += [top, *reversed(open_goals)]
            else:
                self._record(top)

    def _record(self, pending: _PendingStep) -> None:
        position = None
        if pending.rule is None:
            s, p, o = pending.triple
            position = self._store.value(f"SELECT min(position) FROM statement WHERE s = {s} AND p = {p} AND o = {o}")
        triples = (premise.triple if isinstance(premise, _Goal) else premise for premise in pending.premises)
        premises = tuple(dict.fromkeys(self._step_numbers[triple] for triple in triples))
        self._step_numbers[pending.triple] = len(self.steps)
        self.steps.append(Step(pending.triple, pending.rule, premises, position))

    def _find_origin(self, goal: _Goal) -> _StoredOrigin | None:
        """Find the stored triple that expands to the goal: a stated one if possible, by the fewest steps."""
        s, _, o = goal.triple
        expansion = goal.expansion
        sources = expansion.sources(goal.triple)
        if not sources:
            return None
        tests = {_could_yield(key, consequence, goal.triple) for key, consequence in sources}
        # Triples of one key that share the same ends with the goal expand to it alike, so one of each group will do.
        rows = self._store.rows(f"""
            SELECT min((s, o)), p, batch FROM fact WHERE batch < {goal.before} AND ({" OR ".join(tests)})
            GROUP BY p, batch, s = {s}, s = {o}, o = {s}, o = {o}, CASE WHEN p = {expansion.rdf_type} THEN o END
        """)
        origins = []
        for (subject, value), predicate, batch in rows:
            stored = (subject, predicate, value)
            key = expansion.key(stored)
            rank = batch if self._facts.batches[batch].instance else -1
            for consequence in expansion.consequences(key):
                if fill(consequence, {SUBJECT: subject, OBJECT: value}) == goal.triple:
                    chain_length = len(_expansion_chain(expansion, key, consequence))
                    origins.append(
                        _StoredOrigin(rank, chain_length, triple=stored, batch=batch, key=key, consequence=consequence)
                    )
        return min(origins, default=None)

    def _plan(self, goal: _Goal) -> list[_PendingStep]:
        """Return the steps that lead to a stored triple, and from there through the expansion to the goal."""
        origin = self._find_origin(goal)
        assert origin is not None
        subject, _, value = origin.triple
        ends = {SUBJECT: subject, OBJECT: value}
        steps = self._plan_stored(origin.triple, origin.batch)
        for premise, instance, conclusion in _expansion_chain(goal.expansion, origin.key, origin.consequence):
            premises: list[_Goal | Pattern] = [fill(premise, ends), *self._axiom_goals(instance)]
            steps.append(_PendingStep(fill(conclusion, ends), instance.rule.name, premises))
        return steps

    def _plan_stored(self, stored: Pattern, batch_number: int) -> list[_PendingStep]:
        """Return the steps by which a stored triple came into its batch."""
        batch = self._facts.batches[batch_number]
        instance = batch.instance
        if instance is None:
            return [_PendingStep(stored)]
        if instance.is_transitivity:
            return self._plan_transitivity(stored, instance, batch.expansion, before=batch_number)
        if instance.is_replacement:
            return self._plan_replacement(stored, batch.expansion, before=batch_number)
        premises: list[Pattern] = []
        if instance.when:
            binding = bind(instance.then[0], stored)
            columns = list(variables(instance.when))
            views = [sql.view(batch.expansion.sources(premise), f"batch < {batch_number}") for premise in instance.when]
            [row] = self._store.rows(f"{sql.join(instance, views, columns, binding)} ORDER BY ALL LIMIT 1")
            premises = Firing(instance, dict(zip(columns, row, strict=False))).premises
        goals = self._goals(instance, premises, batch.expansion, before=batch_number)
        return [_PendingStep(stored, instance.rule.name, goals)]

    def _plan_transitivity(
        self, stored: Pattern, instance: Instance, expansion: Expansion, before: int
    ) -> list[_PendingStep]:
        """Return the steps that apply transitivity along a shortest path."""
        start, predicate, end = stored
        edges = sql.view(expansion.sources(instance.when[0]), f"batch < {before} AND {self._facts.not_transitive()}")
        reachable_edges = self._store.rows(f"""
            WITH RECURSIVE edge AS MATERIALIZED {edges},
            reached(id) AS (SELECT {start} UNION SELECT o FROM reached JOIN edge ON s = id)
            FROM edge WHERE s IN (FROM reached) ORDER BY ALL
        """)
        successors = adjacency(reachable_edges)
        path = shortest_path(start, end, lambda node: successors.get(node, ()))
        assert path is not None
        first_edge = _Goal((start, predicate, path[1]), expansion, before)
        if len(path) == 2:  # a single edge, which the closure stored along with the rest
            return self._plan(first_edge)
        steps = []
        path_so_far: _Goal | Pattern = first_edge
        for previous, node in pairwise(path[1:]):
            edge = _Goal((previous, predicate, node), expansion, before)
            conclusion = (start, predicate, node)
            steps.append(
                _PendingStep(conclusion, instance.rule.name, [path_so_far, edge, *self._axiom_goals(instance)])
            )
            path_so_far = conclusion
        return steps

    def _plan_replacement(self, stored: Pattern, expansion: Expansion, before: int) -> list[_PendingStep]:
        """Return the eq-rep steps to the stored triple, from the earlier triple that differs from it least."""
        s, p, o = stored
        equal = sql.view(expansion.sources(any_link(self._same_as)), f"batch < {before}")

        def aliases(part: int) -> str:
            return f"(SELECT {part} UNION SELECT s FROM {equal} WHERE o = {part})"

        [original] = self._store.rows(f"""
            FROM {self._facts.expand(expansion.all_sources(), f"(FROM fact WHERE batch < {before})")}
            WHERE s IN {aliases(s)} AND p IN {aliases(p)} AND o IN {aliases(o)}
            ORDER BY (s <> {s})::INT + (p <> {p})::INT + (o <> {o})::INT, s, p, o LIMIT 1
        """)
        original_goal = _Goal(original, expansion, before)
        steps = []
        previous: _Goal | Pattern = original_goal
        parts = list(original)
        for index, rule in enumerate(("eq-rep-s", "eq-rep-p", "eq-rep-o")):
            if parts[index] != stored[index]:
                equality = _Goal((parts[index], self._same_as, stored[index]), expansion, before)
                parts[index] = stored[index]
                conclusion = (parts[0], parts[1], parts[2])
                steps.append(_PendingStep(conclusion, rule, [previous, equality]))
                previous = conclusion
        return steps or self._plan(original_goal)

    def _goals(self, instance: Instance, premises: list[Pattern], expansion: Expansion, before: int) -> list[_Goal]:
        """Return the goals for the premises, and then those for the instance's axioms."""
        return [_Goal(premise, expansion, before) for premise in premises] + self._axiom_goals(instance)

    def _axiom_goals(self, instance: Instance) -> list[_Goal]:
        """Return the goals for an instance's axioms. Each is proved as of the first snapshot that has it."""
        goals = []
        for axiom in instance.axioms:
            snapshot = next(snapshot for snapshot in self._schema.snapshots if axiom in snapshot.axioms)
            goals.append(_Goal(axiom, snapshot.expansion, snapshot.before))
        return goals


def _could_yield(key: Key, consequence: Consequence, triple: Pattern) -> str:
    """Return a condition on a stored triple: it has the key, and the ends that turn the consequence into the triple."""
    subject, _, value = triple
    tests = [sql.has_key([key])]
    if consequence.subject < 0:
        tests.append(f"{sql.END_COLUMNS[consequence.subject]} = {subject}")
    if consequence.value < 0:
        tests.append(f"{sql.END_COLUMNS[consequence.value]} = {value}")
    return f"({' AND '.join(tests)})"


def _expansion_chain(
    expansion: Expansion, key: Key, consequence: Consequence
) -> list[tuple[Consequence, Instance, Consequence]]:
    """Return the premise, instance and conclusion of each step from a stored triple to one of its consequences."""
    derivations = expansion.consequences(key)
    chain = []
    while derivation := derivations[consequence]:
        premise, instance = derivation
        chain.append((premise, instance, consequence))
        consequence = premise
    chain.reverse()
    return chain
