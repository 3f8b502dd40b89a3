"""Turns the parser's complaint into an error with a place, the line itself and a hint."""

import re
from contextlib import suppress
from itertools import pairwise
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.positions import LineFeeder, parse
from frsad.formats.syntaxes import RDFXML, TRIG, TURTLE, Syntax
from frsad.messages import clip
from frsad.rdf.documents import source_lines

_TAG_HINT = "write tags like en or en-GB, or add --repair to keep the part of it that is sound"
_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*"\S*|\S+')
_HINTS = (
    (r"IRI code point|Invalid IRI|while parsing IRI", "percent-encode it, or add --repair to read the file as it is"),
    (r"language tag|subtag", _TAG_HINT),
    (r"prefix .* (has not been|not) declared|[Uu]nknown prefix", "declare the prefix at the top of the file"),
    (r"dot is expected|followed by a dot", "a '.', ';' or ',' may be missing just before this place"),
    (r"is not a valid RDF object", "look for a stray ',' or a missing value just before this place"),
    (r"Line jumps|line return|[Uu]nexpected end", "look for an unclosed quote or bracket, or a missing final '.'"),
    (r"escape", "write a backslash in a string as \\\\"),
    (r"is not a valid (subject|predicate)|not a valid", "check the quotes and punctuation at and before this place"),
)


def located(error: SyntaxError, name: str, syntax: Syntax, *, text: Path, parsed: Path, base: str) -> InputError:
    cause = re.sub(r"^Parser error (at|between) line .*?: ", "", error.msg)
    line, column = error.lineno, error.offset
    if line is None and syntax is RDFXML:
        line = _line_of_failure(parsed, syntax, base)
    source_line = source_lines(text, {line}).get(line) if line else None
    if column is None and source_line and (quoted := re.search(r"'(.{2,}?)'", cause)):
        column = source_line.find(quoted[1].rpartition("#")[2]) + 1 or None
    hint = next((hint for pattern, hint in _HINTS if re.search(pattern, cause)), None)
    if line and column and source_line and syntax is not RDFXML:
        if re.search("subtag|language|extension|extlang", cause) and (
            tag := re.match(r"@?([\w-]+)", source_line[column - 1 :])
        ):
            cause, hint = f"@{tag[1]} is no language tag: {cause}", _TAG_HINT
        elif syntax in (TURTLE, TRIG) and (stop := _early_stop(text, line, column)):
            hint = f"the '.' at the end of line {stop} closes the statement too early; should it be ';' or ','?"
    return InputError(
        name,
        f"not valid {syntax.title}: {clip(cause, 300)}",
        line=line,
        column=column,
        source_line=source_line,
        hint=hint or f"check that the file is {syntax.title}",
    )


def _early_stop(text: Path, line: int, column: int) -> int | None:
    """The line of a full stop just before a line that is indented, as a statement's further lines are."""
    near = source_lines(text, range(max(1, line - 20), line + 1))
    meaningful = [n for n in sorted(near) if near[n].strip() and not near[n].lstrip().startswith("#")]
    for before, number in list(pairwise(meaningful))[-1:]:
        is_further = near[number][0] in " \t" and len(_TOKEN.findall(near[number][: column - 1])) <= 2
        if is_further and number == line and re.search(r"\.\s*(#[^\"'>]*)?$", near[before]):
            return before
    return None


def _line_of_failure(path: Path, syntax: Syntax, base: str) -> int:
    with path.open("rb") as stream, suppress(SyntaxError):
        feeder = LineFeeder(stream)
        for _ in parse(feeder, syntax, base):
            pass
    return feeder.line
