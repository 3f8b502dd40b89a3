"""Publishes a vocabulary: validates it, builds its site and moves that into place."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

from frsad.errors import FrsadError, OutputError
from frsad.formats.recorder import DEFAULT_NAMESPACE
from frsad.formats.syntaxes import RDFXML
from frsad.inference.workspace import open_store
from frsad.messages import counted
from frsad.model.loaded import LoadedGraph
from frsad.model.names import choose
from frsad.model.opening import reading_of
from frsad.model.withholding import withhold
from frsad.rdf import relative_iris
from frsad.rdf.index import Index
from frsad.rdf.prefixes import PREFIXES, Prefixes
from frsad.rdf.terms import Triple, bare
from frsad.runtime import guard, workers
from frsad.runtime.job import Job
from frsad.site.builder import Builder
from frsad.site.history.updating import Past, recall
from frsad.site.hosting import aliases
from frsad.site.hosting.folder import Draft, open_draft
from frsad.site.hosting.manifest import NAME as MANIFEST
from frsad.site.hosting.manifest import Manifest
from frsad.site.hosting.size import report_size
from frsad.site.languages import primary
from frsad.site.namespaces import root_namespace
from frsad.site.ontology import Ontology
from frsad.site.pages import statistics
from frsad.site.settings import Settings
from frsad.store import export, relative
from frsad.store.database import Store
from frsad.validation.criteria import Criteria
from frsad.validation.findings import Verdict
from frsad.validation.profiles import rule_book
from frsad.validation.validator import Extent, Validation

_EXAMPLES = 10  # how many terms a note names


@dataclass(frozen=True, slots=True)
class Build:
    report: Verdict
    namespace: str | None = None  # None where violations stopped the build
    pages: int = 0


@dataclass(frozen=True, slots=True)
class _Source:
    """What a build needs from the store, which is closed before any page is written."""

    job: Job
    graph: LoadedGraph
    prefixes: Prefixes
    shapes: Index
    figures: statistics.SiteFigures


def publish(job: Job, target: str | Path, settings: Settings, criteria: Criteria) -> Build:
    """Validate the data and build its site. Only violations are looked for, since no lesser finding stops a build."""
    settings = replace(settings, namespace=job.read_options.namespace)
    job = replace(job, read_options=replace(job.read_options, site_url=settings.base_namespace))
    # The collector would walk millions of long-lived objects again and again, and find nothing.
    with open_draft(Path(target), job.monitor) as draft, workers.without_cycle_collection():
        with open_store(job) as store:
            if draft.previous or settings.strict:
                guard.refuse_if_damaged(target)
            job = withhold(job, store)
            validation = Validation(job, criteria, store, Extent(violations_only=True))
            report = validation.report()
            if settings.strict and not report.conforms:
                return Build(report)
            if RDFXML in settings.formats:
                export.check_for_xml(store, "leave RDF/XML out with --formats")
            source = _load(job, store, validation, settings, criteria)
        _check_namespace(source.graph, settings)
        past = recall(source.job, source.graph, source.prefixes, settings, Path(target))
        namespace = past.namespace
        manifest, pages = _build(source, settings, past, draft)
        for name, text in aliases.apache_files(manifest):
            draft.write(name, text)
        _warn_of_queries(job, manifest, namespace)
        _note_encoded_slashes(job, manifest, namespace)
        _note_gone(job, past)
        report_size(draft.path, replace(manifest, files=draft.files), settings.formats, job.monitor)
        job.monitor.step("Moving the site into place")
        draft.commit(manifest)
    return Build(report, namespace, pages)


def _load(job: Job, store: Store, validation: Validation, settings: Settings, criteria: Criteria) -> _Source:
    job.monitor.step("Loading terms")
    graph = LoadedGraph(validation.reading)
    prefixes = store.prefixes()
    figures = statistics.count(validation.reading)
    if relative.first_use(store):
        # A relative IRI is relative to where its file is published, and that is the site.
        base = settings.namespace or job.read_options.site_url or root_namespace(graph)
        if base.startswith(relative_iris.SCHEME):
            relative.refuse(store, "a site without --base-url", "s")
        job = replace(job, read_options=replace(job.read_options, base=base))
        with open_store(replace(job, files=[relative.resolved(store, base)])) as resolved:
            reading = reading_of(job, resolved)
            graph, prefixes, figures = LoadedGraph(reading), resolved.prefixes(), statistics.count(reading)

    shapes: list[Triple] = []
    if job.builtin and Ontology(graph).uses_model:  # the profile's shapes concern only those who use the model
        shapes += _profile_shapes(criteria)
    if validation.users:
        shapes += validation.users.shapes.graph
    shapes += _shapes_in_data(store)
    return _Source(job, graph, prefixes, Index(shapes), figures)


def _profile_shapes(criteria: Criteria) -> Iterable[Triple]:
    rules = rule_book().rules("frsad" if criteria.profile == "ontology" else criteria.profile)
    return rule_book().shapes.reached_from(rule.shape for rule in rules)


def _shapes_in_data(store: Store) -> Iterable[Triple]:
    subjects = f"SELECT s FROM {store.data} JOIN term ON id = p WHERE starts_with(text, '<{PREFIXES['sh']}')"
    return store.rows(export.decode_ids(f"FROM {store.data} WHERE s IN ({subjects})") + " ORDER BY ALL")


def _check_namespace(graph: LoadedGraph, settings: Settings) -> None:
    if settings.namespace and not any(node[1:].startswith(settings.namespace) for node in graph.described):
        raise FrsadError(f"the input describes nothing in the namespace {settings.namespace}")
    # Such IRIs come from a file or a store that was converted from a sheet or from MARC without a namespace.
    is_intended = DEFAULT_NAMESPACE in (settings.namespace, settings.base_namespace)
    if settings.base_url and not is_intended and graph.mentions(DEFAULT_NAMESPACE):
        raise FrsadError(
            f"the input has IRIs in {DEFAULT_NAMESPACE}, a placeholder that frsad uses when it is given no namespace\n"
            f"hint: publish the sheet or the records themselves, or convert them with --namespace {settings.base_url}"
        )


def _build(source: _Source, settings: Settings, past: Past, draft: Draft) -> tuple[Manifest, int]:
    """Write the site into the draft, and return its manifest and the number of its terms' pages."""
    monitor = source.job.monitor
    builder = Builder(
        source.graph, source.prefixes, shapes=source.shapes, settings=settings, past=past, draft=draft, monitor=monitor
    )
    site = builder.site
    if primary(site.language) != primary(site.interface_language):
        monitor.note(
            f"the site's own words are in English; to translate them, put translations/{site.language}.po "
            "in the --templates folder"
        )
    try:
        return builder.build(source.figures), len(builder.stems_in_data)
    except OutputError as error:
        raise OutputError(f"{error}\nhint: --formats can leave a format out") from None


