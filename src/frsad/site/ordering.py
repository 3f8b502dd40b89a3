"""The order of terms in a list: by label in the language shown, unless a notation or a role places them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

from frsad.rdf.terms import Term
from frsad.site.collation import sort_keys
from frsad.site.pages.models import Label, Link

# A language gets its own version of a long list if it names this share of the list's terms.
_SHARE = 0.1


class Order:
    def __init__(self, links: Mapping[Term, Link], link: Callable[[Term], Link], languages: Sequence[str]) -> None:
        """The first of the languages is the site's own."""
        self._link, self._languages = link, languages
        self._ranks = {node: rank for rank, node in enumerate(_sorted(links, languages[0]))}

    def by_label(self, nodes: Iterable[Term]) -> list[Term]:
        last = len(self._ranks)
        return sorted(nodes, key=lambda node: (self._ranks.get(node, last), node))

    def versions(self, nodes: Sequence[Term], is_by_label: bool) -> dict[str, dict[Term, Link]]:
        """A list that is cut into pages, in each language that needs a version, starting with the site's own.

        No script can put such a list in order, so each version has its own order and only its own labels.
        """
        own, *others = self._languages
        links = {node: self._link(node) for node in nodes}
        if not (is_by_label and others):
            return {own: links}
        labels = {node: link.label.by_language() for node, link in links.items()}
        counts = Counter(tag for found in labels.values() for tag in found)
        versions = {}
        for language in (own, *(tag for tag in others if counts[tag] >= _SHARE * len(nodes))):
            called = {node: link.called(Label.of(labels[node], language, alone=True)) for node, link in links.items()}
            versions[language] = {node: called[node] for node in _sorted(called, language)}
        return versions


def _sorted(links: Mapping[Term, Link], language: str) -> list[Term]:
    keys = sort_keys([link.label.text for link in links.values()], language)
    return [node for *_, node in sorted(zip((link.pin for link in links.values()), keys, links, strict=True))]
