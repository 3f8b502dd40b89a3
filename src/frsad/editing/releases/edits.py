"""Finds the statements that a resource has lost and gained, by what they mean."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import cache

from frsad.editing.releases.changes import Edit, Topic, Value
from frsad.editing.releases.release import IDENTITY, Fact, Release, tidied
from frsad.model.answers.notes import NOTES
from frsad.model.answers.resources import Kind
from frsad.model.answers.status import OUT_OF_USE
from frsad.model.names import choose, local_name
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_literal

_DATES_OF_CHANGE = terms("dcterms:modified schema:dateModified schemahttp:dateModified madsrdf:adminMetadata")
_DATES_OF_ORIGIN = terms("dcterms:created dcterms:issued dcterms:dateSubmitted dcterms:dateAccepted")
_VERSIONS = terms("owl:versionInfo owl:versionIRI owl:priorVersion")
_TOPICS = (
    (Topic.NOTES, NOTES),
    (Topic.MAPPINGS, "skos:mappingRelation owl:sameAs"),
    (Topic.LINKS, "skos:related"),
)


class Edits:
    """A statement is lost or gained only if the other release does not imply it. Bookkeeping is counted."""

    def __init__(self, old: Release, new: Release, ignored: Collection[Term], *, lists_all: bool) -> None:
        self._old = old
        self._new = new
        self._ignored = ignored
        self._lists_all = lists_all
        self._counted: set[tuple[str, Term, Term, Term]] = set()
        self.is_ignored = cache(self._is_ignored)

    @property
    def bookkeeping(self) -> dict[str, int]:
        """Map each kind of bookkeeping to the number of changes. A value that replaces another is one change."""
        return dict(sorted(Counter(kind for kind, _, _, _ in self._counted).items()))

    def _is_ignored(self, predicate: Term) -> bool:
        meanings = [release.graph.semantics.meaning(predicate) for release in (self._old, self._new)]
        return any(wider in self._ignored for meaning in meanings for wider in (*meaning.forward, *meaning.backward))

    def between(
        self, before: Term | None, after: Term | None, is_reported: Callable[[Release, Fact], bool]
    ) -> list[Edit]:
        """Compare a resource's two versions. ``is_reported`` tells which facts another kind of change stands for."""
        old_facts = self._old.facts(before) if before else {}
        new_facts = self._new.facts(after) if after else {}
        if old_facts.keys() == new_facts.keys():
            return []
        node = after or before or ""
        sides = []
        for release, facts, other_facts, implied in (
            (self._old, old_facts, new_facts, self._new.implied(after) if after else set()),
            (self._new, new_facts, old_facts, self._old.implied(before) if before else set()),
        ):
            differing = {fact: value for fact, value in facts.items() if fact not in other_facts}
            side = defaultdict(list)
            for fact, value in self._unmatched(node, differing, implied):
                if not is_reported(release, fact) and not self._counts(node, release, fact, value):
                    side[fact[:2]].append(value)
            sides.append(side)
        removed, added = sides
        edits = [self._edit(*key, removed[key], added[key]) for key in sorted(removed.keys() | added.keys())]
        return sorted(edits, key=lambda edit: (list(Topic).index(edit.topic), edit.predicate != term("skos:prefLabel")))

    def _unmatched(self, node: Term, facts: dict[Fact, Term], implied: set[Fact]) -> Iterator[tuple[Fact, Term]]:
        """Yield the facts, tidied, that the other release does not imply."""
        texts_in_other = {key for part, _, key in implied if not part}
        named_in_other = {part for part, predicate, _ in implied if predicate == IDENTITY}
        seen = set()
        for (stated_part, predicate, key), value in facts.items():
            part = tidied(stated_part)
            fact = (part, predicate, tidied(key))
            if self.is_ignored(predicate) or fact in seen:
                continue
            if part and part not in texts_in_other:  # a nomen or a note comes and goes with all that is said of it
                continue
            if fact not in implied:
                if not (part and predicate == IDENTITY) or part in named_in_other:
                    seen.add(fact)
                    yield fact, value
            elif key != fact[2] and self._lists_all:
                yield (part, predicate, key), value
            elif key != fact[2]:
                self._counted.add(("stray spaces", node, part, fact[2]))

    def _counts(self, node: Term, release: Release, fact: Fact, value: Term) -> bool:
        """Count a fact if it is bookkeeping, and tell whether it was."""
        part, predicate, _ = fact
        is_of_work = not part and release.graph.kind(node) is Kind.WORK  # its dates are data
        if self._lists_all:
            return False
        if predicate in _DATES_OF_CHANGE or (predicate in _DATES_OF_ORIGIN and not is_of_work):
            kind = "dates"
        elif predicate in _VERSIONS:
            kind = "version numbers"
        elif part and predicate == IDENTITY:
            kind = "IRIs of labels and notes"
        elif release.graph.implies(predicate, "frsadx:hasStatus") and not _says_out_of_use(value):
            kind = "workflow statuses"
        else:
            return False
        self._counted.add((kind, node, part, predicate))
        return True

    def _edit(self, part: Term, predicate: Term, before: list[Term], after: list[Term]) -> Edit:
        old = self._old
        new = self._new
        if part and predicate == IDENTITY:
            removed = [Value(bare(iri), "", iri) for iri in before]
            added = [Value(bare(iri), "", iri) for iri in after]
        elif len(before) == len(after) == 1 and is_blank(before[0]) and is_blank(after[0]):
            shared = old.facts(before[0]).keys() & new.facts(after[0]).keys()
            removed = [old.outline(before[0], shared=shared)]
            added = [new.outline(after[0], shared=shared)]
        else:
            removed = sorted_values(old, before)
            added = sorted_values(new, after)
        release = new if after else old
        topic = Topic.OTHER if part else _topic(release, predicate)
        return Edit(predicate, _title(release, predicate), topic, new.value(part) if part else None, removed, added)


def sorted_values(release: Release, nodes: Iterable[Term]) -> list[Value]:
    return sorted(map(release.value, nodes))


def _says_out_of_use(status: Term) -> bool:
    return (Literal.of(status).text if is_literal(status) else local_name(status)).lower() in OUT_OF_USE


def _topic(release: Release, predicate: Term) -> Topic:
    if release.names.role(predicate) or predicate == term("rdfs:label"):
        return Topic.LABELS
    return next((topic for topic, curies in _TOPICS if release.graph.semantics.implies(predicate, curies)), Topic.OTHER)


def _title(release: Release, predicate: Term) -> str:
    labels = release.names.labels(predicate)
    return labels[choose(labels, "en")].strip().removeprefix("has as ").removeprefix("has ") if labels else ""
