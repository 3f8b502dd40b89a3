"""Builds the tables of a namespace's terms, with their definitions."""

from collections.abc import Sequence
from urllib.parse import unquote

from frsad.model.answers.resources import Kind
from frsad.model.names import local_name
from frsad.rdf.terms import Term, bare, split_iri
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages.listings import LongLists
from frsad.site.pages.models import Link, TableLink, TableRow
from frsad.site.translations import message
from frsad.site.vocabulary import DEFINITIONS, Vocabulary


def table_row(vocabulary: Vocabulary, node: Term, has_anchor: bool = False) -> TableRow:
    is_element = vocabulary.graph.kind(node) in ELEMENTS
    return TableRow(
        link=vocabulary.link_with_curie(node) if is_element else vocabulary.link(node),
        definition=vocabulary.first_note(node, DEFINITIONS),
        name=unquote(local_name(node)),
        anchor=split_iri(bare(node))[1] if has_anchor else None,
    )


class TermTables:
    def __init__(self, vocabulary: Vocabulary, long_lists: LongLists) -> None:
        self._vocabulary = vocabulary
        self._long_lists = long_lists

    def split(self, terms: Sequence[Term], include_all: bool) -> dict[str, list[Term]]:
        """Map the title of each table to its terms.

        Classes and properties always get a table. Beside them, so do the resources that no tree shows. Terms of other
        kinds get one only with ``include_all``.
        """
        vocabulary = self._vocabulary
        kind = vocabulary.graph.kind
        terms = vocabulary.order.by_label(vocabulary.ontology.without_forms(terms))
        classes = [node for node in terms if kind(node) is Kind.CLASS]
        properties = [node for node in terms if kind(node) is Kind.PROPERTY]
        tables = {message("Classes"): classes, message("Properties"): properties}
        others_title = message("Other terms") if classes or properties else message("All terms")
        if include_all:
            tables[others_title] = [node for node in terms if kind(node) not in ELEMENTS]
        elif classes or properties:
            tables[others_title] = [node for node in terms if kind(node) is Kind.RESOURCE]
        return {title: nodes for title, nodes in tables.items() if nodes}

    def write_pages(self, owner: Term, title: str, nodes: Sequence[Term]) -> TableLink:
        """Give a long table pages of its own."""
        vocabulary = self._vocabulary
        table = self._long_lists.add(
            f"table {owner} {title}",
            vocabulary.translator.label(title),
            nodes,
            owner=vocabulary.link(owner),
            table_row=self._row,
        )
        return TableLink(title, table.href, len(nodes))

    def _row(self, node: Term, link: Link) -> TableRow:
        with_curie = self._vocabulary.link_with_curie(node).with_label(link.label)
        return TableRow(with_curie, self._vocabulary.first_note(node, DEFINITIONS))
