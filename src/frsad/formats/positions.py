"""Finds the line on which a statement stands, in a second pass that only findings and proofs pay for."""

import io
from collections.abc import Collection
from pathlib import Path
from typing import BinaryIO

import pyoxigraph

from frsad.formats.syntaxes import Syntax


class LineFeeder(io.RawIOBase):
    """Hands the parser one line for each read, so that ``line`` is where the parser has got to."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._at_line_start = True
        self.line = 0

    def read(self, size: int = -1) -> bytes:
        piece = self._stream.readline(size)
        if piece:
            self.line += self._at_line_start
            self._at_line_start = piece[-1] == 10
        return piece


def rdf_format(syntax: Syntax) -> pyoxigraph.RdfFormat:
    found = pyoxigraph.RdfFormat.from_media_type(syntax.media_type)
    assert found is not None
    return found


def statement_lines(path: Path, syntax: Syntax, base: str, ordinals: Collection[int]) -> dict[int, int]:
    """The line on which each statement is complete; statements count from 0 in the parser's order."""
    lines: dict[int, int] = {}
    with path.open("rb") as stream:
        feeder = LineFeeder(stream)
        parser = pyoxigraph.parse(feeder, rdf_format(syntax), base_iri=base, lenient=True)  # type: ignore[arg-type]
        for ordinal, _ in zip(range(max(ordinals, default=-1) + 1), parser, strict=False):
            if ordinal in ordinals:
                lines[ordinal] = feeder.line
    return lines


def source_lines(path: Path, numbers: Collection[int]) -> dict[int, str]:
    with path.open("rb") as stream:
        return {
            number: line.decode("utf-8", "replace").rstrip("\n")
            for number, line in zip(range(1, max(numbers, default=0) + 1), stream, strict=False)
            if number in numbers
        }
