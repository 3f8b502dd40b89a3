"""Renders the report as one HTML file that needs nothing else.

Findings that have a common cause are told as one. The others of them are in the page all the same, compressed, so that
the filter finds them and the file stays small.
"""

import base64
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import jinja2
from markupsafe import Markup, escape

from frsad.messages import WIDTH, clip, printable
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, bare, is_iri, is_literal
from frsad.runtime import bundle
from frsad.validation.findings import Group, LocatedFinding, Rule, Severity, Verdict
from frsad.validation.reports.text import mendable_line, summary

_FINDINGS_PER_PACK = 2_000
_LONGEST_QUOTE = 300
# A browser shows these as one plain space, or as nothing.
_ODD_SPACES = r"\s{2,}|[^\S ]|[\u00ad\u200b\u2060]"
_ODD_SPACES_IN_TEXT = re.compile(rf"({_ODD_SPACES})")
_ODD_SPACES_IN_VALUE = re.compile(rf"({_ODD_SPACES}|^ | $)")


@dataclass(frozen=True, slots=True)
class ShownFinding:
    """A finding as the page shows it, with what the filter needs to know of it."""

    place: str
    message: Markup
    quotes: list[tuple[str, Markup]]  # each further place, or "" for the finding's own, and its line
    fix: str  # empty if the rule's advice applies
    command: str  # the one that mends it, if any
    is_tried: bool  # whether that command was tried on this very finding
    iris: str
    names: str  # of the terms that it is about


def pieces(report: Verdict) -> Iterator[str]:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(bundle.TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(printable=printable, thousands="{:,}".format)
    verdict, rest = summary(report)
    return environment.get_template("report.html").generate(
        report=report,
        verdict=verdict,
        summary=rest,
        mendable=mendable_line(report.mendable),
        severities=list(Severity),
        items=_Items(report).of,
    )


class _Items:
    def __init__(self, report: Verdict) -> None:
        self._mendable = report.mendable
        self._prefixes = Prefixes(report.prefixes)

    def of(self, group: Group, render: Callable[[ShownFinding], str]) -> Iterator[ShownFinding | str]:
        """Yield the findings to list, and packs of the rest. ``render`` gives a finding's HTML."""
        listed_files = set()
        pack = []
        for finding in group.findings:
            file = finding.file or ""
            shown = self._shown(finding, group.rule)
            if file not in group.common or file not in listed_files:
                listed_files.add(file)
                yield shown
                continue
            pack.append(str(render(shown)))
            if len(pack) == _FINDINGS_PER_PACK:
                yield _compress(pack)
                pack = []
        if pack:
            yield _compress(pack)

    def _shown(self, finding: LocatedFinding, rule: Rule) -> ShownFinding:
        value = Literal.of(finding.value).text if finding.value and is_literal(finding.value) else ""
        quotes = [("", _quote(finding.source_line, value))]
        if len(value) > WIDTH and _ODD_SPACES_IN_VALUE.search(value):  # the message has only its start
            quotes.append(("", _mark(value, _ODD_SPACES_IN_VALUE)))
        quotes += [(str(place), _quote(place.source_line, value)) for place in finding.also]

        repair = self._mendable.repairs.get(finding.key, "")
        is_tried = bool(repair)
        if not repair and finding.rule in self._mendable.estimated and finding.shape is None:
            repair = finding.rule
        command = ""
        if repair:
            command = f"frsad fix --rule {repair}" if repair in self._mendable.on_request else "frsad fix"

        iris = list(filter(is_iri, finding.labels))
        labels = [label for labels in finding.labels.values() for label in labels]
        names = dict.fromkeys([*map(self._prefixes.shown, iris), *labels, value])
        return ShownFinding(
            place=finding.place,
            message=_mark_message(finding.message, value),
            quotes=quotes,
            fix="" if finding.fix == rule.fix else finding.fix,
            command=command,
            is_tried=is_tried,
            iris=" ".join(map(bare, iris)),
            names=" ".join(name for name in names if name not in finding.message),
        )


def _quote(line: str | None, value: str) -> Markup:
    """Return a line of the file. Its layout is no fault, so spaces are marked only within the value."""
    before, found, after = clip((line or "").strip().expandtabs(1), _LONGEST_QUOTE).rpartition(value or "\n")
    return escape(printable(before)) + _mark(found, _ODD_SPACES_IN_VALUE) + escape(printable(after))


def _mark_message(message: str, value: str) -> Markup:
    """Return a message, with its odd spaces marked if the value at fault has any. Elsewhere they may be meant."""
    if not _ODD_SPACES_IN_VALUE.search(value):
        return escape(printable(message))
    marked_value = escape('"') + _mark(value, _ODD_SPACES_IN_VALUE) + escape('"')
    return marked_value.join(_mark(part, _ODD_SPACES_IN_TEXT) for part in message.split(f'"{value}"'))


def _mark(text: str, spaces: re.Pattern[str]) -> Markup:
    parts = [str(escape(part)) for part in spaces.split(printable(text))]
    for index in range(1, len(parts), 2):
        parts[index] = "".join(f'<mark title="U+{ord(space):04X}">{space}</mark>' for space in parts[index])
    return Markup("".join(parts))


def _compress(items: list[str]) -> str:
    return base64.b64encode(zlib.compress("".join(items).encode())).decode()
