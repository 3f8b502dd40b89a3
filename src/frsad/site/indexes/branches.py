"""Writes the lists that a tree's script loads, a page at a time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from frsad.rdf.terms import Term
from frsad.site.ordering import Order
from frsad.site.pages.data_files import data_file, link_data, to_json
from frsad.site.pages.models import Link

BRANCHES_PER_PAGE = 100
_SHARD_BYTES = 16_000  # roughly
_BYTES_BESIDE_LABEL = 50


@dataclass(slots=True)
class BranchPage:
    """One page of a list."""

    place: str  # where the script finds it, as "shard/number"
    links: dict[Term, Link]
    children: Mapping[Term, "BranchPage"]  # the first page of each term's children
    is_sorted: bool  # whether the script is to sort it by label
    rest: str | None = None  # the place of the next page
    versions: dict[str, str] = field(default_factory=dict)  # the place of the first page in each language
    # For each term beyond the first page, the place in each language of the page that has the term just before it.
    near: dict[Term, dict[str, str]] = field(default_factory=dict)

    def near_place(self, node: Term) -> str | dict[str, str] | None:
        """Return where the script finds a term and its neighbours, unless this first page will do."""
        places = self.near.get(node)
        if places is None:
            return None
        return places if self.versions else next(iter(places.values()))


class BranchFiles:
    def __init__(self, order: Order) -> None:
        self._order = order
        self._pages: list[BranchPage] = []
        self._bytes = 0

    def add(
        self,
        nodes: Sequence[Term],
        is_by_label: bool,
        children: Mapping[Term, BranchPage],
        first_page_size: int = BRANCHES_PER_PAGE,
    ) -> BranchPage:
        """Add a list, and return its first page in the site's own language."""
        is_cut = len(nodes) > first_page_size
        bounds = [0, *range(first_page_size, len(nodes), BRANCHES_PER_PAGE), len(nodes)]
        first_pages = {}
        near: dict[Term, dict[str, str]] = defaultdict(dict)
        for language, links in self._order.versions(nodes, is_by_label and is_cut).items():
            items = list(links.items())
            pages = [
                self._add_page(dict(items[start:end]), children, is_sorted=is_by_label and not is_cut)
                for start, end in pairwise(bounds)
            ]
            for page, following in pairwise(pages):
                page.rest = following.place
            if is_cut:
                places = [page.place for page in pages for _ in page.links]
                for node, place in zip(links, [places[0], *places], strict=False):
                    near[node][language] = place
            first_pages[language] = pages[0]
        own = next(iter(first_pages.values()))
        first_places = {language: page.place for language, page in first_pages.items()}
        own.near = {node: places for node, places in near.items() if places != first_places}
        if len(first_pages) > 1:
            own.versions = first_places
        return own

    def _add_page(self, links: dict[Term, Link], children: Mapping[Term, BranchPage], is_sorted: bool) -> BranchPage:
        page = BranchPage(f"{self._bytes // _SHARD_BYTES}/{len(self._pages)}", links, children, is_sorted)
        self._pages.append(page)
        for link in links.values():
            self._bytes += len(link.label.translations or link.label.text) + _BYTES_BESIDE_LABEL
        return page

    def files(self) -> Iterator[tuple[str, str]]:
        """Yield the shards. Each maps places to pages, as [is_sorted, rest, branches, versions if there are any]."""
        shards: dict[str, list[str]] = defaultdict(list)
        for page in self._pages:
            branches = [link_data(link, place_of(node, page.children)) for node, link in page.links.items()]
            content: list[object] = [page.is_sorted, page.rest, branches]
            if page.versions:
                content.append(page.versions)
            shards[page.place.partition("/")[0]].append(f'"{page.place}":{to_json(content)}')
        for shard, members in shards.items():
            yield data_file(f"tree/{shard}", "{" + ",".join(members) + "}")


def place_of(node: Term, children: Mapping[Term, BranchPage]) -> str | None:
    """Return where the script finds the node's children, if it has any."""
    return children[node].place if node in children else None
