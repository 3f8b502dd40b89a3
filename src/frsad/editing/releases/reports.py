"""Renders the differences between two releases as text, Markdown and JSON."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from frsad.editing.releases.changes import Difference, Edit, Event, Value
from frsad.messages import printable
from frsad.model.names import local_name
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, bare, is_iri, is_literal

# The words that introduce a change's ``before`` and ``after``.
LEADS = {
    Event.ADDED: ("", "under"),
    Event.REMOVED: ("", "replaced by"),
    Event.DEPRECATED: ("", "replaced by"),
    Event.MERGED: ("", "into"),
    Event.RENAMED: ("from", "to"),
    Event.MOVED: ("from", "to"),
}
_VANISHED = "vanished without deprecation"
# Markdown's own signs, and the places where a renderer would make a link, a mention or a list of its own accord.
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>&|~$@#!:]|^[-+=]|(?<=\d)[.)](?=\s)|(?<=www)\.")


def summary(changes: Sequence[Difference]) -> str:
    if not changes:
        return "No differences"
    counts = Counter(change.event for change in changes)
    text = ", ".join(f"{count:,} {event}" for event, count in counts.items())
    if vanished := _count_vanished(changes):
        text += f"; {vanished:,} {_VANISHED}"
    return text


def _count_vanished(changes: Sequence[Difference]) -> int:
    return sum(1 for change in changes if change.has_vanished)


def as_text(changes: Sequence[Difference], prefixes: Prefixes) -> str:
    if not changes:
        return ""
    formatter = _DifferenceFormatter(prefixes, format_text=printable, format_code=printable)
    lines = []
    for event, group in _by_event(changes):
        lines.append(f"{event.capitalize()} ({len(group):,})")
        for change in group:
            lines.append(f"  {formatter.heading(change)}")
            lines += [f"      {detail}" for detail in formatter.details(change)]
        lines.append("")
    lines.append(summary(changes))
    return "\n".join(lines) + "\n"


def as_markdown(changes: Sequence[Difference], prefixes: Prefixes) -> str:
    formatter = _DifferenceFormatter(prefixes, format_text=_escape_markdown, format_code=_markdown_code)
    lines = ["# Changes", "", summary(changes) + "."]
    for event, group in _by_event(changes):
        lines += ["", f"## {event.capitalize()}", ""]
        for change in group:
            lines.append(f"- {formatter.heading(change)}")
            lines += [f"  - {detail}" for detail in formatter.details(change)]
    return "\n".join(lines) + "\n"


def _escape_markdown(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(r"\\\g<0>", printable(text).strip())


def _markdown_code(name: str) -> str:
    return f"`{printable(name)}`"


def _by_event(changes: Sequence[Difference]) -> Iterator[tuple[Event, list[Difference]]]:
    return ((event, list(group)) for event, group in groupby(changes, lambda change: change.event))


@dataclass(frozen=True, slots=True)
class _DifferenceFormatter:
    """Puts a difference into words, for plain text or for Markdown."""

    prefixes: Prefixes
    format_text: Callable[[str], str]  # for labels and literals
    format_code: Callable[[str], str]  # for IRIs and CURIEs

    def heading(self, change: Difference) -> str:
        heading = self._value(change.subject)
        if change.event in LEADS:
            for lead, values in zip(LEADS[change.event], (change.before, change.after), strict=True):
                if values or change.event is Event.MOVED:
                    listed = ", ".join(map(self._value, values)) or "the top"
                    heading += f" {lead} {listed}"
        if change.has_vanished:
            heading += f": {_VANISHED}"
        return heading

    def details(self, change: Difference) -> Iterator[str]:
        for edit in change.edits:
            name = self.prefixes.shorten(edit.predicate)
            what = self.format_code(local_name(name) if is_iri(name) else name)
            if edit.nomen:
                what += f" of {self._value(edit.nomen)}"
            for value in edit.removed:
                yield f"removed {what} {self._value(value)}"
            for value in edit.added:
                yield f"added {what} {self._value(value)}"

    def _value(self, value: Value) -> str:
        if not value.term:  # a blank node, by its label or its outline
            if value.text in ("", " "):
                return self.format_code("")
            return self.format_text(value.text)
        if is_literal(value.term):
            quoted = f"“{self.format_text(value.text)}”"
            if value.language:
                return f"{quoted} ({value.language})"
            if datatype := Literal.of(value.term).datatype:
                return quoted + "^^" + self.format_code(self.prefixes.shorten(f"<{datatype}>"))
            return quoted
        name = bare(self.prefixes.shorten(value.term))
        if value.text in (name, bare(value.term)):  # it has no label
            return self.format_code(name)
        return f"{self.format_text(value.text)} ({self.format_code(name)})"


def as_json(changes: Sequence[Difference], _prefixes: Prefixes) -> str:
    counts = Counter(change.event for change in changes)
    document = {
        "summary": {event: counts[event] for event in Event} | {"vanished": _count_vanished(changes)},
        "changes": [_difference_fields(change) for change in changes],
    }
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def _difference_fields(change: Difference) -> dict[str, Any]:
    return {
        "change": change.event,
        **_value_fields(change.subject),
        "vanished": change.has_vanished,
        "before": [_value_fields(value) for value in change.before],
        "after": [_value_fields(value) for value in change.after],
        "edits": [_edit_fields(edit) for edit in change.edits],
    }


def _edit_fields(edit: Edit) -> dict[str, Any]:
    return {
        "property": bare(edit.predicate),
        "nomen": _value_fields(edit.nomen) if edit.nomen else None,
        "removed": [_value_fields(value) for value in edit.removed],
        "added": [_value_fields(value) for value in edit.added],
    }


def _value_fields(value: Value) -> dict[str, Any]:
    if value.term and is_literal(value.term):
        return {
            "text": value.text,
            "language": value.language or None,
            "datatype": Literal.of(value.term).datatype or None,
        }
    return {"iri": bare(value.term) if value.term else None, "label": value.text}


RENDERERS = {"text": as_text, "markdown": as_markdown, "json": as_json}
