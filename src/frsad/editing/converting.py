"""``convert`` and ``migrate`` from end to end."""

from dataclasses import replace
from pathlib import PurePath

from frsad.editing.inferring import infer_to, names_saved_store
from frsad.editing.migration import Migration
from frsad.editing.models import Model, Remodelling
from frsad.errors import OutputError
from frsad.formats import syntaxes
from frsad.inference.workspace import open_store
from frsad.model.loaded import LoadedGraph
from frsad.model.opening import reading_of
from frsad.runtime.job import Job
from frsad.runtime.output import destination
from frsad.store import export
from frsad.store.places import places
from frsad.store.rewriting import rewritten

SHEETS = ("csv", "tsv", "xlsx")


def convert(job: Job, output: str | None, to: str | None, model: Model | None) -> None:
    target = _Target(output, to)
    if model is None:
        target.write(job)
        return
    with open_store(job) as store:
        job.monitor.step("Converting")
        remodelling = Remodelling(LoadedGraph(reading_of(job, store)), model, job.reading.namespace)
        target.write(replace(job, files=[rewritten(store, remodelling.rewrite)]))
        for loss in remodelling.losses(store.prefixes()):
            job.monitor.warn(loss)


def migrate(job: Job, output: str | None, to: str | None) -> Migration:
    target = _Target(output, to)
    with open_store(job) as store:
        job.monitor.step("Migrating")
        migration = Migration(LoadedGraph(reading_of(job, store)))
        target.write(replace(job, files=[rewritten(store, migration.rewrite)]))
        located, short = places(store, migration.left), store.prefixes().shorten
    for position, (triple, reason) in migration.left.items():
        job.monitor.warn(f"{located[position]}: left {' '.join(map(short, triple))}: {reason}")
    return migration


class _Target:
    """Settles the format at once, so that a wrong one is refused before any work."""

    def __init__(self, output: str | None, to: str | None) -> None:
        self._output, self._to = output, to
        self._kind = (to or PurePath((output or "").lower().removesuffix(".gz")).suffix[1:]).lower()
        self._is_store = names_saved_store(output, to)
        if self._kind == "xlsx" and output is None:
            raise OutputError("a workbook needs a file; add -o")
        is_rdf = self._kind not in SHEETS and not self._is_store
        self._syntax = syntaxes.for_output(to, output, SHEETS) if is_rdf else None

    def write(self, job: Job) -> None:
        if self._is_store:
            infer_to(job, self._output, self._to, only_new=False)
            return
        with destination(self._output, job.monitor) as stream, open_store(job, infers=False) as store:
            if self._syntax:
                export.write(store, self._syntax, stream, job.monitor)
            else:
                from frsad.formats.sheets import writing

                writing.write(export.descriptions(store, job.monitor), self._kind, stream)
