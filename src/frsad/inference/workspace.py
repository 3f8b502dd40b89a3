"""Reads a job's files into a store."""

import hashlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache, partial
from pathlib import Path

import pyoxigraph

from frsad.formats.inputs import read_all
from frsad.formats.positions import statement_lines
from frsad.formats.syntaxes import TURTLE
from frsad.inference import imports
from frsad.inference.patterns import vocabulary
from frsad.rdf.documents import Document
from frsad.runtime import bundle, guard
from frsad.runtime.job import Job
from frsad.runtime.scratch import scratch_file
from frsad.store import saved
from frsad.store.database import Purpose, Store, empty_store
from frsad.store.loading import load
from frsad.version import __version__


def fingerprint(job: Job) -> str:
    """Stands for all that a saved store's inferences and indexes depend on, beside its input."""
    digest = hashlib.sha256(" ".join([__version__, *sorted(vocabulary())]).encode())
    for path in bundle.turtle_files(bundle.ONTOLOGY) if job.builtin else ():
        digest.update(path.read_bytes())
    return digest.hexdigest()


@contextmanager
def open_store(job: Job, infers: bool = True) -> Iterator[Store]:
    """A job that only copies its input needs no ontology, and follows no imports."""
    with _empty_store(job, infers) as store:
        inputs = [(file, Purpose.DATA) for file in dict.fromkeys(job.files)]
        inputs += ((file, Purpose.ONTOLOGY) for file in dict.fromkeys(job.ontologies))
        stores = {file: saved.attach(store, str(file)) for file, _ in inputs if saved.is_saved(file)}
        whole = stores.get(inputs[0][0]) if len(inputs) == 1 else None
        store.own_namespaces = sorted(
            {*job.read_options.own} or {own for found in stores.values() for own in found.about["own"]}
        )
        is_current = whole is not None and whole.about.get("fingerprint") == fingerprint(job)
        if whole and is_current and whole.about["own"] == store.own_namespaces:
            whole.adopt()
        else:
            if whole and not is_current and job.builtin and infers:
                job.monitor.warn(
                    f"{inputs[0][0]}: was saved with another ontology or release, so it is indexed anew; "
                    "save it again with frsad infer to open it at once"
                )
            unread = list(dict.fromkeys(file for file, _ in inputs if file not in stores))
            stored = {file: list(found.documents()) for file, found in stores.items()}
            others = [document for found in stored.values() for document, _ in found]
            parsed = dict(
                zip(unread, read_all(unread, store.scratch, job.read_options, job.monitor, others), strict=True)
            )
            documents = []
            for file, role in inputs:
                if file in stores:
                    documents += [(found, own if role is Purpose.DATA else role) for found, own in stored[file]]
                else:
                    documents += [(found, role) for found in parsed[file]]
            if infers:
                _add_ontologies(job, documents, store.scratch)
            _fill(store, job, documents)
        store.fit_to_size()
        yield store


def _add_ontologies(job: Job, documents: list[tuple[Document, Purpose]], scratch: Path) -> None:
    documents += ((found, Purpose.ONTOLOGY) for found in imports.follow([d for d, _ in documents], job, scratch))
    for path in bundle.turtle_files(bundle.ONTOLOGY) if job.builtin else ():
        documents.append((_bundled(path, scratch), Purpose.BUNDLED))


@cache  # a program that makes many calls parses the ontology once
def _parsed(path: Path) -> bytes:
    return pyoxigraph.serialize(pyoxigraph.parse(path=path), format=pyoxigraph.RdfFormat.N_QUADS) or b""


def _bundled(path: Path, scratch: Path) -> Document:
    guard.reads(path)
    (quads := scratch_file(scratch, ".nq")).write_bytes(_parsed(path))
    locate = partial(statement_lines, path, TURTLE, path.as_uri())
    return Document(f"frsad:ontology/{path.name}", quads, locate=locate, text=path)


@contextmanager
def _empty_store(job: Job, infers: bool) -> Iterator[Store]:
    """DuckDB takes as long to start as the ontology does to parse, so they do it together."""
    is_needed = infers and job.builtin and not any(map(saved.is_saved, job.files))
    with ExitStack() as stack:
        with ThreadPoolExecutor(1) as pool:
            pool.map(_parsed, bundle.turtle_files(bundle.ONTOLOGY) if is_needed else ())
            store = stack.enter_context(empty_store(job.memory_limit))
        yield store


def _fill(store: Store, job: Job, documents: list[tuple[Document, Purpose]]) -> None:
    load(store, documents, vocabulary(), job.monitor)
    for source in store.sources:
        if not source.statements and not source.document.may_be_empty:
            job.monitor.warn(f"{source.document.name}: holds no statements")
            if source.role is Purpose.DATA and not job.read_options.repair:  # as a failed export leaves it
                guard.mark_damaged(source.document.name)
