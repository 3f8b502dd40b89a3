"""Hands what one term has on to another: its names, notes, narrower terms, links, mappings and works."""

from collections.abc import Iterator

from frsad.editing.changes import Change
from frsad.editing.operations import names
from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.editing.repairs.labels import StatedLabel, labels_of, role_rank
from frsad.model.answers.notes import NOTES
from frsad.model.answers.status import LINKS_TO_TERMS
from frsad.model.names import comparison_key
from frsad.rdf.terms import Literal, Statement, Term, text_and_tag

_OWN_HISTORY = "skos:changeNote skos:historyNote"


class HandOver:
    def __init__(self, vocabulary: EditedVocabulary, old: Term, new: Term) -> None:
        self._vocabulary = vocabulary
        self._statements = vocabulary.statements
        self._old = old
        self._new = new

    def changes(self) -> Iterator[Change]:
        yield from self._names()
        for note in _notes(self._vocabulary, self._old):
            yield from self.repointing(note)
        above = self._vocabulary.ancestors(self._new)
        children = self._vocabulary.catalogue.hierarchy.children(self._old)
        for other, link in _links(self._vocabulary, self._old):
            if other == self._new:
                yield from self._vocabulary.removing(link)
            elif other in children and other in above:
                yield Change(link, None, reason="it would make a cycle")
            elif self._is_association(link) and (other in above or self._will_be_below(other, children)):
                yield Change(link, None, reason="one of the two would be above the other")
            else:
                yield from self.repointing(link)

    def repointing(self, statement: Statement) -> Iterator[Change]:
        """Put the new term in the old one's place in a statement."""
        subject, predicate, value, graph = (self._new if node == self._old else node for node in statement)
        yield from self._statements.replacing(statement, (subject, predicate, value, graph))

    def _is_association(self, link: Statement) -> bool:
        return self._vocabulary.implies(link[1], "skos:related")

    def _will_be_below(self, node: Term, children: list[Term]) -> bool:
        return not {self._new, *children}.isdisjoint({node, *self._vocabulary.ancestors(node)})

    def _names(self) -> Iterator[Change]:
        """The old term keeps its preferred labels, so that it can still be told. The new one gets them as variants."""
        vocabulary = self._vocabulary
        theirs = labels_of(vocabulary, self._new)
        known = {_key(label) for label in theirs}
        languages = {Literal.of(one.string).language for one in theirs if role_rank(vocabulary, one) == names.PREFERRED}
        own = [(role_rank(vocabulary, label), label) for label in labels_of(vocabulary, self._old)]
        preferred = {label.string for role, label in own if role == names.PREFERRED}
        graph = self._statements.of(self._new)[0][3]
        for role, label in own:
            if role is None or _key(label) in known:
                continue
            literal = Literal.of(label.string)
            if role == names.PREFERRED:
                role = names.ALTERNATIVE if literal.language in languages else names.PREFERRED
                added = names.adding_name(vocabulary, self._new, literal, role, as_nomen=bool(label.nomen), graph=graph)
                yield from (Change(None, statement, cause=label.link) for statement in added)
            elif label.string not in preferred:
                yield from names.in_role(vocabulary, label, role, self._new)

    @staticmethod
    def left_behind(vocabulary: EditedVocabulary, node: Term, reason: str, *, with_own: bool) -> Iterator[Change]:
        """List the links that still lead to a term, and ``with_own`` also its variants, notes and mappings."""
        for _, link in _links(vocabulary, node):
            if with_own or not vocabulary.implies(link[1], "skos:mappingRelation"):
                yield Change(link, None, reason=reason)
        if with_own:
            variants = [label.link for label in labels_of(vocabulary, node) if role_rank(vocabulary, label)]
            for statement in (*variants, *_notes(vocabulary, node)):
                yield Change(statement, None, reason=reason)


def _key(label: StatedLabel) -> tuple[str, str]:
    return comparison_key(*text_and_tag(label.string))


def _notes(vocabulary: EditedVocabulary, node: Term) -> list[Statement]:
    """Return a term's notes, without those on its own history."""
    notes = [one for one in vocabulary.statements.of(node) if vocabulary.implies(one[1], NOTES)]
    return [note for note in notes if not vocabulary.implies(note[1], _OWN_HISTORY)]


def _links(vocabulary: EditedVocabulary, node: Term) -> Iterator[tuple[Term, Statement]]:
    """Yield each link from or to a term, with its other end. The links to its own broader terms are left out."""
    statements = vocabulary.statements
    upward = {link for _, link in statements.links(node, "skos:broaderTransitive")}
    inverses = {p for curie in LINKS_TO_TERMS.split() for p in vocabulary.reading.semantics.implying(curie)[1]}
    for link in dict.fromkeys([*statements.of(node), *statements.to(node)]):
        subject, predicate, value, _ = link
        is_mapping = vocabulary.implies(predicate, "skos:mappingRelation")
        if (predicate in inverses or vocabulary.implies(predicate, LINKS_TO_TERMS)) and (
            is_mapping or link not in upward
        ):
            yield value if subject == node else subject, link
