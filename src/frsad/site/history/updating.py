"""Brings a site's history up to date with the release that is being published."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from frsad.editing.releases.changes import Difference
from frsad.editing.releases.comparing import compare
from frsad.editing.releases.release import Release
from frsad.formats.recorder import DEFAULT_NAMESPACE
from frsad.model.answers.resources import Kind
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Literal, Term, bare, is_iri, is_literal
from frsad.runtime import clock
from frsad.runtime.job import Job
from frsad.site import namespaces
from frsad.site.history import forgetting
from frsad.site.history.earlier import Earlier, earlier_releases
from frsad.site.history.record import DATE, GONE_PREDICATES, GoneTerm, History, PastRelease
from frsad.site.settings import Settings


@dataclass(slots=True)
class Past:
    history: History
    namespace: str
    newly_gone: list[Term]
    since_previous: list[Difference] | None = None  # with every value, where --previous asks for that


def recall(job: Job, graph: LoadedGraph, prefixes: Prefixes, settings: Settings, target: Path) -> Past:
    """Return all that the site has to remember, with the changes that this build publishes."""
    past = Past(History(), settings.namespace or namespaces.root_namespace(graph), newly_gone=[])
    update = None
    for earlier in earlier_releases(job, target, settings.previous):
        before = earlier.history.namespace or _namespace_of(earlier) or past.namespace
        if before == DEFAULT_NAMESPACE != past.namespace:  # a trial, whose IRIs were only placeholders
            continue
        if update is None:
            if not settings.namespace and past.namespace.startswith(before):
                past.namespace = before  # the site's root stays, though the terms that are left share more
            update = _Update(past, Release(graph, prefixes, settings.language or "en"), prefixes, settings)
        job.monitor.step("Comparing with the earlier release")
        update.add(earlier)
    if update:
        update.finish()
    past.history.namespace = past.namespace
    forgetting.forget(past.history, settings.forget, graph, prefixes)
    if past.since_previous:
        past.since_previous = forgetting.without_forgotten(past.history, past.since_previous)
    past.newly_gone = [node for node in past.newly_gone if node in past.history.gone]
    return past


def _namespace_of(earlier: Earlier) -> str:
    if earlier.graph and any(map(is_iri, earlier.graph.described)):
        return namespaces.root_namespace(earlier.graph)
    terms = earlier.manifest.terms if earlier.manifest else {}
    return DEFAULT_NAMESPACE if DEFAULT_NAMESPACE in terms else ""


class _Update:
    def __init__(self, past: Past, new: Release, prefixes: Prefixes, settings: Settings) -> None:
        self._past = past
        self._history = past.history
        self._new = new
        self._prefixes = prefixes
        self._language = settings.language or "en"
        self._moved: dict[Term, Term] = {}
        folders = list(settings.folders.values())
        self._namespaces = [past.namespace, *folders]
        terms = namespaces.published(new.graph, self._namespaces)
        self._current = {*terms, *namespaces.with_pages(new.graph, terms, past.namespace, folders)}

    def add(self, earlier: Earlier) -> None:
        history = self._history
        continues_history = not history.releases  # else the output folder has told already what is new
        history.releases = history.releases or earlier.history.releases
        history.gone = earlier.history.gone | history.gone
        history.forgotten = sorted({*history.forgotten, *earlier.history.forgotten})
        history.former_stems |= earlier.history.former_stems
        history.former_aliases |= earlier.history.former_aliases
        stems = {f"<{iri}>": stem for iri, stem in earlier.manifest.terms.items()} if earlier.manifest else {}
        if earlier.manifest:
            nodes = {stem: node for node, stem in stems.items()}
            history.former_stems |= nodes
            history.former_aliases |= {path: nodes.get(stem, "") for path, stem in earlier.manifest.aliases.items()}

        if earlier.graph is None:
            for node in filter(self._is_inside, self._unknown(stems)):
                title = earlier.page_title(stems[node])
                history.gone[node] = GoneTerm(Kind.RESOURCE, {"": title} if title else {})
                self._past.newly_gone.append(node)
            return
        old = Release(earlier.graph, self._prefixes, self._language)
        # A site's data tells of the terms that were gone already. They are not part of that release.
        were_gone = {node for node in old.resources if node in earlier.history.gone or self._is_record(old, node)}
        old.resources = {key: node for key, node in old.resources.items() if node not in were_gone}
        differences = list(compare(old, self._new).differences)
        successors = {one.subject.term: [value.term for value in one.after if value.term] for one in differences}
        for node in self._unknown(stems or namespaces.published(old.graph, self._namespaces)):
            if gone := self._gone_term(old, node, successors.get(node, [])):
                history.gone[node] = gone
                if old.is_term(node) and node not in were_gone:
                    self._past.newly_gone.append(node)
        if earlier.is_named:
            self._past.since_previous = differences
        if differences and continues_history:
            self._add_release(old.graph, differences)

    def _unknown(self, nodes: Iterable[Term]) -> list[Term]:
        """Return the nodes that neither the new release nor the history tells of."""
        nodes = (node for node in nodes if node not in self._current and node not in self._history.gone)
        return [node for node in nodes if not self._new.graph.outgoing(node)]

    def _is_inside(self, node: Term) -> bool:
        return any(bare(node).startswith(namespace) and bare(node) != namespace for namespace in self._namespaces)

    def _is_record(self, old: Release, node: Term) -> bool:
        """Tell whether a site's data has only the record of a term's being gone, and not the publisher's own."""
        is_record = old.graph.is_deprecated(node) and GONE_PREDICATES.issuperset(old.graph.outgoing(node))
        return is_record and not self._new.graph.is_deprecated(node)

    def _gone_term(self, old: Release, node: Term, successors: list[Term]) -> GoneTerm | None:
        """Return what to keep of a resource. Nothing is said of another publisher's."""
        kind = old.graph.kind(node)
        if node in old.new_iris:
            new_iri = old.new_iris[node]
            if not self._is_inside(node):  # the whole vocabulary has moved, and only its pages need to lead on
                self._moved[node] = new_iri
                return None
            return GoneTerm(kind, self._labels(old, node), [new_iri], leads_to=new_iri)
        if old.is_term(node):
            return GoneTerm(kind, self._labels(old, node), successors or old.graph.successors(node))
        if self._is_inside(node):  # a nomen or a note, which keeps no text since that may have been withdrawn
            return GoneTerm(kind, {}, leads_to=next(iter(old.owners(node)), ""))
        return None

    def _labels(self, old: Release, node: Term) -> dict[str, str]:
        return {tag: text.strip() for tag, text in old.names.labels(node).items()}

    def _add_release(self, old: LoadedGraph, differences: list[Difference]) -> None:
        """Add a release, with the date and the version that its scheme states if those are new."""
        new = self._new.graph
        dates = _stated(new, "dcterms:modified dcterms:issued") - _stated(old, "dcterms:modified dcterms:issued")
        days = [date[:10] for date in dates if DATE.match(date)]
        versions = _stated(new, "owl:versionInfo") - _stated(old, "owl:versionInfo")
        releases = self._history.releases
        release = PastRelease(max(days, default=str(clock.now().date())), max(versions, default=""), differences)
        if any(release.title == other.title for other in releases):
            release = replace(release, version=f"#{len(releases) + 1}")
        releases.append(release)

    def finish(self) -> None:
        """Drop the terms that have come back, and the texts that are no longer published."""
        history = self._history
        graph = self._new.graph
        history.gone = {
            node: replace(gone, successors=graph.successors(node) or gone.successors)
            for node, gone in sorted(history.gone.items())
            if node not in self._current and not graph.outgoing(node)
        }
        for addresses in (history.former_stems, history.former_aliases):
            addresses.update({path: self._moved[node] for path, node in addresses.items() if node in self._moved})
        history.releases = [
            replace(release, differences=forgetting.without_withdrawn(release.differences, self._new))
            for release in history.releases
        ]


def _stated(graph: LoadedGraph, curies: str) -> set[str]:
    """Return the texts that the vocabulary's own schemes and ontologies have under these properties."""
    containers = [node for node in graph.described if graph.kind(node) in namespaces.CONTAINERS and graph.is_own(node)]
    values = (value for node in containers for curie in curies.split() for value in graph.values(node, curie))
    return {Literal.of(value).text.strip() for value in values if is_literal(value)}
