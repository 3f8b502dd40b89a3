"""Builds the pages of the namespace, and of each scheme and ontology."""

from collections.abc import Iterator, Sequence
from textwrap import shorten
from urllib.parse import unquote

from frsad.model.answers.resources import Kind
from frsad.model.names import local_name
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term, bare, split_iri
from frsad.site.addresses import HOME
from frsad.site.indexes.trees import Trees
from frsad.site.namespaces import CONTAINERS, ELEMENTS
from frsad.site.pages.listings import Overflow
from frsad.site.pages.models import ElementRow, Label, Overview, Row
from frsad.site.pages.rows import Rows
from frsad.site.pages.term_pages import DEFINITIONS
from frsad.site.vocabulary import Vocabulary

_FACTS = {
    "Publisher": "dcterms:publisher dc:publisher",
    "Licence": "dcterms:license cc:license",
    "Rights": "dcterms:rights dc:rights",
    "Version": "owl:versionInfo",
    "Issued": "dcterms:issued",
    "Modified": "dcterms:modified",
}
SHOWN = frozenset(term(curie) for curies in _FACTS.values() for curie in curies.split())
_COUNTED = {
    Kind.CONCEPT: ("concept", "concepts"),
    Kind.THEMA: ("other thema", "other themas"),
    Kind.WORK: ("work", "works"),
    Kind.COLLECTION: ("collection", "collections"),
    Kind.CLASS: ("class", "classes"),
    Kind.PROPERTY: ("property", "properties"),
}
# With more schemes than this, the home page links to their trees rather than showing them.
_TREES = 3
_LEAD = 420  # characters


class Overviews:
    def __init__(self, vocabulary: Vocabulary, trees: Trees, rows: Rows, overflow: Overflow) -> None:
        self._vocabulary, self._graph = vocabulary, vocabulary.graph
        self._trees, self._rows, self._overflow = trees, rows, overflow
        self.home = next(iter(vocabulary.documents))
        self.nodes = dict.fromkeys(
            [*vocabulary.documents, *(n for kind in CONTAINERS for n in vocabulary.by_kind[kind])]
        )

    @property
    def speaker(self) -> Term:
        """What gives the site its title: the scheme or ontology at its root, or else the one with most terms."""
        vocabulary = self._vocabulary
        if self._graph.kind(self.home) in CONTAINERS and self._graph.outgoing(self.home):
            return self.home
        trees = [tree for tree in self._trees.by_scheme.values() if tree.scheme in self.nodes]
        if trees and 2 * len(trees[0].members) > len(vocabulary.by_kind[Kind.CONCEPT]):
            return trees[0].scheme or self.home
        containers = [
            node for node in self.nodes if self._graph.outgoing(node) and self._graph.kind(node) in CONTAINERS
        ]
        return containers[0] if len(containers) == 1 else self.home

    def overview(self, node: Term) -> Overview:
        vocabulary = self._vocabulary
        is_home = vocabulary.addresses.stems[node] == HOME
        speaker = self.speaker if is_home else node
        terms = vocabulary.documents.get(node, [])
        members = [*terms, *vocabulary.members.get(node, ())]
        trees = [t for t in self._trees.by_scheme.values() if t.scheme == node]
        if is_home:
            everything = list(self._trees.by_scheme.values())
            trees = [
                t for t in everything if len(everything) <= _TREES or t.scheme == speaker or t.scheme not in self.nodes
            ]
            # An element set may quote a few concepts of others, which should not lead its page.
            trees = (
                [t for t in trees if any(node[1:].startswith(vocabulary.namespace) for node in t.members)]
                if len(vocabulary.by_kind[Kind.CONCEPT]) < len(terms)
                else trees
            )
        return Overview(
            description=self._lead(speaker),
            counts=list(self._counts(vocabulary.terms if is_home else list(dict.fromkeys(members)), is_home)),
            facts=list(self._facts(speaker)),
            trees=[self._trees.view(tree, self._overflow) for tree in trees],
            tables=list(self._tables(terms)),
            lists=[row for row in self._lists(node, vocabulary.terms if is_home else members, is_home) if row.values],
        )

    def _lead(self, node: Term) -> Label | None:
        """The opening of the description. The whole stands further down."""
        label = self._vocabulary.texts(node, "dcterms:description dc:description " + DEFINITIONS)
        if label is None:
            return None
        texts = label.by_language()
        return Label.of(
            {tag: shorten(text, _LEAD, placeholder=" …") for tag, text in texts.items()}, self._vocabulary.language
        )

    def _counts(self, nodes: Sequence[Term], is_home: bool) -> Iterator[tuple[str, str]]:
        graph = self._graph
        nodes = [node for node in nodes if graph.is_own(node) and graph.kind(node) in _COUNTED]
        kinds = [graph.kind(node) for node in nodes if not graph.is_deprecated(node)]
        for kind, (one, many) in _COUNTED.items():
            if count := kinds.count(kind):
                yield f"{count:,}", one if count == 1 else many
        if deprecated := len(nodes) - len(kinds):
            yield f"{deprecated:,}", "deprecated"
        if is_home and len(self._vocabulary.languages) > 1:
            yield str(len(self._vocabulary.languages)), "languages"

    def _facts(self, node: Term) -> Iterator[Row]:
        stated = self._graph.outgoing(node)
        for title, curies in _FACTS.items():
            if values := [value for curie in curies.split() for value in stated.get(term(curie), ())]:
                yield self._rows.row(node, self._rows.titled(title), values)

    def _tables(self, terms: Sequence[Term]) -> Iterator[tuple[str, list[ElementRow]]]:
        """Classes and properties; and in a hash namespace every term, since its IRI is a place on this page."""
        vocabulary, graph = self._vocabulary, self._graph
        is_hash = bool(terms) and split_iri(bare(terms[0]))[0].endswith("#")
        groups = {
            "Classes": [node for node in terms if graph.kind(node) is Kind.CLASS],
            "Properties": [node for node in terms if graph.kind(node) is Kind.PROPERTY],
            "All terms": [node for node in terms if is_hash and graph.kind(node) not in ELEMENTS],
        }
        for title, nodes in groups.items():
            rows = [
                ElementRow(
                    split_iri(bare(node))[1] if is_hash else None,
                    vocabulary.link(node),
                    unquote(local_name(node)),
                    vocabulary.texts(node, DEFINITIONS) if len(nodes) <= 2000 else None,
                )
                for node in vocabulary.in_order(nodes)
            ]
            if rows:
                yield title, rows

    def _lists(self, owner: Term, nodes: Sequence[Term], is_home: bool) -> Iterator[Row]:
        graph = self._graph
        current = [
            node for node in dict.fromkeys(nodes) if not graph.is_deprecated(node) and self._vocabulary.has_page(node)
        ]
        others = [node for node in self.nodes if node != owner] if is_home else []

        def is_outermost(node: Term) -> bool:
            return not (graph.values(node, "isothes:superGroup") or graph.subjects(node, "skos:member"))

        groups = {
            "Schemes": [node for node in others if graph.kind(node) is Kind.SCHEME],
            "Namespaces": [node for node in others if graph.kind(node) is not Kind.SCHEME],
            "Collections": [node for node in current if graph.kind(node) is Kind.COLLECTION and is_outermost(node)],
            "Works": [node for node in current if graph.kind(node) is Kind.WORK],
            "Other themas": [node for node in current if graph.kind(node) is Kind.THEMA],
            "Deprecated terms": [node for node in dict.fromkeys(nodes) if graph.is_deprecated(node)],
        }
        return (self._rows.row(owner, self._rows.titled(title), found) for title, found in groups.items())
