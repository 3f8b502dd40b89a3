"""Turns the parser's complaint into an error with a place, the line itself and a hint."""

import re
from contextlib import suppress
from pathlib import Path

from frsad.errors import InputError
from frsad.formats.positions import LineFeeder, parse
from frsad.formats.syntaxes import RDFXML, TRIG, TURTLE, Syntax
from frsad.messages import clip
from frsad.rdf.documents import source_lines

_TAG_HINT = "write tags like en or en-GB, or add --repair to keep the valid part of the tag"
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


def to_input_error(
    error: SyntaxError, name: str, syntax: Syntax, *, text: Path, parser_input: Path, base: str
) -> InputError:
    cause = re.sub(r"^Parser error (at|between) line .*?: ", "", error.msg)
    line, column = error.lineno, error.offset
    if line is None and syntax is RDFXML:
        line = _line_of_failure(parser_input, syntax, base)
    source_line = source_lines(text, {line}).get(line) if line else None
    if column is None and source_line:
        column = _column_of_quoted_text(cause, source_line)
    hint = _hint_for(cause, syntax)
    if line and column and source_line and syntax is not RDFXML:
        tag = re.match(r"@?([\w-]+)", source_line[column - 1 :])
        if tag and re.search("subtag|language|extension|extlang", cause):
            cause = f"@{tag[1]} is not a valid language tag: {cause}"
            hint = _TAG_HINT
        elif syntax in (TURTLE, TRIG):
            hint = _early_stop_hint(text, line, column) or hint
    return InputError(
        name,
        f"not valid {syntax.title}: {clip(cause, 300)}",
        line=line,
        column=column,
        source_line=source_line,
        hint=hint,
    )


def _hint_for(cause: str, syntax: Syntax) -> str:
    for pattern, hint in _HINTS:
        if re.search(pattern, cause):
            return hint
    return f"check that the file is {syntax.title}"


def _column_of_quoted_text(cause: str, source_line: str) -> int | None:
    """Return the column of the text that the parser's message quotes, if the line has it."""
    quoted = re.search(r"'(.{2,}?)'", cause)
    if quoted is None:
        return None
    index = source_line.find(quoted[1].rpartition("#")[2])
    return index + 1 if index >= 0 else None


def _early_stop_hint(text: Path, line: int, column: int) -> str | None:
    """Return a hint if the faulty line looks like more of a statement that the line before has closed."""
    nearby = source_lines(text, range(max(1, line - 20), line + 1))
    with_content = [number for number in sorted(nearby) if nearby[number].strip()[:1] not in ("", "#")]
    if len(with_content) < 2 or with_content[-1] != line:
        return None
    previous = with_content[-2]
    is_indented = nearby[line][0] in " \t"
    fails_early = len(_TOKEN.findall(nearby[line][: column - 1])) <= 2
    follows_full_stop = re.search(r"\.\s*(#[^\"'>]*)?$", nearby[previous])
    if is_indented and fails_early and follows_full_stop:
        return f"the '.' at the end of line {previous} closes the statement too early; should it be ';' or ','?"
    return None


def _line_of_failure(path: Path, syntax: Syntax, base: str) -> int:
    with path.open("rb") as stream, suppress(SyntaxError):
        feeder = LineFeeder(stream)
        for _ in parse(feeder, syntax, base):
            pass
    return feeder.line
