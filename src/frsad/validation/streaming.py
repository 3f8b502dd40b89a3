"""Very many findings of one rule, worded a batch at a time as a report is written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from frsad.inference.closure import Closure
from frsad.model.reading import Reading
from frsad.runtime.monitor import Monitor
from frsad.validation import wording
from frsad.validation.findings import LocatedFinding, Result, Rule, in_file_order
from frsad.validation.locating import locate


@dataclass(frozen=True, slots=True)
class Stream:
    closure: Closure
    reading: Reading
    rule: Rule
    results: Sequence[Result]  # samples, and any that are held as they are
    monitor: Monitor

    def __iter__(self) -> Iterator[LocatedFinding]:
        sources = dict.fromkeys(result.read_batches for result in self.results if result.read_batches)
        held = [result for result in self.results if not result.read_batches]
        done, count = 0, sum(result.weight for result in self.results)
        for batch in filter(None, chain([held], *(source() for source in sources))):
            self.monitor.step(f"Listing {self.rule.id} ({done / count:.0%})")
            locate(self.closure, batch)
            for finding in wording.findings(self.closure, self.reading, sorted(batch, key=in_file_order)):
                yield replace(finding, severity=self.rule.severity)
            done += len(batch)
            self.closure.store.forget_terms()
