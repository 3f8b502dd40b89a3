"""Builds the pages that tell what changed in each release, and the history on a term's page."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby, islice

from frsad.editing.releases import reports
from frsad.editing.releases.changes import Difference, Event, Value
from frsad.model.answers.roles import Role
from frsad.rdf.terms import Term, bare, is_literal
from frsad.site.addresses import SUPPORT
from frsad.site.history.record import PastRelease
from frsad.site.pages.listings import PAGE_SIZE, page_count, page_path, pager
from frsad.site.pages.models import ChangeEntry, ChangesPage, Choice, Label, Link, Phrase, Row, Section, Text
from frsad.site.pages.rows import Rows
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

FEED = f"{SUPPORT}/changes.atom"
_RELEASES_IN_FEED = 20
_CHANGES_IN_FEED = 50  # of each kind, in one release
FIRST_PAGE = page_path("changes")
_EVENTS = {
    Event.ADDED: message("Added"),
    Event.REMOVED: message("Removed"),
    Event.DEPRECATED: message("Deprecated"),
    Event.MERGED: message("Merged"),
    Event.SPLIT: message("Split"),
    Event.RENAMED: message("Renamed"),
    Event.RENUMBERED: message("Renumbered"),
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


class Changes:
    def __init__(self, vocabulary: Vocabulary, rows: Rows, releases: Sequence[PastRelease]) -> None:
        self._vocabulary = vocabulary
        self._rows = rows
        # The newest is first. Its number, and so its address, stays when further releases come.
        self._releases = {f"changes/{number}": release for number, release in reversed(list(enumerate(releases, 1)))}
        self._by_term: dict[Term, list[tuple[str, Difference]]] = defaultdict(list)
        self._former_iris: dict[Term, list[Term]] = defaultdict(list)
        for stem, release in self._releases.items():
            for change in release.differences:
                self._by_term[change.subject.term].append((stem, change))
                if change.former_iri:
                    self._former_iris[change.subject.term].append(change.former_iri)

    def pages(self, since_previous: Sequence[Difference] | None) -> Iterator[ChangesPage]:
        """Yield the pages of each release. The first page has the changes since ``--previous``, or else the newest."""
        newest = next(iter(self._releases), "")
        if since_previous is not None:
            yield from self._pages("changes", "", since_previous, current="")
        elif newest:
            yield from self._pages("changes", self._releases[newest].title, self._releases[newest].differences, newest)
        for stem, release in self._releases.items():
            yield from self._pages(stem, release.title, release.differences, current=stem)

    def _pages(self, stem: str, title: str, changes: Sequence[Difference], current: str) -> Iterator[ChangesPage]:
        releases = [Choice(one.title, page_path(key), is_current=key == current) for key, one in self._releases.items()]
        count = page_count(len(changes))
        for number in range(count):
            on_page = changes[number * PAGE_SIZE : (number + 1) * PAGE_SIZE]
            yield ChangesPage(
                page_path(stem, number),
                self._groups(on_page),
                pager(stem, number, count),
                _counts(changes),
                title=title,
                releases=releases,
            )

    def _groups(self, changes: Sequence[Difference], most: int | None = None) -> list[tuple[str, list[ChangeEntry]]]:
        by_event = groupby(changes, lambda change: change.event)
        return [(_EVENTS[event], list(map(self._entry, islice(group, most)))) for event, group in by_event]

    def _entry(self, change: Difference) -> ChangeEntry:
        vocabulary = self._vocabulary
        details = [*_before_and_after(vocabulary, change), *_edits(vocabulary, self._rows, change)]
        # The former address of a term with a new IRI leads to that, so no reader misses it.
        return ChangeEntry(_display(vocabulary, change.subject), details, change.has_vanished and not change.former_iri)

    def feed_entries(self) -> Iterator[tuple[str, ChangesPage]]:
        """Yield the date and the start of each of the newest releases."""
        for stem, release in islice(self._releases.items(), _RELEASES_IN_FEED):
            groups = self._groups(release.differences, _CHANGES_IN_FEED)
            yield release.date, ChangesPage(page_path(stem), groups, [], _counts(release.differences), release.title)

    def history(self, node: Term) -> list[Section]:
        """Return the section that tells what happened to a term, also under its former IRIs, if anything did."""
        if node not in self._by_term:
            return []
        nodes = [node]
        for known in nodes:  # the list grows
            nodes += [former for former in self._former_iris.get(known, ()) if former not in nodes]
        by_release = defaultdict(list)
        for known in nodes:
            for stem, change in self._by_term.get(known, ()):
                by_release[stem].append(Phrase([], tag=_EVENTS[change.event], notes=self._entry(change).rows))
        rows = [
            Row(Link(Label(release.title, ""), page_path(stem)), by_release[stem])
            for stem, release in self._releases.items()
            if stem in by_release
        ]
        return [Section("history", rows, message("History"))]


def _counts(changes: Sequence[Difference]) -> list[tuple[str, int]]:
    counts = [(_EVENTS[event], size) for event, size in Counter(change.event for change in changes).items()]
    if vanished := sum(change.has_vanished and not change.former_iri for change in changes):
        counts.append((message("vanished without deprecation"), vanished))
    return counts


def _before_and_after(vocabulary: Vocabulary, change: Difference) -> Iterator[Row]:
    heading = vocabulary.translator.heading
    if change.former_iri and not change.before:
        yield Row(heading(_LEADS["from"]), [Text(bare(change.former_iri))])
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
    if value.term in vocabulary.addresses.stems:
        return vocabulary.link(value.term)
    iri = bare(value.term)
    return Link(Label(value.text, value.language), hint="" if value.text == iri else iri)
