"""Changes as text, Markdown and JSON."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Any

from frsad.editing.releases.changes import Difference, Event, Value
from frsad.messages import printable
from frsad.model.names import local_name
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, bare, is_iri, is_literal

VANISHED = "vanished without deprecation"
# The words before a change's ``before`` and ``after``.
LEADS = {
    Event.ADDED: ("", "under"),
    Event.REMOVED: ("", "replaced by"),
    Event.DEPRECATED: ("", "replaced by"),
    Event.MERGED: ("", "into"),
    Event.RENAMED: ("from", "to"),
    Event.MOVED: ("from", "to"),
}
TOP = "the top"


def summary(changes: Sequence[Difference]) -> str:
    counts = ", ".join(f"{count:,} {event}" for event, count in Counter(c.event for c in changes).items())
    vanished = sum(change.has_vanished for change in changes)
    return (counts or "No differences") + f"; {vanished:,} {VANISHED}" * bool(vanished)


def text(changes: Sequence[Difference], prefixes: Prefixes) -> str:
    lines = []
    for event, group in _by_event(changes):
        lines.append(f"{event.capitalize()} ({len(group):,})")
        for change in group:
            heading, *details = _lines(change, prefixes, printable, printable)
            lines += [f"  {heading}", *(f"      {detail}" for detail in details)]
        lines.append("")
    return "\n".join([*lines, summary(changes), ""]) if changes else ""


def markdown(changes: Sequence[Difference], prefixes: Prefixes) -> str:
    def escaped(words: str) -> str:
        """Also where a renderer would make a link, a mention or a list of its own accord."""
        return re.sub(
            r"[\\`*_\[\]<>&|~$@#!:]|^[-+=]|(?<=\d)[.)](?=\s)|(?<=www)\.", r"\\\g<0>", printable(words).strip()
        )

    lines = ["# Changes", "", summary(changes) + "."]
    for event, group in _by_event(changes):
        lines += ["", f"## {event.capitalize()}", ""]
        for change in group:
            heading, *details = _lines(change, prefixes, escaped, lambda name: f"`{printable(name)}`")
            lines += [f"- {heading}", *(f"  - {detail}" for detail in details)]
    return "\n".join([*lines, ""])


def _by_event(changes: Sequence[Difference]) -> Iterator[tuple[Event, list[Difference]]]:
    return ((event, list(group)) for event, group in groupby(changes, lambda change: change.event))


def _lines(
    change: Difference, prefixes: Prefixes, words: Callable[[str], str], code: Callable[[str], str]
) -> Iterator[str]:
    def shown(value: Value) -> str:
        if value.term and is_literal(value.term):
            datatype = Literal.of(value.term).datatype
            kind = f"^^{code(prefixes.shorten(f'<{datatype}>'))}" if datatype else ""
            return f"“{words(value.text)}”" + (f" ({value.language})" if value.language else kind)
        name = bare(prefixes.shorten(value.term)) if value.term else ""
        if value.text in (name, bare(value.term or " ")):
            return code(name)
        return words(value.text) + f" ({code(name)})" * bool(name)

    parts = [shown(change.subject)]
    for lead, values in zip(LEADS.get(change.event, ()), (change.before, change.after), strict=False):
        if values or change.event is Event.MOVED:
            parts.append(f"{lead} {', '.join(map(shown, values)) or TOP}")
    yield " ".join(parts) + f": {VANISHED}" * change.has_vanished
    for edit in change.edits:
        name = prefixes.shorten(edit.predicate)
        what = code(local_name(name) if is_iri(name) else name) + (f" of {shown(edit.nomen)}" if edit.nomen else "")
        for verb, values in (("removed", edit.removed), ("added", edit.added)):
            yield from (f"{verb} {what} {shown(value)}" for value in values)


def as_json(changes: Sequence[Difference], _prefixes: Prefixes) -> str:
    counts = Counter(change.event for change in changes)
    document = {
        "summary": {event: counts[event] for event in Event} | {"vanished": sum(c.has_vanished for c in changes)},
        "changes": [
            {
                "change": change.event,
                **_json(change.subject),
                "vanished": change.has_vanished,
                "before": list(map(_json, change.before)),
                "after": list(map(_json, change.after)),
                "edits": [
                    {
                        "property": bare(edit.predicate),
                        "nomen": edit.nomen and _json(edit.nomen),
                        "removed": list(map(_json, edit.removed)),
                        "added": list(map(_json, edit.added)),
                    }
                    for edit in change.edits
                ],
            }
            for change in changes
        ],
    }
    return json.dumps(document, ensure_ascii=False, indent=2) + "\n"


def _json(value: Value) -> dict[str, Any]:
    if value.term and is_literal(value.term):
        return {
            "text": value.text,
            "language": value.language or None,
            "datatype": Literal.of(value.term).datatype or None,
        }
    return {"iri": bare(value.term) if value.term else None, "label": value.text}


RENDERERS = {"text": text, "markdown": markdown, "json": as_json}
