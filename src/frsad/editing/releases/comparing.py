"""Compares two releases."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from frsad.editing.releases.changes import Difference, Edit, Event, Value
from frsad.editing.releases.release import IDENTITY, Fact, Release
from frsad.editing.releases.signatures import ANONYMOUS
from frsad.model.answers.roles import Role
from frsad.model.loaded import LoadedGraph
from frsad.model.opening import loaded_graph
from frsad.rdf import relative_iris
from frsad.rdf.documents import Input
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Literal, Term, is_blank, is_iri, is_literal
from frsad.runtime.job import Job
from frsad.runtime.monitor import Monitor


def diff(job: Job, old: Input, new: Input, language: str) -> tuple[list[Difference], Prefixes]:
    """Read and compare two releases. Return their differences, and the prefixes of both."""
    job = replace(job, files=[new])
    old_graph, old_prefixes = load_release(job, [old])
    new_graph, new_prefixes = loaded_graph(job)
    prefixes = Prefixes({**old_prefixes.namespaces, **new_prefixes.namespaces})
    return changes(old_graph, new_graph, prefixes, language, job.monitor), prefixes


def load_release(job: Job, files: Iterable[Input]) -> tuple[LoadedGraph, Prefixes]:
    """Load an earlier release of the job's input. Its relative IRIs resolve as those of the input do."""
    first_input = job.files[0]
    base = job.read_options.base or None
    if base is None and not callable(first_input):
        base = relative_iris.base_for(Path(first_input).name)
    return loaded_graph(replace(job, files=list(files), read_options=replace(job.read_options, base=base)))


def changes(
    old: LoadedGraph, new: LoadedGraph, prefixes: Prefixes, language: str, monitor: Monitor
) -> list[Difference]:
    """Return the differences between two loaded releases, sorted by event and then by label."""
    monitor.step("Comparing")
    comparison = _Comparison(Release(old, prefixes, language), Release(new, prefixes, language))
    events = list(Event)

    def sort_key(difference: Difference) -> tuple[int, str, Term]:
        return events.index(difference.event), difference.subject.text.casefold(), difference.subject.term

    return sorted(comparison.differences(), key=sort_key)


