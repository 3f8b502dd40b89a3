"""Runs users' shapes, and makes one result of each that the engine gives."""

from collections.abc import Sequence
from functools import cache, partial
from pathlib import Path
from typing import Literal, TypeAlias

from frsad.inference.closure import Closure
from frsad.inference.patterns import Pattern
from frsad.model.reading import Reading
from frsad.rdf.documents import Input
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime.job import Job
from frsad.store.database import Store
from frsad.validation.engines import routing
from frsad.validation.engines.core import Compiler
from frsad.validation.engines.literals import UnsupportedError
from frsad.validation.engines.shapes import ShaclResult
from frsad.validation.findings import Result, Words
from frsad.validation.projection import patterns
from frsad.validation.user_shapes import wording
from frsad.validation.user_shapes.reading import load
from frsad.validation.user_shapes.triples import Triples

ShapesInference: TypeAlias = Literal["none", "owlrl"]


class UserShapes:
    def __init__(self, files: Sequence[Input], inference: ShapesInference, job: Job, scratch: Path) -> None:
        self.shapes, prefixes = load(files, scratch, job)
        self.has_focus = False
        self._job, self._infers = job, inference == "owlrl"
        self._rule = cache(partial(wording.rule_of, self.shapes, prefixes))

    def rule_ids(self) -> set[str]:
        return wording.rule_ids(self.shapes)

    def demand(self, store: Store) -> list[Pattern] | None:
        """What the shapes read of the closure; ``None`` for all of it."""
        return patterns(store, self.shapes) if self._infers else []

    def results(self, closure: Closure, reading: Reading) -> list[Result]:
        triples = Triples(closure, reading, self.shapes, self._infers)
        self.has_focus = triples.has_focus()
        found: list[ShaclResult] = []
        slow = self.shapes.targeted
        if self._job.engine == "fast":
            slow, reason = routing.for_pyshacl(self.shapes)
            compiler = Compiler(self.shapes, triples)
            for root in sorted(self.shapes.targeted - slow):
                try:
                    found += compiler.validate(root)
                except UnsupportedError as error:
                    slow, reason = slow | {root}, str(error)
                    compiler = Compiler(self.shapes, triples)
            if slow:
                self._job.monitor.note(f"some shapes go to pyshacl, which is slower: {reason}")
        if slow:
            from frsad.validation.engines import reference

            found += reference.validate(self.shapes.only(slow), *triples.files())
        return list(map(self._result, found))

    def _result(self, r: ShaclResult) -> Result:
        is_sparql = r.component.endswith("#SPARQLConstraintComponent") or not r.component.startswith(PREFIXES["sh"])
        details = {"message": Words(r.message)} if is_sparql and r.message else None
        path = r.path or self.shapes.graph.value(r.shape, "sh:path")
        rule = self._rule(r.shape, r.component)
        return Result(rule, r.focus, r.value, path, details, component=r.component, shape=r.shape)
