"""What the functions return."""

import importlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from frsad.api.inputs import one_of
from frsad.validation.findings import Verdict
from frsad.validation.reports import FORMATS
from frsad.validation.reports.json import fields


@dataclass(frozen=True, slots=True)
class Finding:
    """One fault. It has the fields of the JSON report."""

    rule: str
    severity: Literal["violation", "warning", "info"]
    focus: str | None
    message: str
    file: str | None
    line: int | None
    part: str | None
    label: str | None
    path: str | None
    value: str | None
    fix: str | None
    also: tuple[Mapping[str, Any], ...] = field(default=(), hash=False)  # the file, line and part of further lines


@dataclass(frozen=True, slots=True)
class Report:
    """The result of a validation. ``conforms`` is false when there is a violation. The gravest findings come first."""

    conforms: bool
    findings: tuple[Finding, ...]
    _whole: Verdict = field(repr=False, compare=False)

    def render(self, format: Literal["text", "json", "turtle", "sarif", "html"] = "text") -> str:
        """The report as ``frsad validate`` writes it."""
        one_of("format", format, FORMATS.values())
        return "".join(importlib.import_module(f"frsad.validation.reports.{format}").pieces(self._whole))

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return self.render()


@dataclass(frozen=True, slots=True)
class Publication:
    """The result of a build.

    The report has the violations only. Where they stopped a strict build, there is no namespace and no page.
    """

    namespace: str | None
    pages: int
    report: Report


@dataclass(frozen=True, slots=True)
class Repair:
    """A change to one statement, or one that is left. Statements are in N-Quads."""

    rule: str
    action: Literal["added", "changed", "moved", "removed", "left"]
    file: str
    line: int | None
    old: str | None
    new: str | None
    reason: str | None


@dataclass(frozen=True, slots=True)
class Repairs:
    """The result of ``fix``, ``migrate`` and ``access_points``."""

    changes: tuple[Repair, ...]
    left: tuple[Repair, ...]
    diff: str


@dataclass(frozen=True, slots=True)
class Differences:
    """The result of ``diff``. It is true if the releases differ. Each change has the fields of the JSON report."""

    changes: tuple[Mapping[str, Any], ...]
    _texts: Mapping[str, str] = field(repr=False, compare=False)

    def render(self, format: Literal["text", "json", "markdown"] = "text") -> str:
        """The report as ``frsad diff`` writes it."""
        one_of("format", format, self._texts)
        return self._texts[format]

    def __bool__(self) -> bool:
        return bool(self.changes)

    def __str__(self) -> str:
        return self.render()


@dataclass(frozen=True, slots=True)
class LinkedHeading:
    """What ``link`` made of one heading. It has the fields of the JSON report."""

    record: str | None
    field: str
    text: str
    outcome: Literal["linked", "updated", "partial", "ambiguous", "unmatched"]
    thema: str | None
    candidates: tuple[str, ...]
    authorized: str | None
    thesaurus: str | None
    note: str | None


def public_report(report: Verdict) -> Report:
    return Report(report.conforms, tuple(Finding(**fields(finding)) for finding in report.findings), report)
