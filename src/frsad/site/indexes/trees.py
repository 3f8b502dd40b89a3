"""The trees of a site: each scheme's concepts, the groups, the classes and the properties."""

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
from frsad.site.indexes.branches import BRANCHES, Branches, BranchFiles, place_of
from frsad.site.pages.listings import Overflow, branch, page_path, paged
from frsad.site.pages.models import Branch, Entry, Link, ListPage, TreeView
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message

_TOPS = 24  # as many top terms as a front page starts with
_DEPTH = 30


@dataclass(slots=True)
class Tree:
    title: Link
    members: set[Term]
    hierarchy: Hierarchy
    scheme: Term | None = None
    order: str = "natural"
    children: dict[Term, Branches] = field(default_factory=dict)
    # A front page shows the tops among its own terms. Those of the whole tree are under None.
    tops: dict[Term | None, tuple[list[Term], bool, Branches]] = field(default_factory=dict)
    owners: dict[Term, Term | None] = field(default_factory=dict)  # whose list a top term is in
    in_cut_lists: set[Term] = field(default_factory=set)

    def parents(self, node: Term, among: Collection[Term] | None = None) -> list[Term]:
        return [parent for parent in self.hierarchy.parents(node) if parent in (among or self.members)]


class Trees:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary, self._graph = vocabulary, vocabulary.graph
        self._lists = BranchFiles(vocabulary.order)
        self.files = self._lists.files
        self._homes: dict[Term, Tree] = {}
        self.by_scheme = self._memberships()
        self._check_orders()
        for tree in self.by_scheme.values():
            self._grow(tree, {None: tree.members})
        self.groups = self._group_tree()
        self.classes = self._element_tree(Kind.CLASS, message("Classes"))
        self.properties = self._element_tree(Kind.PROPERTY, message("Properties"))

    def _memberships(self) -> dict[Term | None, Tree]:
        """The largest scheme first, and the concepts in no scheme last."""
        vocabulary, graph = self._vocabulary, self._graph
        members: dict[Term | None, set[Term]] = defaultdict(set)
        for node in vocabulary.by_kind[Kind.CONCEPT]:
            if not graph.is_deprecated(node) or vocabulary.hierarchy.children(node):
                for scheme in graph.schemes(node) or (None,):
                    members[scheme].add(node)
        ordered = sorted(members, key=lambda scheme: (scheme is None, -len(members[scheme]), scheme))
        loose = vocabulary.words.heading(message("Terms in no scheme") if len(members) > 1 else message("Top terms"))
        return {s: Tree(vocabulary.link(s) if s else loose, members[s], vocabulary.hierarchy, s) for s in ordered}

    def _check_orders(self) -> None:
        schemes = [scheme for scheme in self.by_scheme if scheme]
        known = {name for scheme in schemes for name in (bare(scheme), self._vocabulary.short(scheme))}
        if unknown := self._vocabulary.settings.notation_orders.keys() - known - {"*"}:
            raise FrsadError(f"a notation order is set for {min(unknown)}, which is not a scheme with concepts here")

    def _group_tree(self) -> Tree:
        vocabulary, groups = self._vocabulary, self._vocabulary.groups
        members = {group for group in groups.members if not self._graph.is_deprecated(group)}
        tree = Tree(vocabulary.words.heading(message("Groups")), members, groups)
        for group in sorted(members):
            if nodes := groups.children(group):
                self._add_children(tree, group, *((nodes, False) if group in groups.ordered else self.arranged(nodes)))
        owners: dict[Term | None, set[Term]] = {None: members}
        for group in sorted(members):
            for scheme in (*self._graph.schemes(group), *self._graph.values(group, "isothes:microThesaurusOf")):
                owners.setdefault(scheme, set()).add(group)
        self._add_tops(tree, owners)
        return tree

    def _element_tree(self, kind: Kind, title: str) -> Tree:
        vocabulary, ontology = self._vocabulary, self._vocabulary.ontology
        members = {
            node
            for node in vocabulary.by_kind[kind]
            if not self._graph.is_deprecated(node) or not all(map(ontology.element_of, ontology.children(node)))
        }
        tree = Tree(vocabulary.words.heading(title), members, ontology)
        owners = {
            owner: {node for node in vocabulary.contents(owner) if node in members and not ontology.element_of(node)}
            for owner in (*vocabulary.documents, *vocabulary.by_kind[Kind.ONTOLOGY])
        }
        self._grow(tree, {owner: nodes - vocabulary.last for owner, nodes in owners.items()})
        return tree

    def _grow(self, tree: Tree, owners: Mapping[Term | None, set[Term]]) -> None:
        vocabulary = self._vocabulary
        below: dict[Term, list[Term]] = defaultdict(list)
        for node in sorted(tree.members):
            for parent in tree.parents(node):
                below[parent].append(node)
        notations = {node: vocabulary.link(node).notation for node in tree.members}
        pairs = ((notations[parent], notations[node]) for parent, nodes in below.items() for node in nodes)
        tree.order = vocabulary.notation_order(tree.scheme) or likely_order(pairs)
        for parent, nodes in below.items():
            self._add_children(tree, parent, *self._sorted(nodes, tree))
        self._add_tops(tree, owners)

    def _add_children(self, tree: Tree, parent: Term, nodes: list[Term], is_by_label: bool) -> None:
        tree.children[parent] = self._lists.add(nodes, is_by_label, tree.children)
        if len(nodes) > BRANCHES:
            tree.in_cut_lists.update(nodes)

    def _add_tops(self, tree: Tree, owners: Mapping[Term | None, set[Term]]) -> None:
        self._homes.update((node, tree) for node in tree.members - self._homes.keys())
        for owner, members in owners.items():
            # A term with no parent is a top term, and so is one term of a cycle that has no way out.
            parents = {node: tree.parents(node, members) for node in sorted(members)}
            rings = map(set, strong_components(parents))
            if tops := [min(ring) for ring in rings if all(up in ring for node in ring for up in parents[node])]:
                nodes, is_by_label = self._sorted(tops, tree)
                first = _TOPS if len(nodes) > _TOPS + _TOPS // 3 else len(nodes)
                tree.tops[owner] = nodes, is_by_label, self._lists.add(nodes, is_by_label, tree.children, first)
                tree.owners.update((node, owner) for node in tops if node not in tree.owners)
                if len(nodes) > first:
                    tree.in_cut_lists.update(nodes)

    def _sorted(self, nodes: Sequence[Term], tree: Tree | None) -> tuple[list[Term], bool]:
        vocabulary = self._vocabulary
        ordered = vocabulary.order.by_label(nodes)
        if tree and tree.hierarchy is vocabulary.hierarchy and all(vocabulary.link(node).notation for node in nodes):
            return sorted(ordered, key=lambda node: notation_key(vocabulary.link(node).notation, tree.order)), False
        return ordered, True

    def arranged(self, nodes: Sequence[Term]) -> tuple[list[Term], bool]:
        """By notation where all have one and share a scheme, else by label; and whether it was by label."""
        tree = self._homes.get(nodes[0])
        return self._sorted(nodes, tree if tree and tree.members.issuperset(nodes) else None)

    def staging_path(self, node: Term) -> tuple[str | None, list[object]]:
        """Where the top of the node's tree is, and a way down from there to the node.

        A step is an href, or a whole branch if it may not be on the first page of its list.
        """
        if (tree := self._homes.get(node)) is None:
            return None, []
        path = [node]
        while (above := [parent for parent in tree.parents(path[-1]) if parent not in path]) and len(path) < _DEPTH:
            path.append(min(above, key=self._graph.is_deprecated) if len(above) > 1 else above[0])
        if (top := tree.tops.get(tree.owners.get(path[-1]))) is None:
            return None, []
        return top[2].place, [] if above else [self._step(tree, step) for step in reversed(path)]

    def _step(self, tree: Tree, node: Term) -> object:
        link = self._vocabulary.link(node)
        return branch(link, place_of(node, tree.children)) if node in tree.in_cut_lists else link.href

    def view(self, tree: Tree, overflow: Overflow, owner: Term | None = None) -> TreeView:
        tops, is_by_label, first = tree.tops[owner]
        branches = [Branch(link, place_of(node, tree.children)) for node, link in first.links.items()]
        every = None
        if first.rest:
            title, key = self._vocabulary.words.heading(message("Top terms")).label, f"top {tree.scheme}"
            if tree.hierarchy is not self._vocabulary.hierarchy:
                key = f"top {owner} {tree.title.label.message}"
            every = overflow(key, title, tops, tree.title, is_by_label).href
        notations = self.notations_href(tree)
        return TreeView(tree.title, branches, first.rest, every, notations, first.is_sorted, first.place, len(tops))

    def notations_href(self, tree: Tree) -> str | None:
        vocabulary = self._vocabulary
        has_notations = tree.hierarchy is vocabulary.hierarchy and any(
            vocabulary.link(node).notation for node in tree.members
        )
        return page_path(f"notations/{digest(tree.scheme or '')}", 0) if has_notations else None

    def notation_pages(self) -> Iterator[ListPage]:
        vocabulary = self._vocabulary
        for tree in self.by_scheme.values():
            if nodes := self._sorted([node for node in tree.members if vocabulary.link(node).notation], tree)[0]:
                entries = [Entry(vocabulary.link(node)) for node in nodes]
                title = vocabulary.words.heading(message("By notation")).label
                for page in paged(f"notations/{digest(tree.scheme or '')}", title.message, entries, tree.title):
                    page.heading = title
                    yield page
