"""Makes findings a batch at a time while a report is written, for a rule that has very many."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from frsad.inference.closure import Closure
from frsad.model.reading import Reading
from frsad.runtime.monitor import Monitor
from frsad.validation import wording
from frsad.validation.findings import LocatedFinding, Result, Rule, in_file_order
from frsad.validation.locating import locate


@dataclass(frozen=True, slots=True)
class FindingStream:
    closure: Closure
    reading: Reading
    rule: Rule
    results: Sequence[Result]  # both samples and ordinary results
    monitor: Monitor

    def __iter__(self) -> Iterator[LocatedFinding]:
        total = sum(result.weight for result in self.results)
        done = 0
        for batch in self._batches():
            if not batch:
                continue
            self.monitor.step(f"Listing {self.rule.id} ({done / total:.0%})")
            locate(self.closure, batch)
            for finding in wording.make_findings(self.closure, self.reading, sorted(batch, key=in_file_order)):
                yield replace(finding, severity=self.rule.severity)
            done += len(batch)
            self.closure.store.forget_terms()

    def _batches(self) -> Iterator[list[Result]]:
        yield [result for result in self.results if not result.sample_of]
        readers = dict.fromkeys(result.sample_of for result in self.results if result.sample_of)
        for read_batches in readers:
            yield from read_batches()
