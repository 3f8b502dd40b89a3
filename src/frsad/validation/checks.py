"""Runs a profile's rules and the user's shapes against a closure, each on the engine that suits it."""

import itertools
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from frsad.inference.closure import Closure, links, memberships
from frsad.inference.conflicts import Conflict
from frsad.inference.relevance import Demand
from frsad.model.reading import Reading
from frsad.rdf.terms import Term, is_literal
from frsad.runtime.job import Job
from frsad.store.database import Store
from frsad.store.relations import Rows, values
from frsad.store.sharing import in_background
from frsad.validation import projection, queries
from frsad.validation.engines.core import Compiler
from frsad.validation.engines.shapes import TARGETS, Shapes
from frsad.validation.findings import Phrase, Result, Rule
from frsad.validation.model_shapes import with_model_lookups
from frsad.validation.profiles import rule_book
from frsad.validation.queries import QUERIES, SAME_AS_SHAPE, Tables, sampling
from frsad.validation.refinements import EXCLUSIVE_CLASSES, REFINEMENTS
from frsad.validation.user_shapes.checking import UserShapes

_NO_PAIRS = values("s, o", ())


@dataclass(slots=True)
class Checks:
    job: Job
    rules: Sequence[Rule]
    users: UserShapes | None
    limit: sampling.Limit = lambda _: None
    long_chains: Rows = _NO_PAIRS  # of owl:sameAs
    _shaped: dict[bool, list[Rule]] = field(default_factory=dict)  # by whether they see only what is stated
    _queried: list[Rule] = field(default_factory=list)
    _runs: list[tuple[Shapes, list[Rule], bool]] = field(default_factory=list)  # the same, with their shapes

    def __post_init__(self) -> None:
        graph = rule_book().shapes
        for rule in self.rules:
            if rule.id in QUERIES and not (rule.id in SAME_AS_SHAPE and self.job.engine == "reference"):
                self._queried.append(rule)
            elif rule.is_shape:
                self._shaped.setdefault(bool(graph.value(rule.shape, "frsadx:statedOnly")), []).append(rule)
        for stated_only, rules in self._shaped.items():
            self._runs.append((Shapes(with_model_lookups(graph, [rule.shape for rule in rules])), rules, stated_only))

    def demand(self, store: Store) -> Demand | None:
        whole = [*links(store, queries.FULL_PREDICATES), *memberships(store, queries.CLASSES)] if self._queried else []
        if (wanted := self.users.demand(store) if self.users else []) is None:
            return None
        whole += wanted
        for shapes, _, stated_only in self._runs:
            if not stated_only:
                if (patterns := projection.patterns(store, shapes)) is None:
                    return None
                whole += patterns
        return Demand(whole, links(store, queries.STEP_PREDICATES) if self._queried else ())

    def results(self, closure: Closure, reading: Reading) -> list[Result]:
        bundled = self.bundled_results(closure, reading, finds_conflicts=bool(self._rule("inconsistency")))
        users = self.users.results(closure, reading, self.limit) if self.users else []
        is_idle = not (bundled or (self.users and self.users.has_focus and closure.store.size()))
        inconsistent = _distinct(self._inconsistencies(closure))
        return [*bundled, *inconsistent, *users, *(self._nothing_to_check(closure) if is_idle else ())]

    def bundled_results(self, closure: Closure, reading: Reading, finds_conflicts: bool = False) -> list[Result]:
        """Those of the profile's shapes and queries. The shapes take longer, which leaves time to find conflicts."""
        tables = Tables(
            closure, reading, lambda rule: None if rule.id in REFINEMENTS else self.limit(rule), self.long_chains
        )
        found, done, count = list[Result](), itertools.count(), sum(map(len, (self._queried, *self._shaped.values())))

        def tell() -> None:
            self.job.monitor.step(f"Checking ({next(done) / count:.0%})")

        if self.job.engine == "reference":
            found += self._by_pyshacl(tables)
        with in_background(closure.store, lambda twin: list(self._compiled(twin, tables, tell))) as compiled:
            for rule in self._queried:
                tell()
                found += QUERIES[rule.id](tables, rule)
            if finds_conflicts:
                _ = closure.conflicts
            for rule, table in compiled():
                found += tables.results(
                    rule, f"SELECT * EXCLUDE (shape) FROM {table}", partial(_composed, tables, rule)
                )
        bundled: dict[str, list[Result]] = defaultdict(list)
        for result in tables.about_the_data(found):
            bundled[result.rule.id].append(result)
        refined = [
            result
            for rule, results in bundled.items()
            for result in (REFINEMENTS[rule](tables, results) if rule in REFINEMENTS else results)
        ]
        return _distinct(refined)

    def _by_pyshacl(self, tables: Tables) -> Iterator[Result]:
        from frsad.validation.engines import reference

        for shapes, rules, stated_only in self._runs:
            graph = projection.Projection(tables.store, tables.closure, tables.reading, shapes, stated_only)
            by_shape = {rule.shape: rule for rule in rules}
            for r in reference.validate(shapes, *graph.write_files()):
                yield Result(by_shape[shapes.root(r.shape)], r.focus, r.value, r.path, component=r.component)

    def _compiled(self, store: Store, tables: Tables, tell: Callable[[], None]) -> Iterator[tuple[Rule, str]]:
        """Runs the shapes in the store, and gives a table for each rule that has results."""
        for shapes, rules, stated_only in self._runs if self.job.engine == "fast" else ():
            graph = projection.Projection(store, tables.closure, tables.reading, shapes, stated_only)
            compiler = Compiler(shapes, graph, graph.answers)
            for rule in rules:
                tell()
                rows, table = compiler.compile(rule.shape), graph.new_table_name()
                if rows and store.run(f"CREATE TABLE {table} AS FROM {rows}"):
                    yield rule, table
            graph.close()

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
            words = Phrase(f"{conflict.wording} (OWL 2 RL {conflict.rule})", terms)
            suspects = [(texts[s], texts[p], texts[o]) for s, p, o in triples]
            focus, value = _subject_of(store, conflict, terms)
            yield Result(rule, focus, value, details={"conflict": words}, suspects=suspects)

    def _nothing_to_check(self, closure: Closure) -> Iterator[Result]:
        store, rule = closure.store, self._rule("nothing-to-check")
        if rule is None:
            return
        for shapes, _, _ in self._runs:
            classes, subjects, objects, nodes, others = map(shapes.targets, TARGETS)
            foci = f"""FROM {closure.members(*classes)} UNION ALL SELECT s FROM {closure.pairs(*subjects)}
                       UNION ALL SELECT o FROM {closure.pairs(*objects)}"""
            if store.size() and (
                nodes or others or store.rows(f"FROM {store.data} WHERE s IN ({foci}) OR o IN ({foci}) LIMIT 1")
            ):
                return
        # With no shapes at all, consistency is the whole of the check.
        if self._shaped or self.users or not store.size():
            yield Result(rule, None)


def _composed(tables: Tables, rule: Rule, rows: list[dict[str, Any]]) -> Iterator[Result]:
    """With literals as the shapes saw them."""
    for result in tables.decode(rule, rows):
        if result.value and is_literal(result.value):
            result.value = unicodedata.normalize("NFC", result.value)
        yield result


def _subject_of(store: Store, conflict: Conflict, terms: list[Term]) -> tuple[Term, Term | None]:
    """Focus and value. A conflict about a literal is charged to the first resource that has it."""
    if conflict.terms[0] < store.first_iri:
        holder = store.value(f"SELECT arg_min(s, position) FROM statement WHERE o = {conflict.terms[0]}")
        return store.text(holder), terms[0]
    return terms[0], terms[1] if len(terms) > 1 else None


def _distinct(results: Iterable[Result]) -> list[Result]:
    """One fault may fail several constraints of a bundled rule, or show through several inferred triples."""
    distinct: dict[object, Result] = {}
    for result in results:
        key = result.rule.id, result.focus, result.value, result.position, str(result.details or "")
        # The last path, so that a label in all three roles is told from its preferred one.
        if (result.path or "") > (distinct.setdefault(key, result).path or ""):
            distinct[key] = result
    return list(distinct.values())
