"""Holds every syntax to one limit on the size of a term. The parser of RDF/XML has none, and that of JSON-LD half."""

import hashlib
from typing import Any

from frsad.errors import InputError
from frsad.formats import limits
from frsad.rdf.documents import Document
from frsad.rdf.terms import Literal, is_literal, quoted

TOO_LONG = f"holds a term of over {limits.TERM_BYTES >> 20} MiB, which is past the limit"
_LONG = 500_000  # characters, each of which JSON may spell in twelve bytes
_KEPT = 2_000  # of a long string's start, which is enough to tell an IRI


def shortened(value: Any, stand_ins: dict[bytes, bytes]) -> Any:
    """A JSON value with the end of a long string put aside, under the word that stands in for it."""
    if not isinstance(value, str) or len(value) < _LONG:
        return value
    word = "frsad-" + hashlib.sha256(value.encode(errors="replace")).hexdigest()
    stand_ins[word.encode()] = quoted(value[_KEPT:])[1:-1].encode(errors="replace")
    return value[:_KEPT] + word


def check(document: Document) -> None:
    if document.quads.stat().st_size <= limits.TERM_BYTES:
        return
    with document.quads.open("rb") as lines:
        for ordinal, line in enumerate(lines):
            if len(line) > limits.TERM_BYTES and max(map(_size, line.decode()[:-3].split(" ", 2))) > limits.TERM_BYTES:
                place = document.place(ordinal)
                raise InputError(document.name, f"{place.part} {TOO_LONG}".lstrip(), line=place.line)


def _size(term: str) -> int:
    return len((Literal.of(term).text if is_literal(term) else term).encode())
