"""Finds the line on which a statement stands, in a second pass that only findings and proofs pay for."""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import BinaryIO, Protocol, cast

import pyoxigraph

from frsad.formats.syntaxes import Syntax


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


def parse(stream: Readable, syntax: Syntax, base: str, lenient: bool = False) -> pyoxigraph.QuadParser:
    rdf_format = pyoxigraph.RdfFormat.from_media_type(syntax.media_type)
    return pyoxigraph.parse(cast(BinaryIO, stream), rdf_format, base_iri=base, lenient=lenient)


def statement_lines(path: Path, syntax: Syntax, base: str, ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
    """A document's locator: the line of each statement's value. Statements count from 0 in the parser's order."""
    with path.open("rb") as stream:
        feeder = LineFeeder(stream)
        parser = parse(feeder, syntax, base, lenient=True)
        last_seen = 0
        for ordinal, quad in zip(range(max(ordinals, default=-1) + 1), parser, strict=False):
            if ordinal in ordinals:
                yield ordinal, _line_of(quad.object, feeder, is_first_on_line=last_seen < feeder.line), ""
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
