"""Replacements in a text."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from frsad.formats.turtle import diffs
from frsad.formats.turtle.outline import Span


@dataclass(frozen=True, slots=True)
class Splice:
    """Puts ``text`` in place of what stands between two offsets."""

    start: int
    end: int
    text: str = ""


class SourceText:
    def __init__(self, text: str) -> None:
        self.text = text
        self.line_break = _line_break_of(text)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer(self.line_break[-1], self.text))]

    def text_at(self, span: Span) -> str:
        return self.text[span[0] : span[1]]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def line_around(self, offset: int) -> Span:
        """Return the span of the offset's line, including its line break."""
        line = self.line_of(offset)
        end = self._line_starts[line] if line < len(self._line_starts) else len(self.text)
        return self._line_starts[line - 1], end

    def indent_of(self, offset: int) -> str | None:
        """Return the white space before the offset, or ``None`` if there is more before it on its line."""
        start = offset
        while start and self.text[start - 1] in " \t":
            start -= 1
        if start == 0 or self.text[start - 1] in "\r\n":
            return self.text[start:offset]
        return None

    def cuts(self, spans: Iterable[Span]) -> Iterator[Splice]:
        """Yield splices that remove the spans, the spaces that set them off, and the lines that they leave empty."""
        text = self.text
        for start, end in self._merge_neighbours(spans):
            indent = self.indent_of(start)
            if indent is None:
                while text[start - 1] in " \t" and text[end : end + 1] in " \t\r\n,;.]":
                    start -= 1
                yield Splice(start, end)
                continue
            after_spaces = end
            while text[after_spaces : after_spaces + 1] in (" ", "\t"):
                after_spaces += 1
            if text[after_spaces : after_spaces + 1] in "\r\n":
                yield Splice(start - len(indent), self.line_around(end)[1])
            else:
                yield Splice(start, after_spaces)

    def _merge_neighbours(self, spans: Iterable[Span]) -> list[Span]:
        """Join spans that overlap, or have only spaces between them."""
        merged: list[Span] = []
        for start, end in sorted(spans):
            if merged and not self.text[merged[-1][1] : start].strip(" \t"):
                earlier_start, earlier_end = merged.pop()
                merged.append((earlier_start, max(end, earlier_end)))
            else:
                merged.append((start, end))
        return merged

    def spliced(self, splices: Iterable[Splice], within: Span | None = None) -> str:
        """Return the text, or a span of it, with the splices applied. A splice inside another has no effect."""
        copied_to, end = within or (0, len(self.text))
        pieces: list[str] = []
        for splice in _in_order(splices):
            if splice.start >= copied_to and splice.end <= end:
                pieces += self.text[copied_to : splice.start], splice.text
                copied_to = splice.end
        pieces.append(self.text[copied_to:end])
        return "".join(pieces)

    def diff(self, splices: Iterable[Splice], name: str) -> str:
        """Return a unified diff. It is made from the splices, since comparing whole texts takes quadratic time."""
        return diffs.unified_diff(self.text, self._line_changes(splices), name)

    def _line_changes(self, splices: Iterable[Splice]) -> Iterator[diffs.LineChange]:
        line = 0
        counted_to = 0
        for span, group in self._group_by_lines(splices):
            line += self.text.count("\n", counted_to, span[0])
            counted_to = span[0]
            yield diffs.line_change(line, old=self.text_at(span), new=self.spliced(group, span))

    def _group_by_lines(self, splices: Iterable[Splice]) -> list[tuple[Span, list[Splice]]]:
        """Return each run of whole lines that the splices touch, with its splices."""
        groups: list[tuple[Span, list[Splice]]] = []
        for splice in _in_order(splices):
            start = self.text.rfind("\n", 0, splice.start) + 1
            line_feed = self.text.find("\n", splice.end)
            end = line_feed + 1 if line_feed >= 0 else len(self.text)
            group: list[Splice] = []
            if groups and start <= groups[-1][0][1]:
                (start, earlier_end), group = groups.pop()
                end = max(end, earlier_end)
            group.append(splice)
            groups.append(((start, end), group))
        return groups


class TextEdits:
    """Collects the changes to a text. Cuts are kept apart, so that the space around them can be tidied at the end."""

    def __init__(self, source: SourceText) -> None:
        self.source = source
        self.splices: list[Splice] = []
        self.cuts: list[Span] = []

    def replace(self, span: Span, text: str) -> None:
        self.splices.append(Splice(*span, text))

    def all_splices(self) -> list[Splice]:
        return [*self.splices, *self.source.cuts(self.cuts)]

    def edited_text(self, span: Span) -> str:
        """Return the text of a span, with the changes made inside it so far."""
        inner_cuts = (cut for cut in self.cuts if span[0] < cut[0] < span[1])
        return self.source.spliced([*self.splices, *self.source.cuts(inner_cuts)], span)


def _line_break_of(text: str) -> str:
    if found := re.search(r"\r?\n", text):
        return found[0]
    return "\r" if "\r" in text else "\n"


def _in_order(splices: Iterable[Splice]) -> list[Splice]:
    """Sort splices. An insertion goes before a cut that starts at its place, and a cut before those inside it."""
    return sorted(splices, key=lambda splice: (splice.start, splice.end > splice.start, -splice.end))
