"""Semi-naive evaluation: fires rule instances until none derives anything new."""

from dataclasses import dataclass
from typing import TypeAlias

from frsad.inference import sql
from frsad.inference.expansion import Key, TripleSource
from frsad.inference.facts import Facts
from frsad.inference.patterns import Instance, Pattern, any_link, bind, vocabulary
from frsad.inference.relevance import Demand, relevant_instances
from frsad.inference.schema import Schema
from frsad.inference.values import LiteralTyping, datatype_patterns
from frsad.rdf.prefixes import term
from frsad.runtime.monitor import Monitor
from frsad.store.database import among

# The sources of each of an instance's premises.
PremiseSources: TypeAlias = tuple[frozenset[TripleSource], ...]

# A join may match this many times for each triple that it is allowed to derive.
_MATCHES_PER_TRIPLE = 5
# A recursive query cannot spill to disk, so a hierarchy is closed in parts: one more for every so many statements.
CLOSED_AT_ONCE = 10_000_000


@dataclass(frozen=True, slots=True)
class _InstanceRun:
    """What an instance's premises were read from when it last ran, and the first batch that it has not seen."""

    sources: PremiseSources
    first_unseen: int


class Reasoner:
    """The fast engine. It runs in SQL the rules that the expansion cannot apply."""

    def __init__(self, facts: Facts, schema: Schema, monitor: Monitor) -> None:
        self._facts = facts
        self._schema = schema
        self._store = facts.store
        self._monitor = monitor
        self._same_as = self._store.id(term("owl:sameAs"))
        self._equality = any_link(self._same_as)
        self._literal_typing = LiteralTyping(facts, schema)
        self._last_runs: dict[tuple[tuple[Pattern, ...], ...], _InstanceRun] = {}  # by premises and conclusions
        self._batches_replaced = 0  # eq-rep is finished with this many batches

    def saturate(self, demand: Demand | None = None) -> None:
        """Derive all that follows, or only what bears on the demand and on consistency."""
        batches = self._facts.batches
        while True:
            self._schema.refresh()
            count_before = len(batches)
            for instance in self._instances_to_fire(demand):
                self._fire(instance)
            self._literal_typing.apply()
            # Replacement waits until the other rules find nothing, since it needs owl:sameAs closed.
            if len(batches) == count_before:
                self._replace_equals()
            if len(batches) == count_before:
                return

    def _instances_to_fire(self, demand: Demand | None) -> list[Instance]:
        instances = [instance for instance in self._schema.instances if self._needs_sql(instance)]
        if demand is not None:
            demand = Demand([*demand.whole, self._equality, *datatype_patterns(self._store)], demand.steps)
            instances = relevant_instances(instances, self._facts.expansion, demand, self._schema.patterns)
        return [instance for instance in instances if instance.then]

    def _needs_sql(self, instance: Instance) -> bool:
        """Tell whether a rule must be run against the store.

        A rule with one premise is left to the expansion, unless a constant in it must be tested against data.
        """
        if len(instance.when) == 1 and instance.then:
            return self._facts.expansion.depends_on_data(instance.when[0])
        return not instance.is_replacement

    def _fire(self, instance: Instance) -> None:
        sources = self._premise_sources(instance)
        if not all(sources):
            return
        signature = (instance.when, instance.then)
        last_run = self._last_runs.get(signature)
        self._last_runs[signature] = _InstanceRun(sources, first_unseen=len(self._facts.batches))
        first_unseen = 0
        if last_run and self._can_resume(last_run, sources):
            first_unseen = last_run.first_unseen
        if not instance.when:
            if last_run is None:
                self._facts.add(sql.values(instance.then), instance)
        elif instance.is_transitivity:
            self._close_transitively(instance, sources[0], first_unseen)
        else:
            self._join(instance, sources, first_unseen)

    def _premise_sources(self, instance: Instance) -> PremiseSources:
        expansion = self._facts.expansion
        if len(instance.when) != 1:
            return tuple(frozenset(expansion.sources(premise)) for premise in instance.when)
        # The expansion has dealt with every consequence that matches a single premise as it stands.
        [premise] = instance.when
        undecided = frozenset(
            (key, consequence) for key, consequence in expansion.sources(premise) if bind(premise, consequence) is None
        )
        return (undecided,)

    def _can_resume(self, last_run: _InstanceRun, sources: PremiseSources) -> bool:
        """Tell whether the instance can go on from its last run.

        It cannot if a new axiom makes premises of triples that the last run passed over.
        """
        gained_keys: set[Key] = set()
        for old, new in zip(last_run.sources, sources, strict=True):
            gained_keys.update(key for key, _ in new - old)
        if not gained_keys:
            return True
        return all(batch.keys.isdisjoint(gained_keys) for batch in self._facts.batches[: last_run.first_unseen])

    def _join(self, instance: Instance, sources: PremiseSources, first_unseen: int) -> None:
        """Derive the conclusions of the matches that use a triple from the batch ``first_unseen`` or a later one."""
        changed_premises = [
            index
            for index, premise_sources in enumerate(sources)
            if self._facts.newest_batch(key for key, _ in premise_sources) >= first_unseen
        ]
        if not changed_premises:
            return
        whole_views = [sql.view(premise_sources) for premise_sources in sources]
        if first_unseen == 0:
            variants = [whole_views]
        else:
            # One premise at a time is held to the unseen batches.
            variants = []
            for index in changed_premises:
                views = list(whole_views)
                views[index] = sql.view(sources[index], f"batch >= {first_unseen}")
                variants.append(views)
        self._monitor.step(f"Inferring ({instance.rule.name})")
        for conclusion in instance.then:
            select = " UNION ALL ".join(sql.join(instance, views, conclusion) for views in variants)
            if instance.rule.unequal:  # two literals that would be the same are left to dt-diff
                select = f"FROM ({select}) WHERE greatest(c0, c2) >= {self._store.first_iri}"
            self._facts.derive(select, instance, conclusion, rows_per_triple=_MATCHES_PER_TRIPLE)

    def _close_transitively(self, instance: Instance, sources: frozenset[TripleSource], first_unseen: int) -> None:
        """Apply transitivity by a recursive query over single steps. To join derived pairs again would be cubic."""
        keys = {key for key, _ in sources}
        conclusion = instance.then[0]
        _, predicate, _ = conclusion
        unseen = self._facts.batches[first_unseen:]
        has_new_steps = any(not batch.is_transitive and not batch.keys.isdisjoint(keys) for batch in unseen)
        if not has_new_steps or self._is_closed_by_another(predicate):
            return
        self._monitor.step(f"Inferring ({instance.rule.name})")
        edges = sql.view(sources, self._facts.not_transitive())
        part_count = 1 + self._store.size() // CLOSED_AT_ONCE
        for part in range(part_count):
            pairs = sql.reachable(edges, starts=f"s % {part_count} = {part}")
            self._facts.derive(f"SELECT s AS c0, {predicate} AS c1, o AS c2 FROM {pairs}", instance, conclusion)

    def _is_closed_by_another(self, predicate: int) -> bool:
        """Tell whether the predicate is the inverse or the equal of a transitive one with a lower id.

        Among such properties it is enough to close the first, since the expansion yields the others.
        """

        def implied_by(start: int) -> set[int]:
            consequences = self._facts.expansion.consequences(Key(start))
            return {consequence.predicate for consequence in consequences if consequence.is_link}

        conclusions = (instance.then[0] for instance in self._schema.instances if instance.is_transitivity)
        transitive = {other for _, other, _ in conclusions}
        return any(other < predicate and predicate in implied_by(other) for other in implied_by(predicate) & transitive)

    def _replace_equals(self) -> None:
        """Apply eq-rep-s, eq-rep-p and eq-rep-o."""
        facts = self._facts
        equality_keys = {key for key, _ in facts.expansion.sources(self._equality)}
        if not equality_keys or self._batches_replaced == len(facts.batches):
            return
        self._monitor.step("Inferring (eq-rep)")
        # A literal never takes the place of another term.
        equal = f"(FROM {facts.view(self._equality)} WHERE least(s, o) >= {self._store.first_iri})"
        # Replacing in the stored triples is enough, since the axioms that expand them are replaced too.
        # The rules' own terms are the exception: no axiom brings those in.
        is_rule_term = among("s", self._store.ids(vocabulary()).values())
        rule_term_has_alias = bool(self._store.rows(f"FROM {equal} WHERE s <> o AND {is_rule_term} LIMIT 1"))
        if rule_term_has_alias:
            triples = facts.expand(facts.expansion.all_sources())
        else:
            triples = f"(FROM fact WHERE {facts.not_transitive()})"
        instance = next(instance for instance in self._schema.instances if instance.is_replacement)
        count_before = len(facts.batches)
        facts.derive(sql.replacements(equal, triples, self._same_as), instance, conclusion=None)
        must_run_again = rule_term_has_alias or facts.newest_batch(equality_keys) >= count_before
        self._batches_replaced = count_before if must_run_again else len(facts.batches)