def _warn_of_queries(job: Job, manifest: Manifest, namespace: str) -> None:
    """Warn of IRIs that a static host cannot serve, since it chooses a file by the path alone."""
    iris = [iri for iri in manifest.terms if iri.startswith(namespace) and "?" in iri.partition("#")[0]]
    if iris:
        job.monitor.warn(
            f"{counted(len(iris), 'IRI')} with a query, such as {min(iris)}, cannot resolve on a static host; "
            f"give the terms IRIs without a ?, or have your server redirect each to the page that {MANIFEST} lists"
        )


def _note_encoded_slashes(job: Job, manifest: Manifest, namespace: str) -> None:
    """Name the setting without which Apache refuses %2F. It does so before it reads the site's own rules."""
    iris = [iri for iri in manifest.terms if iri.startswith(namespace) and "%2F" in iri.partition("#")[0].upper()]
    if iris:
        job.monitor.note(
            f"for {counted(len(iris), 'IRI')} with %2F, such as {min(iris)}, "
            "Apache needs AllowEncodedSlashes NoDecode in its virtual host"
        )


def _note_gone(job: Job, past: Past) -> None:
    """Name the terms that have left the data with this build."""
    if not past.newly_gone:
        return
    names = []
    for node in sorted(past.newly_gone)[:_EXAMPLES]:
        labels = past.history.gone[node].labels
        names.append(f"{labels[choose(labels, 'en')]} ({bare(node)})" if labels else bare(node))
    more = f" and {len(past.newly_gone) - _EXAMPLES:,} more" if len(past.newly_gone) > _EXAMPLES else ""
    job.monitor.note(
        f"no longer in the data: {', '.join(names)}{more}; "
        "the address of each now says what became of it, unless you give its IRI to --forget"
    )
