"""Quotes users' text in messages, so that it can neither flood a terminal nor send it control codes."""

import re

WIDTH = 100
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]")


def printable(text: str) -> str:
    """Spell out control characters as escapes."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


def clip(text: str, width: int = WIDTH) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def excerpt(number: int, text: str, column: int | None = None) -> list[str]:
    """Show a numbered source line, cut to a window around the column, with a caret under that column."""
    text = text.rstrip().replace("\t", " ")
    start = len(text) - len(text.lstrip())
    if column and column > WIDTH:
        start = column - WIDTH * 2 // 3
    ellipsis = "…" if text[:start].strip() else ""
    gutter = f"{number:>6} | "
    lines = [gutter + ellipsis + printable(clip(text[start:]))]
    if column:
        before_caret = ellipsis + printable(text[start : column - 1])
        lines.append("| ".rjust(len(gutter)) + " " * len(before_caret) + "^")
    return lines


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """Write a number with its noun, as in "1 concept" and "1,200 concepts"."""
    if number != 1:
        noun = plural or noun + "s"
    return f"{number:,} {noun}"
