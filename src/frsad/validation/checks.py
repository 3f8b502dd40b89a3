"""Runs a profile's rules and the user's shapes against a closure, each on the engine that suits it."""

import itertools
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from frsad.inference.closure import Closure, links, memberships
from frsad.inference.relevance import Demand
from frsad.model.reading import Reading
from frsad.rdf.terms import is_literal
from frsad.runtime.job import Job
from frsad.store.database import Store
from frsad.store.relations import Rows, values
from frsad.store.sharing import in_background
from frsad.validation import projection, queries
from frsad.validation.engines.core import Compiler
from frsad.validation.engines.shapes import TARGETS, Shapes
from frsad.validation.findings import Result, Rule
from frsad.validation.inconsistencies import inconsistencies
from frsad.validation.model_shapes import with_model_lookups
from frsad.validation.profiles import rule_book
from frsad.validation.queries import QUERIES, SAME_AS_SHAPE, Tables, sampling
from frsad.validation.refinements import REFINEMENTS
from frsad.validation.user_shapes.checking import UserShapes

_NO_PAIRS = values("s, o", ())


@dataclass(frozen=True, slots=True)
class _ShapeSet:
    """Bundled rules that run as shapes on the same view of the data."""

    rules: list[Rule]
    shapes: Shapes
    stated_only: bool

    def view(self, store: Store, tables: Tables) -> projection.Projection:
        return projection.Projection(store, tables.closure, tables.reading, self.shapes, stated_only=self.stated_only)


class Checks:
    def __init__(self, job: Job, rules: Sequence[Rule], users: UserShapes | None) -> None:
        self.limit: sampling.Limit = lambda _rule: None
        self.long_chains: Rows = _NO_PAIRS  # the owl:sameAs pairs that the closure was not given
        self._job = job
        self._rules = {rule.id: rule for rule in rules}
        self._users = users
        self._query_rules: list[Rule] = []
        shape_rules = []
        for rule in rules:
            prefers_shape = job.engine == "reference" and rule.id in SAME_AS_SHAPE
            if rule.id in QUERIES and not prefers_shape:
                self._query_rules.append(rule)
            elif rule.is_shape:
                shape_rules.append(rule)
        self._shape_sets = _shape_sets(shape_rules)

    def demand(self, store: Store) -> Demand | None:
        """Return what the rules read of the closure, or ``None`` if they may read all of it."""
        patterns = []
        steps = []
        if self._query_rules:
            patterns += links(store, queries.FULL_PREDICATES)
            patterns += memberships(store, queries.CLASSES)
            steps += links(store, queries.STEP_PREDICATES)
        demands = [self._users.demand(store)] if self._users else []
        for shape_set in self._shape_sets:
            if not shape_set.stated_only:
                demands.append(projection.patterns(store, shape_set.shapes))
        for wanted in demands:
            if wanted is None:
                return None
            patterns += wanted
        return Demand(patterns, steps)

    def results(self, closure: Closure, reading: Reading) -> list[Result]:
        inconsistency = self._rules.get("inconsistency")
        bundled = self.bundled_results(closure, reading, find_conflicts=inconsistency is not None)
        from_users = self._users.results(closure, reading, self.limit) if self._users else []
        results = list(bundled)
        if inconsistency:
            results += _distinct(
                inconsistencies(closure, inconsistency, skip_class_clashes="class-clash" in self._rules)
            )
        results += from_users
        if not bundled and "nothing-to-check" in self._rules and not self._has_anything_to_check(closure):
            results.append(Result(self._rules["nothing-to-check"], None))
        return results

    def bundled_results(self, closure: Closure, reading: Reading, find_conflicts: bool = False) -> list[Result]:
        """Return the results of the profile's shapes and queries.

        The shapes run in the background and take longer, which leaves time to find the closure's conflicts too.
        """
        tables = Tables(closure, reading, self._limit_unless_refined, self.long_chains)
        total = len(self._query_rules) + sum(len(shape_set.rules) for shape_set in self._shape_sets)
        started = itertools.count()

        def show_progress() -> None:
            self._job.monitor.step(f"Checking ({next(started) / total:.0%})")

        results: list[Result] = []
        if self._job.engine == "reference":
            results += self._run_in_pyshacl(tables)
        run_shapes = partial(self._run_in_store, tables=tables, show_progress=show_progress)
        with in_background(closure.store, run_shapes) as wait_for_shapes:
            for rule in self._query_rules:
                show_progress()
                results += QUERIES[rule.id](tables, rule)
            if find_conflicts:
                _ = closure.conflicts  # the closure caches them
            for rule, table in wait_for_shapes():
                decode = partial(_decode_composed, tables, rule)
                results += tables.results(rule, f"SELECT * EXCLUDE (shape) FROM {table}", decode)
        return _distinct(_refine(tables, tables.about_the_data(_without_echoes(results))))

    def _limit_unless_refined(self, rule: Rule) -> int | None:
        """Return the rule's limit. A refinement needs all the results, so it cannot work on a sample."""
        return None if rule.id in REFINEMENTS else self.limit(rule)

    def _run_in_pyshacl(self, tables: Tables) -> Iterator[Result]:
        from frsad.validation.engines import reference

        for shape_set in self._shape_sets:
            rules = {rule.shape: rule for rule in shape_set.rules}
            files = shape_set.view(tables.store, tables).write_files()
            for raw in reference.validate(shape_set.shapes, *files):
                rule = rules[shape_set.shapes.root(raw.shape)]
                yield Result(rule, raw.focus, raw.value, raw.path, component=raw.component)

    def _run_in_store(self, store: Store, tables: Tables, show_progress: Callable[[], None]) -> list[tuple[Rule, str]]:
        """Run the shapes as SQL. Return each rule that has results, with the table that holds them."""
        if self._job.engine != "fast":
            return []
        result_tables = []
        for shape_set in self._shape_sets:
            view = shape_set.view(store, tables)
            compiler = Compiler(shape_set.shapes, view, view.lookups)
            for rule in shape_set.rules:
                show_progress()
                sql = compiler.compile(rule.shape)
                table = view.new_table_name()
                if sql and store.run(f"CREATE TABLE {table} AS FROM {sql}"):
                    result_tables.append((rule, table))
            view.close()
        return result_tables

    def _has_anything_to_check(self, closure: Closure) -> bool:
        if not closure.store.size():
            return False
        if not self._shape_sets and not self._users:  # consistency is then the whole of the check
            return True
        if self._users and self._users.has_focus:
            return True
        return any(_has_focus(closure, shape_set.shapes) for shape_set in self._shape_sets)


