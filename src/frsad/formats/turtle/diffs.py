"""Writes known changes to the lines of a text as a unified diff."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

_CONTEXT = 3  # lines
_LINE = re.compile(r"[^\n]*\n|[^\n]+")


@dataclass(frozen=True, slots=True)
class LineChange:
    """Puts new lines in place of a range of old ones, which are counted from 0."""

    start: int
    end: int
    new_lines: list[str]


def line_change(first_line: int, *, old: str, new: str) -> LineChange:
    """Return the change from one run of lines to another, less the lines that they share at either end."""
    old_lines = _LINE.findall(old)
    new_lines = _LINE.findall(new)
    while old_lines and new_lines and old_lines[-1] == new_lines[-1]:
        del old_lines[-1], new_lines[-1]
    shared = 0
    while shared < min(len(old_lines), len(new_lines)) and old_lines[shared] == new_lines[shared]:
        shared += 1
    return LineChange(first_line + shared, first_line + len(old_lines), new_lines[shared:])


def unified_diff(text: str, changes: Iterable[LineChange], name: str) -> str:
    lines = _LINE.findall(text)
    output = []
    growth = 0  # in lines, through the hunks so far
    for hunk in _hunks(changes):
        first = max(0, hunk[0].start - _CONTEXT)
        body = _hunk_body(lines, hunk, first)
        old_count = sum(line[0] != "+" for line in body)
        new_count = sum(line[0] != "-" for line in body)
        output.append(f"@@ -{_range(first, old_count)} +{_range(first + growth, new_count)} @@\n")
        for line in body:
            output.append(line)
            if not line.endswith("\n"):
                output.append("\n\\ No newline at end of file\n")
        growth += new_count - old_count
    if not output:
        return ""
    return f"--- {name}\n+++ {name}\n" + "".join(output)


def _hunks(changes: Iterable[LineChange]) -> list[list[LineChange]]:
    """Group the changes whose context lines meet."""
    hunks: list[list[LineChange]] = []
    for change in changes:
        if hunks and change.start - hunks[-1][-1].end <= 2 * _CONTEXT:
            hunks[-1].append(change)
        else:
            hunks.append([change])
    return hunks


def _hunk_body(lines: Sequence[str], hunk: Sequence[LineChange], first: int) -> list[str]:
    body: list[str] = []
    position = first
    for change in hunk:
        body += [" " + line for line in lines[position : change.start]]
        body += ["-" + line for line in lines[change.start : change.end]]
        body += ["+" + line for line in change.new_lines]
        position = change.end
    body += [" " + line for line in lines[position : position + _CONTEXT]]
    return body


def _range(first: int, count: int) -> str:
    # A diff counts lines from 1, and names an empty range by the line before it.
    return f"{first + 1},{count}" if count else f"{first},0"
