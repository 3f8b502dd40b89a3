"""Builds the model of a term's page."""

from frsad.messages import clip
from frsad.model.answers.resources import Kind
from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.rdf.index import Index
from frsad.rdf.terms import Term, bare, is_iri
from frsad.site.indexes.trees import Trees
from frsad.site.namespaces import ELEMENTS
from frsad.site.pages import diagram, trails, wording
from frsad.site.pages.axioms import AxiomRows
from frsad.site.pages.class_properties import PropertyTables
from frsad.site.pages.data_files import to_json
from frsad.site.pages.models import Label, Section, TermPage, Trail
from frsad.site.pages.naming import NameLists
from frsad.site.pages.rows import Rows
from frsad.site.pages.sections import Sections
from frsad.site.pages.shapes import ShapeIndex
from frsad.site.vocabulary import DEFINITIONS, Vocabulary

_VAGUE_KINDS = (Kind.THEMA, Kind.RESOURCE)
# What an indexer comes for stands above the names, in this order.
_BEFORE_NAMES = ("about", "axioms", "hierarchy", "related")
_SUMMARY_LENGTH = 200
_MAX_OPEN_TRAILS = 3


class TermPages:
    def __init__(
        self, vocabulary: Vocabulary, trees: Trees, rows: Rows, property_tables: PropertyTables, shapes: Index
    ) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._trees = trees
        self._property_tables = property_tables
        self._sections = Sections(vocabulary, rows)
        self._names = NameLists(vocabulary, rows)
        self._axioms = AxiomRows(vocabulary, rows)
        self._shapes = ShapeIndex(shapes)

    def page(self, node: Term, shown_elsewhere: frozenset[Term] = frozenset()) -> TermPage:
        vocabulary = self._vocabulary
        link = vocabulary.link(node)
        kind = self._graph.kind(node)
        definition = vocabulary.first_note(node, DEFINITIONS)
        english_kind, kind_label = self._kind(node, kind)
        page = TermPage(
            path=vocabulary.addresses.stems[node] + ".html",
            iri=bare(node),
            kind=english_kind,
            kind_label=kind_label,
            label=link.label,
            notation=link.notation,
            summary=clip(" ".join(definition.text.split()), _SUMMARY_LENGTH) if definition else "",
            is_deprecated=link.is_deprecated,
            successors=[vocabulary.link(successor) for successor in self._graph.successors(node)],
            schemes=[vocabulary.link(scheme) for scheme in self._graph.schemes(node)],
        )
        page.nomens, page.naming = self._names.of(node)
        if kind in ELEMENTS:
            self._add_hierarchy(page, node, vocabulary.ontology)
            # Shapes see what is inferred, so those of all that is above the term apply too.
            page.shapes = self._shapes.naming([node, *vocabulary.ontology.ancestors(node)])
        elif kind is Kind.CONCEPT:
            self._add_hierarchy(page, node, vocabulary.hierarchy)
        elif node in vocabulary.groups.members:
            self._add_hierarchy(page, node, vocabulary.groups)
        if kind is Kind.CLASS:
            page.properties = self._property_tables.of(node)

        axioms, in_axioms = self._axioms.of(node, has_diagram=bool(page.diagram))
        sections = {section.id: section for section in self._sections.of(node, shown_elsewhere | in_axioms)}
        if axioms:
            sections["axioms"] = Section("axioms", axioms)
        page.before_names = [sections[name] for name in _BEFORE_NAMES if name in sections]
        page.after_names = [section for name, section in sections.items() if name not in _BEFORE_NAMES]
        return page

    def page_of_gone(self, node: Term) -> TermPage:
        """Return the short page of a term that the data no longer has."""
        vocabulary = self._vocabulary
        gone = vocabulary.gone[node]
        return TermPage(
            path=vocabulary.addresses.stems[node] + ".html",
            iri=bare(node),
            kind=gone.kind.value,
            kind_label=vocabulary.translator.label(wording.KINDS[gone.kind]),
            label=vocabulary.link(node).label,
            is_deprecated=True,
            successors=list(map(vocabulary.link, gone.successors)),
        )

    def _kind(self, node: Term, kind: Kind) -> tuple[str, Label]:
        """Return the kind of term, in English and for the reader. A person is called that, and not just a subject."""
        vocabulary = self._vocabulary
        if kind in _VAGUE_KINDS:
            for rdf_class in filter(is_iri, self._graph.outgoing(node).get(TYPE, ())):
                if english := vocabulary.names.labels(rdf_class).get("en"):
                    return english, vocabulary.link(rdf_class).label
        return kind.value, vocabulary.translator.label(wording.KINDS[kind])

    def _add_hierarchy(self, page: TermPage, node: Term, hierarchy: Hierarchy) -> None:
        vocabulary = self._vocabulary
        paths, page.has_more_trails = trails.paths(node, hierarchy, self._graph.is_deprecated)
        page.open_trails = min(len(hierarchy.parents(node)), _MAX_OPEN_TRAILS)
        # With a single path, a picture would tell no more than the list of what is inferred.
        if hierarchy is vocabulary.ontology and len(paths) > 1:
            page.diagram = diagram.ancestry(node, hierarchy, vocabulary.link_with_curie)
        if page.diagram:  # beside it, the longest path tells most of what a statement implies
            paths = [min(paths, key=lambda path: (self._graph.is_deprecated(path.ancestors[-1]), -len(path.ancestors)))]
            page.has_more_trails = False
        page.trails = [Trail(list(map(vocabulary.link, path.ancestors)), path.is_whole) for path in paths]
        page.tree, steps = self._trees.locate(node)
        page.tree_path = to_json(steps)
