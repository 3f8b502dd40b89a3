"""What every reader hands to the store: N-Quads, and a way back from each statement to its place."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import pyoxigraph

from frsad.formats.decoding import scratch_file
from frsad.formats.positions import source_lines
from frsad.terms import Term, Triple


@dataclass(frozen=True, slots=True)
class ReadOptions:
    encoding: str | None = None
    base: str | None = None
    local_copies: Mapping[str, str] = field(default_factory=dict)  # of JSON-LD contexts and owl:imports, by URL
    repair: bool = False
    namespace: str | None = None  # for records and rows that have no IRI
    language: str | None = None  # of records and columns that name none


@dataclass(frozen=True, slots=True)
class Place:
    file: str
    line: int | None = None
    source_line: str | None = None
    part: str = ""  # such as "record 12" or "cell C5"

    def __str__(self) -> str:
        return (f"{self.file}:{self.line}" if self.line else self.file) + (f" ({self.part})" if self.part else "")


# From the ordinals of statements to (ordinal, line or 0, part). It leaves out what it cannot place.
Locator: TypeAlias = Callable[[Collection[int]], Iterable[tuple[int, int, str]]]


@dataclass(frozen=True, slots=True)
class Document:
    """One input, parsed."""

    name: str
    quads: Path
    prefixes: Mapping[str, str] = field(default_factory=dict)
    locate: Locator | None = None
    text: Path | None = None  # what the author wrote, as UTF-8
    has_graphs: bool = False

    def triples(self) -> Iterator[Triple]:
        """For small files, such as shapes; data goes into the store instead."""
        for quad in pyoxigraph.parse(path=self.quads, format=pyoxigraph.RdfFormat.N_QUADS, lenient=True):
            yield str(quad.subject), str(quad.predicate), str(quad.object)

    def places(self, ordinals: Collection[int]) -> dict[int, Place]:
        located = list(self.locate(ordinals)) if self.locate else []
        texts = source_lines(self.text, {line for _, line, _ in located}) if self.text and located else {}
        found = {ordinal: Place(self.name, line or None, texts.get(line), part) for ordinal, line, part in located}
        return {ordinal: found.get(ordinal) or Place(self.name) for ordinal in ordinals}

    def place(self, ordinal: int) -> Place:
        return self.places({ordinal})[ordinal]


# An input that is no file: it makes its document in the scratch folder that it is given.
Provider: TypeAlias = Callable[[Path], Document]
Input: TypeAlias = str | Path | Provider


def provided(
    name: str, statements: Iterable[tuple[Term, ...]], prefixes: Mapping[str, str], has_graphs: bool = False
) -> Provider:
    """With ``has_graphs``, a statement may have its graph's name as a fourth term."""

    def provide(scratch: Path) -> Document:
        quads = scratch_file(scratch, ".nq")
        with quads.open("w", encoding="utf-8", newline="") as output:
            output.writelines(" ".join((s, p, _as_parsed(o), *graph, ".\n")) for s, p, o, *graph in statements)
        return Document(name, quads, prefixes, has_graphs=has_graphs)

    return provide


def _as_parsed(value: Term) -> Term:
    """The parser gives language tags in lower case, and the store tells terms apart by their text."""
    if value[0] != '"' or value[-1] in '">':
        return value
    text, _, tag = value.rpartition("@")
    return f"{text}@{tag.lower()}"
