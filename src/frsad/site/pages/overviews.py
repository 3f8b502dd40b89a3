"""Builds the pages of the namespace, and of each scheme and ontology."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from textwrap import shorten

from frsad.model.answers.resources import Kind
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, bare
from frsad.site.addresses import HOME, digest
from frsad.site.indexes.trees import Tree, Trees
from frsad.site.namespaces import CONTAINERS, ELEMENTS
from frsad.site.pages.listings import Overflow
from frsad.site.pages.models import Label, Overview, Row
from frsad.site.pages.rows import Rows
from frsad.site.pages.scripts import data_file, to_json
from frsad.site.pages.tables import TermTables, row_for
from frsad.site.pages.term_pages import DEFINITIONS
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message

_FACTS = [
    terms(curies)
    for curies in (
        "dcterms:publisher dc:publisher",
        "dcterms:license cc:license",
        "dcterms:rights dc:rights",
        "owl:versionInfo",
        "dcterms:issued",
        "dcterms:modified",
    )
]
_COUNTED = {
    Kind.CONCEPT: (message("Concept"), message("Concepts")),
    Kind.THEMA: (message("Other subjects"), message("Other subjects")),
    Kind.WORK: (message("Work"), message("Works")),
    Kind.COLLECTION: (message("Collection"), message("Groups")),
    Kind.CLASS: (message("Class"), message("Classes")),
    Kind.PROPERTY: (message("Property"), message("Properties")),
}
# What keeps a front page short. With more schemes than this, the home page links to their trees.
_TREES = 3
_TABLE_ROWS = 30
_LISTED = 12
_LEAD = 420  # characters


class Overviews:
    def __init__(
        self, vocabulary: Vocabulary, trees: Trees, rows: Rows, overflow: Overflow, write: Callable[[str, str], None]
    ) -> None:
        self._vocabulary, self._graph = vocabulary, vocabulary.graph
        self._trees, self._rows, self._overflow = trees, rows, overflow
        self._tables, self._write = TermTables(vocabulary, overflow), write
        self.home = next(iter(vocabulary.documents))
        self.nodes = dict.fromkeys(
            [*vocabulary.documents, *(n for kind in CONTAINERS for n in vocabulary.by_kind[kind])]
        )

    @cached_property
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

    def shown(self, node: Term) -> frozenset[Term]:
        """The node's predicates that its overview shows in full."""
        speaks = node == self.speaker or self._vocabulary.addresses.stems[node] != HOME
        facts = [predicate for predicates in _FACTS for predicate in predicates] if speaks else []
        return frozenset([*facts, term("skos:hasTopConcept")])

    def overview(self, node: Term) -> Overview:
        vocabulary = self._vocabulary
        is_home = vocabulary.addresses.stems[node] == HOME
        speaker = self.speaker if is_home else node
        members = vocabulary.terms if is_home and not vocabulary.settings.folders else vocabulary.contents(node)
        overview = Overview(
            description=self._lead(speaker),
            counts=list(self._counts(members, is_home)),
            facts=list(self._facts(speaker)),
            lists=list(self._lists(node, members, is_home)),
        )
        self._add_tables(overview, node)
        overview.trees = [self._trees.view(tree, self._overflow) for tree in self._scheme_trees(node, is_home)]
        groups, elements = (
            self._trees.groups,
            [t for t in (self._trees.classes, self._trees.properties) if node in t.tops],
        )
        if (owner := None if is_home else node) in groups.tops:
            overview.trees = [*overview.trees, self._trees.view(groups, self._overflow, owner)]
        # A short table says all that flat trees would.
        if overview.table_pages or any(top in tree.children for tree in elements for top in tree.tops[node][0]):
            overview.trees = [*overview.trees, *(self._trees.view(tree, self._overflow, node) for tree in elements)]
        if any(view.rest for view in overview.trees):  # a few groups are a better way in than hundreds of top terms
            overview.trees = sorted(overview.trees, key=lambda view: view.scheme is not groups.title or bool(view.rest))
        if last := [n for n in vocabulary.contents(node) if n in vocabulary.last]:
            overview.last = [
                self._rows.row(node, self._rows.titled(message("Auxiliary terms")), last, longest=2 * _LISTED)
            ]
        return overview

    def _scheme_trees(self, node: Term, is_home: bool) -> list[Tree]:
        vocabulary, trees = self._vocabulary, list(self._trees.by_scheme.values())
        if not is_home:
            held = (
                set(vocabulary.documents.get(node, ()))
                if vocabulary.page_name(node) in vocabulary.settings.folders
                else set()
            )
            return [
                tree
                for tree in trees
                if tree.scheme == node or (tree.members <= held and self._is_plain_folder(node, [*held]))
            ][:_TREES]
        if len(trees) > _TREES:
            trees = [tree for tree in trees if tree.scheme == self.speaker or tree.scheme not in self.nodes]
        if not vocabulary.settings.folders and len(vocabulary.by_kind[Kind.CONCEPT]) >= len(vocabulary.documents[node]):
            return trees
        # An element set may quote a few concepts of others, which should not lead its page.
        return [tree for tree in trees if any(n[1:].startswith(vocabulary.namespace) for n in tree.members)]

    def _add_tables(self, overview: Overview, node: Term) -> None:
        """In a hash namespace every term is in a table, since its IRI is a place on this page."""
        vocabulary = self._vocabulary
        held = vocabulary.documents.get(node) or [
            n for n in vocabulary.contents(node) if self._graph.kind(n) in ELEMENTS
        ]
        fragments = {
            name: n
            for n in held
            for start, _, name in [bare(n).partition("#")]
            if name and start == bare(node).rstrip("#")
        }
        groups = self._tables.groups(
            [n for n in held if n not in vocabulary.last], with_all=bool(fragments) or self._is_plain_folder(node, held)
        )
        overview.tables = [
            (title, [row_for(vocabulary, n, bool(fragments)) for n in nodes]) for title, nodes in groups.items()
        ]
        if sum(map(len, groups.values())) > _TABLE_ROWS:
            overview.table_pages = list(self._tables.pages(node, groups))
        if fragments:
            overview.anchors = f"anchors/{digest(node)}"
            self._write(
                *data_file(overview.anchors, to_json({name: vocabulary.link(n).href for name, n in fragments.items()}))
            )

    def _is_plain_folder(self, node: Term, held: Sequence[Term]) -> bool:
        """Whether it is a further namespace with terms that nothing else on its page would lead to."""
        is_folder = self._vocabulary.page_name(node) in self._vocabulary.settings.folders
        return is_folder and not any(self._graph.kind(n) in ELEMENTS for n in held)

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
        nodes = [node for node in nodes if (graph.is_own(node) or not is_home) and graph.kind(node) in _COUNTED]
        present = set(nodes)
        nodes = [node for node in nodes if self._vocabulary.ontology.element_of(node) not in present]
        kinds = [graph.kind(node) for node in nodes if not graph.is_deprecated(node)]
        for kind, (one, many) in _COUNTED.items():
            if count := kinds.count(kind):
                yield f"{count:,}", one if count == 1 else many
        if deprecated := len(nodes) - len(kinds):
            yield f"{deprecated:,}", message("Deprecated terms")
        if is_home and len(self._vocabulary.languages) > 1:
            yield str(len(self._vocabulary.languages)), message("Languages")

    def _facts(self, node: Term) -> Iterator[Row]:
        stated = self._graph.outgoing(node)
        for predicates in _FACTS:
            if values := [value for predicate in predicates for value in stated.get(predicate, ())]:
                yield self._rows.row(node, self._rows.heading(predicates[0]), values, longest=_LISTED)

    def _lists(self, owner: Term, nodes: Sequence[Term], is_home: bool) -> Iterator[Row]:
        vocabulary, graph = self._vocabulary, self._graph
        current = [node for node in nodes if not graph.is_deprecated(node)]
        others = [node for node in self.nodes if node != owner]
        groups = {
            message("Schemes"): [
                n
                for n in others
                if (is_home or self._holder(n) == owner)
                and graph.kind(n) is Kind.SCHEME
                and n not in vocabulary.groups.members
            ],
            message("Namespaces"): [n for n in others if graph.kind(n) is not Kind.SCHEME and self._holder(n) == owner],
            message("Works"): [node for node in current if graph.kind(node) is Kind.WORK],
            message("Other subjects"): [node for node in current if graph.kind(node) is Kind.THEMA],
            message("Deprecated terms"): [node for node in nodes if graph.is_deprecated(node)],
        }
        for title, found in groups.items():
            if found:
                yield self._rows.row(owner, self._rows.titled(title), found, longest=_LISTED)

    def _holder(self, namespace: Term) -> Term:
        """The front page that lists a namespace: that of the nearest one around it, or else the home page."""
        iri = bare(namespace).rstrip("/#")
        around = (f"<{iri[: end + 1]}>" for end in reversed(range(len(iri))) if iri[end] == "/")
        return next((node for node in around if node in self._vocabulary.documents), self.home)
