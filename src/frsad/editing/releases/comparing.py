"""Compares two releases."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from frsad.editing.releases.changes import Difference, Edit, Event, Value
from frsad.editing.releases.release import IDENTITY, Fact, Release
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
    job = replace(job, files=[new])
    before = load_release(job, [old])
    graph, prefixes = loaded_graph(job)
    prefixes = Prefixes({**before[1].namespaces, **prefixes.namespaces})
    return changes(before[0], graph, prefixes, language, job.monitor), prefixes


def load_release(job: Job, files: Iterable[Input]) -> tuple[LoadedGraph, Prefixes]:
    """An earlier release of the job's input. Its relative IRIs resolve as those of the input do."""
    first = job.files[0]
    base = job.read_options.base or (None if callable(first) else relative_iris.base_for(Path(first).name))
    return loaded_graph(replace(job, files=list(files), read_options=replace(job.read_options, base=base)))


def changes(
    old: LoadedGraph, new: LoadedGraph, prefixes: Prefixes, language: str, monitor: Monitor
) -> list[Difference]:
    monitor.step("Comparing")
    found = _Comparison(Release(old, prefixes, language), Release(new, prefixes, language)).changes()
    order = list(Event)
    return sorted(found, key=lambda c: (order.index(c.event), c.subject.text.casefold(), c.subject.term))


