"""Quoting users' text in messages, so that it can neither flood nor steer a terminal."""

import re

WIDTH = 100
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufeff\ud800-\udfff]")


def printable(text: str) -> str:
    """Spell out control characters as escapes."""
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04X}", text)


def clip(text: str, width: int = WIDTH) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def excerpt(number: int, text: str, column: int | None = None) -> list[str]:
    """A numbered source line, cut to a window around the column, with a caret under it."""
    text = text.rstrip().replace("\t", " ")
    start = max(0, column - WIDTH * 2 // 3) if column and column > WIDTH else len(text) - len(text.lstrip())
    lead = "…" if text[:start].strip() else ""
    gutter = f"{number:>6} | "
    lines = [gutter + lead + printable(clip(text[start:]))]
    if column:
        lines.append("| ".rjust(len(gutter)) + " " * len(lead + printable(text[start : column - 1])) + "^")
    return lines


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"
