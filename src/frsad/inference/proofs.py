"""Finds, on demand, why a triple of the fast engine's closure holds.

Every stored triple knows its batch, and every batch its rule instance. So a proof runs backwards: from a triple to
the earliest stored one that expands to it, and from there to premises in earlier batches.
"""

from dataclasses import dataclass, field
from itertools import pairwise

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
    triple: Pattern
    expansion: Expansion
    before: int  # only the batches below this one may be used


@dataclass(slots=True)
class _Link:
    triple: Pattern
    rule: str | None = None
    needs: list[_Goal | Pattern] = field(default_factory=list)  # a bare triple was proved by an earlier link


class Proof:
    """Steps in an order in which each rests only on earlier ones."""

    def __init__(self, closure: Closure) -> None:
        self._facts, self._schema, self._store = closure.facts, closure.schema, closure.store
        self._same_as = self._store.id(term("owl:sameAs"))
        self._numbers: dict[Pattern, int] = {}
        self.steps: list[Step] = []

    def of_triple(self, triple: Pattern) -> bool:
        """Adds the steps that prove the triple; False if it does not follow."""
        goal = _Goal(triple, self._facts.expansion, len(self._facts.batches))
        if self._origin(goal) is not None:
            self._prove(goal)
        elif triple[0] == triple[2] and triple[1] == self._same_as:
            self._record(_Link(triple, "eq-ref"))
        return triple in self._numbers

    def of_match(self, match: Firing) -> tuple[int, ...]:
        """Adds the steps that prove a match's premises and axioms, and returns their numbers."""
        goals = self._needs(match.instance, match.premises, self._facts.expansion, len(self._facts.batches))
        for goal in goals:
            self._prove(goal)
        return tuple(self._numbers[goal.triple] for goal in goals)

    def _prove(self, goal: _Goal) -> None:
        # An explicit stack, because a proof may be thousands of steps deep.
        stack: list[_Goal | _Link] = [goal]
        while stack:
            top = stack.pop()
            if top.triple in self._numbers:
                continue
            if isinstance(top, _Goal):
                stack += reversed(self._links(top))
            elif open_goals := [n for n in top.needs if isinstance(n, _Goal) and n.triple not in self._numbers]:
                stack += [top, *reversed(open_goals)]
            else:
                self._record(top)

    def _record(self, link: _Link) -> None:
        s, p, o = link.triple
        position = None
        if link.rule is None:
            position = self._store.value(f"SELECT min(position) FROM statement WHERE s = {s} AND p = {p} AND o = {o}")
        premises = (self._numbers[need.triple if isinstance(need, _Goal) else need] for need in link.needs)
        self.steps.append(Step(link.triple, link.rule, tuple(dict.fromkeys(premises)), position))
        self._numbers[link.triple] = len(self.steps) - 1

    def _origin(self, goal: _Goal) -> tuple[Pattern, int, Key, Consequence] | None:
        """The stored triple that expands to the goal: a stated one if possible, by the fewest steps."""
        s, _, o = goal.triple
        sources = goal.expansion.sources(goal.triple)
        if not sources:
            return None
        tests = {self._could_yield(key, template, s, o) for key, template in sources}
        rows = self._store.rows(f"""
            SELECT min((s, o)), p, batch FROM fact WHERE batch < {goal.before} AND ({" OR ".join(tests)})
            GROUP BY p, batch, s = {s}, s = {o}, o = {s}, o = {o}, CASE WHEN p = {goal.expansion.rdf_type} THEN o END
        """)
        found = []
        for (subject, value), predicate, batch in rows:
            stored = subject, predicate, value
            key = goal.expansion.key(stored)
            for template in goal.expansion.templates(key):
                if fill(template, {SUBJECT: subject, OBJECT: value}) == goal.triple:
                    rank = batch if self._facts.batches[batch].instance else -1
                    found.append((rank, len(self._chain(goal.expansion, key, template)), stored, batch, key, template))
        return min(found)[2:] if found else None

    @staticmethod
    def _could_yield(key: Key, template: Consequence, s: int, o: int) -> str:
        columns = {SUBJECT: "s", OBJECT: "o"}
        ends = [f"{columns[end]} = {value}" for end, value in ((template.subject, s), (template.value, o)) if end < 0]
        return f"({' AND '.join([sql.has_key([key]), *ends])})"

    @staticmethod
    def _chain(
        expansion: Expansion, key: Key, template: Consequence
    ) -> list[tuple[Consequence, Instance, Consequence]]:
        chain = []
        while (step := expansion.templates(key)[template]) is not None:
            chain.append((*step, template))
            template = step[0]
        return chain[::-1]

    def _links(self, goal: _Goal) -> list[_Link]:
        origin = self._origin(goal)
        assert origin is not None
        stored, batch, key, template = origin
        ends = {SUBJECT: stored[0], OBJECT: stored[2]}
        links = self._derivation(stored, batch)
        for before, instance, after in self._chain(goal.expansion, key, template):
            links.append(_Link(fill(after, ends), instance.rule.name, [fill(before, ends), *self._axioms(instance)]))
        return links

    def _derivation(self, stored: Pattern, number: int) -> list[_Link]:
        batch = self._facts.batches[number]
        instance = batch.instance
        if instance is None:
            return [_Link(stored)]
        if instance.is_transitivity:
            return self._path(stored, instance, batch.expansion, number)
        if instance.is_replacement:
            return self._replacement(stored, batch.expansion, number)
        premises: list[Pattern] = []
        if instance.when:
            known = bind(instance.then[0], stored) or {}
            columns = list(variables(instance.when))
            views = [sql.view(batch.expansion.sources(premise), f"batch < {number}") for premise in instance.when]
            [row] = self._store.rows(f"{sql.join(instance, views, columns, known)} ORDER BY ALL LIMIT 1")
            premises = Firing(instance, dict(zip(columns, row, strict=False))).premises
        return [_Link(stored, instance.rule.name, [*self._needs(instance, premises, batch.expansion, number)])]

    def _path(self, stored: Pattern, instance: Instance, expansion: Expansion, number: int) -> list[_Link]:
        """Transitivity along a shortest path."""
        start, predicate, end = stored
        edges = sql.view(expansion.sources(instance.when[0]), f"batch < {number} AND {self._facts.not_transitive()}")
        reached = self._store.rows(f"""
            WITH RECURSIVE edge AS MATERIALIZED {edges},
            reached(id) AS (SELECT {start} UNION SELECT o FROM reached JOIN edge ON s = id)
            FROM edge WHERE s IN (FROM reached) ORDER BY ALL
        """)
        onward = adjacency(reached)
        path = shortest_path(start, end, lambda node: onward.get(node, ()))
        assert path is not None
        first = _Goal((start, predicate, path[1]), expansion, number)
        if len(path) == 2:  # a single step, which the closure stored along with the rest
            return self._links(first)
        links: list[_Link] = []
        for previous, node in pairwise(path[1:]):
            so_far = links[-1].triple if links else first
            step = _Goal((previous, predicate, node), expansion, number)
            links.append(_Link((start, predicate, node), instance.rule.name, [so_far, step, *self._axioms(instance)]))
        return links

    def _replacement(self, stored: Pattern, expansion: Expansion, number: int) -> list[_Link]:
        equal = sql.view(expansion.sources(any_link(self._same_as)), f"batch < {number}")
        names = [f"(SELECT {part} UNION SELECT s FROM {equal} WHERE o = {part})" for part in stored]
        [original] = self._store.rows(f"""
            FROM {self._facts.expanded(expansion.all_sources(), f"(FROM fact WHERE batch < {number})")}
            WHERE s IN {names[0]} AND p IN {names[1]} AND o IN {names[2]}
            ORDER BY (s <> {stored[0]})::INT + (p <> {stored[1]})::INT + (o <> {stored[2]})::INT, s, p, o LIMIT 1
        """)
        goal = _Goal(original, expansion, number)
        links: list[_Link] = []
        current = list(original)
        for index, letter in enumerate("spo"):
            if current[index] != stored[index]:
                sameness = _Goal((current[index], self._same_as, stored[index]), expansion, number)
                current[index] = stored[index]
                needs = [links[-1].triple if links else goal, sameness]
                links.append(_Link((current[0], current[1], current[2]), f"eq-rep-{letter}", [*needs]))
        return links or self._links(goal)

    def _needs(self, instance: Instance, premises: list[Pattern], expansion: Expansion, before: int) -> list[_Goal]:
        return [*(_Goal(premise, expansion, before) for premise in premises), *self._axioms(instance)]

    def _axioms(self, instance: Instance) -> list[_Goal]:
        """The goals for a rule's axioms. Each axiom is proved as of the harvest that first found it."""
        harvests = self._schema.harvests
        first = ((axiom, next(r for r in harvests if axiom in r.axioms)) for axiom in instance.axioms)
        return [_Goal(axiom, harvest.expansion, harvest.before) for axiom, harvest in first]
