"""Renders the report as SARIF 2.1.0, which code hosts show on pull requests."""

import hashlib
import json
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from urllib.parse import quote

from frsad.validation.baseline import fingerprint
from frsad.validation.findings import LocatedFinding, Rule, Severity, Verdict
from frsad.version import __version__

MOST_RESULTS = 25_000  # GitHub refuses a run that has more
_LEVELS = {Severity.VIOLATION: "error", Severity.WARNING: "warning", Severity.INFO: "note"}


def pieces(report: Verdict) -> Iterator[str]:
    """Yield the log with one result to a line."""
    rules = {group.rule.id: _rule(group.rule) for group in report.groups}
    indexes = {name: index for index, name in enumerate(rules)}
    run: dict[str, object] = {"tool": {"driver": {"name": "frsad", "version": __version__, "rules": [*rules.values()]}}}
    if left_out := _left_out(report):
        notice = {"level": "warning", "message": {"text": _message_text(left_out)}}
        run["invocations"] = [{"executionSuccessful": True, "toolExecutionNotifications": [notice]}]
    run["results"] = []
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    # The results are written one by one, in place of the empty list at the log's end.
    opening, _, closing = json.dumps(log, ensure_ascii=False, indent=1).rpartition("[]")
    encode = json.JSONEncoder(ensure_ascii=False).encode
    yield opening + "["
    separator = "\n    "
    for finding in islice(report.findings, MOST_RESULTS):
        yield separator + encode(_result(finding, indexes[finding.rule]))
        separator = ",\n    "
    yield f"\n   ]{closing}\n"


def _left_out(report: Verdict) -> str:
    """Say which findings there is no room for. They are the least severe, since those come last."""
    room = MOST_RESULTS
    counts = []
    for group in report.groups:
        if group.count > room:
            counts.append(f"{group.count - room:,} {group.rule.id}")
        room = max(0, room - group.count)
    if not counts:
        return ""
    return f"This log has the {MOST_RESULTS:,} gravest findings. Left out: {', '.join(counts)}. A JSON report has all."


def _message_text(text: str) -> str:
    """Escape a message. Braces are doubled (SARIF §3.11.5), and brackets must not make a link (§3.11.6)."""
    if "](" in text:
        text = text.replace("[", "\\[").replace("]", "\\]")
    return text.replace("{", "{{").replace("}", "}}")


def _rule(rule: Rule) -> dict[str, object]:
    return {
        "id": rule.id,
        "shortDescription": {"text": rule.id.replace("-", " ")},
        "fullDescription": {"text": _message_text(rule.description or rule.id)},
        "help": {"text": _message_text(rule.fix or rule.description or rule.id)},
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _result(finding: LocatedFinding, index: int) -> dict[str, object]:
    identity = json.dumps(fingerprint(finding.rule, finding.focus, finding.value))
    result: dict[str, object] = {
        "ruleId": finding.rule,
        "ruleIndex": index,
        "level": _LEVELS[finding.severity],
        "message": {"text": _message_text(finding.message)},
        "locations": [_location(finding.file or "", finding.line)],
        "partialFingerprints": {"frsad/v1": hashlib.sha256(identity.encode()).hexdigest()[:32]},
    }
    if others := dict.fromkeys((place.file, place.line) for place in finding.also):
        result["relatedLocations"] = [_location(file, line) for file, line in others]
    return result


def _location(file: str, line: int | None) -> dict[str, object]:
    location: dict[str, object] = {"artifactLocation": {"uri": _uri(file)}}
    if line:
        location["region"] = {"startLine": line}
    return {"physicalLocation": location}


def _uri(file: str) -> str:
    """Return a relative URI where possible, since a code host resolves it against the repository."""
    path = Path(file)
    if path.is_absolute():
        if not path.is_relative_to(Path.cwd()):
            return path.as_uri()
        path = path.relative_to(Path.cwd())
    return quote(path.as_posix(), errors="surrogateescape")
