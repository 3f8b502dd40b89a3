"""What every reader hands to the store: N-Quads, and a way back from each statement to its place."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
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
        text = f"{self.file}:{self.line}" if self.line else self.file
        if self.part:
            text += f" ({self.part})"
        return text


# A statement's ordinal is its number in its document, from 0. A locator takes ordinals, and gives
# (ordinal, line or 0, part) for each one that it can place.
Locator: TypeAlias = Callable[[Collection[int]], Iterable[tuple[int, int, str]]]


@dataclass(frozen=True, slots=True)
class Original:
    """What it takes to read an RDF file's own text again."""

    content: Path  # unpacked, and otherwise as it came
    syntax: str
    base: str
    is_repaired: bool = False


@dataclass(frozen=True, slots=True)
class KeptFile:
    """The MARC records of one input, as ``formats.marc.kept`` writes them, and the options that they were read with."""

    name: str
    path: Path
    namespace: str | None
    language: str | None


@dataclass(frozen=True, slots=True)
class Document:
    """One input, parsed."""

    name: str
    quads: Path
    prefixes: Mapping[str, str] = field(default_factory=dict)
    locate: Locator | None = None
    text: Path | None = None  # what the author wrote, as UTF-8
    has_graphs: bool = False
    # Gives the lines of all the statements, in blocks, and is quicker for that than ``locate``.
    # Where two blocks in a row are ranges, the second starts where the first ends.
    every_line: Callable[[], Iterable[Sequence[int]]] | None = None
    more_quads: Sequence[Path] = ()  # further files, which follow ``quads``
    origin: Original | None = None
    records: KeptFile | None = None
    may_be_empty: bool = False  # frsad made it, so being empty is not a sign of damage

    @property
    def files(self) -> list[Path]:
        return [self.quads, *self.more_quads]

    def triples(self) -> Iterator[Triple]:
        """Yield the triples. This is for small files, such as shapes; data goes into the store instead."""
        for file in self.files:
            with quad_files.opened(file) as stream:
                for quad in pyoxigraph.parse(stream, pyoxigraph.RdfFormat.N_QUADS, lenient=True):
                    yield str(quad.subject), str(quad.predicate), str(quad.object)

    def places(self, ordinals: Collection[int]) -> dict[int, Place]:
        """Map each ordinal to its statement's place, which is just the file if no more is known."""
        located = list(self.locate(ordinals)) if self.locate else []
        texts: dict[int, str] = {}
        if self.text and located:
            texts = source_lines(self.text, {line for _, line, _ in located})
        known = {ordinal: Place(self.name, line or None, texts.get(line), part) for ordinal, line, part in located}
        return {ordinal: known.get(ordinal) or Place(self.name) for ordinal in ordinals}

    def place(self, ordinal: int) -> Place:
        return self.places({ordinal})[ordinal]


# An input that is not a file. It makes its document in the scratch folder that it is given.
Provider: TypeAlias = Callable[[Path], Document]
Input: TypeAlias = str | Path | Provider


def source_lines(path: Path, numbers: Collection[int]) -> dict[int, str]:
    """Map line numbers to the text of those lines. Numbers that the file does not have are left out."""
    texts = {}
    lines_read = 0
    with path.open("rb") as stream:
        for number in sorted(filter(None, numbers)):
            to_skip = number - lines_read - 1
            line = next(islice(stream, to_skip, None), None)
            if line is None:
                break
            texts[number] = line.decode("utf-8", "replace").rstrip("\n")
            lines_read = number
    return texts
