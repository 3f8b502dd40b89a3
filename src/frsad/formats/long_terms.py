"""Holds every syntax to one limit on the size of a term. The parser of RDF/XML has none, and that of JSON-LD half."""

import hashlib
import re
from pathlib import Path
from typing import Any

from frsad.errors import InputError
from frsad.formats import limits
from frsad.rdf.documents import Document
from frsad.rdf.terms import Literal, is_literal, quoted
from frsad.runtime.scratch import scratch_file

TOO_LONG = f"holds a term of over {limits.TERM_BYTES >> 20} MiB, which is past the limit"
_LONG = 500_000  # characters, each of which JSON may spell in twelve bytes
_KEPT = 2_000  # of a long string's start, which is enough to tell an IRI


def shortened(value: Any, long_strings: dict[str, str]) -> Any:
    """A JSON value with the end of a long string put aside, under the word that stands in for it."""
    if not isinstance(value, str) or len(value) < _LONG:
        return value
    word = "frsad-" + hashlib.sha256(value.encode(errors="replace")).hexdigest()
    long_strings[word] = value[_KEPT:]
    return value[:_KEPT] + word


def restore(quads: Path, long_strings: dict[str, str], scratch: Path) -> None:
    if long_strings:
        ends = {word.encode(): quoted(end)[1:-1].encode(errors="replace") for word, end in long_strings.items()}
        with quads.open("rb") as lines, (copy := scratch_file(scratch)).open("wb") as output:
            output.writelines(re.sub(rb"frsad-[0-9a-f]{64}", lambda m: ends.get(m[0], m[0]), line) for line in lines)
        copy.replace(quads)


def check(document: Document) -> None:
    if document.quads.stat().st_size <= limits.TERM_BYTES:
        return
    with document.quads.open("rb") as lines:
        for ordinal, line in enumerate(lines):
            if len(line) > limits.TERM_BYTES and max(map(_size, line.decode()[:-3].split(" ", 2))) > limits.TERM_BYTES:
                raise InputError(document.name, TOO_LONG, line=document.place(ordinal).line)


def _size(term: str) -> int:
    return len((Literal.of(term).text if is_literal(term) else term).encode())
