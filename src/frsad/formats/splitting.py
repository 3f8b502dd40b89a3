"""Parses a large file of Turtle, N-Triples or N-Quads in pieces, on every core.

A piece ends after a line that ends in a full stop. If a piece starts between statements and parses to its end, it also
ends between statements; so a wrong cut always shows, and the file is then left to a single parser.
"""

import io
from array import array
from bisect import bisect_right
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, groupby, pairwise
from pathlib import Path
from typing import TypeAlias

import pyoxigraph

from frsad.formats import positions
from frsad.formats.syntaxes import NQUADS, NTRIPLES, TURTLE, Syntax
from frsad.rdf import quad_files
from frsad.runtime.monitor import Monitor

PIECE = 1 << 20  # bytes
_FEWEST = 4
_NQUADS = pyoxigraph.RdfFormat.N_QUADS
# The number of statements and of lines, and the prefixes and directives that hold at the end; or else a failure.
_Outcome: TypeAlias = tuple[int, int, dict[str, str], bytes] | None


@dataclass(frozen=True, slots=True)
class Piece:
    start: int
    end: int
    header: bytes = b""  # the directives that hold at its start, without a line feed


class Pieces:
    """A file that has been parsed so. A statement's line is found by parsing its piece again, unless it was noted."""

    def __init__(self, path: Path, syntax: Syntax, base: str, notes_lines: bool = False) -> None:
        self._path, self._syntax, self._base = path, syntax, base
        self._notes_lines = notes_lines and syntax is TURTLE  # the others mostly have a statement on each line
        self._pieces: list[Piece] = []
        self._ordinals, self._lines = [0], [0]  # before each piece
        self.prefixes: dict[str, str] = {}
        self.parts: list[Path] = []  # the N-Quads of each piece

    def parse(self, quads: Path, name: str, monitor: Monitor) -> bool:
        """False if the file is small, is faulty, declares a prefix late, or cannot be cut."""
        size = self._path.stat().st_size
        if size < _FEWEST * PIECE or self._syntax not in (TURTLE, NTRIPLES, NQUADS):
            return False
        spans = list(pairwise(self._cuts(size)))
        if len(spans) < _FEWEST or max(end - start for start, end in spans) > 32 * PIECE:
            return False
        if not (first := self._parsed(quads, Piece(*spans[0]))):
            return False
        *_, self.prefixes, header = first
        self._pieces = [Piece(*spans[0]), *(Piece(*span, header) for span in spans[1:])]
        self.parts, counts = [_part(quads, piece) for piece in self._pieces], []
        from frsad.runtime.workers import parallel_map

        with parallel_map(partial(self._parsed_apart, quads), self._pieces) as results:
            for piece, result in zip(self._pieces, results, strict=True):
                if not result or result[3] != header:
                    break
                monitor.step(f"Reading {name} ({piece.end / size:.0%})")
                counts.append(result[:2])
        if len(counts) < len(self._pieces):
            for part in self.parts:
                part.unlink(missing_ok=True)
            return False
        self._ordinals, self._lines = (list(accumulate(column, initial=0)) for column in zip(*counts, strict=True))
        return True

    def _cuts(self, size: int) -> Iterator[int]:
        with self._path.open("rb") as stream:
            while stream.tell() < size:
                yield stream.tell()
                stream.seek(PIECE, io.SEEK_CUR)
                stream.readline()
                while (line := stream.readline()) and not (line.rstrip().endswith(b".") and line.lstrip()[:1] != b"#"):
                    pass
        yield size

    def _text(self, piece: Piece) -> bytes:
        with self._path.open("rb") as stream:
            stream.seek(piece.start)
            return piece.header + stream.read(piece.end - piece.start)

    def _parsed_apart(self, quads: Path, piece: Piece) -> _Outcome:
        """Forked workers would draw the same random labels for anonymous nodes. A new thread has a new generator."""
        if self._syntax is not TURTLE:
            return self._parsed(quads, piece)
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(self._parsed, quads, piece).result()

    def _parsed(self, quads: Path, piece: Piece) -> _Outcome:
        text, part = self._text(piece), _part(quads, piece)
        try:
            if self._syntax is TURTLE:
                written, prefixes, header = self._of_turtle(text, part)
            else:
                written, prefixes, header = self._of_lines(text), {}, b""
        except (SyntaxError, MemoryError):
            return None
        quad_files.write_packed(part, written)
        return written.count(b"\n"), text.count(b"\n"), prefixes, header

    def _of_lines(self, text: bytes) -> bytes:
        return pyoxigraph.serialize(positions.parse(text, self._syntax, self._base), format=_NQUADS) or b""

    def _of_turtle(self, text: bytes, part: Path) -> tuple[bytes, dict[str, str], bytes]:
        noted = positions.NotedLines(text, TURTLE, self._base) if self._notes_lines else None
        parser = noted.parser if noted else positions.parse(text, TURTLE, self._base)
        written = pyoxigraph.serialize(noted.statements if noted else parser, format=_NQUADS) or b""
        if noted:
            _noted(part).write_bytes(array("i", list(noted.lines())))
        prefixes = dict(parser.prefixes)
        return written, prefixes, _directives(prefixes, parser.base_iri or self._base)

    def _lines_in(self, number: int) -> Sequence[int]:
        """The line of each statement of a piece."""
        before, count = self._lines[number], self._ordinals[number + 1] - self._ordinals[number]
        if self._syntax is not TURTLE:
            if count == self._lines[number + 1] - before and number + 1 < len(self._pieces):
                return range(before + 1, before + count + 1)
            lines = enumerate(self._text(self._pieces[number]).split(b"\n"), before + 1)
            if len(filled := [n for n, line in lines if line.lstrip()[:1] not in b"#"]) == count:
                return filled
        if self._notes_lines:
            return [before + line for line in array("i", _noted(self.parts[number]).read_bytes())]
        noted = positions.NotedLines(self._text(self._pieces[number]), self._syntax, self._base)
        return [before + line for line in noted.lines()]

    def locate(self, ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
        for number, group in groupby(sorted(ordinals), lambda ordinal: bisect_right(self._ordinals, ordinal) - 1):
            lines = self._lines_in(number)
            yield from ((ordinal, lines[ordinal - self._ordinals[number]], "") for ordinal in group)

    def every_line(self) -> Iterator[Sequence[int]]:
        return map(self._lines_in, range(len(self._pieces)))


def _part(quads: Path, piece: Piece) -> Path:
    return quads.with_suffix(f".{piece.start}{quad_files.PACKED}")


def _noted(part: Path) -> Path:
    return part.with_name(f"{part.name}.lines")


def _directives(prefixes: Mapping[str, str], base: str) -> bytes:
    declared = "".join(f"@prefix {name}: <{iri}> . " for name, iri in sorted(prefixes.items()))
    return f"@base <{base}> . {declared}".encode()
