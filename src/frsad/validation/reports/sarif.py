"""The report as SARIF 2.1.0, which code hosts show on pull requests."""

import hashlib
import json
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from frsad.validation.baseline import fingerprint
from frsad.validation.findings import LocatedFinding, Rule, Severity, Verdict
from frsad.version import __version__

_LEVELS = {Severity.VIOLATION: "error", Severity.WARNING: "warning", Severity.INFO: "note"}


def pieces(report: Verdict) -> Iterator[str]:
    """One result to a line."""
    rules = {group.rule.id: _rule(group.rule) for group in report.groups}
    indexes = {name: index for index, name in enumerate(rules)}
    run = {"tool": {"driver": {"name": "frsad", "version": __version__, "rules": list(rules.values())}}, "results": []}
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    opening, _, closing = json.dumps(log, ensure_ascii=False, indent=1).rpartition("[]")
    encode = json.JSONEncoder(ensure_ascii=False).encode
    yield opening + "["
    for number, finding in enumerate(report.findings):
        yield "," * bool(number) + "\n    " + encode(_result(finding, indexes[finding.rule]))
    yield f"\n   ]{closing}\n"


def _rule(rule: Rule) -> dict[str, object]:
    return {
        "id": rule.id,
        "shortDescription": {"text": rule.id.replace("-", " ")},
        "fullDescription": {"text": rule.description or rule.id},
        "help": {"text": rule.fix or rule.description or rule.id},
        "defaultConfiguration": {"level": _LEVELS[rule.severity]},
    }


def _result(finding: LocatedFinding, index: int) -> dict[str, object]:
    location: dict[str, object] = {"artifactLocation": {"uri": _uri(finding.file or "")}}
    if finding.line:
        location["region"] = {"startLine": finding.line}
    identity = json.dumps(fingerprint(finding.rule, finding.focus, finding.value))
    # SARIF §3.11.6: square brackets in a message would make a link.
    message = finding.message.replace("[", "\\[").replace("]", "\\]")
    return {
        "ruleId": finding.rule,
        "ruleIndex": index,
        "level": _LEVELS[finding.severity],
        "message": {"text": message},
        "locations": [{"physicalLocation": location}],
        "partialFingerprints": {"frsad/v1": hashlib.sha256(identity.encode()).hexdigest()[:32]},
    }


def _uri(file: str) -> str:
    """Relative where possible, since a code host resolves it against the repository."""
    path = Path(file)
    if path.is_absolute() and not path.is_relative_to(Path.cwd()):
        return path.as_uri()
    return quote((path.relative_to(Path.cwd()) if path.is_absolute() else path).as_posix(), errors="surrogateescape")
