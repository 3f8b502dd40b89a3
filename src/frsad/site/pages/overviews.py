"""Builds the front pages of the site, and of each namespace, scheme and ontology."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from textwrap import shorten

from frsad.model.answers.resources import Kind
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, bare
from frsad.site.addresses import HOME, SUPPORT, digest
from frsad.site.indexes.trees import Tree, Trees
from frsad.site.namespaces import CONTAINERS, ELEMENTS, is_in
from frsad.site.pages import class_diagram
from frsad.site.pages.data_files import data_file, to_json
from frsad.site.pages.listings import LongLists
from frsad.site.pages.models import ClassDiagram, Label, Overview, Reference, Row, TermPage, TreeView
from frsad.site.pages.rows import Rows
from frsad.site.pages.tables import TermTables, table_row
from frsad.site.translations import message
from frsad.site.vocabulary import DEFINITIONS, Vocabulary

# Each of these is one row, under the name of its first predicate.
_FACTS = [
    terms("dcterms:publisher dc:publisher"),
    terms("dcterms:license cc:license"),
    terms("dcterms:rights dc:rights"),
    terms("owl:versionInfo"),
    terms("dcterms:issued"),
    terms("dcterms:modified"),
]
_COUNTED = {
    Kind.CONCEPT: (message("Concept"), message("Concepts")),
    Kind.THEMA: (message("Other subjects"), message("Other subjects")),
    Kind.WORK: (message("Work"), message("Works")),
    Kind.COLLECTION: (message("Collection"), message("Groups")),
    Kind.CLASS: (message("Class"), message("Classes")),
    Kind.PROPERTY: (message("Property"), message("Properties")),
}
_DESCRIPTIONS = f"dcterms:description dc:description {DEFINITIONS}"
# These keep a front page short.
_MAX_TREES = 3  # with more schemes than this, the home page links to their trees
_MAX_TABLE_ROWS = 30
_MAX_LINKS = 12
_MAX_ON_ONE_PAGE = 500  # classes and properties
_DESCRIPTION_LENGTH = 420


class Overviews:
    def __init__(
        self, vocabulary: Vocabulary, trees: Trees, rows: Rows, long_lists: LongLists, write: Callable[[str, str], None]
    ) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._trees = trees
        self._rows = rows
        self._long_lists = long_lists
        self._tables = TermTables(vocabulary, long_lists)
        self._write = write
        self._home = next(iter(vocabulary.namespace_pages))
        self._front_pages = vocabulary.front_pages
        self._references: dict[Term, str] = {}

    @cached_property
    def main_resource(self) -> Term:
        """Return what gives the site its title: the scheme or ontology at its root, or else the one with most terms."""
        if self._is_described_container(self._home):
            return self._titled_container() or self._home
        trees = [tree for tree in self._trees.by_scheme.values() if tree.scheme in self._front_pages]
        if trees and 2 * len(trees[0].members) > len(self._vocabulary.by_kind[Kind.CONCEPT]):
            return trees[0].scheme or self._home
        containers = [node for node in self._front_pages if self._is_described_container(node)]
        return containers[0] if len(containers) == 1 else self._titled_container() or self._home

    def _titled_container(self) -> Term | None:
        """Return the first scheme or ontology that has a title, and is at the root or has most of the terms there."""
        vocabulary = self._vocabulary
        members = set(vocabulary.namespace_pages[self._home])
        for node in filter(self._is_described_container, self._front_pages):
            has_most = 2 * len(members.intersection(vocabulary.contents(node))) > len(members)
            if (node == self._home or has_most) and vocabulary.names.labels(node):
                return node
        return None

    def _is_described_container(self, node: Term) -> bool:
        return self._graph.kind(node) in CONTAINERS and bool(self._graph.outgoing(node))

    def _is_home(self, node: Term) -> bool:
        return self._vocabulary.addresses.stems[node] == HOME

    def shown_predicates(self, node: Term) -> frozenset[Term]:
        """Return the node's predicates that its overview shows in full."""
        shown = {term("skos:hasTopConcept")}
        if node == self.main_resource or not self._is_home(node):
            shown.update(*_FACTS)
        return frozenset(shown)

    def overview(self, node: Term) -> Overview:
        vocabulary = self._vocabulary
        is_home = self._is_home(node)
        described = self.main_resource if is_home else node
        contents = vocabulary.contents(node)
        members = vocabulary.terms if is_home and not vocabulary.settings.folders else contents
        elements = self._elements(node)
        overview = Overview(
            description=self._short_description(described),
            counts=list(self._counts(members, elements, is_home)),
            facts=list(self._facts(described)),
            lists=list(self._lists(node, members)),
            main_classes=[table_row(vocabulary, member) for member in vocabulary.main_classes(elements)],
            diagram=self._diagram(elements),
            reference=self._references.get(node),
        )
        self._add_tables(overview, node)
        overview.trees = self._tree_views(node, has_long_tables=bool(overview.table_pages))
        if last := [member for member in contents if member in vocabulary.last]:
            overview.last = self._tables.write_pages(node, message("Auxiliary terms"), vocabulary.order.by_label(last))
        return overview

    def references(self, term_page: Callable[[Term], TermPage]) -> Iterator[Reference]:
        """Yield the whole of each small ontology as one page. Front pages that are built afterwards lead there."""
        vocabulary = self._vocabulary
        for node in self._front_pages:
            elements = self._elements(node)
            if len(elements) > _MAX_ON_ONE_PAGE or not self._is_published_here(node, elements):
                continue
            described = self.main_resource if self._is_home(node) else node
            tables = self._tables.split(self._table_members(node), include_all=False)
            self._references[node] = f"{SUPPORT}/whole/{digest(node)}.html"
            yield Reference(
                path=self._references[node],
                title=vocabulary.link(described).label,
                iri=bare(node),
                description=vocabulary.first_note(described, _DESCRIPTIONS),
                facts=list(self._facts(described)),
                diagram=self._diagram(elements),
                parts=[(title, list(map(term_page, nodes))) for title, nodes in tables.items()],
            )

    def _is_published_here(self, node: Term, elements: Sequence[Term]) -> bool:
        """Tell whether the elements are among what the site is for, and not only quoted from another ontology."""
        vocabulary = self._vocabulary
        if not elements:
            return False
        if vocabulary.is_folder(node) or is_in(bare(node), vocabulary.namespace):
            return True
        return node != self.main_resource and self._is_described_container(node) and self._graph.is_own(elements[0])

    def _table_members(self, node: Term) -> list[Term]:
        vocabulary = self._vocabulary
        if members := vocabulary.namespace_pages.get(node):
            return members
        return [member for member in vocabulary.contents(node) if self._graph.kind(member) in ELEMENTS]

    def _elements(self, node: Term) -> list[Term]:
        """Return the classes and properties in the tables of a front page."""
        vocabulary = self._vocabulary
        members = vocabulary.ontology.without_forms(self._table_members(node))
        return [member for member in members if self._graph.kind(member) in ELEMENTS and member not in vocabulary.last]

    def _diagram(self, elements: Sequence[Term]) -> ClassDiagram | None:
        classes = [node for node in elements if self._graph.kind(node) is Kind.CLASS]
        return class_diagram.overview(self._vocabulary, classes)

    def _tree_views(self, node: Term, has_long_tables: bool) -> list[TreeView]:
        trees = self._trees
        is_home = self._is_home(node)
        scheme_trees = self._home_trees(node) if is_home else self._scheme_trees(node)
        views = [trees.view(tree, self._long_lists) for tree in scheme_trees]

        owner = None if is_home else node
        if owner in trees.groups.tops:
            views.append(trees.view(trees.groups, self._long_lists, owner))

        element_trees = [tree for tree in (trees.classes, trees.properties) if node in tree.tops]
        # A short table says all that flat trees would.
        if has_long_tables or not all(tree.is_flat(node) for tree in element_trees):
            views += [trees.view(tree, self._long_lists, node) for tree in element_trees]

        # A few groups are a better way in than hundreds of top terms, so they go first.
        if any(view.rest for view in views):
            views.sort(key=lambda view: view.scheme is not trees.groups.title or bool(view.rest))
        return views

    def _scheme_trees(self, node: Term) -> list[Tree]:
        """Return a scheme's own tree, or the trees that lie wholly in a folder."""
        in_folder = set(self._vocabulary.namespace_pages.get(node, ()))
        if not self._is_folder_without_elements(node, in_folder):
            in_folder = set()
        trees = [tree for tree in self._trees.by_scheme.values() if tree.scheme == node or tree.members <= in_folder]
        return trees[:_MAX_TREES]

    def _home_trees(self, home: Term) -> list[Tree]:
        vocabulary = self._vocabulary
        trees = list(self._trees.by_scheme.values())
        if len(trees) > _MAX_TREES:
            trees = [t for t in trees if t.scheme == self.main_resource or t.scheme not in self._front_pages]
        is_mostly_concepts = len(vocabulary.by_kind[Kind.CONCEPT]) >= len(vocabulary.namespace_pages[home])
        if is_mostly_concepts and not vocabulary.settings.folders:
            return trees
        # An element set may quote a few concepts of others, which should not lead its page.
        return [tree for tree in trees if any(node[1:].startswith(vocabulary.namespace) for node in tree.members)]

    def _add_tables(self, overview: Overview, node: Term) -> None:
        vocabulary = self._vocabulary
        members = self._table_members(node)
        # In a hash namespace every term is in a table, since its IRI is a place on this page.
        fragments = _by_fragment(node, members)
        tables = self._tables.split(
            [member for member in members if member not in vocabulary.last],
            include_all=bool(fragments) or self._is_folder_without_elements(node, members),
        )
        if sum(map(len, tables.values())) > _MAX_TABLE_ROWS:
            overview.table_pages = [self._tables.write_pages(node, title, nodes) for title, nodes in tables.items()]
        else:
            overview.tables = [
                (title, [table_row(vocabulary, member, has_anchor=bool(fragments)) for member in nodes])
                for title, nodes in tables.items()
            ]
        fragments |= _by_fragment(node, list(vocabulary.gone))
        if fragments:
            overview.anchors = f"anchors/{digest(node)}"
            hrefs = {fragment: vocabulary.link(member).href for fragment, member in fragments.items()}
            self._write(*data_file(overview.anchors, to_json(hrefs)))

    def _is_folder_without_elements(self, node: Term, members: Iterable[Term]) -> bool:
        """Tell whether the node is a further namespace whose terms no tree of classes or properties leads to."""
        return self._vocabulary.is_folder(node) and not any(self._graph.kind(member) in ELEMENTS for member in members)

    def _short_description(self, node: Term) -> Label | None:
        """Return the start of the description. The page has the whole of it further down."""
        description = self._vocabulary.first_note(node, _DESCRIPTIONS)
        if description is None:
            return None
        texts = description.by_language()
        shortened = {tag: shorten(text, _DESCRIPTION_LENGTH, placeholder=" …") for tag, text in texts.items()}
        return Label.of(shortened, self._vocabulary.language)

    def _counts(self, nodes: Sequence[Term], elements: Sequence[Term], is_home: bool) -> Iterator[tuple[str, int]]:
        """Yield what the page has, and how many. If it lists any classes or properties, it counts just those."""
        graph = self._graph
        nodes = [node for node in nodes if graph.kind(node) in _COUNTED]
        if is_home:
            nodes = [node for node in nodes if graph.is_own(node)]
        if elements:
            nodes = [*elements, *(node for node in nodes if graph.kind(node) not in ELEMENTS)]
        nodes = self._vocabulary.ontology.without_forms(nodes)
        kinds = [graph.kind(node) for node in nodes if not graph.is_deprecated(node)]
        for kind, (singular, plural) in _COUNTED.items():
            if count := kinds.count(kind):
                yield (singular if count == 1 else plural), count
        if deprecated := len(nodes) - len(kinds):
            yield message("Deprecated terms"), deprecated
        if is_home and len(self._vocabulary.languages) > 1:
            yield message("Languages"), len(self._vocabulary.languages)

    def _facts(self, node: Term) -> Iterator[Row]:
        stated = self._graph.outgoing(node)
        for predicates in _FACTS:
            values = [value for predicate in predicates for value in stated.get(predicate, ())]
            if values:
                yield self._rows.row(node, self._rows.heading(predicates[0]), values, max_links=_MAX_LINKS)

    def _lists(self, owner: Term, members: Sequence[Term]) -> Iterator[Row]:
        """Yield the rows that lead to other front pages, and to the terms that are in no tree or table."""
        graph = self._graph
        schemes = []
        namespaces = []
        for node in self._front_pages:
            if node == owner:
                continue
            is_listed_here = self._enclosing_page(node) == owner
            if graph.kind(node) is not Kind.SCHEME:
                if is_listed_here:
                    namespaces.append(node)
            elif (is_listed_here or self._is_home(owner)) and node not in self._vocabulary.groups.members:
                schemes.append(node)
        current = [node for node in members if not graph.is_deprecated(node)]
        deprecated = [node for node in members if graph.is_deprecated(node) and graph.kind(node) is not Kind.NOMEN]
        lists = {
            message("Schemes"): schemes,
            message("Namespaces"): namespaces,
            message("Works"): [node for node in current if graph.kind(node) is Kind.WORK],
            message("Other subjects"): [node for node in current if graph.kind(node) is Kind.THEMA],
            message("Deprecated terms"): deprecated,
        }
        for title, nodes in lists.items():
            if nodes:
                yield self._rows.row(owner, self._vocabulary.translator.heading(title), nodes, max_links=_MAX_LINKS)

    def _enclosing_page(self, node: Term) -> Term:
        """Return the nearest namespace around the node that has a front page, or else the home page."""
        iri = bare(node).rstrip("/#")
        while "/" in iri:
            iri = iri.rpartition("/")[0]
            if f"<{iri}/>" in self._vocabulary.namespace_pages:
                return f"<{iri}/>"
        return self._home


def _by_fragment(page: Term, members: Iterable[Term]) -> dict[str, Term]:
    """Map each fragment of the page's IRI to the term that it names."""
    page_iri = bare(page).rstrip("#")
    found = {}
    for node in members:
        start, _, fragment = bare(node).partition("#")
        if fragment and start == page_iri:
            found[fragment] = node
    return found
