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

import pyoxigraph

from frsad.formats import positions
from frsad.formats.syntaxes import NQUADS, NTRIPLES, TURTLE, Syntax
from frsad.rdf import quad_files
from frsad.runtime.monitor import Monitor

PIECE = 1 << 20  # bytes
_MIN_PIECES = 4
_NQUADS = pyoxigraph.RdfFormat.N_QUADS


@dataclass(frozen=True, slots=True)
class Piece:
    start: int
    end: int
    header: bytes = b""  # the directives that hold at its start, without a line feed


@dataclass(frozen=True, slots=True, kw_only=True)
class _ParsedPiece:
    statement_count: int
    line_count: int
    prefixes: dict[str, str]
    header: bytes  # the directives that hold at its end


class PiecewiseParser:
    """Parses a file in pieces. To find a statement's line it parses the piece again, unless it has saved the lines."""

    def __init__(self, path: Path, syntax: Syntax, base: str, saves_lines: bool = False) -> None:
        self._path = path
        self._syntax = syntax
        self._base = base
        self._saves_lines = saves_lines and syntax is TURTLE  # the others mostly have a statement on each line
        self._pieces: list[Piece] = []
        self._statements_before = [0]  # by piece
        self._lines_before = [0]
        self.prefixes: dict[str, str] = {}
        self.parts: list[Path] = []  # the N-Quads of each piece

    def parse(self, quads: Path, name: str, monitor: Monitor) -> bool:
        """Write ``parts``. Return false if the file is small, is faulty, declares a prefix late, or cannot be cut."""
        size = self._path.stat().st_size
        if size < _MIN_PIECES * PIECE or self._syntax not in (TURTLE, NTRIPLES, NQUADS):
            return False
        spans = list(pairwise(self._cuts(size)))
        if len(spans) < _MIN_PIECES or max(end - start for start, end in spans) > 32 * PIECE:
            return False
        first = self._parse_piece(quads, Piece(*spans[0]))
        if first is None:
            return False
        self.prefixes = first.prefixes
        self._pieces = [Piece(*spans[0])] + [Piece(start, end, first.header) for start, end in spans[1:]]
        self.parts = [_part_file(quads, piece) for piece in self._pieces]
        results = self._parse_pieces(quads, first.header, name, monitor)
        if len(results) < len(self._pieces):
            for part in self.parts:
                part.unlink(missing_ok=True)
            return False
        self._statements_before = list(accumulate((result.statement_count for result in results), initial=0))
        self._lines_before = list(accumulate((result.line_count for result in results), initial=0))
        return True

    def _parse_pieces(self, quads: Path, header: bytes, name: str, monitor: Monitor) -> list[_ParsedPiece]:
        """Parse the pieces in parallel, up to the first that fails or changes the directives."""
        from frsad.runtime.workers import parallel_map

        size = self._pieces[-1].end
        parsed = []
        with parallel_map(partial(self._parse_in_worker, quads), self._pieces) as results:
            for piece, result in zip(self._pieces, results, strict=True):
                if result is None or result.header != header:
                    break
                monitor.step(f"Reading {name} ({piece.end / size:.0%})")
                parsed.append(result)
        return parsed

    def _cuts(self, size: int) -> Iterator[int]:
        """Yield the offset at which each piece starts, and then the end of the file."""
        with self._path.open("rb") as stream:
            while stream.tell() < size:
                yield stream.tell()
                stream.seek(PIECE, io.SEEK_CUR)
                stream.readline()
                while line := stream.readline():
                    if line.rstrip().endswith(b".") and not line.lstrip().startswith(b"#"):
                        break
        yield size

    def _text(self, piece: Piece) -> bytes:
        with self._path.open("rb") as stream:
            stream.seek(piece.start)
            return piece.header + stream.read(piece.end - piece.start)

    def _parse_in_worker(self, quads: Path, piece: Piece) -> _ParsedPiece | None:
        if self._syntax is not TURTLE:
            return self._parse_piece(quads, piece)
        # Forked workers would draw the same random labels for anonymous nodes. A new thread has a new generator.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(self._parse_piece, quads, piece).result()

    def _parse_piece(self, quads: Path, piece: Piece) -> _ParsedPiece | None:
        """Write a piece's statements to its part file. Return ``None`` if it does not parse."""
        text = self._text(piece)
        part = _part_file(quads, piece)
        try:
            parser, written = self._to_nquads(text, part)
        except (SyntaxError, MemoryError):
            return None
        quad_files.write_packed(part, written)
        prefixes: dict[str, str] = {}
        header = b""
        if self._syntax is TURTLE:
            prefixes = dict(parser.prefixes)
            header = _directives(prefixes, parser.base_iri or self._base)
        return _ParsedPiece(
            statement_count=written.count(b"\n"), line_count=text.count(b"\n"), prefixes=prefixes, header=header
        )

    def _to_nquads(self, text: bytes, part: Path) -> tuple[pyoxigraph.QuadParser, bytes]:
        """Return the parser, once it has read the text, and the statements as N-Quads."""
        if not self._saves_lines:
            parser = positions.parse(text, self._syntax, self._base)
            return parser, pyoxigraph.serialize(parser, format=_NQUADS) or b""
        tracker = positions.LineTracker(text, self._syntax, self._base)
        written = pyoxigraph.serialize(tracker.statements, format=_NQUADS) or b""
        _lines_file(part).write_bytes(array("i", list(tracker.lines())))
        return tracker.parser, written

    def _lines_in(self, index: int) -> Sequence[int]:
        """Return the line of each statement of a piece."""
        piece = self._pieces[index]
        before = self._lines_before[index]
        if self._syntax is not TURTLE:
            statement_count = self._statements_before[index + 1] - self._statements_before[index]
            line_count = self._lines_before[index + 1] - before
            is_last = index + 1 == len(self._pieces)  # its last line may lack a line feed
            if statement_count == line_count and not is_last:
                return range(before + 1, before + statement_count + 1)
            lines = enumerate(self._text(piece).split(b"\n"), before + 1)
            with_content = [number for number, line in lines if line.lstrip()[:1] not in b"#"]
            if len(with_content) == statement_count:
                return with_content
        if self._saves_lines:
            return [before + line for line in array("i", _lines_file(self.parts[index]).read_bytes())]
        tracker = positions.LineTracker(self._text(piece), self._syntax, self._base)
        return [before + line for line in tracker.lines()]

    def locate(self, ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
        starts = self._statements_before
        for index, group in groupby(sorted(ordinals), lambda ordinal: bisect_right(starts, ordinal) - 1):
            lines = self._lines_in(index)
            for ordinal in group:
                yield ordinal, lines[ordinal - starts[index]], ""

    def every_line(self) -> Iterator[Sequence[int]]:
        return map(self._lines_in, range(len(self._pieces)))


def _part_file(quads: Path, piece: Piece) -> Path:
    return quads.with_suffix(f".{piece.start}{quad_files.PACKED}")


def _lines_file(part: Path) -> Path:
    return part.with_name(f"{part.name}.lines")


def _directives(prefixes: Mapping[str, str], base: str) -> bytes:
    declared = "".join(f"@prefix {name}: <{iri}> . " for name, iri in sorted(prefixes.items()))
    return f"@base <{base}> . {declared}".encode()
