"""Holds every syntax to one limit on the size of a term.

The RDF/XML parser has no limit of its own, and that of the JSON-LD parser is half of ours.
"""

import hashlib
from typing import Any

from frsad.errors import InputError
from frsad.formats import limits
from frsad.rdf.documents import Document
from frsad.rdf.terms import Literal, is_literal, quoted

TOO_LONG = f"holds a term of over {limits.TERM_BYTES >> 20} MiB, which is past the limit"
_LONG = 500_000  # characters, each of which JSON may write as twelve bytes
_KEPT = 2_000  # characters at the start of a long string, which is enough to tell whether it is an IRI


def shorten(value: Any, stand_ins: dict[bytes, bytes]) -> Any:
    """Replace the end of a long JSON string by a short stand-in, and record the two in ``stand_ins``."""
    if not isinstance(value, str) or len(value) < _LONG:
        return value
    stand_in = "frsad-" + hashlib.sha256(value.encode(errors="replace")).hexdigest()
    stand_ins[stand_in.encode()] = quoted(value[_KEPT:])[1:-1].encode(errors="replace")
    return value[:_KEPT] + stand_in


def check(document: Document) -> None:
    """Raise ``InputError`` if the document has a term that is too long."""
    if document.quads.stat().st_size <= limits.TERM_BYTES:
        return
    with document.quads.open("rb") as lines:
        for ordinal, line in enumerate(lines):
            if len(line) > limits.TERM_BYTES and _has_long_term(line):
                place = document.place(ordinal)
                raise InputError(document.name, f"{place.part} {TOO_LONG}".lstrip(), line=place.line)


def _has_long_term(line: bytes) -> bool:
    terms = line.decode().removesuffix(" .\n").split(" ", 2)
    return any(_size(term) > limits.TERM_BYTES for term in terms)


def _size(term: str) -> int:
    text = Literal.of(term).text if is_literal(term) else term
    return len(text.encode())
