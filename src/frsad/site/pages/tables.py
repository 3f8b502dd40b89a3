"""The tables of a namespace's terms, with their definitions."""

from collections.abc import Iterator, Sequence
from urllib.parse import unquote

from frsad.model.answers.resources import Kind
from frsad.model.names import local_name
from frsad.rdf.terms import Term, bare, split_iri
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages.listings import Overflow
from frsad.site.pages.models import ElementRow, Entry, Link
from frsad.site.pages.term_pages import DEFINITIONS
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message


def row_for(vocabulary: Vocabulary, node: Term, is_anchored: bool = False) -> ElementRow:
    anchor = split_iri(bare(node))[1] if is_anchored else None
    link = vocabulary.link_with_curie(node) if vocabulary.graph.kind(node) in ELEMENTS else vocabulary.link(node)
    return ElementRow(anchor, link, unquote(local_name(node)), vocabulary.texts(node, DEFINITIONS))


class TermTables:
    def __init__(self, vocabulary: Vocabulary, overflow: Overflow) -> None:
        self._vocabulary, self._graph, self._overflow = vocabulary, vocabulary.graph, overflow

    def groups(self, terms: Sequence[Term], with_all: bool) -> dict[str, list[Term]]:
        """Classes and properties, and with them the other terms that no tree shows; or else ``with_all`` the rest."""
        vocabulary, kind = self._vocabulary, self._graph.kind
        present = set(terms)
        terms = vocabulary.order.by_label(node for node in terms if vocabulary.ontology.element_of(node) not in present)
        has_elements = any(kind(node) in ELEMENTS for node in terms)
        groups = {
            message("Classes"): [node for node in terms if kind(node) is Kind.CLASS],
            message("Properties"): [node for node in terms if kind(node) is Kind.PROPERTY],
            message("Other terms") if has_elements else message("All terms"): [
                node
                for node in terms
                if kind(node) not in ELEMENTS and (with_all or (has_elements and kind(node) is Kind.RESOURCE))
            ],
        }
        return {title: nodes for title, nodes in groups.items() if nodes}

    def pages(self, owner: Term, groups: dict[str, list[Term]]) -> Iterator[tuple[str, str, int]]:
        """Gives each table pages of its own."""
        vocabulary = self._vocabulary

        def entry(node: Term, link: Link) -> Entry:
            named = vocabulary.link_with_curie(node).called(link.label)
            return Entry(named, definition=vocabulary.texts(node, DEFINITIONS))

        for title, nodes in groups.items():
            label = vocabulary.words.heading(title).label
            listed = self._overflow(f"table {owner} {title}", label, nodes, vocabulary.link(owner), entry=entry)
            yield title, listed.href, len(nodes)
