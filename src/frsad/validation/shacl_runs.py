"""Hands the bundled shapes and their graph to a SHACL engine, and makes results of what comes back."""

import os
from collections import deque
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from frsad.inference.closure import Closure
from frsad.model.reading import Reading
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.validation.engines import native
from frsad.validation.engines.shapes import ShaclResult, Shapes
from frsad.validation.findings import Result, Rule
from frsad.validation.projection import Projection

_THREADS = min(4, os.cpu_count() or 1)


@dataclass(frozen=True, slots=True)
class Run:
    shapes: Shapes
    rules: Mapping[Term, Rule]  # by shape
    stated_only: bool


class Runner:
    """Runs the bundled shapes.

    The SHACL library works on one core and without Python's lock, so runs go on beside the store's queries.
    """

    def __init__(self, job: Job, closure: Closure, reading: Reading, pool: ThreadPoolExecutor) -> None:
        self._job, self._closure, self._reading, self._pool = job, closure, reading, pool
        self._pending: deque[tuple[Run, range | None, Future[list[ShaclResult]]]] = deque()
        self._results: list[Result] = []

    def start(self, run: Run) -> None:
        """The bundled shapes take a large graph in slices, which keeps time linear and memory flat."""
        projection = Projection(self._closure, self._reading, run.shapes, stated_only=run.stated_only)
        slices = self._closure.store.slices()
        if len(slices) == 1 or run.stated_only or self._job.engine == "reference":
            self._pending.append((run, None, self._pool.submit(self._validate, run, projection.whole())))
            return
        for number, subjects in enumerate(slices):
            self._job.monitor.step(f"Checking ({number / len(slices):.0%})")
            self._pending.append((run, subjects, self._pool.submit(self._validate, run, projection.around(subjects))))
            if len(self._pending) > _THREADS:
                self._collect()

    def results(self) -> list[Result]:
        while self._pending:
            self._collect()
        return self._results

    def _collect(self) -> None:
        store = self._closure.store
        run, subjects, future = self._pending.popleft()
        raw = future.result()
        if subjects is not None:  # the neighbours that came along are judged in their own slice
            numbers = store.ids(result.focus for result in raw)
            raw = [result for result in raw if numbers[result.focus] in subjects]
        for r in raw:
            rule = run.rules[run.shapes.root(r.shape)]
            self._results.append(Result(rule, r.focus, r.value, r.path, component=r.component))

    def _validate(self, run: Run, data: Path) -> list[ShaclResult]:
        try:
            if self._job.engine == "fast":
                return native.validate(run.shapes, data)
            from frsad.validation.engines import reference

            return reference.validate(run.shapes, data)
        finally:
            data.unlink(missing_ok=True)


@contextmanager
def runner(job: Job, closure: Closure, reading: Reading) -> Iterator[Runner]:
    pool = ThreadPoolExecutor(_THREADS)
    try:
        yield Runner(job, closure, reading, pool)
    except BaseException:
        pool.shutdown(wait=False, cancel_futures=True)
        raise
    pool.shutdown()
