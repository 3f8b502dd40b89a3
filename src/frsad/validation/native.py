"""The one adapter to the ``shacl`` library."""

import re
from pathlib import Path

import shacl

from frsad.terms import Literal, Term, is_blank, is_literal
from frsad.validation.shapes import ShaclResult, Shapes

_LABEL = "<urn:frsad:label>"
_LABEL_SHAPE = f"""
    {_LABEL} <http://www.w3.org/ns/shacl#targetSubjectsOf> {_LABEL} ;
        <http://www.w3.org/ns/shacl#path> {_LABEL} ; <http://www.w3.org/ns/shacl#in> () .
"""
_BLANK_ENDS = re.compile(r"^_:\w+|(?<= )_:\w+(?= \.$)")


class UnsupportedError(Exception):
    """The library cannot run these shapes."""


def validate(shapes: Shapes, data: Path) -> list[ShaclResult]:
    results = _run(shapes.ntriples(), data)
    if not any(is_blank(result.focus) or is_blank(result.value or " ") for result in results):
        return results
    # The library renames blank nodes. So each is given its label as a value, which an extra shape reports back.
    with data.open(encoding="utf-8", newline="\n") as lines:
        blanks = sorted({node for line in lines if "_:" in line for node in _BLANK_ENDS.findall(line)})
    with data.open("a", encoding="utf-8", newline="\n") as output:
        output.writelines(f'{node} {_LABEL} "{node}" .\n' for node in blanks)
    results = _run(shapes.ntriples() + _LABEL_SHAPE, data)
    labels = {result.focus: result.value[1:-1] for result in results if result.shape == _LABEL and result.value}
    return [
        ShaclResult(r.shape, r.component, labels.get(r.focus, r.focus), labels.get(r.value or "", r.value), r.path, r.message)
        for r in results
        if r.path != _LABEL
    ]


def _run(shapes: str, data: Path) -> list[ShaclResult]:
    try:
        report = shacl.Shapes.from_turtle(shapes).validate_file(str(data))
    except (ValueError, RuntimeError) as error:
        raise UnsupportedError(str(error)) from None
    return [
        ShaclResult(
            result.source_shape or "",
            result.component_iri,
            _spelled(result.focus_node),
            result.value and _spelled(result.value),
            path if (path := result.path) and path[0] == "<" and path.count("<") == 1 and path[-1] == ">" else None,
            result.message,
        )
        for result in report.results
    ]


def _spelled(node: Term) -> Term:
    return Literal.of(node).term if is_literal(node) else node
