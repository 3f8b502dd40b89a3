"""Renders the report for a person at a terminal, in the manner of a compiler."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from itertools import islice

from frsad.messages import WIDTH, counted, excerpt, printable
from frsad.rdf.terms import Literal, bare, is_literal, split_iri
from frsad.validation.findings import Group, LocatedFinding, Mendable, Severity, Verdict

# Findings listed for each rule unless all are asked for.
CAPS = {Severity.VIOLATION: 10, Severity.WARNING: 3, Severity.INFO: 1}

_MAX_FURTHER_LINES = 10  # quoted for one finding

# Takes a text and its role: a severity, "place", "quiet" or "good".
Painter = Callable[[str, str], str]


def capped(report: Verdict) -> Verdict:
    """Keep only the first few findings of each rule."""
    groups = [
        replace(group, findings=list(islice(group.findings, CAPS[group.rule.severity]))) for group in report.groups
    ]
    return replace(report, groups=groups)


def pieces(report: Verdict, paint: Painter = lambda text, _role: text) -> Iterator[str]:
    return (line + "\n" for line in _lines(report, paint))


def _lines(report: Verdict, paint: Painter) -> Iterator[str]:
    is_shortened = False
    for group in report.groups:
        left_some_out = yield from _group_lines(group, paint)
        if left_some_out:
            is_shortened = True
    if is_shortened:
        yield paint("Some findings are not shown; --all lists them all.", "quiet")
    if report.mendable.by_default:
        yield mendable_line(report.mendable)
    verdict, rest = summary(report)
    if verdict == "Valid":
        role = "good"
    elif report.conforms:
        role = Severity.WARNING
    else:
        role = Severity.VIOLATION
    yield f"{paint(verdict, role)}: {printable(rest)}"


def summary(report: Verdict) -> tuple[str, str]:
    """Return the two parts of the closing line: the verdict, and the counts."""
    counts = [
        counted(report.count(Severity.VIOLATION), "violation"),
        counted(report.count(Severity.WARNING), "warning"),
        counted(report.count(Severity.INFO), "info", "info"),
    ]
    if report.known:
        counts.append(f"and {report.known:,} known to the baseline")
    files = report.files[0] if len(report.files) == 1 else counted(len(report.files), "file")
    scope = f"{counted(report.statements, 'statement')} in {files}"
    if report.profile:
        scope += f", profile {report.profile}"
    return _verdict(report), f"{', '.join(counts)} ({scope})"


def _verdict(report: Verdict) -> str:
    if not report.conforms:
        return "Not valid"
    if any(group.rule.id == "nothing-to-check" for group in report.groups):
        return "Nothing to check"
    return "Nothing new" if report.known else "Valid"


def mendable_line(mendable: Mendable) -> str:
    """Say how many findings ``fix`` can mend, or nothing if it can mend none."""
    is_estimated = bool(mendable.estimated - mendable.on_request.keys())
    by_default = counted(mendable.by_default, "finding")
    parts = []
    if mendable.by_default:
        parts.append(f"up to {by_default}" if is_estimated else by_default)
    for rule, count in mendable.on_request.items():
        on_request = f"{count:,} with --rule {rule}"
        parts.append(f"up to {on_request}" if rule in mendable.estimated else on_request)
    return f"frsad fix can mend {', and '.join(parts)}." if parts else ""


def _group_lines(group: Group, paint: Painter) -> Generator[str, None, bool]:
    """Yield the lines for one rule, and return whether any finding was left out."""
    rule = group.rule
    hidden = group.count
    needs_advice = False
    heading = paint(printable(f"{rule.severity}[{rule.id}]"), rule.severity)
    yield f"{heading}: {counted(group.count, 'finding')}"
    for finding, count in group.collapsed():
        hidden -= count
        if count > 1:
            file = paint(printable(finding.file or ""), "place")
            yield f"  {file}: {count:,} times, so {printable(rule.common_cause)}. The first:"
        yield from _finding_lines(finding, paint)
        if finding.fix != rule.fix:
            yield f"  {paint('fix:', 'good')} {printable(finding.fix)}"
        else:
            needs_advice = True
    if hidden:
        yield paint(f"  … and {hidden:,} more", "quiet")
    if rule.fix and (needs_advice or hidden):
        yield f"  {paint('fix:', 'good')} {printable(rule.fix)}"
    yield ""
    return bool(hidden or group.common)


def _finding_lines(finding: LocatedFinding, paint: Painter) -> Iterator[str]:
    yield f"  {paint(printable(finding.place), 'place')}: {printable(finding.message)}"
    if finding.line and finding.source_line is not None:
        yield from _quote(finding.line, finding.source_line, finding, paint)
    for place in finding.also[:_MAX_FURTHER_LINES]:
        is_quoted = place.line and place.source_line is not None
        if place.file != finding.file or place.part or not is_quoted:
            yield f"  and {paint(printable(str(place)), 'place')}"
        if is_quoted and (place.file, place.line) != (finding.file, finding.line):
            yield from _quote(place.line or 0, place.source_line or "", finding, paint)
    if len(finding.also) > _MAX_FURTHER_LINES:
        yield paint("  and further lines, which a JSON report lists", "quiet")


def _quote(number: int, line: str, finding: LocatedFinding, paint: Painter) -> list[str]:
    return [paint(text, "quiet") for text in excerpt(number, _trim_to_fault(line.strip(), finding))]


def _trim_to_fault(line: str, finding: LocatedFinding) -> str:
    """Return the part of a source line to quote. A long line is shown from just before the value at fault."""
    if len(line) <= WIDTH or not finding.value:
        return line
    clue = Literal.of(finding.value).text[:20] if is_literal(finding.value) else split_iri(bare(finding.value))[1]
    start = len(line) - WIDTH + 1  # if escapes hide the value, it is most likely at the end
    if clue in line:
        start = min(start, line.rfind(clue) - WIDTH // 2)
    return "…" + line[start:] if start > 0 else line
