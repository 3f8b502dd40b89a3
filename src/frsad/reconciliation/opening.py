"""Opens authority data as a reconciliation service."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import PurePath

from frsad.inference.workspace import open_store
from frsad.matching.files import AuthorityFile, AuthorityFiles
from frsad.matching.matcher import Matcher
from frsad.matching.opening import lookup_in
from frsad.model.opening import reading_of
from frsad.model.withholding import withhold
from frsad.reconciliation.service import ReconciliationService
from frsad.runtime.job import Job


@contextmanager
def open_service(job: Job, language: str) -> Iterator[ReconciliationService]:
    with open_store(job) as store:
        withhold(job, store)
        reading = reading_of(job, store)
        matcher = Matcher(AuthorityFiles([AuthorityFile(lookup_in(job, reading, job.files))], {}))
        withholds_names = bool(job.withholding and job.withholding.properties)
        name = ", ".join(PurePath(file).name for file in job.files if not callable(file))
        yield ReconciliationService(matcher, reading, language, withholds_names=withholds_names, name=name)
