"""Semi-naive evaluation: fires rule instances until none derives anything new."""

from dataclasses import dataclass
from typing import TypeAlias

from frsad.inference import sql
from frsad.inference.expansion import Consequence, Key
from frsad.inference.facts import Facts
from frsad.inference.patterns import Instance, Pattern, any_link, bind, vocabulary
from frsad.inference.relevance import Demand, relevant
from frsad.inference.schema import Schema
from frsad.inference.values import LiteralTyping, datatype_patterns
from frsad.rdf.prefixes import term
from frsad.runtime.monitor import Monitor
from frsad.store.database import among

Sources: TypeAlias = tuple[frozenset[tuple[Key, Consequence]], ...]

# A join may match this many times for each triple that it is allowed to derive.
_MATCHES = 5
# A recursive query cannot spill to disk, so a hierarchy is closed in one part for so many statements.
CLOSED_AT_ONCE = 10_000_000


@dataclass(frozen=True, slots=True)
class _Run:
    """What an instance's premises were read from when it last ran, and the first batch that it has not seen."""

    sources: Sources = ()
    unseen: int = 0


class Reasoner:
    def __init__(self, facts: Facts, schema: Schema, monitor: Monitor) -> None:
        self._facts, self._schema, self._store, self._monitor = facts, schema, facts.store, monitor
        self._same_as = self._store.id(term("owl:sameAs"))
        self._equality = any_link(self._same_as)
        self._literals = LiteralTyping(facts, schema)
        self._runs: dict[tuple[tuple[Pattern, ...], ...], _Run] = {}
        self._replaced = 0

    def saturate(self, demand: Demand | None = None) -> None:
        """Derives all that follows, or only what bears on the demand and on consistency."""
        batches = self._facts.batches
        while True:
            self._schema.refresh()
            before = len(batches)
            for instance in self._candidates(demand):
                self._fire(instance)
            self._literals.apply()
            # Replacement waits for the other rules to rest, since it needs owl:sameAs closed.
            if len(batches) == before:
                self._replace_equals()
            if len(batches) == before:
                return

    def _candidates(self, demand: Demand | None) -> list[Instance]:
        instances = [instance for instance in self._schema.instances if self._needs_sql(instance)]
        if demand is not None:
            demand = Demand([*demand.whole, self._equality, *datatype_patterns(self._store)], demand.steps)
            instances = relevant(instances, self._facts.expansion, demand, self._schema.patterns)
        return [instance for instance in instances if instance.then]

    def _needs_sql(self, instance: Instance) -> bool:
        """Whether a rule must be run against the store.

        A rule with one premise is left to the expansion, unless a constant in it must be tested against data.
        """
        if len(instance.when) != 1 or not instance.then:
            return not instance.is_replacement
        _, predicate, value = instance.when[0]
        expansion = self._facts.expansion
        return value > 0 and (predicate != expansion.rdf_type or expansion.has_open_classes)

    def _fire(self, instance: Instance) -> None:
        name = instance.when, instance.then
        last = self._runs.get(name)
        sources = self._sources(instance)
        if not all(sources):
            return
        self._runs[name] = _Run(sources, len(self._facts.batches))
        unseen = last.unseen if last and self._still_read_alike(last, sources) else None
        if not instance.when:
            if last is None:
                self._facts.add(sql.values(instance.then), instance)
        elif instance.is_transitivity:
            self._close(instance, sources[0], unseen)
        else:
            self._join(instance, sources, unseen)

    def _sources(self, instance: Instance) -> Sources:
        sources = [self._facts.expansion.sources(premise) for premise in instance.when]
        if len(sources) == 1:  # the expansion has dealt with every template that matches as it stands
            sources = [[source for source in sources[0] if bind(instance.when[0], source[1]) is None]]
        return tuple(map(frozenset, sources))

    def _still_read_alike(self, last: _Run, sources: Sources) -> bool:
        """False when a new axiom makes premises of triples that the last run passed over."""
        gained = {key for old, new in zip(last.sources, sources, strict=True) for key, _ in new - old}
        return not gained or all(batch.keys.isdisjoint(gained) for batch in self._facts.batches[: last.unseen])

    def _join(self, instance: Instance, sources: Sources, unseen: int | None) -> None:
        """With ``unseen``, one premise at a time is held to the batches from that one on."""
        changed = [i for i, read in enumerate(sources) if self._facts.newest(key for key, _ in read) >= (unseen or 0)]
        if not changed:
            return
        views = [sql.view(premise) for premise in sources]
        variants = [[*views[:i], sql.view(sources[i], f"batch >= {unseen}"), *views[i + 1 :]] for i in changed]
        self._monitor.step(f"Inferring ({instance.rule.name})")
        for conclusion in instance.then:
            select = " UNION ALL ".join(sql.join(instance, v, conclusion) for v in (variants if unseen else [views]))
            if instance.rule.unequal:  # two literals that must be one are dt-diff's business
                select = f"FROM ({select}) WHERE greatest(c0, c2) >= {self._store.first_iri}"
            self._facts.derive(select, instance, conclusion, _MATCHES)

    def _close(self, instance: Instance, sources: frozenset[tuple[Key, Consequence]], unseen: int | None) -> None:
        """Transitivity by a recursive query, from single steps alone: joining derived pairs again would be cubic."""
        keys = {key for key, _ in sources}
        conclusion = instance.then[0]
        steps = (batch for batch in self._facts.batches[unseen:] if not batch.is_transitive)
        if all(batch.keys.isdisjoint(keys) for batch in steps) or self._closed_by_another(conclusion[1]):
            return
        self._monitor.step(f"Inferring ({instance.rule.name})")
        edges, parts = sql.view(sources, self._facts.not_transitive()), 1 + self._store.size() // CLOSED_AT_ONCE
        for part in range(parts):
            pairs = sql.reachable(edges, f"s % {parts} = {part}")
            self._facts.derive(f"SELECT s AS c0, {conclusion[1]} AS c1, o AS c2 FROM {pairs}", instance, conclusion)

    def _closed_by_another(self, predicate: int) -> bool:
        """Of transitive properties that are each other's inverse or equal, the first does for all."""

        def implied(start: int) -> set[int]:
            return {template.predicate for template in self._facts.expansion.templates(Key(start)) if template.is_link}

        transitive = {instance.then[0][1] for instance in self._schema.instances if instance.is_transitivity}
        return any(other < predicate and predicate in implied(other) for other in implied(predicate) & transitive)

    def _replace_equals(self) -> None:
        facts = self._facts
        equalities = {key for key, _ in facts.expansion.sources(self._equality)}
        if not equalities or self._replaced == len(facts.batches):
            return
        self._monitor.step("Inferring (eq-rep)")
        # A literal never takes the place of another term.
        equal = f"(FROM {facts.view(self._equality)} WHERE least(s, o) >= {self._store.first_iri})"
        # Replacing in the stored triples is enough, since the axioms that expand them are replaced too.
        # The rules' own terms are the exception: no axiom brings those in.
        reserved = among("s", self._store.ids(vocabulary()).values())
        everything = bool(self._store.rows(f"FROM {equal} WHERE s <> o AND {reserved} LIMIT 1"))
        triples = facts.expanded() if everything else f"(FROM fact WHERE {facts.not_transitive()})"
        instance = next(instance for instance in self._schema.instances if instance.is_replacement)
        before = len(facts.batches)
        facts.derive(sql.replacements(equal, triples, self._same_as), instance, None)
        again = everything or facts.newest(equalities) >= before
        self._replaced = before if again else len(facts.batches)
