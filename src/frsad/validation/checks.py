"""Runs a profile's rules and the user's shapes against a closure, each on the engine that suits it."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from frsad.inference.closure import Closure, links, memberships
from frsad.inference.conflicts import Conflict
from frsad.inference.relevance import Demand
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.store.database import Purpose, Store
from frsad.validation import projection, queries
from frsad.validation.answered import with_answers
from frsad.validation.engines.shapes import TARGETS, Shapes
from frsad.validation.findings import Result, Rule, Words
from frsad.validation.profiles import rule_book
from frsad.validation.queries import QUERIES, SAME_AS_SHAPE, Tables
from frsad.validation.refinements import EXCLUSIVE_CLASSES, REFINEMENTS
from frsad.validation.shacl_runs import Run, runner
from frsad.validation.user_shapes.checking import UserShapes


@dataclass(slots=True)
class Checks:
    job: Job
    rules: Sequence[Rule]
    users: UserShapes | None
    _shaped: dict[bool, list[Rule]] = field(default_factory=dict)  # by whether they see only what is stated
    _queried: list[Rule] = field(default_factory=list)

    def __post_init__(self) -> None:
        graph = rule_book().shapes
        for rule in self.rules:
            if rule.id in QUERIES and not (rule.id in SAME_AS_SHAPE and self.job.engine == "reference"):
                self._queried.append(rule)
            elif rule.is_shape:
                self._shaped.setdefault(bool(graph.value(rule.shape, "frsadx:statedOnly")), []).append(rule)

    def _runs(self, closure: Closure | None = None) -> Iterator[Run]:
        """Given a closure, leaves out each shape that has no target there, and so the triples that only it reads."""
        by_shape = {rule.shape: rule for rule in self.rules}
        for stated_only, rules in self._shaped.items():
            roots = [rule.shape for rule in rules if stated_only or not closure or _has_target(closure, rule)]
            if roots:
                yield Run(Shapes(with_answers(rule_book().shapes, roots)), by_shape, stated_only)

    def demand(self, store: Store) -> Demand | None:
        whole = [*links(store, queries.WHOLE), *memberships(store, queries.CLASSES)] if self._queried else []
        if (wanted := self.users.demand(store) if self.users else []) is None:
            return None
        whole += wanted
        for run in self._runs():
            if not run.stated_only:
                if (patterns := projection.patterns(store, run.shapes)) is None:
                    return None
                whole += patterns
        return Demand(whole, links(store, queries.STEPS) if self._queried else ())

    def results(self, closure: Closure, reading: Reading) -> list[Result]:
        bundled = self.bundled_results(closure, reading)
        users = self.users.results(closure, reading) if self.users else []
        is_idle = not (bundled or (self.users and self.users.has_focus and closure.store.size()))
        inconsistent = _distinct(self._inconsistencies(closure))
        return [*bundled, *inconsistent, *users, *(self._nothing_to_check(closure) if is_idle else ())]

    def bundled_results(self, closure: Closure, reading: Reading) -> list[Result]:
        """Those of the profile's shapes and queries."""
        tables = Tables(closure, reading)
        self.job.monitor.step("Checking")
        with runner(self.job, closure, reading) as shacl:
            for run in self._runs(closure):
                shacl.start(run)
            found = [result for rule in self._queried for result in QUERIES[rule.id](tables, rule)]
            found += shacl.results()
        bundled: dict[str, list[Result]] = defaultdict(list)
        for result in _once_for_all_aliases(closure, _about_the_data(closure.store, found)):
            bundled[result.rule.id].append(result)
        refined = [
            result
            for rule, results in bundled.items()
            for result in (REFINEMENTS[rule](tables, results) if rule in REFINEMENTS else results)
        ]
        return _distinct(refined)

    def _rule(self, name: str) -> Rule | None:
        return next((rule for rule in self.rules if rule.id == name), None)

    def _inconsistencies(self, closure: Closure) -> Iterator[Result]:
        store = closure.store
        if (rule := self._rule("inconsistency")) is None:
            return
        # class-clash says the same of SKOS's own classes, and in better words.
        echoes = set(store.ids(EXCLUSIVE_CLASSES).values()) if self._rule("class-clash") else set()
        conflicts = [c for c in closure.conflicts if not (c.rule == "cax-dw" and echoes.issuperset(c.terms[1:]))]
        premises = [conflict.match.premises if conflict.match else [] for conflict in conflicts]
        texts = store.texts(
            [n for c in conflicts for n in c.terms] + [n for found in premises for t in found for n in t]
        )
        for conflict, triples in zip(conflicts, premises, strict=True):
            terms = [texts[number] for number in conflict.terms]
            words = Words(f"{conflict.wording} (OWL 2 RL {conflict.rule})", terms)
            suspects = [(texts[s], texts[p], texts[o]) for s, p, o in triples]
            focus, value = _subject_of(store, conflict, terms)
            yield Result(rule, focus, value, details={"conflict": words}, suspects=suspects)

    def _nothing_to_check(self, closure: Closure) -> Iterator[Result]:
        store, rule = closure.store, self._rule("nothing-to-check")
        if rule is None:
            return
        for run in self._runs():
            classes, subjects, objects, nodes, others = (run.shapes.targets(kind) for kind in TARGETS)
            foci = f"""FROM {closure.members(*classes)} UNION ALL SELECT s FROM {closure.pairs(*subjects)}
                       UNION ALL SELECT o FROM {closure.pairs(*objects)}"""
            if store.size() and (
                nodes or others or store.rows(f"FROM {store.data} WHERE s IN ({foci}) OR o IN ({foci}) LIMIT 1")
            ):
                return
        # With no shapes at all, consistency is the whole of the check.
        if self._shaped or self.users or not store.size():
            yield Result(rule, None)


