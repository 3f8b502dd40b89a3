"""Opens authority data and the library's decisions for linking."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from frsad.formats.review_sheets import DecidedRow
from frsad.linking import decisions
from frsad.linking.options import LinkOptions
from frsad.matching.matcher import Matcher
from frsad.matching.opening import open_files
from frsad.runtime.job import Job


def decided_rows(job: Job, options: LinkOptions) -> list[DecidedRow]:
    return decisions.read_rows(options.decisions, job) if options.decisions else []


@contextmanager
def open_matcher(job: Job, options: LinkOptions, decided: Sequence[DecidedRow]) -> Iterator[Matcher]:
    with open_files(job, options.names, options.thesauri) as files:
        yield Matcher(files, decisions.policy_of(decided, Matcher(files)))
