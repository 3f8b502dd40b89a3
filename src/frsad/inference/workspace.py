"""Reads a job's files into a store."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from frsad import bundle
from frsad.formats.reader import Document, ReadOptions, read
from frsad.inference import imports
from frsad.inference.engines import Engine, Inference
from frsad.inference.patterns import vocabulary
from frsad.monitor import SILENT, Monitor
from frsad.store.database import DEFAULT_MEMORY_LIMIT, Role, Store, empty_store
from frsad.store.loading import load
from frsad.terms import Term


@dataclass(frozen=True, slots=True)
class Job:
    """What every command needs to know: what to read, and how to reason about it."""

    files: Sequence[str | Path]
    ontologies: Sequence[str | Path] = ()
    builtin: bool = True
    reading: ReadOptions = field(default_factory=ReadOptions)
    engine: Engine = "fast"
    memory_limit: str = DEFAULT_MEMORY_LIMIT
    max_derived: int | None = None
    monitor: Monitor = SILENT

    def inference(self, store: Store) -> Inference:
        return Inference(store, self.engine, self.max_derived, self.monitor)


@contextmanager
def open_store(job: Job, reserved: Iterable[Term] = ()) -> Iterator[Store]:
    with empty_store(job.memory_limit) as store:
        documents = []
        for files, role in ((job.files, Role.DATA), (job.ontologies, Role.ONTOLOGY)):
            for file in dict.fromkeys(files):
                job.monitor.step(f"Reading {file}")
                documents.append((read(file, store.scratch, job.reading, job.monitor), role))
        _add_imports(job, documents, store.scratch)
        for path in bundle.turtle_files(bundle.ONTOLOGY) if job.builtin else ():
            documents.append((read(path, store.scratch, name=f"frsad:ontology/{path.name}"), Role.BUNDLED))
        job.monitor.step("Indexing")
        load(store, documents, vocabulary().union(reserved))
        for source in store.sources:
            if not source.statements:
                job.monitor.warn(f"{source.document.name}: holds no statements")
        yield store


def _add_imports(job: Job, documents: list[tuple[Document, Role]], scratch: Path) -> None:
    importers: dict[str, str] = {}
    for document, _ in documents:  # the list grows as imports are read
        for url in imports.imports(document):
            if url not in importers and (file := job.reading.local_copies.get(url)):
                documents.append((read(file, scratch, job.reading, job.monitor), Role.ONTOLOGY))
            importers.setdefault(url, document.name)
    unmet = [url for url in importers if url not in job.reading.local_copies]
    present = {name for document, _ in documents for name in imports.declared(document)} if unmet else set()
    for url in unmet:
        if url.rstrip("#/") not in present and not (job.builtin and imports.is_bundled(url)):
            job.monitor.warn(
                f"{importers[url]}: imports {url}, which is not fetched; to use a copy, add --map {url}=FILE"
            )
