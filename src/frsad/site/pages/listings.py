"""Long lists, cut into pages."""

from collections.abc import Callable, Iterator, Sequence

from frsad.site.addresses import SUPPORT, digest
from frsad.site.pages.models import Choice, Entry, Link, ListPage

PAGE = 300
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


class Overflow:
    """Takes a list that is too long for the page that it belongs to, and gives it pages of its own."""

    def __init__(self, write: Callable[[ListPage], None]) -> None:
        self._write = write
        self._written: set[str] = set()

    def __call__(self, key: str, title: str, links: Sequence[Link], owner: Link | None) -> str:
        stem = f"lists/{digest(key)}"
        if stem not in self._written:
            self._written.add(stem)
            for page in paged(stem, title, [Entry(link) for link in links], owner):
                self._write(page)
        return page_path(stem, 0)
