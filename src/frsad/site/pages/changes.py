"""The pages that tell what changed since an earlier release."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from frsad.editing.releases import reports
from frsad.editing.releases.changes import Difference, Event, Value
from frsad.model.answers.roles import Role
from frsad.rdf.terms import bare, is_literal
from frsad.site.pages.listings import PAGE, page_path, pager
from frsad.site.pages.models import ChangeEntry, ChangesPage, Label, Link, Phrase, Row, Text
from frsad.site.pages.rows import Rows
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message

FIRST = page_path("changes", 0)
_EVENTS = {
    Event.ADDED: message("Added"),
    Event.REMOVED: message("Removed"),
    Event.DEPRECATED: message("Deprecated"),
    Event.MERGED: message("Merged"),
    Event.RENAMED: message("Renamed"),
    Event.MOVED: message("Moved"),
    Event.CHANGED: message("Changed"),
}
_LEADS = {
    "under": message("Broader"),
    "from": message("Before"),
    "to": message("Now"),
    **dict.fromkeys(("replaced by", "into"), message("Replaced by")),
}


def pages(vocabulary: Vocabulary, rows: Rows, changes: Sequence[Difference]) -> Iterator[ChangesPage]:
    count, summary = max(1, -(-len(changes) // PAGE)), reports.summary(changes)
    counts = [(_EVENTS[event], size) for event, size in Counter(change.event for change in changes).items()]
    if vanished := sum(change.has_vanished for change in changes):
        counts.append((message("vanished without deprecation"), vanished))
    for number in range(count):
        part = groupby(changes[number * PAGE : (number + 1) * PAGE], lambda change: change.event)
        groups = [(_EVENTS[event], [_entry(vocabulary, rows, change) for change in group]) for event, group in part]
        yield ChangesPage(page_path("changes", number), summary, groups, pager("changes", number, count), counts)


def _entry(vocabulary: Vocabulary, headings: Rows, change: Difference) -> ChangeEntry:
    def shown(value: Value) -> Link | Text:
        if not value.term or is_literal(value.term):
            return Text(value.text, value.language)
        if vocabulary.has_page(value.term):
            return vocabulary.link(value.term)
        return Link(Label(value.text, value.language), hint=bare(value.term) * (value.text != bare(value.term)))

    sides = zip(reports.LEADS.get(change.event, ()), (change.before, change.after), strict=False)
    rows = [
        Row(headings.titled(_LEADS.get(lead, lead)), [*map(shown, values)] or [headings.titled(message("Top terms"))])
        for lead, values in sides
        if values or change.event is Event.MOVED
    ]
    for edit in change.edits:
        if vocabulary.names.role(edit.predicate) is Role.HIDDEN:
            continue
        about = [" (", shown(edit.nomen), ")"] if edit.nomen else []
        verbs = ((_EVENTS[Event.REMOVED], edit.removed), (_EVENTS[Event.ADDED], edit.added))
        phrases = [Phrase([shown(value), *about], tag=verb) for verb, values in verbs for value in values]
        rows.append(Row(headings.heading(edit.predicate), phrases))
    return ChangeEntry(shown(change.subject), rows, change.has_vanished)
