"""Follows ``owl:imports``. Nothing is fetched: an import is met by the bundled ontology, another input or ``--map``."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from frsad.formats.decoding import CHUNK
from frsad.formats.reader import read
from frsad.rdf import quad_files
from frsad.rdf.documents import Document
from frsad.rdf.prefixes import PREFIXES, term
from frsad.runtime import guard
from frsad.runtime.job import Job

_BUNDLED = {PREFIXES[prefix].rstrip("#/") for prefix in ("skos", "skosxl", "isothes", "frsad", "frsadx")}
_SHACL = PREFIXES["sh"].rstrip("#")


def follow(documents: Sequence[Document], job: Job, scratch: Path) -> list[Document]:
    """Read the documents that these import, directly or not, and return them. Warn of an import that nothing meets."""
    local_copies = {_normalize(url): file for url, file in job.read_options.local_copies.items()}
    all_documents = list(documents)
    first_importer: dict[str, str] = {}
    files_read = {guard.identity(document.name) for document in documents}
    for document in all_documents:  # the list grows as imports are read
        for url in _imported_urls(document):
            if url in first_importer:
                continue
            first_importer[url] = document.name
            file = local_copies.get(_normalize(url))
            if not file:
                continue
            identity = guard.identity(file)
            if identity is None or identity not in files_read:
                files_read.add(identity)
                all_documents.append(read(file, scratch, job.read_options, job.monitor))
    without_copy = {url: name for url, name in first_importer.items() if _normalize(url) not in local_copies}
    if without_copy:
        _warn_of_unmet(without_copy, all_documents, job)
    return all_documents[len(documents) :]


def _warn_of_unmet(importers: Mapping[str, str], documents: Sequence[Document], job: Job) -> None:
    """Warn of each imported URL that is neither one of the documents nor an ontology that frsad knows."""
    available = {_SHACL}
    if job.builtin:
        available.update(_BUNDLED)
    for document in documents:
        available.update(_declared_ontologies(document))
    for url, importer in importers.items():
        if _normalize(url) not in available:
            job.monitor.warn(f"{importer}: imports {url}, which is not fetched; to use a copy, add --map {url}=FILE")


def _normalize(url: str) -> str:
    return url.rstrip("#/")


def _imported_urls(document: Document) -> Iterator[str]:
    for line in _lines_containing(document, f" {term('owl:imports')} <"):
        _, predicate, value = line.split(" ")[:3]
        if predicate == term("owl:imports"):
            yield value[1:-1]


def _declared_ontologies(document: Document) -> Iterator[str]:
    """Yield the URLs of the ontologies that a document says it holds."""
    for line in _lines_containing(document, f" {term('rdf:type')} {term('owl:Ontology')} "):
        subject = line.partition(" ")[0]
        yield _normalize(subject[1:-1])


def _lines_containing(document: Document, text: str) -> Iterator[str]:
    wanted = text.encode()
    for path in document.files:
        with quad_files.opened(path) as file:
            while chunk := file.read(CHUNK) + file.readline():
                if wanted in chunk:
                    yield from (line.decode() for line in chunk.split(b"\n") if wanted in line)
