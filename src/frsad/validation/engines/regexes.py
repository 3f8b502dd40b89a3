"""Translates ``sh:pattern``, which is an XPath regular expression (SHACL §4.4.3), for both engines.

RE2 and Python each have their own idea of ``\\w``, ``\\s``, ``$`` and the flags, so these are spelled out.
"""

import re
import sys
import unicodedata
from functools import cache
from itertools import groupby

_PIECE = re.compile(r"\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\[pP]\{[A-Z][a-z]?\}|\\.|\[\^?|\{,(?=\d+\})|.", re.DOTALL)
_SUBTRACTION = re.compile(r"(?<!\\)\[((?:\\.|[^][\\])+)-(\[(?:\\.|[^][\\])+\])\]")
# The Unicode categories of each escape, by XML Schema part 2, appendix F.1.1.
_CATEGORIES = {"d": ("Nd",), "w": ("L", "M", "N", "S")}
_SPACES = {"s": r"\t\n\r ", "S": r"\x00-\x08\x0b\x0c\x0e-\x1f!-" + chr(sys.maxunicode)}


def for_re2(pattern: str, flags: str) -> str:
    return _translated(pattern, flags, end=r"\z")


def for_python(pattern: str, flags: str) -> str:
    return _translated(pattern, flags, end=r"\Z")


def _translated(pattern: str, flags: str, end: str) -> str:
    modes = "".join(f"(?{flag})" for flag in "ims" if flag in flags)
    if "q" in flags:
        return modes + re.escape(pattern)
    pieces, in_class = [], False
    for piece in _PIECE.findall(_SUBTRACTION.sub(r"(?:(?!\2)[\1])", pattern)):
        if members := _members(piece):
            pieces.append(members if in_class else f"[{members}]")
        elif piece[:2] in (r"\u", r"\U") and len(piece) > 2:
            pieces.append(_character(int(piece[2:], 16)))
        elif in_class:
            pieces.append(piece)
        elif piece == "$" and "m" not in flags:
            pieces.append(end)
        elif piece == "{,":  # which XPath lacks, and has only one sensible reading
            pieces.append("{0,")
        elif not ("x" in flags and piece in " \t\n\r"):
            pieces.append(piece)
        in_class = piece != "]" if in_class else piece[0] == "["
    return modes + "".join(pieces)


def _members(piece: str) -> str:
    """The characters that an escape stands for, as they are written inside brackets."""
    letter = piece[1:2] if piece[0] == "\\" else ""
    if letter in ("p", "P") and len(piece) > 2:
        return _ranges((piece[3:-1],), is_negated=letter == "P")
    if letter.lower() in _CATEGORIES:
        return _ranges(_CATEGORIES[letter.lower()], is_negated=letter.isupper())
    return _SPACES.get(letter, "")


@cache
def _ranges(categories: tuple[str, ...], is_negated: bool) -> str:
    runs = [(first, last) for name, first, last in _category_runs() if name.startswith(categories) != is_negated]
    return "".join(f"{_character(first)}-{_character(last)}" for first, last in runs)


@cache
def _category_runs() -> list[tuple[str, int, int]]:
    """Each category with the first and last code of a run of it. Surrogates are no characters."""
    runs, first = [], 0
    for name, group in groupby(map(unicodedata.category, map(chr, range(sys.maxunicode + 1)))):
        size = len(list(group))
        if name != "Cs":
            runs.append((name, first, first + size - 1))
        first += size
    return runs


def _character(code: int) -> str:
    return f"\\x{code:02x}" if code < 0x100 else chr(code)
