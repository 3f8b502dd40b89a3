"""Runs users' shapes, and turns each of the engine's results into one ``Result``."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from frsad.inference.closure import Closure
from frsad.inference.patterns import Pattern
from frsad.model.reading import Reading
from frsad.rdf.documents import Input
from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.store.database import Store, sql_text
from frsad.validation.engines import routing
from frsad.validation.engines.core import Compiler, decode_rows
from frsad.validation.engines.literals import UnsupportedError
from frsad.validation.engines.shapes import ShaclResult
from frsad.validation.findings import MessagePart, Result
from frsad.validation.projection import patterns
from frsad.validation.queries import sampling
from frsad.validation.user_shapes import wording
from frsad.validation.user_shapes.data_graph import UserDataGraph
from frsad.validation.user_shapes.loading import load


class UserShapes:
    def __init__(self, files: Sequence[Input], inference: str, job: Job, scratch: Path) -> None:
        self.shapes, prefixes = load(files, scratch, job)
        self.has_focus = False  # whether the last run found anything to check
        self._job = job
        self._infers = inference == "owlrl"
        self._rule_of = cache(partial(wording.rule_of, self.shapes, prefixes))

    def rule_ids(self) -> set[str]:
        return wording.rule_ids(self.shapes)

    def demand(self, store: Store) -> list[Pattern] | None:
        """Return the patterns that the shapes read of the closure, or ``None`` if they may read all of it."""
        return patterns(store, self.shapes) if self._infers else []

    def results(self, closure: Closure, reading: Reading, limit: sampling.Limit) -> list[Result]:
        data = UserDataGraph(closure, reading, self.shapes, infers=self._infers)
        self.has_focus = data.has_focus()
        results: list[Result] = []
        for_pyshacl = self.shapes.targeted
        if self._job.engine == "fast":
            results, for_pyshacl = self._run_in_store(data, limit)
        if for_pyshacl:
            from frsad.validation.engines import reference

            shapes = self.shapes.targeting_only(for_pyshacl)
            results += map(self._to_result, reference.validate(shapes, *data.write_files()))
        return results

    def _run_in_store(self, data: UserDataGraph, limit: sampling.Limit) -> tuple[list[Result], set[Term]]:
        """Return the results of the shapes that the store can run, and the shapes that are left for pyshacl."""
        results: list[Result] = []
        for_pyshacl, reason = routing.for_pyshacl(self.shapes)
        compiler = Compiler(self.shapes, data)
        for root in sorted(self.shapes.targeted - for_pyshacl):
            try:
                if sql := compiler.compile(root):
                    results += self._fetch_results(data, sql, limit)
            except UnsupportedError as error:
                for_pyshacl.add(root)
                reason = str(error)
                compiler = Compiler(self.shapes, data)  # the old one may hold half-filled tables
        if for_pyshacl:
            self._job.monitor.note(f"some shapes go to pyshacl, which is slower: {reason}")
        return results, for_pyshacl

    def _fetch_results(self, data: UserDataGraph, sql: str, limit: sampling.Limit) -> Iterator[Result]:
        """Yield the results of a compiled shape, or a sample for each constraint that has too many."""

        def decode(rows: list[dict[str, Any]]) -> Iterable[Result]:
            return map(self._to_result, decode_rows(data, [tuple(row.values()) for row in rows]))

        store = data.store
        if not store.run(f"CREATE OR REPLACE TABLE found AS FROM {sql}"):
            return
        counts = store.rows("SELECT shape, component, count(*) FROM found GROUP BY ALL ORDER BY ALL")
        for shape, component, count in counts:
            rows = f"(FROM found WHERE shape = {sql_text(shape)} AND component = {sql_text(component)})"
            most = limit(self._rule_of(shape, component))
            if most is None or count <= most:
                yield from decode(store.records(f"FROM {rows} ORDER BY ALL"))
            else:
                yield from sampling.sample(store, rows, decode)

    def _to_result(self, raw: ShaclResult) -> Result:
        component = raw.component
        is_sparql = component.endswith("#SPARQLConstraintComponent") or not component.startswith(PREFIXES["sh"])
        return Result(
            self._rule_of(raw.shape, component),
            raw.focus,
            raw.value,
            path=raw.path or self.shapes.graph.value(raw.shape, "sh:path"),
            details={"message": MessagePart(raw.message)} if is_sparql and raw.message else None,
            component=component,
            shape=raw.shape,
        )
