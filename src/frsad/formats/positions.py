"""Finds the line on which a statement stands, in a second pass that only findings and proofs pay for."""

import io
import re
from bisect import bisect_left
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from itertools import accumulate, count, repeat, starmap
from operator import itemgetter
from pathlib import Path
from types import SimpleNamespace
from typing import BinaryIO, Protocol, cast

import pyoxigraph

from frsad.formats.syntaxes import Syntax

_LATE_SIGN = re.compile(rb"\n[ \t]*[;,.\]]")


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
            self._at_line_start = piece[-1] == 10
        return piece


def parse(stream: Readable | bytes, syntax: Syntax, base: str, lenient: bool = False) -> pyoxigraph.QuadParser:
    rdf_format = pyoxigraph.RdfFormat.from_media_type(syntax.media_type)
    return pyoxigraph.parse(cast(BinaryIO, stream), rdf_format, base_iri=base, lenient=lenient)


def statement_lines(path: Path, syntax: Syntax, base: str, ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
    """A document's locator: the line of each statement's value. Statements count from 0 in the parser's order."""
    with path.open("rb") as stream:
        parser = parse(feeder := LineFeeder(stream), syntax, base, lenient=True)
        wanted = zip(range(max(ordinals, default=-1) + 1), _with_lines(parser, feeder), strict=False)
        yield from ((ordinal, line, "") for ordinal, (_, line) in wanted if ordinal in ordinals)


class NotedLines:
    """Parses a text, and notes the line of each statement as it is taken from ``statements``."""

    def __init__(self, text: bytes, syntax: Syntax, base: str) -> None:
        stream, self._text, self._marks = io.BytesIO(text), text, list[int]()
        self._is_plain = not (b'"""' in text or b"'''" in text or _LATE_SIGN.search(text))
        if self._is_plain:  # each value is on the line that the parser has got to, so its offset tells
            self.parser = parse(SimpleNamespace(read=stream.readline), syntax, base)
            noting = map(self._marks.append, starmap(stream.tell, repeat(())))
            self.statements: Iterator[pyoxigraph.Quad] = map(itemgetter(0), zip(self.parser, noting, strict=False))
        else:
            self.parser = parse(feeder := LineFeeder(stream), syntax, base)
            self.statements = self._noting(feeder)

    def _noting(self, feeder: LineFeeder) -> Iterator[pyoxigraph.Quad]:
        for quad, line in _with_lines(self.parser, feeder):
            self._marks.append(line)
            yield quad

    def lines(self) -> Iterable[int]:
        """Of all the statements, whether or not they have been taken."""
        deque(self.statements, maxlen=0)
        if not self._is_plain:
            return self._marks
        return map(_LineAt(self._text).__getitem__, self._marks)


class _LineAt(dict[int, int]):
    """The line that ends at an offset, or else holds it."""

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
    """The parser gives up a statement only once it is complete, which can be after the line where its value starts."""
    if not isinstance(value, pyoxigraph.Literal):
        return feeder.line
    line, text = feeder.line, feeder.piece
    # After a string, Turtle must see whether a tag follows, and the next sign may stand on a later line.
    if is_first_on_line and text.lstrip()[:1] in b";,.]" and feeder.previous[1].rstrip().endswith((b'"', b"'")):
        line, text = feeder.previous
    # The last line of a text over several lines starts at the margin.
    *earlier, last = value.value.encode().split(b"\n")
    return max(1, line - len(earlier)) if text.startswith(last[:8] or (b'"""', b"'''", b"</")) else line
