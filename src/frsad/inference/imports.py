"""``owl:imports``. Nothing is fetched: an import is met by the bundled ontology, by another input, or by a mapping."""

import mmap
from collections.abc import Iterator

from frsad.formats.reader import Document
from frsad.prefixes import PREFIXES, term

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
    if not document.quads.stat().st_size:
        return
    with document.quads.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as content:
        end = 0
        while (found := content.find(text.encode(), end)) >= 0:
            end = content.find(b"\n", found)
            yield content[content.rfind(b"\n", 0, found) + 1 : end].decode()
