"""Validation from end to end."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from frsad.errors import FrsadError
from frsad.inference.closure import Closure
from frsad.inference.engines import Inference
from frsad.model.answers.resources import count_terms, guess_in_words
from frsad.model.opening import reading_of
from frsad.model.reading import Reading
from frsad.rdf.terms import is_blank
from frsad.runtime.job import Job
from frsad.store.database import Purpose, Store
from frsad.store.places import source_at
from frsad.validation import baseline, wording
from frsad.validation.checks import Checks
from frsad.validation.criteria import Criteria
from frsad.validation.findings import (
    COMMON_CAUSE_THRESHOLD,
    Group,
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
from frsad.validation.streaming import Stream
from frsad.validation.user_shapes.checking import UserShapes

# These are OWL's and the tool's business, so they apply without the bundled shapes too.
_ALWAYS = ("inconsistency", "nothing-to-check")


@dataclass(frozen=True, slots=True, kw_only=True)
class Extent:
    """How much a command wants to be told of the findings."""

    caps: Mapping[Severity, int] = field(default_factory=dict)  # findings to list for each rule; by default all
    violations_only: bool = False
    lists_all: bool = False  # even findings with one cause
    streams: bool = False  # the report is read while the store is open
    count_mendable: Callable[[Reading, Sequence[Result]], Mendable] | None = None


class Validation:
    reading: Reading  # once the report has been made

    def __init__(self, job: Job, criteria: Criteria, store: Store, extent: Extent | None = None) -> None:
        self._job = job
        self._criteria = criteria
        self._store = store
        self._extent = extent or Extent()
        self._known = baseline.load(criteria.baseline) if criteria.baseline else None
        self.users = (
            UserShapes(criteria.shapes, criteria.shapes_inference, job, store.scratch) if criteria.shapes else None
        )
        self._check_rule_names()
        rules = [rule for rule in rule_book().rules(criteria.profile) if job.builtin or rule.id in _ALWAYS]
        # class-clash runs even when ignored, or the same faults would come back as inconsistencies.
        rules = [rule for rule in rules if self._is_wanted(rule) or rule.id == "class-clash"]
        self.checks = Checks(job, rules, self.users)

    def report(self) -> Verdict:
        criteria, extent, store = self._criteria, self._extent, self._store
        closure, found = self._results()
        if self._job.builtin and (guess := guess_in_words(self.reading)):
            self._job.monitor.note(guess)
        files = [source.document.name for source in store.sources if source.role is Purpose.DATA]
        results = baseline.new_results(found, baseline.with_relative_iris(self._known, files)) if self._known else found
        self._job.monitor.step("Locating findings")
        locate(closure, results)
        chosen = [
            (rule, sum(r.weight for r in group), *self._listed(rule, group)) for rule, group in self._grouped(results)
        ]
        listed = [result for _, _, some, _ in chosen for result in some]
        held = [result for rule, _, some, _ in chosen if not self._is_streamed(rule, some) for result in some]
        findings, groups = iter(wording.findings(closure, self.reading, held) if held else ()), []
        for rule, count, some, common in chosen:
            if self._is_streamed(rule, some):
                groups.append(Group(rule, count, Stream(closure, self.reading, rule, some, self._job.monitor), common))
            else:
                groups.append(
                    Group(rule, count, [replace(next(findings), severity=rule.severity) for _ in some], common)
                )
        complex_paths = (result.path for result in listed if result.path and is_blank(result.path))
        return Verdict(
            groups,
            files=files,
            statements=store.size(),
            profile=criteria.profile if self._job.builtin else None,
            terms=count_terms(self.reading),
            known=len(found) - len(results),
            prefixes=store.prefixes().namespaces,
            paths=self.users.shapes.graph.reached_from(complex_paths) if self.users else (),
            mendable=extent.count_mendable(self.reading, results) if extent.count_mendable else Mendable(),
        )

    def results(self) -> list[Result]:
        """All the findings, without their words and places."""
        return self._results()[1]

    def _results(self) -> tuple[Closure, list[Result]]:
        job, store, demand = self._job, self._store, self.checks.demand(self._store)
        merges = SameAsChains(store) if job.builtin else None
        if not (merges or self._known):
            self.checks.limit = self._limit
        statements = None
        if merges is not None and merges.long_chains:
            statements, self.checks.long_chains = merges.folded_statements(), merges.long_chains
        closure = Inference(store, job).of_data(demand, merges.other_statements if merges else statements)
        self.reading = reading_of(job, store, closure)
        without = self.checks.bundled_results(closure, self.reading) if merges else []
        if merges:
            closure = Inference(store, job).of_data(demand, statements)
        found = [result for result in self.checks.results(closure, self.reading) if self._is_wanted(result.rule)]
        return closure, merges.attributed(found, without) if merges else found

    def _limit(self, rule: Rule) -> int | None:
        if self._severity(rule) in self._extent.caps:
            return sampling.MAX_HELD_WHEN_CAPPED
        return sampling.BATCH_SIZE if self._extent.streams else None

    def _is_streamed(self, rule: Rule, results: list[Result]) -> bool:
        return rule.severity not in self._extent.caps and any(result.read_batches for result in results)

    def _listed(self, rule: Rule, results: list[Result]) -> tuple[list[Result], dict[str, int]]:
        """The results to word, and the number in each file that are told as one."""
        cap, store = self._extent.caps.get(rule.severity), self._store
        is_alike = rule.common_cause and len({(r.shape, r.shape and r.component) for r in results}) == 1
        if self._extent.lists_all or len(results) < COMMON_CAUSE_THRESHOLD or not is_alike:
            return results[:cap], {}
        files = ["" if r.position is None else source_at(store, r.position).document.name for r in results]
        counts = Counter[str]()
        for file, result in zip(files, results, strict=True):
            counts[file] += result.weight
        common = {file: count for file, count in counts.items() if file and count >= COMMON_CAUSE_THRESHOLD}
        if cap is None:
            return results, common
        firsts = {files.index(file) for file in common}
        return [r for n, (r, file) in enumerate(zip(results, files, strict=True)) if n in firsts or file not in common][
            :cap
        ], common

    def _severity(self, rule: Rule) -> Severity:
        return Severity(self._criteria.severities.get(rule.id, rule.severity))

    def _is_wanted(self, rule: Rule) -> bool:
        is_too_slight = self._extent.violations_only and self._severity(rule) is not Severity.VIOLATION
        return rule.id not in self._criteria.ignore and not is_too_slight

    def _grouped(self, results: list[Result]) -> list[tuple[Rule, list[Result]]]:
        """By severity and rule, and then in the order of the files."""
        groups: dict[tuple[Severity, str], list[Result]] = defaultdict(list)
        for result in results:
            groups[self._severity(result.rule), result.rule.id].append(result)
        for group in groups.values():
            group.sort(key=in_file_order)
        ordered = sorted(groups.items(), key=lambda item: (item[0][0].rank, item[0][1]))
        return [(replace(group[0].rule, severity=severity), group) for (severity, _), group in ordered]

    def _check_rule_names(self) -> None:
        known = {rule.id for rule in rule_book().rules()} | (self.users.rule_ids() if self.users else set())
        for name in (*self._criteria.ignore, *self._criteria.severities):
            if name not in known:
                import difflib

                near = difflib.get_close_matches(name, known, 1)
                raise FrsadError(f"there is no rule {name}" + (f"; did you mean {near[0]}?" if near else ""))
