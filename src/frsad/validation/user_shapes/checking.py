"""Runs users' shapes, and makes one result of each that the engine gives."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from frsad.inference.closure import Closure
from frsad.inference.patterns import Pattern
from frsad.model.reading import Reading
from frsad.rdf.documents import Input
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime.job import Job
from frsad.store.database import Store, sql_text
from frsad.validation.engines import routing
from frsad.validation.engines.core import Compiler, spelled
from frsad.validation.engines.literals import UnsupportedError
from frsad.validation.engines.shapes import ShaclResult
from frsad.validation.findings import Result, Words
from frsad.validation.projection import patterns
from frsad.validation.queries import sampling
from frsad.validation.user_shapes import wording
from frsad.validation.user_shapes.reading import load
from frsad.validation.user_shapes.triples import Triples


class UserShapes:
    def __init__(self, files: Sequence[Input], inference: str, job: Job, scratch: Path) -> None:
        self.shapes, prefixes = load(files, scratch, job)
        self.has_focus = False
        self._job, self._infers = job, inference == "owlrl"
        self._rule = cache(partial(wording.rule_of, self.shapes, prefixes))

    def rule_ids(self) -> set[str]:
        return wording.rule_ids(self.shapes)

    def demand(self, store: Store) -> list[Pattern] | None:
        """What the shapes read of the closure; ``None`` for all of it."""
        return patterns(store, self.shapes) if self._infers else []

    def results(self, closure: Closure, reading: Reading, limit: sampling.Limit) -> list[Result]:
        triples = Triples(closure, reading, self.shapes, self._infers)
        self.has_focus = triples.has_focus()
        found: list[Result] = []
        slow = self.shapes.targeted
        if self._job.engine == "fast":
            slow, reason = routing.for_pyshacl(self.shapes)
            compiler = Compiler(self.shapes, triples)
            for root in sorted(self.shapes.targeted - slow):
                try:
                    found += self._of_rows(triples, rows, limit) if (rows := compiler.results(root)) else ()
                except UnsupportedError as error:
                    slow, reason = slow | {root}, str(error)
                    compiler = Compiler(self.shapes, triples)
            if slow:
                self._job.monitor.note(f"some shapes go to pyshacl, which is slower: {reason}")
        if slow:
            from frsad.validation.engines import reference

            found += map(self._result, reference.validate(self.shapes.only(slow), *triples.files()))
        return found

    def _of_rows(self, triples: Triples, rows: str, limit: sampling.Limit) -> Iterator[Result]:
        def spell(some: list[dict[str, Any]]) -> Iterable[Result]:
            return map(self._result, spelled(triples, [tuple(row.values()) for row in some]))

        store = triples.store
        if not store.run(f"CREATE OR REPLACE TABLE found AS FROM {rows}"):
            return
        for shape, component, count in store.rows(
            "SELECT shape, component, count(*) FROM found GROUP BY ALL ORDER BY ALL"
        ):
            own = f"(FROM found WHERE shape = {sql_text(shape)} AND component = {sql_text(component)})"
            most = limit(self._rule(shape, component))
            is_held = most is None or count <= most
            yield from (
                spell(store.records(f"FROM {own} ORDER BY ALL")) if is_held else sampling.sample(store, own, spell)
            )

    def _result(self, r: ShaclResult) -> Result:
        is_sparql = r.component.endswith("#SPARQLConstraintComponent") or not r.component.startswith(PREFIXES["sh"])
        details = {"message": Words(r.message)} if is_sparql and r.message else None
        path = r.path or self.shapes.graph.value(r.shape, "sh:path")
        rule = self._rule(r.shape, r.component)
        return Result(rule, r.focus, r.value, path, details, component=r.component, shape=r.shape)
