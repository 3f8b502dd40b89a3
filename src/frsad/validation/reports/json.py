"""Renders the report as JSON."""

import json
from collections.abc import Iterator
from typing import Any

from frsad.rdf.documents import Place
from frsad.rdf.terms import bare, is_iri
from frsad.validation.findings import Cause, LocatedFinding, Severity, Verdict


def pieces(report: Verdict) -> Iterator[str]:
    """Yield the report with one finding to a line, so that a large one is quick to write and easy to search."""
    encode = json.JSONEncoder(ensure_ascii=False).encode
    head = {
        "conforms": report.conforms,
        "profile": report.profile,
        "files": list(report.files),
        "statements": report.statements,
        "terms": report.terms,
        "counts": {severity.value: report.count(severity) for severity in Severity} | {"baseline": report.known},
        "mendable": report.mendable.by_default,
        "mendable_by_rule": report.mendable.on_request,
    }
    opening = "".join(f'  "{name}": {encode(value)},\n' for name, value in head.items())
    yield f'{{\n{opening}  "findings": ['
    separator = "\n    "
    for finding in report.findings:
        yield separator + encode(fields(finding) | {"causes": list(map(_cause, finding.causes))})
        separator = ",\n    "
    yield "\n  ]\n}\n"


def fields(finding: LocatedFinding) -> dict[str, Any]:
    return {
        "rule": finding.rule,
        "severity": finding.severity.value,
        "focus": finding.focus and bare(finding.focus),
        "message": finding.message,
        "file": finding.file,
        "line": finding.line,
        "part": finding.part or None,
        "label": finding.label,
        "path": bare(finding.path) if finding.path and is_iri(finding.path) else None,
        "value": finding.value and bare(finding.value),
        "fix": finding.fix or None,
        "also": tuple(map(_place, finding.also)),
    }


def _cause(cause: Cause) -> dict[str, Any]:
    return {"property": bare(cause.predicate)} | _place(cause.place)


def _place(place: Place) -> dict[str, Any]:
    return {"file": place.file, "line": place.line, "part": place.part or None}
