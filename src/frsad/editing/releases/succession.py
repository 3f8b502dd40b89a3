"""Finds what became of a term whose IRI is gone, where the data does not say."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from functools import cache

from frsad.editing.releases.release import Release, tidied
from frsad.model.answers.notes import NOTE
from frsad.model.answers.roles import Role
from frsad.model.names import comparison_key
from frsad.rdf.terms import Term, is_literal

_MOST_NAMESAKES = 1000  # a sign that more terms share tells none apart


class _Traits:
    """What a term of one release can be known by, apart from its IRI."""

    def __init__(self, release: Release) -> None:
        self._release = release
        self.names = cache(self._names)
        self.headings = cache(self._headings)
        self.parents = cache(lambda node: self._known_by(release.hierarchy.parents(node)))
        self.marks = cache(self._marks)

    def _names(self, node: Term) -> set[tuple[str, str]]:
        names = [name for name in self._release.names.of(node) if name.role is not Role.IDENTIFIER]
        return {comparison_key(name.text, name.language) for name in names} | self.headings(node)

    def _headings(self, node: Term) -> set[tuple[str, str]]:
        return {comparison_key(text, tag) for tag, text in self._release.names.labels(node).items()}

    def _known_by(self, nodes: Iterable[Term]) -> set[object]:
        """Return the IRIs and the names of some terms, so that they are recognized even if one of those has changed."""
        return {sign for node in nodes for sign in (node, *self.names(node))}

    def _marks(self, node: Term) -> set[object]:
        """Return the definitions, the notations and the set of narrower terms."""
        graph = self._release.graph
        notes = [text for predicate, text in graph.rows(NOTE, node) if graph.implies(predicate, "skos:definition")]
        marks: set[object] = {tidied(text) for text in (*notes, *self._release.notations(node)) if is_literal(text)}
        if children := self._release.hierarchy.children(node):
            marks.add(frozenset(children))
        return marks


class Succession:
    """A name alone proves nothing: the tree "Ash" did not become the residue that gains that word."""

    def __init__(self, old: Release, new: Release) -> None:
        self._old_release = old
        self._new_release = new
        self._old = _Traits(old)
        self._new = _Traits(new)

    def new_iris(self, removed: Collection[Term], added: Collection[Term]) -> dict[Term, Term]:
        """Pair each removed term with the added one that is the same term, if there is just one on either side."""
        by_sign = defaultdict(list)
        for node in added if removed else ():
            for sign in self._new.names(node) | self._new.marks(node):
                by_sign[sign].append(node)
        pairs = []
        for node in removed:
            stated = self._stated(node)
            if not stated:
                groups = (by_sign.get(sign, ()) for sign in self._old.names(node) | self._old.marks(node))
                candidates = {other for group in groups if len(group) <= _MOST_NAMESAKES for other in group}
                found = [other for other in candidates if self._is_same(node, other)]
                # In a classification whose numbers have shifted, the heading counts for more than the number.
                stated = [other for other in found if self._shares_heading(node, other)] or found
            elif len(stated) == 1 and not (stated[0] in added and self._shares_heading(node, stated[0])):
                continue
            if len(stated) == 1:
                pairs.append((node, stated[0]))
        claims = Counter(other for _, other in pairs)
        return {node: other for node, other in pairs if claims[other] == 1}

    def _stated(self, node: Term) -> list[Term]:
        old = self._old_release.graph
        new = self._new_release.graph
        return new.successors(node) or old.successors(node) or new.subjects(node, "owl:sameAs")

    def _shares_heading(self, old: Term, new: Term) -> bool:
        return bool(self._old.headings(old) & self._new.names(new) or self._old.names(old) & self._new.headings(new))

    def _is_same(self, old: Term, new: Term) -> bool:
        """Two terms are the same if two of these agree: a name, the place in the hierarchy, and any other mark."""
        if self._old_release.graph.kind(old) is not self._new_release.graph.kind(new):
            return False
        before = self._old.parents(old)
        after = self._new.parents(new)
        has_same_place = not (before or after) or not before.isdisjoint(after)
        has_same_mark = not self._old.marks(old).isdisjoint(self._new.marks(new))
        return self._shares_heading(old, new) + has_same_place + has_same_mark >= 2

    def successors(self, node: Term) -> list[Term]:
        """Return the stated successors of a removed term, or else the one neighbour that has taken over its name."""
        if stated := self._stated(node):
            return stated
        heirs = [other for other in self._neighbours(node) if self._has_gained_name(other, node)]
        return heirs if len(heirs) == 1 else []

    def _neighbours(self, node: Term) -> set[Term]:
        """Return a removed term's parents, siblings and children, and the children's new parents."""
        old = self._old_release.hierarchy
        new = self._new_release.hierarchy
        found = set(old.children(node))
        found.update(parent for child in old.children(node) for parent in new.parents(child))
        for parent in map(self._old_release.key, old.parents(node)):
            found.update([parent, *new.children(parent)])
        return found

    def _has_gained_name(self, heir: Term, node: Term) -> bool:
        return bool(self._old.headings(node) & self._new.names(heir) - self._old.names(heir))

    def has_taken_over(self, successor: Term, node: Term) -> bool:
        """Tell whether a successor now has a term's name or one of its narrower terms, as after a merge."""
        children = self._old_release.hierarchy.children(node)
        has_child = not set(children).isdisjoint(self._new_release.hierarchy.children(successor))
        return has_child or not self._old.headings(node).isdisjoint(self._new.names(successor))
