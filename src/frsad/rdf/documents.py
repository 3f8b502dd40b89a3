"""What every reader hands to the store: N-Quads, and a way back from each statement to its place."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from pathlib import Path
from typing import TypeAlias

import pyoxigraph

from frsad.rdf import quad_files
from frsad.rdf.terms import Triple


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
class Original:
    """What it takes to read an RDF file's own text again."""

    content: Path  # unpacked, and otherwise as it came
    syntax: str
    base: str
    is_repaired: bool = False


@dataclass(frozen=True, slots=True)
class Document:
    """One input, parsed."""

    name: str
    quads: Path
    prefixes: Mapping[str, str] = field(default_factory=dict)
    locate: Locator | None = None
    text: Path | None = None  # what the author wrote, as UTF-8
    has_graphs: bool = False
    # Quicker than ``locate`` for all the statements: their lines in blocks. No line lies between two that are ranges.
    every_line: Callable[[], Iterable[Sequence[int]]] | None = None
    more_quads: Sequence[Path] = ()  # that follow ``quads``
    origin: Original | None = None
    may_be_empty: bool = False  # frsad made it, and to be empty is no sign of damage

    @property
    def files(self) -> list[Path]:
        return [self.quads, *self.more_quads]

    def triples(self) -> Iterator[Triple]:
        """For small files, such as shapes; data goes into the store instead."""
        for file in self.files:
            with quad_files.opened(file) as stream:
                for quad in pyoxigraph.parse(stream, pyoxigraph.RdfFormat.N_QUADS, lenient=True):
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


def source_lines(path: Path, numbers: Collection[int]) -> dict[int, str]:
    with path.open("rb") as stream:
        steps = pairwise([0, *sorted(filter(None, numbers))])
        lines = ((number, next(islice(stream, number - last - 1, None), None)) for last, number in steps)
        return {number: line.decode("utf-8", "replace").rstrip("\n") for number, line in lines if line is not None}
