"""Each scheme's hierarchy as a tree that loads as it opens, and its list by notation."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from frsad.errors import FrsadError
from frsad.model.answers.resources import Kind
from frsad.rdf.algorithms import strong_components
from frsad.rdf.terms import Term, bare
from frsad.site.addresses import digest
from frsad.site.collation import likely_order, notation_key
from frsad.site.pages.listings import Overflow, page_path, paged
from frsad.site.pages.models import Branch, Entry, Label, Link, ListPage, TreeView
from frsad.site.pages.scripts import data_file, to_json
from frsad.site.vocabulary import Vocabulary

BRANCHES = 100  # shown at a time
_SHARD = 16_000  # bytes, roughly


@dataclass(slots=True)
class Tree:
    scheme: Term | None  # None holds the concepts that are in no scheme
    members: set[Term]
    order: str = "natural"
    children: dict[Term | None, list[Term]] = field(default_factory=dict)  # the top terms are under None
    on_later_pages: set[Term] = field(default_factory=set)
    ordered_by_label: set[Term | None] = field(default_factory=set)


class Trees:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self.by_scheme = self._memberships()
        self._homes: dict[Term, Tree] = {}
        self._check_orders()
        # Where each list of branches is kept: "shard/number", by scheme, parent and the first branch of the page.
        self._places: dict[tuple[Term | None, Term | None, int], str] = {}
        size = 0
        for tree in self.by_scheme.values():
            self._grow(tree)
            self._homes.update((node, tree) for node in tree.members - self._homes.keys())
            for parent, children in tree.children.items():
                for start in range(0, len(children), BRANCHES):
                    self._places[tree.scheme, parent, start] = f"{size // _SHARD}/{len(self._places)}"
                    labels = (vocabulary.link(child).label for child in children[start : start + BRANCHES])
                    size += sum(len(label.translations or label.text) + 50 for label in labels)

    def _memberships(self) -> dict[Term | None, Tree]:
        """The largest scheme first, and the concepts in no scheme last."""
        vocabulary, graph = self._vocabulary, self._vocabulary.graph
        members: dict[Term | None, set[Term]] = defaultdict(set)
        for node in vocabulary.by_kind[Kind.CONCEPT]:
            if not graph.is_deprecated(node) or vocabulary.hierarchy.children(node):
                for scheme in graph.schemes(node) or (None,):
                    members[scheme].add(node)
        ordered = sorted(members, key=lambda scheme: (scheme is None, -len(members[scheme]), scheme))
        return {scheme: Tree(scheme, members[scheme]) for scheme in ordered}

    def _check_orders(self) -> None:
        schemes = [scheme for scheme in self.by_scheme if scheme]
        known = {name for scheme in schemes for name in (bare(scheme), self._vocabulary.short(scheme))}
        if unknown := self._vocabulary.settings.notation_orders.keys() - known - {"*"}:
            raise FrsadError(f"a notation order is set for {min(unknown)}, which is not a scheme with concepts here")

    def _grow(self, tree: Tree) -> None:
        vocabulary = self._vocabulary
        parents = {
            node: [p for p in vocabulary.hierarchy.parents(node) if p in tree.members] for node in sorted(tree.members)
        }
        below: dict[Term | None, list[Term]] = defaultdict(list)
        for ring in strong_components(parents):
            # A term with no parent is a top term, and so is one term of a cycle that has no way out.
            inside = set(ring)
            if all(parent in inside for node in ring for parent in parents[node]):
                below[None].append(min(ring))
        for node, above in parents.items():
            for parent in above:
                below[parent].append(node)
        notations = {node: vocabulary.notation(node) for node in tree.members}
        chosen = vocabulary.settings.notation_orders
        names = (bare(tree.scheme), vocabulary.short(tree.scheme), "*") if tree.scheme else ("*",)
        pairs = ((notations[parent], notations[node]) for node, above in parents.items() for parent in above)
        tree.order = next((chosen[name] for name in names if name in chosen), None) or likely_order(pairs)
        for holder, nodes in below.items():
            tree.children[holder] = self._sorted(nodes, tree)
            tree.on_later_pages.update(tree.children[holder][BRANCHES:])
            if not all(notations[node] for node in nodes):
                tree.ordered_by_label.add(holder)

    def _sorted(self, nodes: Sequence[Term], tree: Tree) -> list[Term]:
        vocabulary = self._vocabulary
        ordered = vocabulary.in_order(nodes)
        if all(map(vocabulary.notation, nodes)):
            ordered.sort(key=lambda node: notation_key(vocabulary.notation(node), tree.order))
        return ordered

    def arranged(self, nodes: Sequence[Term]) -> tuple[list[Term], bool]:
        """By notation where all have one and share a scheme, else by label; and whether it was by label."""
        tree = self._homes.get(nodes[0])
        if tree and all(node in tree.members and self._vocabulary.notation(node) for node in nodes):
            return self._sorted(nodes, tree), False
        return self._vocabulary.in_order(nodes), True

    def beside(self, node: Term) -> tuple[str | None, list[object]]:
        """Where the top of the node's tree is, and a way down from there to the node.

        A step is an href, or a whole branch if it is not on the first page of its list.
        """
        tree = self._homes.get(node)
        if tree is None:
            return None, []
        path = [node]
        while len(path) < 30:
            above = (p for p in self._vocabulary.hierarchy.parents(path[-1]) if p in tree.members and p not in path)
            if (parent := next(above, None)) is None:
                return self._places[tree.scheme, None, 0], [self._step(tree, step) for step in reversed(path)]
            path.append(parent)
        return self._places[tree.scheme, None, 0], []

    def _step(self, tree: Tree, node: Term) -> object:
        return self._branch(tree, node) if node in tree.on_later_pages else self._vocabulary.link(node).href

    def view(self, tree: Tree, overflow: Overflow) -> TreeView:
        link, tops = self._vocabulary.link, tree.children[None]
        scheme = self._scheme_link(tree)
        branches = [Branch(link(node), self._places.get((tree.scheme, node, 0))) for node in tops[:BRANCHES]]
        rest = self._places.get((tree.scheme, None, BRANCHES))
        every = overflow(f"top {tree.scheme}", "Top terms", [link(node) for node in tops], scheme) if rest else None
        return TreeView(scheme, branches, rest, every, self.notations_href(tree), None in tree.ordered_by_label)

    def _scheme_link(self, tree: Tree) -> Link:
        return self._vocabulary.link(tree.scheme) if tree.scheme else Link(Label("Terms in no scheme", "en"))

    def notations_href(self, tree: Tree) -> str | None:
        has_notations = any(map(self._vocabulary.notation, tree.members))
        return page_path(f"notations/{digest(tree.scheme or '')}", 0) if has_notations else None

    def notation_pages(self) -> Iterator[ListPage]:
        vocabulary = self._vocabulary
        for tree in self.by_scheme.values():
            if nodes := self._sorted([node for node in tree.members if vocabulary.notation(node)], tree):
                entries = [Entry(vocabulary.link(node)) for node in nodes]
                yield from paged(
                    f"notations/{digest(tree.scheme or '')}", "By notation", entries, self._scheme_link(tree)
                )

    def files(self) -> Iterator[tuple[str, str]]:
        """Each list as [is by label, where its next page is, branches]."""
        shards: dict[str, list[str]] = defaultdict(list)
        for (scheme, parent, start), place in self._places.items():
            tree = self.by_scheme[scheme]
            branches = [self._branch(tree, node) for node in tree.children[parent][start : start + BRANCHES]]
            content = [parent in tree.ordered_by_label, self._places.get((scheme, parent, start + BRANCHES)), branches]
            shards[place.partition("/")[0]].append(f'"{place}":{to_json(content)}')
        return (data_file(f"tree/{shard}", f"{{{','.join(lists)}}}") for shard, lists in shards.items())

    def _branch(self, tree: Tree, node: Term) -> list[object]:
        link = self._vocabulary.link(node)
        return [link.href, link.label.by_language(), link.notation, self._places.get((tree.scheme, node, 0))]
