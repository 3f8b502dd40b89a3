"""Tells what happened to each term between two releases."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from frsad.editing.releases.changes import Difference, Event, Value
from frsad.editing.releases.edits import Edits, sorted_values
from frsad.editing.releases.release import Fact, Release, tidied
from frsad.editing.releases.succession import Succession
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, is_iri, is_literal

_STATUS = "owl:deprecated frsadx:hasStatus dcterms:isReplacedBy"


class Events:
    def __init__(self, old: Release, new: Release, edits: Edits) -> None:
        self._old = old
        self._new = new
        self._edits = edits
        self._succession = Succession(old, new)
        removed = _terms_only_in(old, new)
        added = _terms_only_in(new, old)
        old.new_iris = self._succession.new_iris(set(filter(is_iri, removed)), set(filter(is_iri, added)))
        self._former_iris = {after: before for before, after in old.new_iris.items()}
        self._removed = removed - old.new_iris.keys()
        self._added = added - self._former_iris.keys()
        # Only the terms that have just gone out of use are here.
        self._successors = {node: self._succession.successors(node) for node in filter(is_iri, self._removed)}
        for node in filter(self._is_newly_retired, old.resources.keys() & new.resources.keys()):
            self._successors[node] = new.graph.successors(node)
        self._times_sole_successor = Counter(found[0] for found in self._successors.values() if len(found) == 1)

    def _is_newly_retired(self, node: Term) -> bool:
        """Tell whether a term has been deprecated, or nothing is left of it but the link to its successor."""
        old = self._old
        new = self._new
        if not is_iri(node) or old.graph.is_deprecated(node):
            return False
        if new.graph.is_deprecated(node):
            return old.is_term(node)
        return bool(new.graph.successors(node) and old.names.labels(node) and not new.names.labels(node))

    def differences(self) -> Iterator[Difference]:
        old = self._old
        new = self._new
        for node in self._added:
            yield Difference(Event.ADDED, new.value(node), after=sorted_values(new, new.parents(node).values()))
        for node in self._removed:
            yield self._retirement(node, Event.REMOVED)
        before = {old.key(node): node for node in old.resources.values() if node not in self._removed}
        after = {key: node for key, node in new.resources.items() if node not in self._added}
        for key in before.keys() | after.keys():
            if key not in before or key not in after:
                yield from self._other_resource(before.get(key), after.get(key))
            elif is_iri(key):
                yield from self._differences_in(before[key], after[key])

    def _other_resource(self, before: Term | None, after: Term | None) -> Iterator[Difference]:
        """Report what is said, in only one release, of something that is no term."""
        subject = self._new.value(after) if after else self._old.value(before or "")
        if edits := self._edits.between(before, after, lambda _release, _fact: False):
            yield Difference(Event.CHANGED, subject, edits=edits)

    def _retirement(self, node: Term, event: Event) -> Difference:
        """Tell how a term went out of use."""
        successors = self._successors.get(node, [])
        was_in_use = not self._old.graph.is_deprecated(node)
        if was_in_use and len(successors) > 1 and not self._added.isdisjoint(successors):
            event = Event.SPLIT
        elif was_in_use and len(successors) == 1:
            event = self._kind_of_replacement(node, successors[0]) or event
        return Difference(
            event,
            self._old.value(node),
            after=sorted_values(self._new, successors),
            has_vanished=was_in_use and node in self._removed,
        )

    def _kind_of_replacement(self, node: Term, successor: Term) -> Event | None:
        if successor not in self._added:
            return Event.MERGED if self._succession.has_taken_over(successor, node) else None
        if self._times_sole_successor[successor] > 1:
            return Event.MERGED
        is_namesake = self._old.value(node).text == self._new.value(successor).text
        return Event.RENUMBERED if is_namesake else None

    def _differences_in(self, before: Term, after: Term) -> Iterator[Difference]:
        """Compare a term that both releases have."""
        is_retired = before in self._successors
        events = [self._retirement(before, Event.DEPRECATED)] if is_retired else list(self._events_of(before, after))
        if before != after:  # the first renaming or renumbering tells of the new IRI
            if not events or events[0].event is Event.MOVED:
                events.insert(0, Difference(Event.RENUMBERED, self._new.value(after)))
            events[0] = replace(events[0], former_iri=before, has_vanished=not self._old.graph.is_deprecated(before))
        yield from events

        told = {tidied(value.term) for event in events for value in (*event.before, *event.after) if value.term}

        def is_reported(release: Release, fact: Fact) -> bool:
            node = before if release is self._old else after
            if is_retired and self._is_part_of_retirement(release, node, fact):
                return True
            return self._is_told_by(told, release, fact) or self._is_told_elsewhere(release, node, fact)

        if edits := self._edits.between(before, after, is_reported):
            subject = self._old.value(before) if is_retired else self._new.value(after)
            yield Difference(Event.CHANGED, subject, edits=edits)

    def _events_of(self, before: Term, after: Term) -> Iterator[Difference]:
        old = self._old
        new = self._new
        is_ignored = self._edits.is_ignored
        if old.facts(before).keys() != new.facts(after).keys():
            old_labels, new_labels = self._renamed_labels(before, after)
            if old_labels and not is_ignored(term("skos:prefLabel")):
                yield Difference(Event.RENAMED, new.value(after), old_labels, new_labels)
            lost = _without(old.notations(before), new.notations(after))
            gained = _without(new.notations(after), old.notations(before))
            if lost and gained and not is_ignored(term("skos:notation")):
                yield Difference(
                    Event.RENUMBERED, new.value(after), sorted_values(old, lost), sorted_values(new, gained)
                )
        old_parents = old.parents(before)
        new_parents = new.parents(after)
        if old_parents.keys() != new_parents.keys() and not is_ignored(term("skos:broader")):
            sides = sorted_values(old, old_parents.values()), sorted_values(new, new_parents.values())
            yield Difference(Event.MOVED, new.value(after), *sides)

    def _renamed_labels(self, before: Term, after: Term) -> tuple[list[Value], list[Value]]:
        """Return the term's old labels and its new ones, in the languages in which the label has changed."""
        old = self._old.names.labels(before)
        new = self._new.names.labels(after)
        # A term that has two preferred labels in a language, and gains or loses one, is still called by the other.
        kept = _preferred(self._old, before) & _preferred(self._new, after)
        numbers = {Literal.of(notation).text for notation in self._old.notations(before)}
        old_labels = []
        new_labels = []
        for tag in sorted(old.keys() & new.keys()):
            one, other = (tidied(Literal(labels[tag], tag).term) for labels in (old, new))
            if one != other and kept.isdisjoint((one, other)) and old[tag] not in numbers:
                old_labels.append(self._old.value(one))
                new_labels.append(self._new.value(other))
        return old_labels, new_labels

    def _is_told_by(self, told: set[Term], release: Release, fact: Fact) -> bool:
        """Tell whether a fact is one of the names or notations of a renaming or renumbering."""
        part, predicate, key = fact
        if part:
            return part in told and release.graph.implies(predicate, "frsad:P3011")  # its time of validity
        is_name = release.names.role(predicate) is not None or predicate == term("rdfs:label")
        return is_name and is_literal(key) and key in told

    def _is_told_elsewhere(self, release: Release, node: Term, fact: Fact) -> bool:
        """Tell whether a link follows from the addition, the move or the retirement of one of its ends."""
        part, predicate, key = fact
        implies = release.graph.semantics.implies
        if part or not is_iri(key) or implies(predicate, "skos:mappingRelation"):
            return False
        if implies(predicate, "dcterms:replaces"):
            return key in self._successors or key in self._old.new_iris or key in self._former_iris
        if implies(predicate, "skos:broader skos:topConceptOf"):
            return self._has_new_place(release.key(node))
        return implies(predicate, "skos:narrower skos:hasTopConcept") and self._has_new_place(key)

    def _has_new_place(self, key: Term) -> bool:
        if key in self._added or key in self._successors:
            return True
        before = self._former_iris.get(key, key)
        return self._old.parents(before).keys() != self._new.parents(key).keys()

    def _is_part_of_retirement(self, release: Release, node: Term, fact: Fact) -> bool:
        """Tell whether a fact marks the term as out of use, or has been handed on to a successor."""
        part, predicate, key = fact
        semantics = release.graph.semantics
        if semantics.implies(predicate, _STATUS) or (predicate == TYPE and key in semantics.below("frsadx:Retired")):
            return True
        if part or release is self._new:
            return False
        holders = (node, *self._successors[node])
        return key in holders or any(key == own for one in holders for _, _, own in self._new.implied(one))


def _terms_only_in(release: Release, other: Release) -> set[Term]:
    nodes = (node for key, node in release.resources.items() if key not in other.resources)
    return set(filter(release.is_term, nodes))


def _preferred(release: Release, node: Term) -> set[Term]:
    names = [name for name in release.names.of(node) if name.role.broad is Role.PREFERRED]
    return {tidied(Literal(name.text, name.language).term) for name in names}


def _without(literals: Iterable[Term], others: Iterable[Term]) -> list[Term]:
    """Return the literals whose text is not among the others. A new datatype makes no new number."""
    texts = {Literal.of(other).text.strip() for other in others}
    return [literal for literal in literals if Literal.of(literal).text.strip() not in texts]
