"""Builds the model of a term's page."""

from dataclasses import replace
from itertools import groupby

from frsad.messages import clip
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.names import Name
from frsad.rdf.index import Index
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, bare, is_blank, is_iri
from frsad.site.indexes.trees import Trees
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import diagram, elements
from frsad.site.pages.elements import Elements
from frsad.site.pages.models import Link, NomenEntry, Row, TermPage, Text, Trail
from frsad.site.pages.rows import Rows
from frsad.site.pages.scripts import to_json
from frsad.site.pages.sections import Sections
from frsad.site.vocabulary import Vocabulary

DEFINITIONS = "skos:definition rdfs:comment dcterms:description dc:description skos:scopeNote"
_PLAIN_ROLES = frozenset(
    terms("""skos:prefLabel skos:altLabel skos:hiddenLabel skosxl:prefLabel skosxl:altLabel
    skosxl:hiddenLabel frsad:P2003 frsadx:hasPreferredNomen frsadx:hasVariantNomen""")
)
_NOMEN_CLASSES = frozenset(terms("skosxl:Label frsad:C1002 rdac:C10012 lrmer:E9"))
_NAMING_KINDS = (Kind.THEMA, Kind.RESOURCE)


class TermPages:
    def __init__(self, vocabulary: Vocabulary, trees: Trees, rows: Rows, shapes: Index) -> None:
        self._vocabulary, self._graph, self._trees, self._rows = vocabulary, vocabulary.graph, trees, rows
        self._sections = Sections(vocabulary, rows)
        self._elements = Elements(vocabulary, rows, shapes)

    def page(self, node: Term, shown_elsewhere: frozenset[Term] = frozenset()) -> TermPage:
        vocabulary, graph = self._vocabulary, self._graph
        link, kind = vocabulary.link(node), graph.kind(node)
        summary = vocabulary.texts(node, DEFINITIONS)
        page = TermPage(
            path=vocabulary.addresses.stems[node] + ".html",
            iri=bare(node),
            kind=self._kind_in_words(node, kind),
            label=link.label,
            notation=link.notation,
            summary=clip(" ".join(summary.text.split()), 200) if summary else "",
            is_deprecated=link.is_deprecated,
            successors=[vocabulary.link(successor) for successor in graph.successors(node)],
            schemes=[vocabulary.link(s) for s in graph.schemes(node)],
            nomens=self._nomens(node),
        )
        sections = self._sections.of(node, shown_elsewhere | elements.SHOWN if kind in ELEMENTS else shown_elsewhere)
        page.opening = [section for section in sections if section.id == "about"]
        page.sections = [section for section in sections if section.id != "about"]
        if kind in ELEMENTS:
            self._add_element_parts(page, node)
        elif kind is Kind.CONCEPT:
            self._add_hierarchy(page, node)
        return page

    def _kind_in_words(self, node: Term, kind: Kind) -> str:
        """What a page calls its term. A person or a place is called that, rather than just a thema."""
        classes = self._graph.outgoing(node).get(TYPE, ()) if kind in _NAMING_KINDS else ()
        named = (self._vocabulary.names.labels(name).get("en") for name in classes if is_iri(name))
        return next(filter(None, named), kind.value)

    def _add_hierarchy(self, page: TermPage, node: Term) -> None:
        vocabulary, hierarchy = self._vocabulary, self._vocabulary.hierarchy
        paths, page.has_more_trails = hierarchy.paths(node)
        page.trails = [Trail([vocabulary.link(step) for step in path.ancestors], path.is_whole) for path in paths]
        page.tree, way = self._trees.beside(node)
        page.tree_path = to_json(way)
        around = (hierarchy.parents(node), hierarchy.children(node), hierarchy.related(node))
        page.diagram = diagram.neighbourhood(vocabulary.link(node), *map(self._links, around))

    def _add_element_parts(self, page: TermPage, node: Term) -> None:
        found = self._elements
        if (section := found.section(node)).rows:
            page.sections = [section, *page.sections]
        page.shapes = found.shapes(node)
        around = (found.parents(node), found.children(node), found.inverses(node))
        named = ([other for other in others if is_iri(other)] for others in around)
        page.diagram = diagram.neighbourhood(self._vocabulary.link(node), *map(self._links, named))

    def _links(self, nodes: list[Term]) -> list[Link]:
        return [self._vocabulary.link(node) for node in self._vocabulary.in_order(nodes)]

    def _nomens(self, node: Term) -> list[tuple[str, list[NomenEntry]]]:
        """By language, starting with the site's own; names in no language come last."""
        own = self._vocabulary.language
        names = sorted(self._vocabulary.names.of(node), key=lambda n: (n.language != own, not n.language, n.language))
        return [
            (language, [self._entry(node, name) for name in run])
            for language, run in groupby(names, lambda n: n.language)
        ]

    def _entry(self, owner: Term, name: Name) -> NomenEntry:
        is_plain = name.predicate in _PLAIN_ROLES
        role = (
            (name.role.word if name.role.broad is not Role.OTHER else "")
            if is_plain
            else self._rows.heading(name.predicate).label.text
        )
        text = Text(name.text, name.language.partition("--")[0])
        if name.nomen is None:
            return NomenEntry(text, name.role.word, role, None, ())
        link = None if is_blank(name.nomen) else replace(self._vocabulary.link(name.nomen), notation="")
        return NomenEntry(text, name.role.word, role, link, self._attributes(owner, name.nomen))

    def _attributes(self, owner: Term, nomen: Term) -> list[Row]:
        """All that is said of a nomen, and its reciprocal links, but for its string and its being a nomen."""
        graph = self._graph
        links = {p: list(values) for p, values in graph.outgoing(nomen).items()}
        for predicate, subjects in graph.incoming(nomen).items():
            backward = graph.semantics.meaning(predicate).backward
            if backward and term("frsad:P2004") not in backward:
                links[backward[0]] = list(dict.fromkeys([*links.get(backward[0], ()), *subjects]))
        links[TYPE] = [name for name in links.get(TYPE, ()) if name not in _NOMEN_CLASSES]
        return [
            self._rows.row(nomen, self._rows.heading(predicate), values, (owner,))
            for predicate, values in links.items()
            if values and values != [owner] and not graph.implies(predicate, "lrmer:E9A2")
        ]
