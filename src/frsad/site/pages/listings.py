"""Cuts long lists into pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import ceil

from frsad.rdf.terms import Term
from frsad.site.addresses import SUPPORT, digest
from frsad.site.pages.data_files import data_file, link_data, to_json
from frsad.site.pages.models import Choice, Entry, Label, Link, ListPage, TableRow
from frsad.site.vocabulary import Vocabulary

PAGE_SIZE = 300
PREVIEW_SIZE = 30  # how much of a long list is shown on the page that it belongs to
_PAGER_STEPS = (0, 1, 2, 3, 10, 100, 1000)


def page_path(stem: str, number: int = 0) -> str:
    if number == 0:
        return f"{SUPPORT}/{stem}.html"
    return f"{SUPPORT}/{stem}-{number + 1}.html"


def page_count(entries: int) -> int:
    return max(1, ceil(entries / PAGE_SIZE))


def paginate(
    stem: str, title: Label, entries: Sequence[Entry | TableRow], owner: Link | None = None, names: Sequence[str] = ()
) -> Iterator[ListPage]:
    """Cut a list into pages. The pager shows their ``names``, or else their numbers."""
    count = page_count(len(entries))
    for number in range(count):
        shown = entries[number * PAGE_SIZE : (number + 1) * PAGE_SIZE]
        yield ListPage(page_path(stem, number), title, shown, owner, pages=pager(stem, number, count, names))


def pager(stem: str, current: int, count: int, names: Sequence[str] = ()) -> list[Choice | None]:
    """Return links to near and far pages, so that any page is a few clicks away. ``None`` marks a gap."""
    if count <= 1:
        return []
    numbers = {0, count - 1}
    for step in _PAGER_STEPS:
        numbers.update(number for number in (current - step, current + step) if 0 <= number < count)
    choices: list[Choice | None] = []
    previous = -1
    for number in sorted(numbers):
        if number > previous + 1:
            choices.append(None)
        name = names[number] if names else str(number + 1)
        choices.append(Choice(name, page_path(stem, number), is_current=number == current))
        previous = number
    return choices


@dataclass(frozen=True, slots=True)
class LongList:
    href: str
    links: Sequence[Link]  # in the site's own language
    versions: str | None  # where the script finds the start of the list in each language


class LongLists:
    """Takes a list that is too long for the page that it belongs to, and gives it pages of its own in each language."""

    def __init__(
        self, vocabulary: Vocabulary, write_page: Callable[[ListPage], None], write: Callable[[str, str], None]
    ) -> None:
        self._vocabulary = vocabulary
        self._write_page = write_page
        self._write = write
        self._written: dict[str, tuple[Term, ...]] = {}  # the terms of each list, by stem

    def add(
        self,
        key: str,
        title: Label,
        nodes: Sequence[Term],
        *,
        owner: Link | None,
        is_by_label: bool = True,
        table_row: Callable[[Term, Link], TableRow] | None = None,
    ) -> LongList:
        """Write the pages of a list, unless they are written. If ``table_row`` is given, the pages are tables."""
        stem = self._stem(key, tuple(nodes))
        versions = self._vocabulary.order.versions(nodes, is_by_label)
        own_language = next(iter(versions))
        is_multilingual = len(versions) > 1
        result = LongList(page_path(stem), list(versions[own_language].values()), stem if is_multilingual else None)
        if stem in self._written:
            return result
        self._written[stem] = tuple(nodes)

        stems = {tag: f"{stem}.{tag}" for tag in versions}
        stems[own_language] = stem
        for language, links in versions.items():
            entries = [table_row(node, link) if table_row else Entry(link) for node, link in links.items()]
            choices = [Choice(tag, page_path(stems[tag]), is_current=tag == language, language=tag) for tag in stems]
            for page in paginate(stems[language], title, entries, owner):
                page.is_table = table_row is not None
                if is_multilingual:
                    page.languages = choices
                self._write_page(page)
        if is_multilingual:
            self._write_previews(stem, versions)
        return result

    def _stem(self, key: str, nodes: tuple[Term, ...]) -> str:
        """Return a stem that no other list has. Two rows of one page may share a heading, and so a key."""
        stem = f"lists/{digest(key)}"
        while stem in self._written and self._written[stem] != nodes:
            stem = f"lists/{digest(stem)}"
        return stem

    def _write_previews(self, stem: str, versions: dict[str, dict[Term, Link]]) -> None:
        previews = {}
        for language, links in versions.items():
            previews[language] = [link_data(link) for link in islice(links.values(), PREVIEW_SIZE)]
        self._write(*data_file(stem, to_json(previews)))