class _Comparison:
    def __init__(self, old: Release, new: Release) -> None:
        self._old, self._new = old, new
        self._gone = old.terms.keys() - new.terms.keys()
        self._kept = [node for node in new.terms if node in old.terms and is_iri(node)]
        retired = [n for n in self._kept if new.graph.is_deprecated(n) and not old.graph.is_deprecated(n)]
        self._heirs = self._new_variants() if self._gone else {}
        self._successors = {node: self._successors_of(node) for node in (*filter(is_iri, self._gone), *retired)}
        self._inherited = Counter(found[0] for found in self._successors.values() if len(found) == 1)

    def changes(self) -> Iterator[Difference]:
        old, new = self._old, self._new
        for key in new.terms.keys() - old.terms.keys():
            node = new.terms[key]
            yield Difference(Event.ADDED, new.value(node), after=_values(new, new.parents(node).values()))
        for key in self._gone:
            yield self._retirement(old.terms[key], Event.REMOVED)
        for node in self._kept:
            yield from self._changes_to(node)

    def _new_variants(self) -> dict[tuple[str, str], list[Term]]:
        """The terms that have gained a name, by that name."""
        found = defaultdict(list)
        for node in self._kept:
            before, after = ({(n.text, n.language) for n in r.names.of(node)} for r in (self._old, self._new))
            for name in after - before:
                found[name].append(node)
        return found

    def _successors_of(self, node: Term) -> list[Term]:
        """As stated; or for a term that is gone, the one that has taken over its preferred name."""
        new, old = self._new.graph, self._old
        stated = new.successors(node) or (old.graph.successors(node) if node in self._gone else [])
        if stated or node not in self._gone:
            return stated
        names = (name for name in old.names.of(node) if name.role.broad is Role.PREFERRED)
        heirs = {*new.subjects(node, "owl:sameAs")} or {
            h for n in names for h in self._heirs.get((n.text, n.language), ())
        }
        return list(heirs) if len(heirs) == 1 else []

    def _retirement(self, node: Term, event: Event) -> Difference:
        """Tells how a term went out of use.

        A term is merged if its one successor was there before, or succeeds others too.
        """
        successors = self._successors.get(node, [])
        was_in_use = not self._old.graph.is_deprecated(node)
        if (
            was_in_use
            and len(successors) == 1
            and (successors[0] in self._old.terms or self._inherited[successors[0]] > 1)
        ):
            event = Event.MERGED
        has_vanished = node in self._gone and was_in_use
        return Difference(event, self._old.value(node), after=_values(self._new, successors), has_vanished=has_vanished)

    def _changes_to(self, node: Term) -> Iterator[Difference]:
        old, new = self._old, self._new
        is_retired = node in self._successors
        above_before, above_after = old.parents(node), new.parents(node)
        if is_retired:
            yield self._retirement(node, Event.DEPRECATED)
        elif above_before.keys() != above_after.keys():
            yield Difference(
                Event.MOVED, new.value(node), _values(old, above_before.values()), _values(new, above_after.values())
            )
        before, after = old.facts(node), new.facts(node)
        if before.keys() == after.keys():
            return
        was, now = old.names.labels(node), new.names.labels(node)
        renamed = [] if is_retired else sorted(tag for tag in was.keys() & now.keys() if was[tag] != now[tag])
        forms = [[Literal(labels[tag], tag).term for tag in renamed] for labels in (was, now)]
        if renamed:
            yield Difference(Event.RENAMED, new.value(node), [*map(old.value, forms[0])], [*map(new.value, forms[1])])
        removed = self._untold(node, old, new, before, after, forms[0])
        added = self._untold(node, new, old, after, before, forms[1])
        if edits := list(self._edits(removed, added)):
            yield Difference(Event.CHANGED, (old if is_retired else new).value(node), edits=edits)

    def _untold(
        self,
        node: Term,
        own: Release,
        other: Release,
        facts: dict[Fact, Term],
        others: dict[Fact, Term],
        renamed: list[Term],
    ) -> dict[Fact, Term]:
        """The facts that only this release has, but for those that another change tells of."""
        implies, role = own.graph.implies, own.names.role
        differing = {fact: value for fact, value in facts.items() if fact not in others}
        shared_nomens = {form for form, _, _ in others}
        plain = {(role(p), o) for form, p, o in differing if not form and o in own.graph.outgoing(node).get(p, ())}

        def is_told(form: Term, predicate: Term, key: Term, value: Term) -> bool:
            if form:  # a nomen comes or goes with all its attributes
                return form not in shared_nomens or (predicate == IDENTITY and key == "_:")
            if predicate == term("owl:deprecated") or implies(predicate, "dcterms:isReplacedBy"):
                return own is self._new and node in self._successors
            if is_literal(key):
                is_nomen = key not in own.graph.outgoing(node).get(predicate, ())
                is_label = role(predicate) in (None, Role.PREFERRED, Role.OTHER)
                return (is_label and key in renamed) or (is_nomen and (role(predicate), key) in plain)
            if implies(predicate, "skos:broader"):
                return key in own.parents(node) and key not in other.parents(node)
            return (
                implies(predicate, "skos:narrower")
                and is_iri(key)
                and node in own.parents(value)
                and node not in other.parents(value)
            )

        return {fact: value for fact, value in differing.items() if not is_told(*fact, value)}

    def _edits(self, removed: dict[Fact, Term], added: dict[Fact, Term]) -> Iterator[Edit]:
        grouped: dict[tuple[Term, Term], tuple[list[Term], list[Term]]] = defaultdict(lambda: ([], []))
        for side, facts in enumerate((removed, added)):
            for (form, predicate, _), value in facts.items():
                grouped[form, predicate][side].append(value)
        for (form, predicate), (before, after) in sorted(grouped.items()):
            nomen = self._new.value(form) if form else None
            if form and predicate == IDENTITY:
                yield Edit(predicate, nomen, *([Value(iri[1:-1], "", iri) for iri in iris] for iris in (before, after)))
            elif len(before) == len(after) == 1 and is_blank(before[0]) and is_blank(after[0]):
                shared = self._old.facts(before[0]).keys() & self._new.facts(after[0]).keys()
                sides = ((self._old, before[0]), (self._new, after[0]))
                yield Edit(predicate, nomen, *([release.outline(node, shared=shared)] for release, node in sides))
            else:
                yield Edit(predicate, nomen, _values(self._old, before), _values(self._new, after))


def _values(release: Release, nodes: Iterable[Term]) -> list[Value]:
    return sorted(map(release.value, nodes))
