"""Reads a job's files into a store."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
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
from frsad.rdf.documents import Document, Input, KeptFile
from frsad.runtime import bundle, guard
from frsad.runtime.job import Job
from frsad.runtime.scratch import scratch_file
from frsad.store import saved
from frsad.store.database import Purpose, Store, empty_store
from frsad.store.loading import load
from frsad.version import __version__


def fingerprint(job: Job) -> str:
    """Return a hash of all that a saved store's inferences and indexes depend on, beside its input."""
    digest = hashlib.sha256(" ".join([__version__, str(saved.VERSION), *sorted(vocabulary())]).encode())
    if job.builtin:
        for path in bundle.turtle_files(bundle.ONTOLOGY):
            digest.update(path.read_bytes())
    return digest.hexdigest()


@contextmanager
def open_store(job: Job, infers: bool = True) -> Iterator[Store]:
    """Open a store that holds the job's input and its ontologies.

    A job that only copies its input passes ``infers=False``. It needs no bundled ontology, and follows no imports.
    """
    with _start_store(job, infers) as store:
        inputs = [(file, Purpose.DATA) for file in dict.fromkeys(job.files)]
        inputs += [(file, Purpose.ONTOLOGY) for file in dict.fromkeys(job.ontologies)]
        saved_stores = {file: saved.attach(store, str(file)) for file, _ in inputs if saved.is_saved(file)}
        store.own_namespaces = _own_namespaces(job, saved_stores)

        first_file, _ = inputs[0]
        sole_store = saved_stores.get(first_file) if len(inputs) == 1 else None
        is_current = sole_store is not None and sole_store.about.get("fingerprint") == fingerprint(job)
        if sole_store and is_current and sole_store.about["own"] == store.own_namespaces:
            sole_store.adopt()
        else:
            if sole_store and not is_current and job.builtin and infers:
                job.monitor.warn(
                    f"{first_file}: was saved with another ontology or release, so it is indexed anew; "
                    "to make it open quickly, save it again with frsad infer"
                )
            documents = _read_inputs(job, inputs, saved_stores, store.scratch)
            if infers:
                _add_ontologies(job, documents, store.scratch)
            _load_documents(store, job, documents)
        store.fit_to_size()
        yield store


@contextmanager
def _start_store(job: Job, infers: bool) -> Iterator[Store]:
    """Start an empty store, and meanwhile parse the bundled ontology in another thread, since both take as long."""
    needs_bundled = infers and job.builtin and not any(map(saved.is_saved, job.files))
    with ExitStack() as stack:
        with ThreadPoolExecutor(1) as pool:
            if needs_bundled:
                pool.map(_to_nquads, bundle.turtle_files(bundle.ONTOLOGY))
            store = stack.enter_context(empty_store(job.memory_limit))
        yield store


def _own_namespaces(job: Job, saved_stores: Mapping[Input, saved.Saved]) -> list[str]:
    """Return the namespaces that the user names now, or else those that the stores were saved with."""
    namespaces = set(job.read_options.own)
    if not namespaces:
        for saved_store in saved_stores.values():
            namespaces.update(saved_store.about["own"])
    return sorted(namespaces)


def _read_inputs(
    job: Job, inputs: Sequence[tuple[Input, Purpose]], saved_stores: Mapping[Input, saved.Saved], scratch: Path
) -> list[tuple[Document, Purpose]]:
    """Return the documents of every file and saved store, in the order of the inputs, each with its purpose."""
    stored = {file: list(saved_store.inputs()) for file, saved_store in saved_stores.items()}
    items: list[tuple[Input | Document | KeptFile, Purpose]] = []
    for file, purpose in inputs:
        if file not in stored:
            items.append((file, purpose))
        elif purpose is Purpose.DATA:
            items += stored[file]  # each keeps the purpose that it was saved with
        else:
            items += [(item, purpose) for item, _ in stored[file]]
    ready = [item for item, _ in items if isinstance(item, Document)]
    unread = list(dict.fromkeys(item for item, _ in items if not isinstance(item, Document)))
    parsed = dict(zip(unread, read_all(unread, scratch, job.read_options, job.monitor, ready), strict=True))
    documents = []
    for item, purpose in items:
        documents += [(document, purpose) for document in ([item] if isinstance(item, Document) else parsed[item])]
    return documents


def _add_ontologies(job: Job, documents: list[tuple[Document, Purpose]], scratch: Path) -> None:
    """Append the imported ontologies and the bundled one."""
    for imported in imports.follow([document for document, _ in documents], job, scratch):
        documents.append((imported, Purpose.ONTOLOGY))
    if job.builtin:
        for path in bundle.turtle_files(bundle.ONTOLOGY):
            documents.append((_bundled_document(path, scratch), Purpose.BUNDLED))


def _bundled_document(path: Path, scratch: Path) -> Document:
    guard.reads(path)
    quads = scratch_file(scratch, ".nq")
    quads.write_bytes(_to_nquads(path))
    locate = partial(statement_lines, path, TURTLE, path.as_uri())
    return Document(f"frsad:ontology/{path.name}", quads, locate=locate, text=path)


@cache  # a program that makes many calls parses the ontology once
def _to_nquads(path: Path) -> bytes:
    return pyoxigraph.serialize(pyoxigraph.parse(path=path), format=pyoxigraph.RdfFormat.N_QUADS) or b""


def _load_documents(store: Store, job: Job, documents: list[tuple[Document, Purpose]]) -> None:
    load(store, documents, vocabulary(), job.monitor)
    for source in store.sources:
        if not source.statements and not source.document.may_be_empty:
            job.monitor.warn(f"{source.document.name}: holds no statements")
            if source.role is Purpose.DATA and not job.read_options.repair:  # a failed export leaves such a file
                guard.mark_damaged(source.document.name)
