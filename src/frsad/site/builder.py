"""Writes every file of a site into a draft."""

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from frsad.editing.releases.changes import Difference
from frsad.errors import InputError
from frsad.formats.syntaxes import JSONLD, Syntax
from frsad.model.answers.resources import Kind
from frsad.model.loaded import LoadedGraph
from frsad.rdf.index import Index
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term, bare
from frsad.runtime import guard, workers
from frsad.runtime.monitor import Monitor
from frsad.site.addresses import HOME, SUPPORT, root_of, url_of
from frsad.site.hosting import discovery
from frsad.site.hosting.folder import Draft
from frsad.site.hosting.manifest import Manifest
from frsad.site.hosting.negotiation import ServerRules
from frsad.site.hosting.term_files import TermFiles
from frsad.site.indexes.alphabetical import Indexes, first_pages
from frsad.site.indexes.search import SearchIndex
from frsad.site.indexes.trees import Trees
from frsad.site.languages import direction
from frsad.site.namespaces import CONTAINERS
from frsad.site.pages import changes, manuscripts
from frsad.site.pages.articles import Articles
from frsad.site.pages.listings import Overflow
from frsad.site.pages.models import Choice, Download, Label, ListPage, Site, TermPage
from frsad.site.pages.overviews import Overviews
from frsad.site.pages.rendering import Renderer
from frsad.site.pages.rows import Rows
from frsad.site.pages.scripts import to_json
from frsad.site.pages.term_pages import TermPages
from frsad.site.settings import Settings
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message

_CHUNK = 120


