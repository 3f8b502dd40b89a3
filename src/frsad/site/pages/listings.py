"""Long lists, cut into pages."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from frsad.rdf.terms import Term
from frsad.site.addresses import SUPPORT, digest
from frsad.site.pages.models import Choice, Entry, Label, Link, ListPage
from frsad.site.pages.scripts import data_file, to_json
from frsad.site.vocabulary import Vocabulary

PAGE = 300
START = 30  # as much of a long list as its own page shows
_NEAR = 3


def page_path(stem: str, number: int) -> str:
    return f"{SUPPORT}/{stem}{f'-{number + 1}' if number else ''}.html"


def paged(stem: str, title: str, entries: Sequence[Entry], owner: Link | None = None) -> Iterator[ListPage]:
    count = max(1, -(-len(entries) // PAGE))
    for number in range(count):
        pages = pager(stem, number, count)
        yield ListPage(page_path(stem, number), title, entries[number * PAGE : (number + 1) * PAGE], owner, pages=pages)


def pager(stem: str, current: int, count: int) -> list[Choice | None]:
    """The neighbouring pages, and stepping stones so that any page is a few clicks away."""
    stones = {current + sign * step for step in (*range(_NEAR + 1), 10, 100, 1000) for sign in (-1, 1)}
    choices: list[Choice | None] = []
    previous = -1
    for number in sorted(number for number in {0, count - 1, *stones} if 0 <= number < count):
        if number > previous + 1:
            choices.append(None)
        choices.append(Choice(str(number + 1), page_path(stem, number), number == current))
        previous = number
    return choices if count > 1 else []


def branch(link: Link, children: str | None = None) -> list[object]:
    """For scripts: [href, labels, notation, where its children are, hint, hint for, pin, deprecated]."""
    extra = [link.hint, link.hint_for, link.pin, int(link.is_deprecated)]
    return [link.href, link.label.by_language(), link.notation, children, *(extra if any(extra) else ())]


@dataclass(frozen=True, slots=True)
class Listed:
    href: str
    links: Sequence[Link]  # in the site's own language
    versions: str | None  # where the script finds the start of the list in each language


class Overflow:
    """Takes a list that is too long for the page that it belongs to, and gives it pages of its own in each language."""

    def __init__(
        self, vocabulary: Vocabulary, write_page: Callable[[ListPage], None], write: Callable[[str, str], None]
    ) -> None:
        self._vocabulary, self._write_page, self._write = vocabulary, write_page, write
        self._written: set[str] = set()

    def __call__(
        self,
        key: str,
        title: Label,
        nodes: Sequence[Term],
        owner: Link | None,
        is_by_label: bool = True,
        entry: Callable[[Term, Link], Entry] | None = None,
    ) -> Listed:
        """With ``entry`` the pages are tables."""
        stem = f"lists/{digest(key)}"
        versions = self._vocabulary.order.versions(nodes, is_by_label)
        if stem not in self._written:
            self._written.add(stem)
            stems = {tag: f"{stem}.{tag}" if number else stem for number, tag in enumerate(versions)}
            for language, links in versions.items():
                entries = [entry(node, link) if entry else Entry(link) for node, link in links.items()]
                choices = [Choice(tag, page_path(s, 0), tag == language, tag) for tag, s in stems.items()]
                for page in paged(stems[language], title.message or title.text, entries, owner):
                    page.heading, page.is_table, page.languages = title, bool(entry), choices * (len(choices) > 1)
                    self._write_page(page)
            if len(versions) > 1:
                starts = {tag: [*map(branch, islice(links.values(), START))] for tag, links in versions.items()}
                self._write(*data_file(stem, to_json(starts)))
        return Listed(
            page_path(stem, 0), [*next(iter(versions.values())).values()], stem if len(versions) > 1 else None
        )
