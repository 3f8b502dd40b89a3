"""The pages that tell what changed since an earlier release."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from frsad.editing.releases import reports
from frsad.editing.releases.changes import Change, Event, Value
from frsad.rdf.terms import bare, is_literal
from frsad.site.pages.listings import PAGE, page_path, pager
from frsad.site.pages.models import ChangeEntry, ChangesPage, Label, Link, Phrase, Row, Text
from frsad.site.vocabulary import Vocabulary

FIRST = page_path("changes", 0)


def pages(vocabulary: Vocabulary, changes: Sequence[Change]) -> Iterator[ChangesPage]:
    count, summary = max(1, -(-len(changes) // PAGE)), reports.summary(changes)
    for number in range(count):
        part = groupby(changes[number * PAGE : (number + 1) * PAGE], lambda change: change.event)
        groups = [(event.capitalize(), [_entry(vocabulary, change) for change in group]) for event, group in part]
        yield ChangesPage(page_path("changes", number), summary, groups, pager("changes", number, count))


def _entry(vocabulary: Vocabulary, change: Change) -> ChangeEntry:
    def shown(value: Value) -> Link | Text:
        if not value.term or is_literal(value.term):
            return Text(value.text, value.language)
        if vocabulary.has_page(value.term):
            return vocabulary.link(value.term)
        return Link(Label(value.text, value.language), hint=bare(value.term) * (value.text != bare(value.term)))

    sides = zip(reports.LEADS.get(change.event, ()), (change.before, change.after), strict=False)
    rows = [
        Row(Link(Label(lead, "en")), [*map(shown, values)] or [Text(reports.TOP)])
        for lead, values in sides
        if values or change.event is Event.MOVED
    ]
    for edit in change.edits:
        about = [" for ", shown(edit.nomen)] if edit.nomen else []
        verbs = (("removed", edit.removed), ("added", edit.added))
        phrases = [Phrase([shown(value), *about], tag=verb) for verb, values in verbs for value in values]
        rows.append(Row(vocabulary.heading(edit.predicate), phrases))
    return ChangeEntry(shown(change.subject), rows, change.has_vanished)
