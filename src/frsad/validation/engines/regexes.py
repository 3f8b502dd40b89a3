"""Translates ``sh:pattern``, which is an XPath regular expression (SHACL §4.4.3), for both engines.

RE2 and Python each have their own idea of ``\\w``, ``\\s``, ``$`` and the flags, so these are spelled out.
"""

import re
import sys
import unicodedata
from functools import cache
from itertools import groupby

_TOKEN = re.compile(r"\\u[0-9A-Fa-f]{4}|\\U[0-9A-Fa-f]{8}|\\[pP]\{[A-Z][a-z]?\}|\\.|\[\^?|\{,(?=\d+\})|.", re.DOTALL)
_SUBTRACTION = re.compile(r"(?<!\\)\[((?:\\.|[^][\\])+)-(\[(?:\\.|[^][\\])+\])\]")
# The Unicode categories of each escape, by XML Schema part 2, appendix F.1.1.
_CATEGORIES = {"d": ("Nd",), "w": ("L", "M", "N", "S")}
_SPACES = {"s": r"\t\n\r ", "S": r"\x00-\x08\x0b\x0c\x0e-\x1f!-" + chr(sys.maxunicode)}


def for_re2(pattern: str, flags: str) -> str:
    return _translate(pattern, flags, end=r"\z")


def for_python(pattern: str, flags: str) -> str:
    return _translate(pattern, flags, end=r"\Z")


def _translate(pattern: str, flags: str, end: str) -> str:
    """Return the pattern for an engine in which ``end`` matches only at the very end of a string."""
    modes = "".join(f"(?{flag})" for flag in "ims" if flag in flags)
    if "q" in flags:
        return modes + re.escape(pattern)
    output = []
    in_class = False
    for token in _TOKEN.findall(_SUBTRACTION.sub(r"(?:(?!\2)[\1])", pattern)):
        if members := _expand_escape(token):
            output.append(members if in_class else f"[{members}]")
        elif token.startswith((r"\u", r"\U")) and len(token) > 2:
            output.append(_character(int(token[2:], 16)))
        elif in_class:
            output.append(token)
        elif token == "$" and "m" not in flags:
            output.append(end)
        elif token == "{,":  # XPath lacks this, but it has only one sensible reading
            output.append("{0,")
        elif not ("x" in flags and token in " \t\n\r"):
            output.append(token)
        if token.startswith("["):
            in_class = True
        elif token == "]":
            in_class = False
    return modes + "".join(output)


def _expand_escape(token: str) -> str:
    """Return the characters that a class escape stands for, as they are written inside brackets, or else nothing."""
    if not token.startswith("\\"):
        return ""
    letter = token[1:2]
    if letter in ("p", "P") and len(token) > 2:
        return _ranges((token[3:-1],), is_negated=letter == "P")
    if letter.lower() in _CATEGORIES:
        return _ranges(_CATEGORIES[letter.lower()], is_negated=letter.isupper())
    return _SPACES.get(letter, "")


@cache
def _ranges(categories: tuple[str, ...], is_negated: bool) -> str:
    runs = [(first, last) for name, first, last in _category_runs() if name.startswith(categories) != is_negated]
    return "".join(f"{_character(first)}-{_character(last)}" for first, last in runs)


@cache
def _category_runs() -> list[tuple[str, int, int]]:
    """Return (category, first, last) for each run of code points in one Unicode category, except surrogates."""
    runs = []
    first = 0
    for name, group in groupby(map(unicodedata.category, map(chr, range(sys.maxunicode + 1)))):
        size = len(list(group))
        if name != "Cs":
            runs.append((name, first, first + size - 1))
        first += size
    return runs


def _character(code: int) -> str:
    return f"\\x{code:02x}" if code < 0x100 else chr(code)