class _Comparison:
    def __init__(self, old: Release, new: Release) -> None:
        self._old = old
        self._new = new
        self._removed = old.terms.keys() - new.terms.keys()
        self._kept = [node for node in new.terms if node in old.terms and is_iri(node)]
        self._terms_by_gained_name = self._index_gained_names() if self._removed else {}
        # A term is retired if it was removed, or is newly deprecated. Only retired terms have an entry in _successors.
        retired = [node for node in self._removed if is_iri(node)]
        retired += [node for node in self._kept if new.graph.is_deprecated(node) and not old.graph.is_deprecated(node)]
        self._successors = {node: self._find_successors(node) for node in retired}
        self._times_sole_successor = Counter(
            successors[0] for successors in self._successors.values() if len(successors) == 1
        )

    def differences(self) -> Iterator[Difference]:
        new = self._new
        for key in new.terms.keys() - self._old.terms.keys():
            node = new.terms[key]
            yield Difference(Event.ADDED, new.value(node), after=_sorted_values(new, new.parents(node).values()))
        for key in self._removed:
            yield self._retirement(self._old.terms[key], Event.REMOVED)
        for node in self._kept:
            yield from self._differences_in(node)

    def _index_gained_names(self) -> dict[tuple[str, str], list[Term]]:
        """Map the text and language of a name to the terms that have it only in the new release."""
        terms_by_name = defaultdict(list)
        for node in self._kept:
            old_names = {(name.text, name.language) for name in self._old.names.of(node)}
            new_names = {(name.text, name.language) for name in self._new.names.of(node)}
            for gained in new_names - old_names:
                terms_by_name[gained].append(node)
        return terms_by_name

    def _find_successors(self, node: Term) -> list[Term]:
        """Return the stated successors of a retired term.

        If a removed term has none, look for the one term that is the same as it, or has taken over its preferred name.
        """
        stated = self._new.graph.successors(node)
        if stated or node not in self._removed:
            return stated
        if formerly_stated := self._old.graph.successors(node):
            return formerly_stated
        candidates = set(self._new.graph.subjects(node, "owl:sameAs"))
        if not candidates:
            for name in self._old.names.of(node):
                if name.role.broad is Role.PREFERRED:
                    candidates.update(self._terms_by_gained_name.get((name.text, name.language), ()))
        return list(candidates) if len(candidates) == 1 else []

    def _retirement(self, node: Term, event: Event) -> Difference:
        """Tell how a term went out of use.

        A term is merged if its one successor was there before, or succeeds others too.
        """
        successors = self._successors.get(node, [])
        was_in_use = not self._old.graph.is_deprecated(node)
        if was_in_use and len(successors) == 1:
            [successor] = successors
            if successor in self._old.terms or self._times_sole_successor[successor] > 1:
                event = Event.MERGED
        return Difference(
            event,
            self._old.value(node),
            after=_sorted_values(self._new, successors),
            has_vanished=was_in_use and node in self._removed,
        )

    def _differences_in(self, node: Term) -> Iterator[Difference]:
        """Compare a term that both releases have."""
        old = self._old
        new = self._new
        is_retired = node in self._successors
        old_parents = old.parents(node)
        new_parents = new.parents(node)
        if is_retired:
            yield self._retirement(node, Event.DEPRECATED)
        elif old_parents.keys() != new_parents.keys():
            yield Difference(
                Event.MOVED,
                new.value(node),
                before=_sorted_values(old, old_parents.values()),
                after=_sorted_values(new, new_parents.values()),
            )

        old_facts = old.facts(node)
        new_facts = new.facts(node)
        if old_facts.keys() == new_facts.keys():
            return
        old_labels, new_labels = ([], []) if is_retired else self._renamed_labels(node)
        if old_labels:
            yield Difference(
                Event.RENAMED,
                new.value(node),
                before=[old.value(label) for label in old_labels],
                after=[new.value(label) for label in new_labels],
            )

        removed = self._unreported_facts(node, old, facts=old_facts, other_facts=new_facts, renamed=old_labels)
        added = self._unreported_facts(node, new, facts=new_facts, other_facts=old_facts, renamed=new_labels)
        if edits := list(self._edits(removed, added)):
            subject = old.value(node) if is_retired else new.value(node)
            yield Difference(Event.CHANGED, subject, edits=edits)

    def _renamed_labels(self, node: Term) -> tuple[list[Term], list[Term]]:
        """Return the term's old labels and its new ones, in the languages in which the label has changed."""
        old = self._old.names.labels(node)
        new = self._new.names.labels(node)
        tags = sorted(tag for tag in old.keys() & new.keys() if old[tag] != new[tag])
        return [Literal(old[tag], tag).term for tag in tags], [Literal(new[tag], tag).term for tag in tags]

    def _unreported_facts(
        self,
        node: Term,
        release: Release,
        *,
        facts: dict[Fact, Term],
        other_facts: dict[Fact, Term],
        renamed: list[Term],
    ) -> dict[Fact, Term]:
        """Return the facts that only this release has, without those that are reported in another way."""
        other = self._old if release is self._new else self._new
        implies = release.graph.implies
        role = release.names.role
        stated = release.graph.outgoing(node)
        differing = {fact: value for fact, value in facts.items() if fact not in other_facts}
        forms_in_other = {form for form, _, _ in other_facts}
        differing_plain_labels = {
            (role(predicate), key)
            for form, predicate, key in differing
            if not form and key in stated.get(predicate, ())
        }

        def is_reported(form: Term, predicate: Term, key: Term, value: Term) -> bool:
            if form:  # a nomen comes or goes with all its attributes
                return form not in forms_in_other or (predicate == IDENTITY and key == ANONYMOUS)
            if predicate == term("owl:deprecated") or implies(predicate, "dcterms:isReplacedBy"):
                return release is self._new and node in self._successors
            if is_literal(key):
                if key in renamed and role(predicate) in (None, Role.PREFERRED, Role.OTHER):
                    return True
                # A nomen that comes or goes together with an equal plain label is reported once.
                is_nomen = key not in stated.get(predicate, ())
                return is_nomen and (role(predicate), key) in differing_plain_labels
            if implies(predicate, "skos:broader"):  # the term has moved
                return key in release.parents(node) and key not in other.parents(node)
            if implies(predicate, "skos:narrower") and is_iri(key):  # its child has moved
                return node in release.parents(value) and node not in other.parents(value)
            return False

        return {fact: value for fact, value in differing.items() if not is_reported(*fact, value)}

    def _edits(self, removed: dict[Fact, Term], added: dict[Fact, Term]) -> Iterator[Edit]:
        """Make one edit of the removed and added facts that have the same nomen and predicate."""
        old_values = _group_values(removed)
        new_values = _group_values(added)
        for form, predicate in sorted(old_values.keys() | new_values.keys()):
            before = old_values.get((form, predicate), [])
            after = new_values.get((form, predicate), [])
            if form and predicate == IDENTITY:
                shown_before = [Value(iri[1:-1], "", iri) for iri in before]
                shown_after = [Value(iri[1:-1], "", iri) for iri in after]
            elif len(before) == len(after) == 1 and is_blank(before[0]) and is_blank(after[0]):
                shared = self._old.facts(before[0]).keys() & self._new.facts(after[0]).keys()
                shown_before = [self._old.outline(before[0], shared=shared)]
                shown_after = [self._new.outline(after[0], shared=shared)]
            else:
                shown_before = _sorted_values(self._old, before)
                shown_after = _sorted_values(self._new, after)
            nomen = self._new.value(form) if form else None
            yield Edit(predicate, nomen, removed=shown_before, added=shown_after)


def _group_values(facts: dict[Fact, Term]) -> dict[tuple[Term, Term], list[Term]]:
    """Group the values of facts by the nomen's form and the predicate."""
    groups = defaultdict(list)
    for (form, predicate, _), value in facts.items():
        groups[form, predicate].append(value)
    return groups


def _sorted_values(release: Release, nodes: Iterable[Term]) -> list[Value]:
    return sorted(map(release.value, nodes))
