"""Most lines of a dump are already as the parser would write them, and are quicker to recognise than to parse."""

import re
from collections.abc import Callable

# Narrower than the grammar: only what is surely valid, and has one spelling.
_PATH = r"[A-Za-z0-9_.~/:,;=+()!*&$@-]*+"
_IRI = rf"<https?://[A-Za-z0-9.-]++/{_PATH}#?{_PATH}>"
_NODE = rf"(?:{_IRI}|_:[A-Za-z0-9]++)"
_LETTERS = r"[ !#-\[\]-~\x80-\xee\xf0-\xff]*+"  # U+FFFE and U+FFFF, which start with EF, would be escaped
_KIND = r"@[a-z]{2,3}|\^\^<http://www\.w3\.org/2001/XMLSchema#(?!string>)[A-Za-z]++>"
_LINE = rf'{_NODE} {_IRI} (?:{_NODE}|"{_LETTERS}(?:\\["\\n]{_LETTERS})*+"(?:{_KIND})?) \.\n'
# Plain lines, and then a comment, an empty line or some other line.
_RUN_AND_OTHER = rf"((?:{_LINE})*+)(?:(?:#[^\r\n]*+)?\n|(.*\n?))".encode()


def rewritten(text: bytes, parse: Callable[[bytes], bytes]) -> bytes:
    """What ``parse`` would make of N-Triples or N-Quads in UTF-8. It is given only the lines that are not plain."""
    if b"\r" in text:
        return parse(text)
    runs, others = zip(*re.findall(_RUN_AND_OTHER, text), strict=True)
    parsed = parse(b"".join(others)).splitlines(keepends=True)
    if len(parsed) != sum(map(bool, others)):
        return parse(text)
    following = iter(parsed)
    return b"".join(run + next(following) if other else run for run, other in zip(runs, others, strict=True))