def _subject_of(store: Store, conflict: Conflict, terms: list[Term]) -> tuple[Term, Term | None]:
    """Focus and value. A conflict about a literal is charged to the first resource that has it."""
    if conflict.terms[0] < store.first_iri:
        holder = store.value(f"SELECT arg_min(s, position) FROM statement WHERE o = {conflict.terms[0]}")
        return store.text(holder), terms[0]
    return terms[0], terms[1] if len(terms) > 1 else None


def _has_target(closure: Closure, rule: Rule) -> bool:
    values, store = partial(rule_book().shapes.objects, rule.shape), closure.store
    patterns = memberships(store, values("sh:targetClass"))
    patterns += links(store, [*values("sh:targetSubjectsOf"), *values("sh:targetObjectsOf")])
    return bool(values("sh:targetNode")) or any(map(closure.facts.expansion.sources, patterns))


def _about_the_data(store: Store, results: list[Result]) -> Iterable[Result]:
    """Leaves out results on what only an ontology describes."""
    if not results:
        return results
    foreign = set(
        store.column(f"""
        SELECT text FROM term WHERE id IN (
            SELECT s FROM {store.statements(Purpose.ONTOLOGY, Purpose.BUNDLED)} EXCEPT SELECT s FROM {store.data}
        )
    """)
    )
    return (result for result in results if result.focus not in foreign)


def _once_for_all_aliases(closure: Closure, results: Iterable[Result]) -> Iterable[Result]:
    """owl:sameAs copies a resource's faults to its other IRIs. They are reported on those that the data describes."""
    store = closure.store
    if not closure.facts.expansion.sources(links(store, [term("owl:sameAs")])[0]):
        return results
    described = f"(SELECT s FROM {store.data} WHERE p <> {store.id(term('owl:sameAs'))})"
    aliases = set(
        store.column(f"""
        SELECT text FROM term WHERE id NOT IN {described}
        AND id IN (SELECT s FROM {closure.pairs(term("owl:sameAs"))} WHERE o IN {described})
    """)
    )
    return (result for result in results if result.focus not in aliases and result.value not in aliases)


def _distinct(results: Iterable[Result]) -> list[Result]:
    """One fault may fail several constraints of a bundled rule, or show through several inferred triples."""
    distinct: dict[object, Result] = {}
    for result in results:
        distinct.setdefault(
            (result.rule.id, result.focus, result.value, result.position, str(result.details or "")), result
        )
    return list(distinct.values())
