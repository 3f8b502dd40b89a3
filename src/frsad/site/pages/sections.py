"""Sorts a resource's statements, and the reciprocals of those that point at it, into the sections of its page.

A predicate goes where its ancestry puts it, so a vocabulary's own kinds of note or relationship land beside the
standard ones under their own names. Whatever fits nowhere goes to the last section, and so nothing is dropped.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache
from operator import itemgetter
from typing import NamedTuple

from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import TITLES
from frsad.model.graph import TYPE
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_blank
from frsad.site.groups import ordered_members
from frsad.site.ontology import MODEL
from frsad.site.pages import wording
from frsad.site.pages.models import Row, Section
from frsad.site.pages.rows import Rows
from frsad.site.translations import message
from frsad.site.vocabulary import Vocabulary

# In the order of the page, each with its title. Most need none, since the headings of their rows say enough.
_SECTIONS = {
    "about": "",
    "hierarchy": "",
    "related": "",
    "notes": "",
    "collections": "",
    "works": "",
    "attributes": "",
    "mappings": message("In other vocabularies"),
    "other": message("Record"),
    "mentions": message("Mentioned by"),
}
_NOMEN_ATTRIBUTES = " ".join(f"frsad:P30{number:02}" for number in range(3, 14))
# The first that a predicate implies decides its section; the order within a section is the order here.
_PLACEMENTS = [
    (curie, section)
    for section, curies in (
        ("about", "skos:definition skos:scopeNote rdfs:comment dcterms:description dc:description"),
        ("other", "skos:editorialNote skos:changeNote"),
        ("notes", "skos:example skos:historyNote skos:note frsad:P3001 foaf:focus"),
        ("mappings", "skos:exactMatch skos:mappingRelation owl:sameAs"),
        ("hierarchy", "skos:broader skos:narrower skos:broaderTransitive skos:narrowerTransitive"),
        ("related", "skos:semanticRelation"),
        ("collections", "isothes:superGroup isothes:superOrdinate isothes:subGroup skos:memberList skos:member"),
        ("works", "frsad:P2002 frsad:P2001"),
        (
            "attributes",
            f"frsad:P2004 {_NOMEN_ATTRIBUTES} lrmer:R15 lrmer:R16 lrmer:R16i skosxl:labelRelation frsadx:partList",
        ),
    )
    for curie in curies.split()
]
# These have no inverse property, but the reader has a word for the other direction.
_INVERSE_HEADINGS = {
    term("skos:member"): ("collections", message("Member of")),
    term("dcterms:isReplacedBy"): ("notes", message("Replaces")),
    TYPE: ("mentions", message("Instances")),
}
# What points at a resource with these is shown as a tree, as a table, or not at all.
_NOT_MENTIONS = frozenset(terms("skos:inScheme skos:topConceptOf frsad:P3004 rdfs:isDefinedBy rdf:first rdf:rest"))
_KINDS = frozenset(
    terms("skos:Concept skos:Collection skos:ConceptScheme owl:Ontology owl:Class rdfs:Class rdf:Property")
)
_SAID_OF_PROPERTIES = _KINDS.union(wording.CHARACTERISTICS)
_TITLE_PREDICATES = frozenset(terms(TITLES))
_IN_SCHEME = term("skos:inScheme")
_DEPRECATED = term("owl:deprecated")
_REPLACED_BY = term("dcterms:isReplacedBy")
_IS_SUBJECT_OF = term("frsad:P2002")
_LAST_RANK = len(_PLACEMENTS)

_Links = dict[Term, list[Term]]  # the values of each predicate


class _Placement(NamedTuple):
    section: str
    rank: int = _LAST_RANK


class Sections:
    def __init__(self, vocabulary: Vocabulary, rows: Rows) -> None:
        self._vocabulary = vocabulary
        self._graph = vocabulary.graph
        self._rows = rows
        self._placement = cache(self._find_placement)
        self._reciprocal = cache(self._find_reciprocal)
        self._name_role = cache(vocabulary.names.role)

    def of(self, node: Term, shown_elsewhere: Collection[Term] = ()) -> list[Section]:
        """Return the node's sections, without its names or the predicates that another part of the page shows."""
        links, mentions = self._links_and_mentions(node, shown_elsewhere)
        self._keep_most_specific(links)
        self._drop_repeats(node, links)

        placed = [self._mention_row(node, predicate, subjects) for predicate, subjects in mentions.items()]
        note_resources = self._vocabulary.note_resources(node)
        for predicate, values in links.items():
            if not values:
                continue
            heading = self._rows.heading(predicate)
            if note_resources and not note_resources.keys().isdisjoint(values):
                row = self._rows.notes_row(node, heading, values, note_resources)
            else:
                row = self._rows.row(node, heading, values)
            placed.append((self._placement(predicate), row))
        placed += [(_Placement("collections"), row) for row in self._ordered_collection_rows(node)]
        placed += [(_Placement("hierarchy"), row) for row in self._array_rows(node)]

        rows: dict[str, list[Row]] = defaultdict(list)
        for placement, row in sorted(placed, key=itemgetter(0)):
            rows[placement.section].append(row)
        return [Section(name, rows[name], title) for name, title in _SECTIONS.items() if name in rows]

    def _links_and_mentions(self, node: Term, shown_elsewhere: Collection[Term]) -> tuple[_Links, _Links]:
        """Return the node's links, stated or reciprocal, and the links to it that have no reciprocal."""
        links = {
            predicate: list(values)
            for predicate, values in self._graph.outgoing(node).items()
            if predicate not in shown_elsewhere and not self._name_role(predicate)
        }
        mentions = {}
        for predicate, subjects in self._graph.incoming(node).items():
            if predicate in _NOT_MENTIONS or predicate in shown_elsewhere or (predicate == TYPE and node in _KINDS):
                continue
            reciprocal = self._reciprocal(predicate)
            if reciprocal is None:
                if named := [subject for subject in subjects if not is_blank(subject)]:
                    mentions[predicate] = named
            elif not self._name_role(reciprocal):
                links[reciprocal] = list(dict.fromkeys([*links.get(reciprocal, ()), *subjects]))
        return links, mentions

    def _find_reciprocal(self, predicate: Term) -> Term | None:
        """Return the nearest inverse. Works about a thema are all listed together, whatever their designator."""
        inverses = self._graph.semantics.meaning(predicate).backward
        if _IS_SUBJECT_OF in inverses:
            return _IS_SUBJECT_OF
        for inverse in inverses:
            if self._vocabulary.ontology.uses_model or not inverse.startswith(MODEL):
                return inverse
        return None

    def _find_placement(self, predicate: Term) -> _Placement:
        for rank, (curie, section) in enumerate(_PLACEMENTS):
            if self._graph.implies(predicate, curie):
                return _Placement(section, rank)
        return _Placement("other", 0 if predicate == TYPE else _LAST_RANK)

    def _mention_row(self, node: Term, predicate: Term, subjects: list[Term]) -> tuple[_Placement, Row]:
        if predicate in _INVERSE_HEADINGS:
            section, title = _INVERSE_HEADINGS[predicate]
            heading = self._vocabulary.translator.heading(title)
        else:
            section = "mentions"
            heading = self._rows.heading(predicate)
        # The row counts as nested, so that its subjects are only linked, and never described in place.
        return _Placement(section), self._rows.row(node, heading, subjects, within=(node,))

    def _drop_repeats(self, node: Term, links: _Links) -> None:
        """Remove what the head of the page says: the names, the kind, the schemes, and what to use instead."""
        link = self._vocabulary.link(node)
        for predicate, values in links.items():
            if predicate == TYPE:
                said = _SAID_OF_PROPERTIES if self._graph.kind(node) is Kind.PROPERTY else _KINDS
                links[predicate] = [value for value in values if value not in said]
            elif predicate == _IN_SCHEME or (predicate == _DEPRECATED and link.is_deprecated):
                values.clear()
            elif predicate == _REPLACED_BY:
                links[predicate] = [value for value in values if value not in self._graph.successors(node)]
            elif predicate in _TITLE_PREDICATES:
                names = {Literal(text, tag).term for tag, text in self._vocabulary.names.labels(node).items()}
                names.update(Literal(name.text, name.tag).term for name in self._vocabulary.names.of(node))
                links[predicate] = [value for value in values if value not in names]

    def _keep_most_specific(self, links: _Links) -> None:
        """List a term that is narrower by a typed link under that link alone, and likewise for broader and related."""
        for predicate, values in links.items():
            if self._placement(predicate).section not in ("hierarchy", "related"):
                continue
            for general in self._graph.semantics.meaning(predicate).forward[1:]:
                if general in links and not self._graph.implies(general, predicate):
                    typed = set(values)
                    links[general] = [value for value in links[general] if value not in typed]

    def _array_rows(self, node: Term) -> Iterator[Row]:
        """Yield the narrower terms under their characteristics of division."""
        for array in self._graph.values(node, "isothes:subordinateArray"):
            ordered = ordered_members(self._graph, array)
            members = ordered or self._graph.values(array, "skos:member")
            if members:
                heading = replace(self._vocabulary.link(array), hint="")
                yield self._rows.row(node, heading, members, keep_order=bool(ordered))

    def _ordered_collection_rows(self, node: Term) -> Iterator[Row]:
        """Yield a row of the collections that have the node only in their ``skos:memberList``."""
        graph = self._graph
        collections = []
        for cell in graph.incoming(node).get(term("rdf:first"), ()):
            collections += graph.subjects(self._vocabulary.list_head(cell), "skos:memberList")
        unlisted = [collection for collection in collections if collection not in graph.subjects(node, "skos:member")]
        if unlisted:
            yield self._rows.row(node, self._vocabulary.translator.heading(message("Member of")), unlisted)
