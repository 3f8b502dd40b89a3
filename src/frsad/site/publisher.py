"""Publishing from end to end."""

from dataclasses import dataclass, replace
from pathlib import Path

from frsad.editing.releases import comparing
from frsad.errors import FrsadError, OutputError
from frsad.formats.recorder import DEFAULT_NAMESPACE
from frsad.formats.syntaxes import RDFXML
from frsad.inference.workspace import open_store
from frsad.messages import counted
from frsad.model.loaded import LoadedGraph
from frsad.model.opening import loaded_graph
from frsad.model.withholding import withhold
from frsad.rdf import relative_iris
from frsad.rdf.index import Index
from frsad.rdf.prefixes import PREFIXES
from frsad.runtime import guard, workers
from frsad.runtime.job import Job
from frsad.site.builder import Builder
from frsad.site.hosting.folder import draft
from frsad.site.hosting.manifest import NAME as MANIFEST
from frsad.site.hosting.manifest import Manifest
from frsad.site.namespaces import root_namespace
from frsad.site.ontology import Ontology
from frsad.site.settings import Settings
from frsad.store import export, relative
from frsad.store.database import Store
from frsad.validation.criteria import Criteria
from frsad.validation.findings import Verdict
from frsad.validation.profiles import rule_book
from frsad.validation.validator import Extent, Validation


@dataclass(frozen=True, slots=True)
class Build:
    report: Verdict
    namespace: str | None = None  # None where violations stopped the build
    pages: int = 0


def publish(job: Job, target: str | Path, settings: Settings, criteria: Criteria) -> Build:
    """Validates the data and builds its site. Only violations are looked for, since nothing less bears on a build."""
    settings = replace(settings, namespace=job.read_options.namespace)
    job = replace(job, read_options=replace(job.read_options, site_url=settings.base_namespace))
    # The collector would walk millions of long-lived objects again and again, and find nothing.
    with draft(Path(target), job.monitor) as new, workers.without_cycle_collection():
        with open_store(job) as store:
            if new.previous or settings.strict:
                guard.refuse_if_damaged(target)
            job = withhold(job, store)
            validation = Validation(job, criteria, store, Extent(violations_only=True))
            report = validation.report()
            if settings.strict and not report.conforms:
                return Build(report)
            if RDFXML in settings.formats:
                export.check_for_xml(store, "leave RDF/XML out with --formats")
            job.monitor.step("Loading terms")
            graph, prefixes = LoadedGraph(validation.reading), store.prefixes()
            if relative.first_use(store):
                job = _with_base(job, store, settings.namespace or job.read_options.site_url or root_namespace(graph))
                graph, prefixes = loaded_graph(
                    replace(job, files=[relative.resolved(store, job.read_options.base or "")], withholding=None)
                )
            shapes = _shapes(job.builtin and Ontology(graph).uses_model, criteria, validation, store)
        if settings.namespace and not any(node[1:].startswith(settings.namespace) for node in graph.described):
            raise FrsadError(f"the input describes nothing in the namespace {settings.namespace}")
        _refuse_made_up(graph, settings)
        builder = Builder(graph, prefixes, shapes, settings, new, job.monitor)
        if (language := builder.site.language).partition("-")[0] != builder.site.interface_language.partition("-")[0]:
            job.monitor.note(
                f"the site's own words are in English; translations/{language}.po in --templates adds them"
            )
        changed = None
        if settings.previous:
            old = comparing.load_release(job, settings.previous)[0]
            changed = comparing.changes(old, graph, prefixes, language, job.monitor)
            del old
        try:
            manifest = builder.build(changed)
        except OutputError as error:
            raise OutputError(f"{error}\nhint: --formats can leave a format out") from None
        _warn_of_queries(job, manifest, builder.vocabulary.namespace)
        _warn_of_vanished(job, new.previous, manifest)
        job.monitor.step("Moving the site into place")
        new.commit(manifest)
    return Build(report, builder.vocabulary.namespace, len(set(manifest.terms.values())))


def _with_base(job: Job, store: Store, namespace: str) -> Job:
    """A relative IRI is relative to where its file is published, and that is the site."""
    if namespace.startswith(relative_iris.SCHEME):
        relative.refuse(store, "a site without --base-url", "s")
    return replace(job, read_options=replace(job.read_options, base=namespace))


def _refuse_made_up(graph: LoadedGraph, settings: Settings) -> None:
    """Such IRIs come from a file or a store that was made of a sheet or of MARC without a namespace."""
    named = (settings.namespace, settings.base_namespace)
    if settings.base_url and DEFAULT_NAMESPACE not in named and graph.mentions(DEFAULT_NAMESPACE):
        raise FrsadError(
            f"the input has IRIs in {DEFAULT_NAMESPACE}, which frsad makes up where it is given no namespace\n"
            f"hint: publish the sheet or the records themselves, or convert them with --namespace {settings.base_url}"
        )


def _shapes(with_bundled: bool, criteria: Criteria, validation: Validation, store: Store) -> Index:
    """The user's, any that the data holds, and the profile's, which concern only those who use the model."""
    rules = rule_book().rules("frsad" if criteria.profile == "ontology" else criteria.profile) if with_bundled else []
    bundled = rule_book().shapes.reached_from(rule.shape for rule in rules)
    own = validation.users.shapes.graph if validation.users else Index()
    subjects = f"SELECT s FROM {store.data} JOIN term ON id = p WHERE starts_with(text, '<{PREFIXES['sh']}')"
    in_data = store.rows(export.decode_ids(f"FROM {store.data} WHERE s IN ({subjects})") + " ORDER BY ALL")
    return Index([*bundled, *own, *in_data])


def _warn_of_queries(job: Job, manifest: Manifest, namespace: str) -> None:
    """A static host chooses a file by the path alone."""
    if found := sorted(iri for iri in manifest.terms if iri.startswith(namespace) and "?" in iri.partition("#")[0]):
        job.monitor.warn(
            f"{counted(len(found), 'IRI')} with a query, such as {found[0]}, cannot resolve on a static host; "
            f"redirect each to its page, which {MANIFEST} names, or give the terms IRIs without ?"
        )


def _warn_of_vanished(job: Job, previous: Manifest | None, current: Manifest) -> None:
    if vanished := sorted(previous.terms.keys() - current.terms.keys()) if previous else []:
        more = f" and {len(vanished) - 5:,} more" if len(vanished) > 5 else ""
        job.monitor.warn(
            f"{counted(len(vanished), 'IRI')} published before will no longer resolve: "
            f"{', '.join(vanished[:5])}{more}; "
            "to keep a term's page, mark it owl:deprecated instead"
        )
