"""The report for a person at a terminal, in the manner of a compiler."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import replace
from itertools import islice

from frsad.messages import WIDTH, counted, excerpt, printable
from frsad.rdf.terms import Literal, bare, is_literal, split_iri
from frsad.validation.findings import Group, LocatedFinding, Mendable, Severity, Verdict

# Findings listed for each rule unless all are asked for.
CAPS = {Severity.VIOLATION: 10, Severity.WARNING: 3, Severity.INFO: 1}

_FURTHER_LINES = 10  # of one finding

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
    is_cut = False
    for group in report.groups:
        is_cut |= yield from _group(group, paint)
    if is_cut:
        yield paint("Repeats are cut short; --all lists every finding.", "quiet")
    if report.mendable.by_default:
        yield _mendable(report.mendable)
    verdict, rest = summary(report)
    role = "good" if verdict == "Valid" else Severity.WARNING if report.conforms else Severity.VIOLATION
    yield f"{paint(verdict, role)}: {printable(rest)}"


def summary(report: Verdict) -> tuple[str, str]:
    """The verdict, and the rest of the closing line."""
    counts = [
        counted(report.count(severity), severity.value, "info" if severity is Severity.INFO else None)
        for severity in Severity
    ]
    known = f", and {report.known:,} known to the baseline" if report.known else ""
    files = report.files[0] if len(report.files) == 1 else counted(len(report.files), "file")
    profile = f", profile {report.profile}" if report.profile else ""
    verdict = "Not valid" if not report.conforms else "Nothing new" if report.known else "Valid"
    if report.conforms and any(group.rule.id == "nothing-to-check" for group in report.groups):
        verdict = "Nothing to check"
    return (
        verdict,
        f"{', '.join(counts)}{known} ({counted(report.statements, 'statement')} in {files}{profile})",
    )


def _mendable(mendable: Mendable) -> str:
    is_estimated = bool(mendable.estimated - mendable.on_request.keys())
    parts = [("up to " if is_estimated else "") + counted(mendable.by_default, "finding")]
    for rule, count in mendable.on_request.items():
        parts.append(f"{'up to ' if rule in mendable.estimated else ''}{count:,} with --rule {rule}")
    return f"frsad fix can mend {', and '.join(parts)}."


def _group(group: Group, paint: Painter) -> Generator[str, None, bool]:
    """Returns whether it left any finding out."""
    rule, hidden, needs_advice = group.rule, group.count, False
    yield f"{paint(printable(f'{rule.severity}[{rule.id}]'), rule.severity)}: {counted(group.count, 'finding')}"
    for finding, count in group.collapsed():
        hidden -= count
        if count > 1:
            file = paint(printable(finding.file or ""), "place")
            yield f"  {file}: {count:,} times, so {printable(rule.common_cause)}. The first:"
        yield from _finding(finding, paint)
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


def _finding(finding: LocatedFinding, paint: Painter) -> Iterator[str]:
    yield f"  {paint(printable(finding.place), 'place')}: {printable(finding.message)}"
    if finding.line and finding.source_line is not None:
        yield from _quoted(finding.line, finding.source_line, finding, paint)
    for place in finding.also[:_FURTHER_LINES]:
        is_quoted = place.line and place.source_line is not None
        if place.file != finding.file or place.part or not is_quoted:
            yield f"  and {paint(printable(str(place)), 'place')}"
        if is_quoted and (place.file, place.line) != (finding.file, finding.line):
            yield from _quoted(place.line or 0, place.source_line or "", finding, paint)
    if len(finding.also) > _FURTHER_LINES:
        yield paint("  and further lines, which a JSON report lists", "quiet")


def _quoted(number: int, line: str, finding: LocatedFinding, paint: Painter) -> list[str]:
    return [paint(text, "quiet") for text in excerpt(number, _from_the_fault(line.strip(), finding))]


def _from_the_fault(line: str, finding: LocatedFinding) -> str:
    """The part of a source line to quote. A long line is shown from just before the value at fault."""
    if len(line) <= WIDTH or not finding.value:
        return line
    clue = Literal.of(finding.value).text[:20] if is_literal(finding.value) else split_iri(bare(finding.value))[1]
    # Escapes may hide the value; it is then most likely at the end.
    start = min(line.rfind(clue) - WIDTH // 2 if clue in line else len(line), len(line) - WIDTH + 1)
    return "…" + line[start:] if start > 0 else line
