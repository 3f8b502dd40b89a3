"""What ``validate`` returns."""

import importlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

from frsad.runtime.options import one_of
from frsad.validation.findings import Severity, Verdict
from frsad.validation.reports import FORMATS, text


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


class Summary:
    """The verdict of a validation.

    ``conforms`` is false if there is a violation, and ``passes`` if there is a finding as grave as ``fail_on``.
    ``counts`` has the number of findings of each severity.
    """

    def __init__(self, verdict: Verdict, fail_on: Severity | None = Severity.VIOLATION) -> None:
        self.conforms = verdict.conforms
        self.passes = fail_on is None or not verdict.fails(fail_on)
        self.counts = {severity.value: verdict.count(severity) for severity in Severity}
        self._closing_line = ": ".join(text.summary(verdict))

    def __bool__(self) -> bool:
        return self.conforms

    def __str__(self) -> str:
        return self._closing_line

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {self._closing_line}>"


class Report(Summary):
    """The verdict with all its findings."""

    def __init__(self, verdict: Verdict, fail_on: Severity | None = Severity.VIOLATION) -> None:
        super().__init__(verdict, fail_on)
        self._verdict = verdict

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Return the findings, the gravest first."""
        from frsad.validation.reports.json import fields

        return tuple(Finding(**fields(finding)) for finding in self._verdict.findings)

    def render(self, format: Literal["text", "json", "turtle", "sarif", "html"] = "text") -> str:
        """Return the report as ``frsad validate`` writes it."""
        one_of("format", format, FORMATS.values())
        return "".join(render_pieces(self._verdict, format))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Report) and self.findings == other.findings

    def __hash__(self) -> int:
        return hash(self.findings)

    def __str__(self) -> str:
        return self.render()


def render_pieces(verdict: Verdict, report_format: str) -> Iterable[str]:
    pieces: Iterable[str] = importlib.import_module(f"frsad.validation.reports.{report_format}").pieces(verdict)
    return pieces
