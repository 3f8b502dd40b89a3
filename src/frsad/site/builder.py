"""Writes every file of a site into a draft."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from frsad.errors import InputError
from frsad.formats.syntaxes import JSONLD, TURTLE, Syntax
from frsad.model.answers.resources import Kind
from frsad.model.loaded import LoadedGraph
from frsad.rdf.index import Index
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term, bare
from frsad.runtime import guard, workers
from frsad.runtime.monitor import Monitor
from frsad.site.addresses import HOME, SUPPORT, root_of, url_of
from frsad.site.history import record
from frsad.site.history.earlier import SNAPSHOT
from frsad.site.history.updating import Past
from frsad.site.hosting import discovery
from frsad.site.hosting.folder import Draft
from frsad.site.hosting.forwarding import Forwarding
from frsad.site.hosting.manifest import Manifest
from frsad.site.hosting.negotiation import ServerRules
from frsad.site.hosting.term_files import TermFiles
from frsad.site.indexes.alphabetical import AlphabeticalIndex, first_pages
from frsad.site.indexes.search import SearchIndex
from frsad.site.indexes.trees import Trees
from frsad.site.languages import direction
from frsad.site.namespaces import CONTAINERS
from frsad.site.pages import changes, markdown_files, statistics
from frsad.site.pages.articles import Articles
from frsad.site.pages.class_properties import PropertyTables
from frsad.site.pages.data_files import to_json
from frsad.site.pages.listings import LongLists
from frsad.site.pages.models import Choice, Download, Label, ListPage, Site, TermPage
from frsad.site.pages.overviews import Overviews
from frsad.site.pages.rendering import Renderer
from frsad.site.pages.rows import Rows
from frsad.site.pages.term_pages import TermPages
from frsad.site.settings import Settings
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

_TERMS_PER_TASK = 120


class Builder:
    def __init__(
        self,
        graph: LoadedGraph,
        prefixes: Prefixes,
        *,
        shapes: Index,
        settings: Settings,
        past: Past,
        draft: Draft,
        monitor: Monitor,
    ) -> None:
        self._past = past
        self._settings = settings
        self._draft = draft
        self._monitor = monitor
        self._renderer = Renderer(settings.template_folders)
        markdown = {} if settings.pages is None else markdown_files.read_folder(Path(settings.pages))

        monitor.step("Ordering terms")
        titles = {name: markdown_files.titles(versions) for name, versions in markdown.items()}
        vocabulary = Vocabulary(graph, prefixes, replace(settings, namespace=past.namespace), titles, past.history.gone)
        self.vocabulary = vocabulary
        self._articles = Articles(vocabulary, markdown, draft.write)
        self._forwarding = Forwarding(vocabulary, past.history)
        self._trees = Trees(vocabulary)
        long_lists = LongLists(vocabulary, self._write_list, draft.write)
        self._rows = Rows(vocabulary, self._trees, long_lists)
        self._property_tables = PropertyTables(vocabulary, self._rows, long_lists)
        self._term_pages = TermPages(vocabulary, self._trees, self._rows, self._property_tables, shapes)
        self._overviews = Overviews(vocabulary, self._trees, self._rows, long_lists, draft.write)
        self._changes = changes.Changes(vocabulary, self._rows, past.history.releases)
        self._term_files = TermFiles(vocabulary)
        self._base_url = _base_url(settings, vocabulary.namespace)
        self.site = self._describe_site()
        self._renderer.set_globals(self.site, vocabulary.translator)

    @property
    def stems_in_data(self) -> list[str]:
        """The stems of all pages but those of terms that are gone."""
        vocabulary = self.vocabulary
        return sorted({stem for node, stem in vocabulary.addresses.stems.items() if node not in vocabulary.gone})

    def _describe_site(self) -> Site:
        settings = self._settings
        vocabulary = self.vocabulary
        translator = vocabulary.translator
        all_languages = sorted({*vocabulary.languages, *translator.languages})
        groups_and_concepts = chain(vocabulary.by_kind[Kind.COLLECTION], vocabulary.by_kind[Kind.CONCEPT])
        return Site(
            title=Label(settings.title, "") if settings.title else vocabulary.link(self._overviews.main_resource).label,
            namespace=vocabulary.namespace,
            language=vocabulary.language,
            languages=vocabulary.languages,
            indexes=first_pages(vocabulary),
            mount=quote(unquote(urlsplit(self._base_url or "/").path)),
            interface_language=translator.language,
            interface_languages=translator.languages,
            right_to_left=[tag for tag in all_languages if direction(tag) == "rtl"],
            has_notations=any(vocabulary.link(node).notation for node in groups_and_concepts),
            logo=f"{SUPPORT}/logo{url_of(Path(settings.logo).suffix.lower())}" if settings.logo else None,
        )

    def build(self, figures: statistics.SiteFigures) -> Manifest:
        self.site.navigation = self._navigation()
        for article in self._articles.pages:
            self._write_page("article.html", article.path, page=article)
        self._write_history()
        self._write_page("statistics.html", statistics.PATH, page=statistics.page(self.vocabulary, figures))
        # These come before the workers start, which then know that their long lists are written.
        self._property_tables.write_shared_pages()
        for reference in self._overviews.references(self._term_pages.page):
            self._write_page("reference.html", reference.path, page=reference)
        self._write_terms_and_indexes()
        addresses = self.vocabulary.addresses
        manifest = Manifest(
            mount=self.site.mount,
            extensions=["html", *(syntax.extensions[0] for syntax in self._settings.formats)],
            terms={bare(node): stem for node, stem in addresses.stems.items()},
            aliases=self._forwarding.aliases,
        )
        self._write_discovery_files()
        self._write_server_files(manifest)
        self._write_assets()
        return manifest

    def _navigation(self) -> list[Choice]:
        menu = list(self._articles.navigation())
        largest_tree = next(iter(self._trees.by_scheme.values()), None)
        if largest_tree and (href := self._trees.notations_href(largest_tree)):
            menu.append(Choice(message("Notations"), href))
        if self._past.history.releases or self._past.since_previous is not None:
            menu.append(Choice(message("Changes"), changes.FIRST_PAGE))
        return menu

    def _write_history(self) -> None:
        history = self._past.history
        for page in self._changes.pages(self._past.since_previous):
            self._write_page("changes.html", page.path, page=page)
        if history.releases:
            base = self._base_url or root_of(changes.FEED)
            self._write_page("changes.atom", changes.FEED, base=base, entries=list(self._changes.feed_entries()))
        if history:
            self._draft.write(record.NAME, history.to_json())

    def _write_terms_and_indexes(self) -> None:
        """Have workers write the terms' files, while this process writes the dump and the indexes."""
        # A namespace and the scheme without its final sign may both be described; they share the home page.
        by_stem: dict[str, Term] = {}
        for node, stem in self.vocabulary.addresses.stems.items():
            by_stem.setdefault(stem, node)
        nodes = list(by_stem.values())
        starts = range(0, len(nodes), _TERMS_PER_TASK)
        with workers.parallel_map(partial(self._write_terms, nodes), starts, ahead=len(starts)) as results:
            self._write_dump()
            self._write_indexes()
            for done, files in enumerate(results, 1):
                self._monitor.step(f"Writing pages ({done / len(starts):.0%})")
                self._draft.files += files

    def _write_terms(self, nodes: list[Term], start: int) -> list[str]:
        """Write one task's terms. Return the names of the new files, which a worker's copy of the draft cannot keep."""
        known = len(self._draft.files)
        for node in nodes[start : start + _TERMS_PER_TASK]:
            self._write_term(node)
        return self._draft.files[known:]

    def _write_dump(self) -> None:
        """Write the whole vocabulary. Even a site without RDF keeps it, for the next build to compare with."""
        if self._settings.formats:
            self._write_streams(HOME, self._term_files.dump(self._settings.formats))
        else:
            self._write_streams(SNAPSHOT, self._term_files.dump([TURTLE]))
            self._draft.files.append(f"{SNAPSHOT}.ttl")

    def _write_streams(self, stem: str, streams: Iterable[tuple[Syntax, Iterable[str]]]) -> None:
        for syntax, pieces in streams:
            with self._draft.open_term_file(f"{stem}.{syntax.extensions[0]}") as file:
                file.writelines(map(str.encode, pieces))

    def _write_indexes(self) -> None:
        self._monitor.step("Writing indexes and pages")
        vocabulary = self.vocabulary
        names = vocabulary.search_names()
        for page in chain(AlphabeticalIndex(vocabulary, names).pages(), self._trees.notation_pages()):
            self._write_list(page)
        self._write_page("search.html", f"{SUPPORT}/search.html")
        search = SearchIndex(vocabulary, {**names, **vocabulary.names_of_gone()})
        for name, text in chain(self._trees.files(), vocabulary.translator.files(), search.files()):
            self._draft.write(name, text)

    def _write_page(self, template: str, path: str, **values: object) -> None:
        self._draft.write(path, self._renderer.render(template, root=root_of(path), **values))

    def _write_list(self, page: ListPage) -> None:
        self._write_page("list.html", page.path, page=page)

    def _write_term(self, node: Term) -> None:
        stem = self.vocabulary.addresses.stems[node]
        if node in self.vocabulary.front_pages or stem == HOME:
            page = self._write_front_page(node, stem)
        else:
            page = self._write_term_page(node, stem)
        for former_stem in self._forwarding.stems.get(node, ()):
            self._keep_former_address(former_stem, stem, page)

    def _write_term_page(self, node: Term, stem: str) -> TermPage:
        gone = self.vocabulary.gone.get(node)
        page = self._term_pages.page_of_gone(node) if gone else self._term_pages.page(node)
        page.after_names = [*page.after_names, *self._changes.history(node)]
        triples = self._term_files.triples(node)
        texts = dict(self._term_files.serialize(triples, self._settings.formats))
        for syntax, rdf in texts.items():
            self._draft.write_term_file(f"{stem}.{syntax.extensions[0]}", rdf)
        page.jsonld = self._term_files.embedded_jsonld(node, triples, texts.get(JSONLD))
        page.downloads = self._downloads(stem)
        if gone and (href := self.vocabulary.addresses.href(gone.leads_to)):
            new_link = self.vocabulary.link(gone.leads_to)
            text = self._renderer.render("moved.html", root=root_of(stem), page=new_link, href=href)
        else:
            text = self._renderer.render("term.html", root=root_of(stem), page=page)
        self._draft.write_term_file(page.path, text)
        return page

    def _write_front_page(self, node: Term, stem: str) -> TermPage:
        vocabulary = self.vocabulary
        page = self._term_pages.page(node, self._overviews.shown_predicates(node))
        if stem != HOME:  # the home page's files are the dump
            self._write_streams(stem, self._term_files.download(node))
        page.jsonld = self._term_files.embedded_jsonld(node, self._term_files.triples(node))
        page.downloads = self._downloads(stem)
        overview = self._overviews.overview(node)
        overview.introduction = self._articles.introductions.get(page.path)
        if stem == HOME:
            has_title = overview.introduction and overview.introduction.title
            page.label = vocabulary.link(self._overviews.main_resource).label if has_title else self.site.title
        if vocabulary.graph.kind(node) not in CONTAINERS:
            page.kind_label = vocabulary.translator.label(message("Namespace"))
        text = self._renderer.render("namespace.html", root=root_of(stem), page=page, overview=overview)
        self._draft.write_term_file(page.path, text)
        return page

    def _downloads(self, stem: str) -> list[Download]:
        address = url_of(stem)
        return [
            Download(syntax.title, syntax.media_type, f"{address}.{syntax.extensions[0]}")
            for syntax in self._settings.formats
        ]

    def _keep_former_address(self, former_stem: str, stem: str, page: TermPage) -> None:
        """Leave a redirect and copies of the RDF at an address that a term had before."""
        self._write_page("moved.html", f"{former_stem}.html", page=page, href=url_of(page.path))
        for syntax in self._settings.formats:
            extension = syntax.extensions[0]
            self._draft.write(f"{former_stem}.{extension}", (self._draft.path / f"{stem}.{extension}").read_bytes())

    def _write_discovery_files(self) -> None:
        void = discovery.void(self.vocabulary, self._overviews.main_resource, self.site.title.text, self._base_url)
        self._draft.write("void.ttl", void)
        if not self._base_url:
            self._monitor.warn("the site has no sitemap, because its namespace is not a web address; add --base-url")
            return
        for name, text in discovery.sitemaps(self._base_url, self.stems_in_data):
            self._draft.write(name, text)

    def _write_server_files(self, manifest: Manifest) -> None:
        write = self._draft.write
        render = self._renderer.render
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


def _base_url(settings: Settings, namespace: str) -> str:
    """Return the site's address on the web, with a final slash. It is empty if it is not known."""
    if not settings.base_url and not namespace.startswith("http"):
        return ""
    address = settings.base_url or namespace
    return address.partition("#")[0].rstrip("/") + "/"
