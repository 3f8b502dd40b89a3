"""Builds the model of a term's page."""

from frsad.messages import clip
from frsad.model.answers.resources import Kind
from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.rdf.index import Index
from frsad.rdf.terms import Term, bare, is_iri
from frsad.site.indexes.trees import Trees
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import diagram, elements, wording
from frsad.site.pages.elements import Elements
from frsad.site.pages.models import Label, TermPage, Trail
from frsad.site.pages.naming import NameLists
from frsad.site.pages.rows import Rows
from frsad.site.pages.scripts import to_json
from frsad.site.pages.sections import Sections
from frsad.site.vocabulary import Vocabulary

DEFINITIONS = "skos:definition rdfs:comment dcterms:description dc:description skos:scopeNote"
_NAMING_KINDS = (Kind.THEMA, Kind.RESOURCE)


class TermPages:
    def __init__(self, vocabulary: Vocabulary, trees: Trees, rows: Rows, shapes: Index) -> None:
        self._vocabulary, self._graph, self._trees, self._rows = vocabulary, vocabulary.graph, trees, rows
        self._sections = Sections(vocabulary, rows)
        self._names = NameLists(vocabulary, rows)
        self._elements = Elements(vocabulary, rows, shapes)

    def page(self, node: Term, shown_elsewhere: frozenset[Term] = frozenset()) -> TermPage:
        vocabulary, graph = self._vocabulary, self._graph
        link, kind = vocabulary.link(node), graph.kind(node)
        summary = vocabulary.texts(node, DEFINITIONS)
        page = TermPage(
            path=vocabulary.addresses.stems[node] + ".html",
            iri=bare(node),
            kind=kind.value,
            label=link.label,
            notation=link.notation,
            summary=clip(" ".join(summary.text.split()), 200) if summary else "",
            is_deprecated=link.is_deprecated,
            successors=[vocabulary.link(successor) for successor in graph.successors(node)],
            schemes=[vocabulary.link(s) for s in graph.schemes(node)],
        )
        page.kind, page.kind_label = self._kind(node, kind)
        page.nomens, page.naming = self._names.of(node)
        sections = self._sections.of(node, shown_elsewhere | elements.SHOWN if kind in ELEMENTS else shown_elsewhere)
        page.opening = [section for section in sections if section.id == "about"]
        page.sections = [section for section in sections if section.id != "about"]
        if kind in ELEMENTS:
            self._add_hierarchy(page, node, vocabulary.ontology)
            if (section := self._elements.section(node, has_diagram=bool(page.diagram))).rows:
                page.sections = [section, *page.sections]
            page.shapes = self._elements.shapes(node)
        elif kind is Kind.CONCEPT:
            self._add_hierarchy(page, node, vocabulary.hierarchy)
        elif node in vocabulary.groups.members:
            self._add_hierarchy(page, node, vocabulary.groups)
        return page

    def _kind(self, node: Term, kind: Kind) -> tuple[str, Label]:
        """In English and for the reader. A person or a place is called that, rather than just a subject."""
        vocabulary = self._vocabulary
        for name in self._graph.outgoing(node).get(TYPE, ()) if kind in _NAMING_KINDS else ():
            if is_iri(name) and (english := vocabulary.names.labels(name).get("en")):
                return english, vocabulary.link(name).label
        return kind.value, vocabulary.words.heading(wording.KINDS[kind]).label

    def _add_hierarchy(self, page: TermPage, node: Term, hierarchy: Hierarchy) -> None:
        link = self._vocabulary.link
        paths, page.has_more_trails = hierarchy.paths(node)
        if hierarchy is self._vocabulary.ontology:
            paths.sort(key=lambda path: -len(path.ancestors))  # the longest tells most of what a statement implies
            # Only where paths part does a picture tell more than the list of what is inferred.
            if len(paths) > 1:
                page.diagram = diagram.ancestry(node, hierarchy, self._vocabulary.link_with_curie)
        page.trails = [Trail([*map(link, path.ancestors)], path.is_whole) for path in paths]
        page.tree, way = self._trees.staging_path(node)
        page.tree_path = to_json(way)
