"""Renders the differences between two releases as text, Markdown and JSON."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from frsad.editing.releases.changes import Comparison, Difference, Edit, Event, Topic, Value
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
    Event.SPLIT: ("", "into"),
    Event.RENAMED: ("from", "to"),
    Event.RENUMBERED: ("from", "to"),
    Event.MOVED: ("from", "to"),
}
_VANISHED = "vanished without deprecation"
# Markdown's own signs, and the places where a renderer would make a link, a mention or a list of its own accord.
_MARKDOWN_SIGNS = re.compile(r"[\\`*_\[\]<>&|~$@#!:]|^[-+=]|(?<=\d)[.)](?=\s)|(?<=www)\.")


def summary(changes: Sequence[Difference]) -> str:
    """Count the changes in one line."""
    if not changes:
        return "No differences"
    counts = Counter(change.event for change in changes)
    text = ", ".join(f"{count:,} {event}" for event, count in counts.items())
    if vanished := _count_vanished(changes):
        text += f"; {vanished:,} {_VANISHED}"
    return text


def _count_vanished(changes: Sequence[Difference]) -> int:
    return sum(1 for change in changes if change.has_vanished)


def _overview(comparison: Comparison) -> Iterator[str]:
    """Yield the sentences that a report opens with."""
    changes = comparison.differences
    yield summary(changes) if changes or not comparison else "Only bookkeeping has changed"
    if comparison.terms_before != comparison.terms_after:
        yield f"Terms in use: {comparison.terms_after:,}, against {comparison.terms_before:,} before"
    edits = [edit for change in changes for edit in change.edits]
    for topic in Topic:
        added = [value for edit in edits if edit.topic is topic for value in edit.added]
        removed = [value for edit in edits if edit.topic is topic for value in edit.removed]
        sides = [f"{len(values):,} {word}" for word, values in (("added", added), ("removed", removed)) if values]
        if sides:
            yield f"{topic.capitalize()} of changed terms: {', '.join(sides)}{_in_languages([*added, *removed])}"
    if comparison.bookkeeping:
        yield "Changed and not listed: " + ", ".join(f"{kind} ({n:,})" for kind, n in comparison.bookkeeping.items())


def _in_languages(values: Sequence[Value]) -> str:
    counts = Counter(value.language for value in values if value.language and value.term and is_literal(value.term))
    return f" ({', '.join(f'{tag} {count:,}' for tag, count in counts.most_common())})" if counts else ""


def as_text(comparison: Comparison, prefixes: Prefixes) -> str:
    if not comparison:
        return ""
    formatter = _DifferenceFormatter(prefixes, format_text=printable, format_code=printable)
    lines = list(_overview(comparison))
    for event, group in _by_event(comparison.differences):
        lines += ["", f"{event.capitalize()} ({len(group):,})"]
        for change in group:
            lines.append(f"  {formatter.heading(change)}")
            lines += [f"      {detail}" for detail in formatter.details(change)]
    if comparison.differences:  # again, since the start of a long report has left the screen
        lines += ["", summary(comparison.differences)]
    return "\n".join(lines) + "\n"


def as_markdown(comparison: Comparison, prefixes: Prefixes) -> str:
    formatter = _DifferenceFormatter(prefixes, format_text=_escape_markdown, format_code=_markdown_code)
    first, *rest = _overview(comparison)
    lines = ["# Changes", "", f"{first}."]
    if rest:
        lines += ["", *(f"- {sentence}." for sentence in rest)]
    for event, group in _by_event(comparison.differences):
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
        if change.former_iri:
            heading += f"; its IRI was {self.format_code(bare(self.prefixes.shorten(change.former_iri)))}"
        if change.has_vanished:
            heading += f": {_VANISHED}"
        return heading

    def details(self, change: Difference) -> Iterator[str]:
        for edit in change.edits:
            name = self.prefixes.shorten(edit.predicate)
            what = self.format_text(edit.title) or self.format_code(local_name(name) if is_iri(name) else name)
            if edit.nomen:
                what += f" of {self._value(edit.nomen)}"
            for word, values in (("removed", edit.removed), ("added", edit.added)):
                if values:
                    yield f"{word} {what} {', '.join(map(self._value, values))}"

    def _value(self, value: Value) -> str:
        if not value.term:  # a blank node, by its label or its outline
            if value.text in ("", " "):
                return self.format_code("")
            return self.format_text(value.text)
        if is_literal(value.term):
            quoted = f"“{self.format_text(' '.join(value.text.splitlines()))}”"
            if value.language:
                return f"{quoted} ({value.language})"
            if datatype := Literal.of(value.term).datatype:
                return quoted + "^^" + self.format_code(self.prefixes.shorten(f"<{datatype}>"))
            return quoted
        name = bare(self.prefixes.shorten(value.term))
        if value.text in (name, bare(value.term)):  # it has no label
            return self.format_code(name)
        heading = f"{value.notation} {value.text}".strip()
        return f"{self.format_text(heading)} ({self.format_code(name)})"


def as_json(comparison: Comparison, _prefixes: Prefixes) -> str:
    changes = comparison.differences
    counts = Counter(change.event for change in changes)
    document = {
        "summary": {event: counts[event] for event in Event} | {"vanished": _count_vanished(changes)},
        "bookkeeping": comparison.bookkeeping,
        "changes": [_difference_fields(change) for change in changes],
    }
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def _difference_fields(change: Difference) -> dict[str, Any]:
    return {
        "change": change.event,
        **_value_fields(change.subject),
        "former_iri": bare(change.former_iri) if change.former_iri else None,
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
    return {"iri": bare(value.term) if value.term else None, "label": value.text, "notation": value.notation or None}


RENDERERS = {"text": as_text, "markdown": as_markdown, "json": as_json}
