"""Runs a validation from end to end: infers, checks, applies the baseline and builds the report."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from frsad.errors import FrsadError
from frsad.inference.closure import Closure
from frsad.inference.engines import Inference
from frsad.model.answers.resources import count_terms, guess_in_words
from frsad.model.opening import reading_of
from frsad.model.reading import Reading
from frsad.rdf.terms import Triple, is_blank
from frsad.runtime.job import Job
from frsad.store.database import Purpose, Store
from frsad.store.places import source_at
from frsad.validation import baseline, wording
from frsad.validation.checks import Checks
from frsad.validation.criteria import Criteria
from frsad.validation.findings import (
    COMMON_CAUSE_THRESHOLD,
    Group,
    LocatedFinding,
    Mendable,
    Result,
    Rule,
    Severity,
    Verdict,
    in_file_order,
)
from frsad.validation.locating import locate
from frsad.validation.profiles import rule_book
from frsad.validation.queries import sampling
from frsad.validation.same_as import SameAsChains
from frsad.validation.streaming import FindingStream
from frsad.validation.user_shapes.checking import UserShapes

# These are OWL's and the tool's business, so they apply without the bundled shapes too.
_ALWAYS_CHECKED = ("inconsistency", "nothing-to-check")


@dataclass(frozen=True, slots=True, kw_only=True)
class Extent:
    """How much a command wants to be told of the findings."""

    caps: Mapping[Severity, int] = field(default_factory=dict)  # findings to list for each rule; by default all
    violations_only: bool = False
    lists_all: bool = False  # list even the findings that have a common cause
    streams: bool = False  # the report is read while the store is open
    count_mendable: Callable[[Reading, Sequence[Result]], Mendable] | None = None


@dataclass(frozen=True, slots=True)
class _Selection:
    """What the report will show of one rule's results."""

    rule: Rule
    count: int  # of all its results
    listed: list[Result]
    common: dict[str, int]  # the count for each file whose findings have one cause


