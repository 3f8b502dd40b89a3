"""The order of terms in a list: by label in the language shown, unless a notation or a role places them."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence

from frsad.rdf.terms import Term
from frsad.site.collation import sort_keys
from frsad.site.pages.models import Label, Link

# A language gets its own version of a long list if it names this share of the list's terms.
_MIN_SHARE = 0.1


class Order:
    def __init__(self, links: Mapping[Term, Link], link: Callable[[Term], Link], languages: Sequence[str]) -> None:
        """The first of the languages is the site's own."""
        self._link = link
        self._languages = languages
        self._ranks = {node: rank for rank, node in enumerate(_sort_by_label(links, languages[0]))}

    def by_label(self, nodes: Iterable[Term]) -> list[Term]:
        last = len(self._ranks)
        return sorted(nodes, key=lambda node: (self._ranks.get(node, last), node))

    def versions(self, nodes: Sequence[Term], is_by_label: bool) -> dict[str, dict[Term, Link]]:
        """Return a long list in each language that needs a version, starting with the site's own.

        No script can sort a list that is cut into pages, so each version has its own order and only its own labels.
        """
        own, *others = self._languages
        links = {node: self._link(node) for node in nodes}
        if not is_by_label or not others:
            return {own: links}
        labels = {node: link.label.by_language() for node, link in links.items()}
        counts = Counter(tag for by_language in labels.values() for tag in by_language)
        common = [tag for tag in others if counts[tag] >= _MIN_SHARE * len(nodes)]
        versions = {}
        for language in (own, *common):
            translated = {
                node: link.with_label(Label.of(labels[node], language, with_translations=False))
                for node, link in links.items()
            }
            versions[language] = {node: translated[node] for node in _sort_by_label(translated, language)}
        return versions


def _sort_by_label(links: Mapping[Term, Link], language: str) -> list[Term]:
    pins = [link.pin for link in links.values()]
    keys = sort_keys([link.label.text for link in links.values()], language)
    return [node for _, _, node in sorted(zip(pins, keys, links, strict=True))]