def _shape_sets(rules: Sequence[Rule]) -> list[_ShapeSet]:
    """Group the rules by whether they see only what is stated."""
    graph = rule_book().shapes
    groups: dict[bool, list[Rule]] = defaultdict(list)
    for rule in rules:
        groups[bool(graph.value(rule.shape, "frsadx:statedOnly"))].append(rule)
    shape_sets = []
    for stated_only, group in groups.items():
        shapes = Shapes(with_model_lookups(graph, [rule.shape for rule in group]))
        shape_sets.append(_ShapeSet(group, shapes, stated_only))
    return shape_sets


def _has_focus(closure: Closure, shapes: Shapes) -> bool:
    """Return whether any of the shapes targets a resource that the data mentions."""
    classes, subjects, objects, nodes, others = map(shapes.targets, TARGETS)
    if nodes or others:
        return True
    store = closure.store
    foci = f"""FROM {closure.members(*classes)} UNION ALL SELECT s FROM {closure.pairs(*subjects)}
               UNION ALL SELECT o FROM {closure.pairs(*objects)}"""
    return bool(store.rows(f"FROM {store.data} WHERE s IN ({foci}) OR o IN ({foci}) LIMIT 1"))


def _without_echoes(results: list[Result]) -> list[Result]:
    """Say of a mapped term that has gone only that. It needs no label or parent, but its mapping removed."""
    gone = {result.focus for result in results if result.rule.id == "mapping-of-missing-term"}
    lacks = ("missing-preferred-label", "missing-nomen", "orphan-concept", "undocumented-concept")
    return [result for result in results if result.focus not in gone or result.rule.id not in lacks]


def _refine(tables: Tables, results: list[Result]) -> Iterator[Result]:
    by_rule: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        by_rule[result.rule.id].append(result)
    for rule_id, group in by_rule.items():
        if rule_id in REFINEMENTS:
            yield from REFINEMENTS[rule_id](tables, group)
        else:
            yield from group


def _decode_composed(tables: Tables, rule: Rule, rows: list[dict[str, Any]]) -> Iterator[Result]:
    """Yield a result for each row, with its literal in NFC, as the shapes saw it."""
    for result in tables.decode(rule, rows):
        if result.value and is_literal(result.value):
            result.value = unicodedata.normalize("NFC", result.value)
        yield result


def _distinct(results: Iterable[Result]) -> list[Result]:
    """Return each fault once. It may fail several constraints of a rule, or show through several inferred triples."""
    distinct: dict[object, Result] = {}
    for result in results:
        key = result.rule.id, result.focus, result.value, result.position, str(result.details or "")
        earlier = distinct.setdefault(key, result)
        # skos:prefLabel sorts last, so a label in all three roles is reported under its preferred one.
        if (result.path or "") > (earlier.path or ""):
            distinct[key] = result
    return list(distinct.values())
