"""``owl:imports``. Nothing is fetched: an import is met by the bundled ontology, by another input, or by a mapping."""

from collections.abc import Iterator

from frsad.formats.decoding import CHUNK
from frsad.rdf.documents import Document
from frsad.rdf.prefixes import PREFIXES, term

_BUNDLED = {PREFIXES[prefix].rstrip("#/") for prefix in ("skos", "skosxl", "isothes", "frsad", "frsadx")}


def imports(document: Document) -> Iterator[str]:
    for line in _lines_with(document, f" {term('owl:imports')} <"):
        _, predicate, value = line.split(" ")[:3]
        if predicate == term("owl:imports"):
            yield value[1:-1]


def declared(document: Document) -> Iterator[str]:
    """The ontologies that a document says it holds."""
    for line in _lines_with(document, f" {term('rdf:type')} {term('owl:Ontology')} "):
        yield line.partition(" ")[0][1:-1].rstrip("#/")


def is_bundled(url: str) -> bool:
    return url.rstrip("#/") in _BUNDLED


def _lines_with(document: Document, text: str) -> Iterator[str]:
    wanted = text.encode()
    with document.quads.open("rb") as file:
        while chunk := file.read(CHUNK) + file.readline():
            if wanted in chunk:
                yield from (line.decode() for line in chunk.split(b"\n") if wanted in line)
