"""Replacements in a text, and the unified diff that they make."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from frsad.formats.turtle.outline import Span

_CONTEXT = 3
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


@dataclass(frozen=True, slots=True)
class Splice:
    start: int
    end: int
    text: str = ""


class SourceText:
    def __init__(self, text: str) -> None:
        self.text = text
        self.line_break = found[0] if (found := re.search(r"\r?\n", text)) else "\r" if "\r" in text else "\n"

    @cached_property
    def _starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer(self.line_break[-1], self.text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._starts, offset)

    def line_around(self, offset: int) -> Span:
        """With its line break."""
        line = self.line_of(offset)
        return self._starts[line - 1], self._starts[line] if line < len(self._starts) else len(self.text)

    def indent_of(self, offset: int) -> str | None:
        """The white space before the offset, if nothing else is on its line before it."""
        start = offset
        while start and self.text[start - 1] in " \t":
            start -= 1
        return self.text[start:offset] if not start or self.text[start - 1] in "\r\n" else None

    def cuts(self, spans: Iterable[Span]) -> Iterator[Splice]:
        """Takes out the spans, the spaces that set them off, and the lines that they leave empty."""
        text, joined = self.text, list[list[int]]()
        for start, end in sorted(spans):
            if joined and not text[joined[-1][1] : start].strip(" \t"):
                joined[-1][1] = max(end, joined[-1][1])
            else:
                joined.append([start, end])
        for start, end in joined:
            after = end
            while text[after : after + 1] in (" ", "\t"):
                after += 1
            if (indent := self.indent_of(start)) is None:
                while text[start - 1] in " \t" and text[end : end + 1] in " \t\r\n,;.]":
                    start -= 1
                yield Splice(start, end)
            elif text[after : after + 1] in "\r\n":
                yield Splice(start - len(indent), self.line_around(end)[1])
            else:
                yield Splice(start, after)

    def spliced(self, splices: Iterable[Splice], within: Span | None = None) -> str:
        """A splice inside another is lost with it."""
        pieces, (done, last) = list[str](), within or (0, len(self.text))
        for splice in _in_order(splices):
            if splice.start >= done and splice.end <= last:
                pieces += self.text[done : splice.start], splice.text
                done = splice.end
        return "".join([*pieces, self.text[done:last]])

    def diff(self, splices: Iterable[Splice], name: str) -> str:
        """Made from the splices, since comparing whole texts takes quadratic time."""
        lines, output, shift = _LINE.findall(self.text), [], 0
        changes = list(self._changed_lines(splices))
        while changes:
            hunk = [changes.pop()]
            while changes and changes[-1][0] - hunk[-1][1] <= 2 * _CONTEXT:
                hunk.append(changes.pop())
            first = done = max(0, hunk[0][0] - _CONTEXT)
            body: list[str] = []
            for start, end, new in hunk:
                for sign, part in ((" ", lines[done:start]), ("-", lines[start:end]), ("+", new)):
                    body += (sign + line for line in part)
                done = end
            body += (" " + line for line in lines[done : done + _CONTEXT])
            before, after = (sum(line[0] != sign for line in body) for sign in "+-")
            output.append(f"@@ -{first + bool(before)},{before} +{first + shift + bool(after)},{after} @@\n")
            output += (line if line[-1] == "\n" else line + "\n\\ No newline at end of file\n" for line in body)
            shift += after - before
        return "".join([f"--- {name}\n+++ {name}\n", *output]) if output else ""

    def _changed_lines(self, splices: Iterable[Splice]) -> Iterator[tuple[int, int, list[str]]]:
        """The range of old lines, counted from 0, and the new ones. The last change comes first."""
        text, groups = self.text, list[tuple[int, int, list[Splice]]]()
        for splice in _in_order(splices):
            start, end = text.rfind("\n", 0, splice.start) + 1, text.find("\n", splice.end) + 1 or len(text)
            if groups and start <= groups[-1][1]:
                start, reached, others = groups.pop()
                others.append(splice)
                groups.append((start, max(end, reached), others))
            else:
                groups.append((start, end, [splice]))
        line, done = text.count("\n"), len(text)
        for start, end, group in reversed(groups):
            line, done = line - text.count("\n", start, done), start
            old, new = _LINE.findall(text[start:end]), _LINE.findall(self.spliced(group, (start, end)))
            while old and new and old[-1] == new[-1]:
                del old[-1], new[-1]
            same = next((n for n, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), min(len(old), len(new)))
            yield line + same, line + len(old), new[same:]


def _in_order(splices: Iterable[Splice]) -> list[Splice]:
    """An insertion goes before a cut that starts at its place, and a cut before those inside it."""
    return sorted(splices, key=lambda splice: (splice.start, splice.end > splice.start, -splice.end))