class Builder:
    def __init__(
        self, graph: LoadedGraph, prefixes: Prefixes, shapes: Index, settings: Settings, draft: Draft, monitor: Monitor
    ) -> None:
        self._settings, self._draft, self._monitor = settings, draft, monitor
        self._renderer = Renderer(settings.template_folders)
        written = manuscripts.read(settings.pages)
        monitor.step("Ordering terms")
        titles = {name: {tag: m.title for tag, m in found.items() if m.title} for name, found in written.items()}
        self.vocabulary = vocabulary = Vocabulary(graph, prefixes, settings, titles)
        self._articles = Articles(vocabulary, written, draft.write)
        self._moved = vocabulary.moved()
        self._trees = Trees(vocabulary)
        overflow = Overflow(vocabulary, self._write_list, draft.write)
        self._rows = rows = Rows(vocabulary, self._trees, overflow)
        self._pages = TermPages(vocabulary, self._trees, rows, shapes)
        self._overviews = Overviews(vocabulary, self._trees, rows, overflow, draft.write)
        self._files = TermFiles(vocabulary)
        self.site = self._site()
        self._renderer.provide(self.site, vocabulary.words)

    def _site(self) -> Site:
        settings, vocabulary = self._settings, self.vocabulary
        base_url = settings.base_url or (vocabulary.namespace if vocabulary.namespace.startswith("http") else None)
        base_url = base_url and base_url.partition("#")[0].rstrip("/") + "/"
        return Site(
            title=Label(settings.title, "") if settings.title else vocabulary.link(self._overviews.speaker).label,
            namespace=vocabulary.namespace,
            language=vocabulary.language,
            languages=vocabulary.languages,
            base_url=base_url,
            indexes=first_pages(vocabulary),
            mount=quote(unquote(urlsplit(base_url or "/").path)),
            interface_language=vocabulary.words.language,
            interface_languages=vocabulary.words.languages,
            right_to_left=[
                t for t in sorted({*vocabulary.languages, *vocabulary.words.languages}) if direction(t) == "rtl"
            ],
            has_notations=any(
                vocabulary.link(node).notation
                for kind in (Kind.COLLECTION, Kind.CONCEPT)
                for node in vocabulary.by_kind[kind]
            ),
            logo=f"{SUPPORT}/logo{url_of(Path(settings.logo).suffix.lower())}" if settings.logo else None,
        )

    def build(self, changed: Sequence[Difference] | None = None) -> Manifest:
        vocabulary, stems = self.vocabulary, self.vocabulary.addresses.stems
        notations = next(map(self._trees.notations_href, self._trees.by_scheme.values()), None)
        aids = {message("Notations"): notations, message("Changes"): None if changed is None else changes.FIRST}
        self.site.navigation = [
            *self._articles.navigation(),
            *(Choice(text, href) for text, href in aids.items() if href),
        ]
        for article in self._articles.pages:
            self._write_page("article.html", article.path, page=article)
        for page in () if changed is None else changes.pages(vocabulary, self._rows, changed):
            self._write_page("changes.html", page.path, page=page)
        # A namespace and the scheme without its final sign may both be described; they share the home page.
        nodes = list({stem: node for node, stem in reversed(stems.items())}.values())[::-1]
        chunks = [range(start, min(start + _CHUNK, len(nodes))) for start in range(0, len(nodes), _CHUNK)]
        with workers.parallel_map(partial(self._write_terms, nodes), chunks, ahead=len(chunks)) as written:
            self._write_streams(HOME, self._files.dump())
            self._write_finding_aids()
            for done, files in enumerate(written, 1):
                self._monitor.step(f"Writing pages ({done / len(chunks):.0%})")
                self._draft.files += files
        manifest = Manifest(
            self.site.mount,
            ["html", *(syntax.extensions[0] for syntax in self._settings.formats)],
            {bare(node): stem for node, stem in stems.items()},
            vocabulary.addresses.aliases,
        )
        self._write_for_machines(manifest)
        self._write_assets()
        return manifest

    def _write_terms(self, nodes: list[Term], chunk: range) -> list[str]:
        """Returns the names of the files, which a worker's copy of the draft cannot keep."""
        before = len(self._draft.files)
        for number in chunk:
            self._write_term(nodes[number])
        return self._draft.files[before:]

    def _write_streams(self, stem: str, streams: Iterable[tuple[Syntax, Iterable[str]]]) -> None:
        for syntax, pieces in streams:
            with self._draft.open(f"{stem}.{syntax.extensions[0]}") as file:
                file.writelines(map(str.encode, pieces))

    def _write_finding_aids(self) -> None:
        self._monitor.step("Writing indexes and pages")
        vocabulary = self.vocabulary
        names = {node: vocabulary.searchable(node) for node in vocabulary.listed}
        for page in Indexes(vocabulary, names).pages():
            self._write_list(page)
        self._write_page("search.html", f"{SUPPORT}/search.html")
        for page in self._trees.notation_pages():
            self._write_list(page)
        for files in (self._trees.files(), vocabulary.words.files(), SearchIndex(vocabulary, names).files()):
            for name, text in files:
                self._draft.write(name, text)

    def _write_page(self, template: str, path: str, **values: object) -> None:
        self._draft.write(path, self._renderer.render(template, root=root_of(path), **values))

    def _write_list(self, page: ListPage) -> None:
        self._write_page("list.html", page.path, page=page)

    def _write_term(self, node: Term) -> None:
        vocabulary, formats = self.vocabulary, self._settings.formats
        stem = vocabulary.addresses.stems[node]
        is_overview = node in self._overviews.nodes or stem == HOME
        page = self._pages.page(node, self._overviews.shown(node) if is_overview else frozenset())
        triples = self._files.triples(node)
        if is_overview and stem != HOME:  # the home page's files are the dump
            self._write_streams(stem, self._files.download(node))
        texts = dict(self._files.texts(triples, () if is_overview else formats))
        for syntax, text in texts.items():
            self._draft.write_term_file(f"{stem}.{syntax.extensions[0]}", text)
        page.jsonld = self._files.embedded(node, triples, texts.get(JSONLD))
        address = url_of(stem)
        page.downloads = [Download(s.title, s.media_type, f"{address}.{s.extensions[0]}") for s in formats]
        if is_overview:
            self._write_front_page(node, page)
        else:
            self._draft.write_term_file(page.path, self._renderer.render("term.html", root=root_of(stem), page=page))
        if node in self._moved:
            self._forward(self._moved[node], stem, page)

    def _write_front_page(self, node: Term, page: TermPage) -> None:
        vocabulary, overview = self.vocabulary, self._overviews.overview(node)
        overview.introduction = self._articles.introductions.get(page.path)
        if page.path == f"{HOME}.html":
            has_title = overview.introduction and overview.introduction.title
            page.label = vocabulary.link(self._overviews.speaker).label if has_title else self.site.title
        if vocabulary.graph.kind(node) not in CONTAINERS:
            page.kind_label = vocabulary.words.heading(message("Namespace")).label
        text = self._renderer.render("namespace.html", root=root_of(page.path), page=page, overview=overview)
        self._draft.write_term_file(page.path, text)

    def _forward(self, old: str, stem: str, page: TermPage) -> None:
        """Keeps the address that a term had before its namespace got a folder."""
        self._write_page("moved.html", f"{old}.html", page=page, href=url_of(page.path))
        for extension in (syntax.extensions[0] for syntax in self._settings.formats):
            self._draft.write(f"{old}.{extension}", (self._draft.path / f"{stem}.{extension}").read_bytes())

    def _write_for_machines(self, manifest: Manifest) -> None:
        site, write, render = self.site, self._draft.write, self._renderer.render
        write(
            "void.ttl", discovery.void(self.vocabulary, self._overviews.speaker, site.title.text, site.base_url or "")
        )
        if site.base_url:
            for name, text in discovery.sitemaps(site.base_url, sorted(set(manifest.terms.values()))):
                write(name, text)
        else:
            self._monitor.warn("the namespace is no web address, so there is no sitemap; --base-url gives one")
        rules = ServerRules.of(manifest)
        write(".htaccess", render("servers/htaccess", rules=rules))
        for name in ("nginx-http.conf", "nginx-server.conf"):
            write(f"{SUPPORT}/{name}", render(f"servers/{name}", rules=rules))
        write(f"{SUPPORT}/aliases.json", to_json(dict(manifest.aliases)))
        write("404.html", render("404.html"))
        write(".nojekyll", "")

    def _write_assets(self) -> None:
        settings = self._settings
        for name, path in self._renderer.assets().items():
            self._draft.write(f"{SUPPORT}/{name}", path.read_bytes())
        self._draft.write(f"{SUPPORT}/assets/colours.css", self._renderer.render("colours.css", settings=settings))
        if settings.logo and self.site.logo:
            guard.reads(settings.logo)
            try:
                logo = Path(settings.logo).read_bytes()
            except OSError as error:
                raise InputError(str(settings.logo), (error.strerror or "unreadable").lower()) from None
            self._draft.write(unquote(self.site.logo), logo)