class Validation:
    reading: Reading  # set by ``report`` and ``results``

    def __init__(self, job: Job, criteria: Criteria, store: Store, extent: Extent | None = None) -> None:
        self._job = job
        self._criteria = criteria
        self._store = store
        self._extent = extent or Extent()
        self._baseline = baseline.load(criteria.baseline) if criteria.baseline else None
        self.users: UserShapes | None = None
        if criteria.shapes:
            self.users = UserShapes(criteria.shapes, criteria.shapes_inference, job, store.scratch)
        self._check_rule_names()
        rules = [rule for rule in rule_book().rules(criteria.profile) if job.builtin or rule.id in _ALWAYS_CHECKED]
        # class-clash runs even when ignored, or the same faults would come back as inconsistencies.
        rules = [rule for rule in rules if self._is_wanted(rule) or rule.id == "class-clash"]
        self._checks = Checks(job, rules, self.users)

    def report(self) -> Verdict:
        job = self._job
        store = self._store
        closure, all_results = self._check()
        if job.builtin and (guess := guess_in_words(self.reading)):
            job.monitor.note(guess)
        files = [source.document.name for source in store.sources if source.role is Purpose.DATA]
        results = all_results
        if self._baseline:
            results = baseline.new_results(all_results, baseline.with_relative_iris(self._baseline, files))

        job.monitor.step("Locating findings")
        locate(closure, results)
        selections = [self._select(rule, group) for rule, group in self._group_by_rule(results)]
        count_mendable = self._extent.count_mendable
        return Verdict(
            self._make_groups(closure, selections),
            files=files,
            statements=store.size(),
            profile=self._criteria.profile if job.builtin else None,
            terms=count_terms(self.reading),
            known=len(all_results) - len(results),
            prefixes=store.prefixes().namespaces,
            paths=self._complex_paths(selections),
            mendable=count_mendable(self.reading, results) if count_mendable else Mendable(),
        )

    def results(self) -> list[Result]:
        """Return all the results, without their messages and places."""
        _, results = self._check()
        return results

    def _check(self) -> tuple[Closure, list[Result]]:
        job = self._job
        store = self._store
        demand = self._checks.demand(store)
        chains = SameAsChains(store) if job.builtin else None
        if not chains and not self._baseline:  # both compare every result, so a sample would not do
            self._checks.limit = self._limit
        statements = None
        if chains is not None and chains.long_chains:
            statements = chains.folded_statements()
            self._checks.long_chains = chains.long_chains

        if not chains:
            closure = Inference(store, job).of_data(demand, statements)
            self.reading = reading_of(job, store, closure)
            return closure, self._wanted_results(closure)

        closure = Inference(store, job).of_data(demand, chains.other_statements)
        self.reading = reading_of(job, store, closure)
        without_same_as = self._checks.bundled_results(closure, self.reading)
        closure = Inference(store, job).of_data(demand, statements)
        return closure, chains.collapse(self._wanted_results(closure), without_same_as)

    def _wanted_results(self, closure: Closure) -> list[Result]:
        return [result for result in self._checks.results(closure, self.reading) if self._is_wanted(result.rule)]

    def _limit(self, rule: Rule) -> int | None:
        """Return how many of the rule's results may be held in memory, or ``None`` for all."""
        if self._severity(rule) in self._extent.caps:
            return sampling.MAX_HELD_WHEN_CAPPED
        return sampling.BATCH_SIZE if self._extent.streams else None

    def _group_by_rule(self, results: list[Result]) -> list[tuple[Rule, list[Result]]]:
        """Return each rule with its results in file order. The most severe rules come first."""
        groups: dict[tuple[Severity, str], list[Result]] = defaultdict(list)
        for result in results:
            groups[self._severity(result.rule), result.rule.id].append(result)
        by_rule = []
        for (severity, _), group in groups.items():
            group.sort(key=in_file_order)
            by_rule.append((replace(group[0].rule, severity=severity), group))
        return sorted(by_rule, key=lambda pair: (pair[0].severity.rank, pair[0].id))

    def _select(self, rule: Rule, results: list[Result]) -> _Selection:
        """Choose the results to list. In a capped report, a file with a common cause gets only its first."""
        count = sum(result.weight for result in results)
        cap = self._extent.caps.get(rule.severity)
        if self._extent.lists_all or not _may_have_common_cause(rule, results):
            return _Selection(rule, count, listed=results[:cap], common={})

        files = [self._file_of(result) for result in results]
        counts = Counter[str]()
        for file, result in zip(files, results, strict=True):
            counts[file] += result.weight
        common = {file: size for file, size in counts.items() if file and size >= COMMON_CAUSE_THRESHOLD}
        if cap is None:
            return _Selection(rule, count, listed=results, common=common)

        listed = []
        seen_files = set()
        for file, result in zip(files, results, strict=True):
            if file not in common or file not in seen_files:
                listed.append(result)
                seen_files.add(file)
        return _Selection(rule, count, listed=listed[:cap], common=common)

    def _file_of(self, result: Result) -> str:
        return "" if result.position is None else source_at(self._store, result.position).document.name

    def _make_groups(self, closure: Closure, selections: list[_Selection]) -> list[Group]:
        # All rules share one call, since each call takes several queries.
        held = [result for selection in selections if not self._is_streamed(selection) for result in selection.listed]
        worded = iter(wording.make_findings(closure, self.reading, held) if held else ())
        groups = []
        for selection in selections:
            rule = selection.rule
            findings: Iterable[LocatedFinding]
            if self._is_streamed(selection):
                findings = FindingStream(closure, self.reading, rule, selection.listed, self._job.monitor)
            else:
                findings = [replace(next(worded), severity=rule.severity) for _ in selection.listed]
            groups.append(Group(rule, selection.count, findings, selection.common))
        return groups

    def _is_streamed(self, selection: _Selection) -> bool:
        is_capped = selection.rule.severity in self._extent.caps
        return not is_capped and any(result.sample_of for result in selection.listed)

    def _complex_paths(self, selections: list[_Selection]) -> Sequence[Triple]:
        """Return the triples that describe the listed results' paths, where those are more than one property."""
        if not self.users:
            return ()
        paths = (result.path for selection in selections for result in selection.listed)
        return self.users.shapes.graph.reached_from(path for path in paths if path and is_blank(path))

    def _severity(self, rule: Rule) -> Severity:
        return Severity(self._criteria.severities.get(rule.id, rule.severity))

    def _is_wanted(self, rule: Rule) -> bool:
        if rule.id in self._criteria.ignore:
            return False
        return not self._extent.violations_only or self._severity(rule) is Severity.VIOLATION

    def _check_rule_names(self) -> None:
        known = {rule.id for rule in rule_book().rules()}
        if self.users:
            known |= self.users.rule_ids()
        for name in (*self._criteria.ignore, *self._criteria.severities):
            if name not in known:
                import difflib

                similar = difflib.get_close_matches(name, known, n=1)
                advice = f"; did you mean {similar[0]}?" if similar else ""
                raise FrsadError(f"there is no rule {name}{advice}")


def _may_have_common_cause(rule: Rule, results: list[Result]) -> bool:
    """Return whether the results are many and alike. Those of a user's shape must all fail the same constraint."""
    if not rule.common_cause or len(results) < COMMON_CAUSE_THRESHOLD:
        return False
    constraints = {(result.shape, result.component) if result.shape else None for result in results}
    return len(constraints) == 1
