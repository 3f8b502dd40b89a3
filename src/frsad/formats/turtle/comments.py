"""Finds the comments that belong to one statement of a Turtle text."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from frsad.formats.turtle.outline import Slot, Span
from frsad.formats.turtle.splices import SourceText

_AFTER_VALUE = re.compile(r"[ \t]*[,;.]?[ \t]*(#[^\r\n]*)")
_COMMENT_LINE = re.compile(r"[ \t]*(#[^\r\n]*)[\r\n]*")


@dataclass(frozen=True, slots=True)
class Comments:
    above: list[Span]  # on the lines right above the statement
    after: Span | None  # at the end of its line

    @property
    def spans(self) -> list[Span]:
        return [*self.above, self.after] if self.after else self.above


def comments_on(source: SourceText, slot: Slot, leaving: Collection[Slot]) -> Comments | None:
    """A comment is not the statement's if it may be about another, which is not among those that are ``leaving``."""
    verb, index = slot
    start, end = verb.values[index]
    line = source.line_of(start)
    sharing_line = (
        (other, n)
        for other in verb.block.verbs
        for n, value in enumerate(other.values)
        if source.line_of(value[1]) == line
    )
    if any(other not in leaving for other in sharing_line):
        return None
    match = _AFTER_VALUE.match(source.text, end)
    after = match.span(1) if match else None
    above = _lines_above(source, start)
    if not above and all((verb, n) in leaving for n in range(len(verb.values))):
        above = _lines_above(source, verb.span[0])
    return Comments(above, after) if above or after else None


def _lines_above(source: SourceText, offset: int) -> list[Span]:
    """The run of comment lines above a predicate or value that begins its line. Those above a subject are its own."""
    found: list[Span] = []
    if source.indent_of(offset) is None:
        return found
    line_start = source.line_around(offset)[0]
    while line_start:
        line_start, line_end = source.line_around(line_start - 1)
        match = _COMMENT_LINE.fullmatch(source.text, line_start, line_end)
        if not match:
            break
        found.insert(0, match.span(1))
    return found
