"""Builds the pages that tell what changed since an earlier release."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from frsad.editing.releases import reports
from frsad.editing.releases.changes import Difference, Event, Value
from frsad.model.answers.roles import Role
from frsad.rdf.terms import bare, is_literal
from frsad.site.pages.listings import PAGE_SIZE, page_count, page_path, pager
from frsad.site.pages.models import ChangeEntry, ChangesPage, Label, Link, Phrase, Row, Text
from frsad.site.pages.rows import Rows
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

FIRST_PAGE = page_path("changes")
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
    "replaced by": message("Replaced by"),
    "into": message("Replaced by"),
}


def pages(vocabulary: Vocabulary, rows: Rows, changes: Sequence[Difference]) -> Iterator[ChangesPage]:
    counts = [(_EVENTS[event], size) for event, size in Counter(change.event for change in changes).items()]
    if vanished := sum(change.has_vanished for change in changes):
        counts.append((message("vanished without deprecation"), vanished))
    count = page_count(len(changes))
    for number in range(count):
        on_page = changes[number * PAGE_SIZE : (number + 1) * PAGE_SIZE]
        groups = []
        for event, group in groupby(on_page, lambda change: change.event):
            groups.append((_EVENTS[event], [_entry(vocabulary, rows, change) for change in group]))
        yield ChangesPage(page_path("changes", number), groups, pager("changes", number, count), counts)


def _entry(vocabulary: Vocabulary, rows: Rows, change: Difference) -> ChangeEntry:
    details = [*_before_and_after(vocabulary, change), *_edits(vocabulary, rows, change)]
    return ChangeEntry(_display(vocabulary, change.subject), details, change.has_vanished)


def _before_and_after(vocabulary: Vocabulary, change: Difference) -> Iterator[Row]:
    heading = vocabulary.translator.heading
    for lead, values in zip(reports.LEADS.get(change.event, ()), (change.before, change.after), strict=False):
        title = heading(_LEADS.get(lead, lead))
        if values:
            yield Row(title, [_display(vocabulary, value) for value in values])
        elif change.event is Event.MOVED:
            yield Row(title, [heading(message("Top terms"))])


def _edits(vocabulary: Vocabulary, rows: Rows, change: Difference) -> Iterator[Row]:
    for edit in change.edits:
        if vocabulary.names.role(edit.predicate) is Role.HIDDEN:
            continue
        nomen = [" (", _display(vocabulary, edit.nomen), ")"] if edit.nomen else []
        phrases = []
        for event, values in ((Event.REMOVED, edit.removed), (Event.ADDED, edit.added)):
            phrases += [Phrase([_display(vocabulary, value), *nomen], tag=_EVENTS[event]) for value in values]
        yield Row(rows.heading(edit.predicate), phrases)


def _display(vocabulary: Vocabulary, value: Value) -> Link | Text:
    if not value.term or is_literal(value.term):
        return Text(value.text, value.language)
    if vocabulary.has_page(value.term):
        return vocabulary.link(value.term)
    iri = bare(value.term)
    return Link(Label(value.text, value.language), hint="" if value.text == iri else iri)
