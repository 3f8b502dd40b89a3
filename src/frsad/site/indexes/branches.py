"""The lists that a tree's script loads, a page at a time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from frsad.rdf.terms import Term
from frsad.site.ordering import Order
from frsad.site.pages.listings import branch
from frsad.site.pages.models import Link
from frsad.site.pages.scripts import data_file, to_json

BRANCHES = 100  # shown at a time
_SHARD = 16_000  # bytes, roughly


@dataclass(slots=True)
class Branches:
    """One page of a list."""

    place: str  # "shard/number"
    links: dict[Term, Link]
    places: Mapping[Term, "Branches"]  # of their children
    is_sorted: bool  # whether the script is to sort it by label
    rest: str | None = None
    versions: dict[str, str] = field(default_factory=dict)  # the first page in each language


class BranchFiles:
    def __init__(self, order: Order) -> None:
        self._order = order
        self._pages: list[Branches] = []
        self._size = 0

    def add(
        self, nodes: Sequence[Term], is_by_label: bool, places: Mapping[Term, Branches], first: int = BRANCHES
    ) -> Branches:
        """Returns the first page, which holds at most ``first`` branches."""
        is_cut = len(nodes) > first
        firsts = {}
        for language, links in self._order.versions(nodes, is_by_label and is_cut).items():
            items, starts = list(links.items()), [0, *range(first, len(links), BRANCHES)]
            parts = (dict(items[start:end]) for start, end in zip(starts, [*starts[1:], None], strict=True))
            pages = [self._page(part, places, is_by_label and not is_cut) for part in parts]
            for page, following in pairwise(pages):
                page.rest = following.place
            firsts[language] = pages[0]
        own = next(iter(firsts.values()))
        if len(firsts) > 1:
            own.versions = {language: page.place for language, page in firsts.items()}
        return own

    def _page(self, links: dict[Term, Link], places: Mapping[Term, Branches], is_sorted: bool) -> Branches:
        self._pages.append(page := Branches(f"{self._size // _SHARD}/{len(self._pages)}", links, places, is_sorted))
        self._size += sum(len(link.label.translations or link.label.text) + 50 for link in links.values())
        return page

    def files(self) -> Iterator[tuple[str, str]]:
        """Each page as [is to be sorted, where the next is, branches, the first page in each language]."""
        shards: dict[str, list[str]] = defaultdict(list)
        for page in self._pages:
            branches = [branch(link, place_of(node, page.places)) for node, link in page.links.items()]
            content = [page.is_sorted, page.rest, branches, *[page.versions] * bool(page.versions)]
            shards[page.place.partition("/")[0]].append(f'"{page.place}":{to_json(content)}')
        return (data_file(f"tree/{shard}", f"{{{','.join(lists)}}}") for shard, lists in shards.items())


def place_of(node: Term, places: Mapping[Term, Branches]) -> str | None:
    return places[node].place if node in places else None
