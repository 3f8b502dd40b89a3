"""Finds the comments that belong to one statement of a Turtle text."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from frsad.formats.turtle.outline import Slot, Span, SubjectBlock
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


def comments_on(source: SourceText, slot: Slot, removed: Collection[Slot]) -> Comments | None:
    """Return a statement's comments. A comment that may be about a statement that stays is not among them."""
    verb, index = slot
    start, end = verb.values[index]
    if any(other not in removed for other in _slots_on_line(source, verb.block, source.line_of(start))):
        return None
    match = _AFTER_VALUE.match(source.text, end)
    after = match.span(1) if match else None
    above = _lines_above(source, start)
    if not above and all((verb, n) in removed for n in range(len(verb.values))):
        above = _lines_above(source, verb.span[0])
    return Comments(above, after) if above or after else None


def _slots_on_line(source: SourceText, block: SubjectBlock, line: int) -> Iterator[Slot]:
    for verb in block.verbs:
        for index, (_, end) in enumerate(verb.values):
            if source.line_of(end) == line:
                yield verb, index


def _lines_above(source: SourceText, offset: int) -> list[Span]:
    """Return the comment lines right above a predicate or value that begins its line.

    Comments above a line that begins with the subject are about the subject, and are not returned.
    """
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
