"""Builds the trees of a site: each scheme's concepts, the groups, the classes and the properties."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from frsad.errors import FrsadError
from frsad.model.answers.resources import Kind
from frsad.model.hierarchy import Hierarchy
from frsad.rdf.algorithms import strong_components
from frsad.rdf.terms import Term, bare
from frsad.site.addresses import digest
from frsad.site.collation import likely_order, notation_key
from frsad.site.indexes.branches import BranchFiles, BranchPage, place_of
from frsad.site.pages.listings import LongLists, page_path, paginate
from frsad.site.pages.models import Branch, Entry, Link, ListPage, TreeView
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

_TOPS_SHOWN = 24  # how many top terms a front page starts with
_MAX_UNCUT_TOPS = 32  # a few more are not worth a click
_MAX_DEPTH = 30

# A front page shows the top terms among those that it owns. ``None`` owns the whole tree.
_Owner = Term | None


@dataclass(frozen=True, slots=True)
class Tops:
    nodes: list[Term]
    is_by_label: bool
    first_page: BranchPage


@dataclass(slots=True)
class Tree:
    title: Link
    members: set[Term]
    hierarchy: Hierarchy
    scheme: Term | None = None
    notation_order: str = "natural"
    children: dict[Term, BranchPage] = field(default_factory=dict)
    tops: dict[_Owner, Tops] = field(default_factory=dict)
    owners: dict[Term, _Owner] = field(default_factory=dict)  # whose list each top term is in

    def parents(self, node: Term, among: Collection[Term] | None = None) -> list[Term]:
        return [parent for parent in self.hierarchy.parents(node) if parent in (among or self.members)]

    def is_flat(self, owner: _Owner) -> bool:
        return not any(top in self.children for top in self.tops[owner].nodes)

    def find_tops(self, members: set[Term]) -> list[Term]:
        """Return the members that have no parent among the others, and one term of each cycle that has no way out."""
        parents = {node: self.parents(node, members) for node in sorted(members)}
        tops = []
        for component in map(set, strong_components(parents)):
            if all(component.issuperset(parents[node]) for node in component):
                tops.append(min(component))
        return tops


class Trees:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._branch_files = BranchFiles(vocabulary.order)
        self._tree_of: dict[Term, Tree] = {}  # the first tree that has each term
        self.by_scheme = self._concept_trees()
        self._check_notation_orders()
        for tree in self.by_scheme.values():
            self._fill(tree, {None: tree.members})
        self.groups = self._group_tree()
        self.classes = self._element_tree(Kind.CLASS, message("Classes"))
        self.properties = self._element_tree(Kind.PROPERTY, message("Properties"))

    def files(self) -> Iterator[tuple[str, str]]:
        return self._branch_files.files()

    def _concept_trees(self) -> dict[Term | None, Tree]:
        """Return an unfilled tree for each scheme, the largest first. The concepts in no scheme come last."""
        vocabulary = self._vocabulary
        members: dict[Term | None, set[Term]] = defaultdict(set)
        for node in vocabulary.by_kind[Kind.CONCEPT]:
            if not self._graph.is_deprecated(node) or vocabulary.hierarchy.children(node):
                for scheme in self._graph.schemes(node) or (None,):
                    members[scheme].add(node)
        no_scheme_title = message("Terms in no scheme") if len(members) > 1 else message("Top terms")
        trees = {}
        for scheme in sorted(members, key=lambda scheme: (scheme is None, -len(members[scheme]), scheme)):
            title = vocabulary.link(scheme) if scheme else vocabulary.translator.heading(no_scheme_title)
            trees[scheme] = Tree(title, members[scheme], vocabulary.hierarchy, scheme)
        return trees

    def _check_notation_orders(self) -> None:
        known = {"*"}
        for scheme in filter(None, self.by_scheme):
            known |= {bare(scheme), self._vocabulary.shorten(scheme)}
        if unknown := self._vocabulary.settings.notation_orders.keys() - known:
            raise FrsadError(f"--notation-order names {min(unknown)}, but no concept of this site is in that scheme")

    def _group_tree(self) -> Tree:
        groups = self._vocabulary.groups
        members = {group for group in groups.members if not self._graph.is_deprecated(group)}
        tree = Tree(self._vocabulary.translator.heading(message("Groups")), members, groups)
        owned: dict[_Owner, set[Term]] = {None: members}
        for group in sorted(members):
            if children := groups.children(group):
                is_by_label = False
                if group not in groups.ordered:
                    children, is_by_label = self.sort(children)
                self._add_children(tree, group, children, is_by_label)
            for scheme in (*self._graph.schemes(group), *self._graph.values(group, "isothes:microThesaurusOf")):
                owned.setdefault(scheme, set()).add(group)
        self._add_tops(tree, owned)
        return tree

    def _element_tree(self, kind: Kind, title: str) -> Tree:
        vocabulary = self._vocabulary
        ontology = vocabulary.ontology
        members = set()
        for node in vocabulary.by_kind[kind]:
            # A deprecated element stays only if it has children other than its object and datatype forms.
            if not self._graph.is_deprecated(node) or not all(map(ontology.element_of, ontology.children(node))):
                members.add(node)
        tree = Tree(vocabulary.translator.heading(title), members, ontology)
        owned: dict[_Owner, set[Term]] = {}
        for owner in (*vocabulary.namespace_pages, *vocabulary.by_kind[Kind.ONTOLOGY]):
            contents = members.intersection(vocabulary.contents(owner)) - vocabulary.last
            owned[owner] = {node for node in contents if not ontology.element_of(node)}
        self._fill(tree, owned)
        return tree

    def _fill(self, tree: Tree, owned: Mapping[_Owner, set[Term]]) -> None:
        vocabulary = self._vocabulary
        children: dict[Term, list[Term]] = defaultdict(list)
        for node in sorted(tree.members):
            for parent in tree.parents(node):
                children[parent].append(node)
        notations = {node: vocabulary.link(node).notation for node in tree.members}
        pairs = ((notations[parent], notations[node]) for parent, nodes in children.items() for node in nodes)
        tree.notation_order = vocabulary.notation_order(tree.scheme) or likely_order(pairs)
        for parent, nodes in children.items():
            ordered, is_by_label = self._sort_in(tree, nodes)
            self._add_children(tree, parent, ordered, is_by_label)
        self._add_tops(tree, owned)

    def _add_children(self, tree: Tree, parent: Term, nodes: list[Term], is_by_label: bool) -> None:
        tree.children[parent] = self._branch_files.add(nodes, is_by_label, tree.children)

    def _add_tops(self, tree: Tree, owned: Mapping[_Owner, set[Term]]) -> None:
        for node in tree.members:
            self._tree_of.setdefault(node, tree)
        for owner, members in owned.items():
            tops = tree.find_tops(members)
            if not tops:
                continue
            tops, is_by_label = self._sort_in(tree, tops)
            shown = len(tops)
            if shown > _MAX_UNCUT_TOPS:
                shown = _TOPS_SHOWN
            first_page = self._branch_files.add(tops, is_by_label, tree.children, first_page_size=shown)
            tree.tops[owner] = Tops(tops, is_by_label, first_page)
            for node in tops:
                tree.owners.setdefault(node, owner)

    def _is_of_concepts(self, tree: Tree) -> bool:
        return tree.hierarchy is self._vocabulary.hierarchy

    def sort(self, nodes: Sequence[Term]) -> tuple[list[Term], bool]:
        """Sort by notation if all have one and share a scheme, or else by label. Also tell whether it was by label."""
        tree = self._tree_of.get(nodes[0])
        if tree and tree.members.issuperset(nodes):
            return self._sort_in(tree, nodes)
        return self._vocabulary.order.by_label(nodes), True

    def _sort_in(self, tree: Tree, nodes: Sequence[Term]) -> tuple[list[Term], bool]:
        link = self._vocabulary.link
        ordered = self._vocabulary.order.by_label(nodes)
        if self._is_of_concepts(tree) and all(link(node).notation for node in nodes):
            return sorted(ordered, key=lambda node: notation_key(link(node).notation, tree.notation_order)), False
        return ordered, True

    def locate(self, node: Term) -> tuple[str | None, list[object]]:
        """Return where the script finds the top of the node's tree, and the steps from there down to the node.

        A step is an href. If it may not be on the first page of its list, it is the href and the place to look in.
        """
        tree = self._tree_of.get(node)
        if tree is None:
            return None, []
        path = [node]
        while True:
            parents = [parent for parent in tree.parents(path[-1]) if parent not in path]
            if not parents or len(path) == _MAX_DEPTH:
                break
            path.append(min(parents, key=self._graph.is_deprecated) if len(parents) > 1 else parents[0])
        tops = tree.tops.get(tree.owners.get(path[-1]))
        if tops is None:
            return None, []
        if parents:  # the node is too deep to show the way to
            return tops.first_page.place, []
        steps: list[object] = []
        first_page: BranchPage | None = tops.first_page
        for step in reversed(path):
            href = self._vocabulary.link(step).href
            near = first_page.near_place(step) if first_page else None
            steps.append([href, near] if near else href)
            first_page = tree.children.get(step)
        return tops.first_page.place, steps

    def view(self, tree: Tree, long_lists: LongLists, owner: _Owner = None) -> TreeView:
        """Return the top of a tree for a front page. If not all top terms fit, write pages that list them."""
        tops = tree.tops[owner]
        first_page = tops.first_page
        all_href = None
        # Classes and properties are all in the front page's tables.
        if first_page.rest and tree.hierarchy is not self._vocabulary.ontology:
            key = f"top {tree.scheme}" if self._is_of_concepts(tree) else f"top {owner} {tree.title.label.message}"
            title = self._vocabulary.translator.label(message("Top terms"))
            all_href = long_lists.add(key, title, tops.nodes, owner=tree.title, is_by_label=tops.is_by_label).href
        return TreeView(
            scheme=tree.title,
            branches=[Branch(link, place_of(node, tree.children)) for node, link in first_page.links.items()],
            rest=first_page.rest,
            all_href=all_href,
            notations_href=self.notations_href(tree),
            is_sorted=first_page.is_sorted,
            place=first_page.place,
            count=len(tops.nodes),
        )

    def notations_href(self, tree: Tree) -> str | None:
        """Return the address of the tree's list by notation, if it has one."""
        if self._is_of_concepts(tree) and any(self._vocabulary.link(node).notation for node in tree.members):
            return page_path(_notations_stem(tree))
        return None

    def notation_pages(self) -> Iterator[ListPage]:
        link = self._vocabulary.link
        title = self._vocabulary.translator.label(message("By notation"))
        for tree in self.by_scheme.values():
            nodes, _ = self._sort_in(tree, [node for node in tree.members if link(node).notation])
            if nodes:
                yield from paginate(_notations_stem(tree), title, [Entry(link(node)) for node in nodes], tree.title)


def _notations_stem(tree: Tree) -> str:
    return f"notations/{digest(tree.scheme or '')}"
