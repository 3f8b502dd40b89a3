"""Hands a set of shapes and its graph to a SHACL engine, and makes results of what comes back."""

import os
from collections import deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from frsad.inference.closure import Closure
from frsad.rdf.prefixes import PREFIXES, Prefixes
from frsad.runtime.job import Job
from frsad.store.database import Store, among
from frsad.validation.engines import native
from frsad.validation.engines.shapes import ShaclResult, Shapes
from frsad.validation.findings import Result, Text
from frsad.validation.projection import Projection
from frsad.validation.user_shapes import reading

_THREADS = min(4, os.cpu_count() or 1)


@dataclass(frozen=True, slots=True)
class Run:
    shapes: Shapes
    stated_only: bool = False
    is_users: bool = False


class Runner:
    """The SHACL library works on one core and without Python's lock, so runs go on beside the store's queries."""

    def __init__(self, job: Job, closure: Closure, pool: ThreadPoolExecutor) -> None:
        self._job, self._closure, self._pool = job, closure, pool
        self._pending: deque[tuple[Run, range | None, Future[list[ShaclResult]]]] = deque()
        self._results: list[Result] = []

    def start(self, run: Run) -> None:
        """The bundled shapes take a large graph in slices, which keeps time linear and memory flat."""
        projection = Projection(self._closure, run.shapes, stated_only=run.stated_only, composed=not run.is_users)
        slices = self._closure.store.slices()
        if len(slices) == 1 or run.is_users or run.stated_only or self._job.engine == "reference":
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
        if run.is_users:
            self._results += _users_results(store, run.shapes, raw)
        else:
            self._results += (Result(run.shapes.rule(r), r.focus, r.value, r.path, component=r.component) for r in raw)

    def _validate(self, run: Run, data: Path) -> list[ShaclResult]:
        advanced = sorted(reading.ADVANCED.intersection(run.shapes.graph.predicates))
        try:
            if self._job.engine == "fast":
                try:
                    if advanced:
                        raise native.UnsupportedError(f"they use {Prefixes().shorten(advanced[0])}")
                    return native.validate(run.shapes, data)
                except native.UnsupportedError as error:
                    self._job.monitor.warn(f"the shapes go to pyshacl, which is slower: {error}")
            from frsad.validation.engines import reference

            return reference.validate(run.shapes, data, bool(advanced))
        finally:
            data.unlink(missing_ok=True)


@contextmanager
def runner(job: Job, closure: Closure) -> Iterator[Runner]:
    pool = ThreadPoolExecutor(_THREADS)
    try:
        yield Runner(job, closure, pool)
    except BaseException:
        pool.shutdown(wait=False, cancel_futures=True)
        raise
    pool.shutdown()


def _users_results(store: Store, shapes: Shapes, raw: list[ShaclResult]) -> Iterator[Result]:
    inferred = _not_stated(store, [result for result in raw if result.component.endswith("#ClosedConstraintComponent")])
    for r in raw:
        if r not in inferred:
            is_sparql = r.component.endswith("#SPARQLConstraintComponent") or not r.component.startswith(PREFIXES["sh"])
            details = {"message": Text(r.message)} if is_sparql and r.message else None
            path = reading.result_path(shapes, r)
            yield Result(shapes.rule(r), r.focus, r.value, path, details, component=r.component, shape=r.shape)


def _not_stated(store: Store, results: list[ShaclResult]) -> set[ShaclResult]:
    """A closed shape judges what the author wrote, not what follows from it."""
    if not results:
        return set()
    foci = among("s", store.ids(result.focus for result in results).values())
    rows = store.rows(f"SELECT DISTINCT s, p FROM statement WHERE {foci}")
    texts = store.texts(number for row in rows for number in row)
    stated = {(texts[s], texts[p]) for s, p in rows}
    return {result for result in results if (result.focus, result.path) not in stated}
