"""Finds the line on which a statement stands, in a second pass that only findings and proofs pay for."""

import io
import re
from bisect import bisect_left
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, count, islice, repeat, starmap
from operator import itemgetter
from pathlib import Path
from types import SimpleNamespace
from typing import BinaryIO, Protocol, cast

import pyoxigraph

from frsad.formats.syntaxes import Syntax

_LEADING_PUNCTUATION = re.compile(rb"\n[ \t]*[;,.\]]")


_LINE_FEED = ord("\n")


class Readable(Protocol):
    def read(self, size: int = -1) -> bytes: ...


class LineFeeder:
    """Hands the parser one line for each read, so that ``line`` is where the parser has got to."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._at_line_start = True
        self.line = 0
        self.piece = b""  # the last that was read
        self.previous = 0, b""  # the last line before this one that had more than white space or a comment

    def read(self, size: int = -1) -> bytes:
        piece = self._stream.readline(size)
        if piece:
            if self._at_line_start:
                if self.piece.lstrip()[:1] not in b"#":
                    self.previous = self.line, self.piece
                self.line += 1
            self.piece = piece
            self._at_line_start = piece[-1] == _LINE_FEED
        return piece


def parse(stream: Readable | bytes, syntax: Syntax, base: str, lenient: bool = False) -> pyoxigraph.QuadParser:
    rdf_format = pyoxigraph.RdfFormat.from_media_type(syntax.media_type)
    return pyoxigraph.parse(cast(BinaryIO, stream), rdf_format, base_iri=base, lenient=lenient)


def statement_lines(path: Path, syntax: Syntax, base: str, ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
    """Yield the line of each statement's value, as a ``Locator`` does. Ordinals count from 0 in the parser's order."""
    with path.open("rb") as stream:
        feeder = LineFeeder(stream)
        parser = parse(feeder, syntax, base, lenient=True)
        needed = max(ordinals, default=-1) + 1
        for ordinal, (_, line) in enumerate(islice(_with_lines(parser, feeder), needed)):
            if ordinal in ordinals:
                yield ordinal, line, ""


class LineTracker:
    """Parses a text, and records the line of each statement as it is taken from ``statements``."""

    def __init__(self, text: bytes, syntax: Syntax, base: str) -> None:
        self._text = text
        self._positions: list[int] = []  # offsets or lines
        # Without these, each value is on the line that the parser has reached, so the stream's offset tells the line.
        self._uses_offsets = not (b'"""' in text or b"'''" in text or _LEADING_PUNCTUATION.search(text))
        stream = io.BytesIO(text)
        if self._uses_offsets:
            self.parser = parse(SimpleNamespace(read=stream.readline), syntax, base)
            self.statements = self._recording_offsets(stream)
        else:
            feeder = LineFeeder(stream)
            self.parser = parse(feeder, syntax, base)
            self.statements = self._recording_lines(feeder)

    def _recording_offsets(self, stream: BinaryIO) -> Iterator[pyoxigraph.Quad]:
        # Built-in iterators append stream.tell() after each statement, so that no Python code runs in this hot loop.
        offsets = starmap(stream.tell, repeat(()))
        recording = map(self._positions.append, offsets)
        return map(itemgetter(0), zip(self.parser, recording, strict=False))

    def _recording_lines(self, feeder: LineFeeder) -> Iterator[pyoxigraph.Quad]:
        for quad, line in _with_lines(self.parser, feeder):
            self._positions.append(line)
            yield quad

    def lines(self) -> Iterable[int]:
        """Return the line of every statement, after parsing those that have not been taken yet."""
        deque(self.statements, maxlen=0)
        if self._uses_offsets:
            return map(_LinesByOffset(self._text).__getitem__, self._positions)
        return self._positions


class _LinesByOffset(dict[int, int]):
    """Maps an offset to the line that ends there, or else to the line that contains it."""

    def __init__(self, text: bytes) -> None:
        self._ends = list(accumulate(map(len, io.BytesIO(text)), initial=0))
        super().__init__(zip(self._ends, count()))

    def __missing__(self, offset: int) -> int:
        return bisect_left(self._ends, offset)


def _with_lines(parser: pyoxigraph.QuadParser, feeder: LineFeeder) -> Iterator[tuple[pyoxigraph.Quad, int]]:
    last_seen = 0
    for quad in parser:
        yield quad, _line_of(quad.object, feeder, is_first_on_line=last_seen < feeder.line)
        last_seen = feeder.line


def _line_of(value: object, feeder: LineFeeder, is_first_on_line: bool) -> int:
    """Return the line on which a value starts. The parser may be past it when it yields the statement."""
    if not isinstance(value, pyoxigraph.Literal):
        return feeder.line
    line, text = feeder.line, feeder.piece
    # After a string the parser must see whether a tag follows, and the next token may be on a later line.
    if is_first_on_line and text.lstrip()[:1] in b";,.]" and feeder.previous[1].rstrip().endswith((b'"', b"'")):
        line, text = feeder.previous
    # If a string is written over several lines, its last line (or its closing mark) starts at the margin.
    *earlier_lines, last_line = value.value.encode().split(b"\n")
    if text.startswith(last_line[:8] or (b'"""', b"'''", b"</")):
        return max(1, line - len(earlier_lines))
    return line
