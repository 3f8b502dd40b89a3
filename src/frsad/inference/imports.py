"""``owl:imports``. Nothing is fetched: an import is met by the bundled ontology, by another input, or by a mapping."""

from collections.abc import Iterator, Sequence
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
    """The further documents that these import, at any remove. An import that nothing meets gets a warning."""
    copies = {_plain(url): file for url, file in job.read_options.local_copies.items()}
    everything = list(documents)
    importers: dict[str, str] = {}
    seen = {guard.identity(document.name) for document in documents} - {None}
    for document in everything:  # the list grows as imports are read
        for url in _imports(document):
            if url not in importers and (file := copies.get(_plain(url))) and guard.identity(file) not in seen:
                seen |= {guard.identity(file)} - {None}
                everything.append(read(file, scratch, job.read_options, job.monitor))
            importers.setdefault(url, document.name)
    unmet = [url for url in importers if _plain(url) not in copies]
    present = {name for document in everything for name in _declared(document)} if unmet else set()
    for url in unmet:
        if _plain(url) not in present | {_SHACL} | (_BUNDLED if job.builtin else set()):
            job.monitor.warn(
                f"{importers[url]}: imports {url}, which is not fetched; to use a copy, add --map {url}=FILE"
            )
    return everything[len(documents) :]


def _plain(url: str) -> str:
    return url.rstrip("#/")


def _imports(document: Document) -> Iterator[str]:
    for line in _lines_with(document, f" {term('owl:imports')} <"):
        _, predicate, value = line.split(" ")[:3]
        if predicate == term("owl:imports"):
            yield value[1:-1]


def _declared(document: Document) -> Iterator[str]:
    """The ontologies that a document says it holds."""
    for line in _lines_with(document, f" {term('rdf:type')} {term('owl:Ontology')} "):
        yield line.partition(" ")[0][1:-1].rstrip("#/")


def _lines_with(document: Document, text: str) -> Iterator[str]:
    wanted = text.encode()
    for path in document.files:
        with quad_files.opened(path) as file:
            while chunk := file.read(CHUNK) + file.readline():
                if wanted in chunk:
                    yield from (line.decode() for line in chunk.split(b"\n") if wanted in line)
