"""Sorts a resource's statements, and the reciprocals of those that point at it, into the sections of its page.

A predicate goes where its ancestry puts it, so a vocabulary's own kinds of note or relationship land beside the
standard ones under their own names. Whatever fits nowhere goes to the last section, and so nothing is dropped.
"""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import cache

from frsad.model.answers.roles import TITLES as NAMING_TITLES
from frsad.model.graph import TYPE
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_blank
from frsad.site.ontology import MODEL
from frsad.site.pages.models import Row, Section
from frsad.site.pages.rows import Rows
from frsad.site.vocabulary import Vocabulary
from frsad.site.words import message

# In the order of the page. Only the last few show their titles.
TITLES = {
    "about": "About",
    "hierarchy": "Hierarchy",
    "related": "Related terms",
    "notes": "Notes",
    "collections": "Collections",
    "works": "Works and subjects",
    "attributes": "Attributes and relationships",
    "mappings": message("In other vocabularies"),
    "other": message("Record"),
    "mentions": message("Mentioned by"),
}
_TITLED = ("mappings", "other", "mentions")
_NOMEN_ATTRIBUTES = " ".join(f"frsad:P30{number:02}" for number in range(3, 14))
# The first that a predicate implies decides its section; the order within a section is the order here.
_HOMES = [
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
_BACKWARDS = {
    term("skos:member"): ("collections", message("Member of")),
    term("dcterms:isReplacedBy"): ("notes", message("Replaces")),
    TYPE: ("mentions", message("Instances")),
}
# What points at a resource with these is shown as a tree, as a table, or not at all.
_NOT_MENTIONS = frozenset(terms("skos:inScheme skos:topConceptOf frsad:P3004 rdfs:isDefinedBy rdf:first rdf:rest"))
_KINDS = frozenset(
    terms("skos:Concept skos:Collection skos:ConceptScheme owl:Ontology owl:Class rdfs:Class rdf:Property")
)
_HEADINGS = frozenset(terms(NAMING_TITLES))
_IN_SCHEME, _DEPRECATED, _REPLACED_BY = terms("skos:inScheme owl:deprecated dcterms:isReplacedBy")


class Sections:
    def __init__(self, vocabulary: Vocabulary, rows: Rows) -> None:
        self._vocabulary, self._graph, self._rows = vocabulary, vocabulary.graph, rows
        self._home, self._reciprocal = cache(self._find_home), cache(self._find_reciprocal)
        self._is_name = cache(vocabulary.names.role)

    def of(self, node: Term, shown_elsewhere: Collection[Term] = ()) -> list[Section]:
        """Names are left out, and so are the predicates that another part of the page shows in full."""
        graph, is_name = self._graph, self._is_name
        links = {
            p: list(values) for p, values in graph.outgoing(node).items() if p not in shown_elsewhere and not is_name(p)
        }
        placed: dict[str, list[tuple[int, Row]]] = defaultdict(list)
        for predicate, subjects in graph.incoming(node).items():
            if predicate in _NOT_MENTIONS or predicate in shown_elsewhere or (predicate == TYPE and node in _KINDS):
                continue
            if (reciprocal := self._reciprocal(predicate)) is None:
                if sources := [subject for subject in subjects if not is_blank(subject)]:
                    section, row = self._backwards(node, predicate, sources)
                    placed[section].append((len(_HOMES), row))
            elif not is_name(reciprocal):
                links[reciprocal] = list(dict.fromkeys([*links.get(reciprocal, ()), *subjects]))
        self._keep_most_specific(links)
        self._drop_repeats(node, links)
        holders = self._vocabulary.note_holders(node)
        for predicate, values in links.items():
            rank, section = self._home(predicate)
            if values and holders and not holders.keys().isdisjoint(values):
                placed[section].append((rank, self._rows.notes(node, self._rows.heading(predicate), values, holders)))
            elif values:
                placed[section].append((rank, self._rows.row(node, self._rows.heading(predicate), values)))
        placed["collections"] += [(len(_HOMES), row) for row in self._in_ordered_collections(node)]
        placed["hierarchy"] += [(len(_HOMES), row) for row in self._arrays(node)]
        return [
            Section(
                name, title, [row for _, row in sorted(placed[name], key=lambda ranked: ranked[0])], name in _TITLED
            )
            for name, title in TITLES.items()
            if placed.get(name)
        ]

    def _find_reciprocal(self, predicate: Term) -> Term | None:
        """The nearest inverse; works about a thema are all listed together, whatever their designator."""
        backward = self._graph.semantics.meaning(predicate).backward
        if term("frsad:P2002") in backward:
            return term("frsad:P2002")
        return next((p for p in backward if self._vocabulary.ontology.uses_model or not p.startswith(MODEL)), None)

    def _backwards(self, node: Term, predicate: Term, subjects: list[Term]) -> tuple[str, Row]:
        section, words = _BACKWARDS.get(predicate, ("mentions", ""))
        title = self._rows.titled(words) if words else self._rows.heading(predicate)
        return section, self._rows.row(node, title, subjects, (node, node))

    def _drop_repeats(self, node: Term, links: dict[Term, list[Term]]) -> None:
        """The head of the page has said these: the names, the kind, the schemes, and what to use instead."""
        graph, link = self._graph, self._vocabulary.link(node)
        for predicate, values in links.items():
            if predicate == TYPE:
                values[:] = (value for value in values if value not in _KINDS)
            elif predicate == _IN_SCHEME or (predicate == _DEPRECATED and link.is_deprecated):
                values.clear()
            elif predicate == _REPLACED_BY:
                values[:] = (value for value in values if value not in graph.successors(node))
            elif predicate in _HEADINGS:
                said = {Literal(text, tag).term for tag, text in link.label.by_language().items()}
                said.update(Literal(name.text, name.tag).term for name in self._vocabulary.names.of(node))
                values[:] = (value for value in values if value not in said)

    def _keep_most_specific(self, links: dict[Term, list[Term]]) -> None:
        """A term that is narrower by a typed link is not listed as plainly narrower too."""
        for predicate, values in links.items():
            if self._home(predicate)[1] in ("hierarchy", "related"):
                for general in self._graph.semantics.meaning(predicate).forward[1:]:
                    if general in links and not self._graph.implies(general, predicate):
                        typed = set(values)
                        links[general][:] = (value for value in links[general] if value not in typed)

    def _arrays(self, node: Term) -> list[Row]:
        """Narrower terms under their characteristics of division."""
        graph, rows = self._graph, []
        for array in graph.values(node, "isothes:subordinateArray"):
            lists = [graph.members(head) for head in graph.values(array, "skos:memberList")]
            ordered = next(filter(None, lists), None)
            if members := ordered or graph.values(array, "skos:member"):
                rows.append(
                    self._rows.row(
                        node, replace(self._vocabulary.link(array), hint=""), members, keep_order=bool(ordered)
                    )
                )
        return rows

    def _in_ordered_collections(self, node: Term) -> list[Row]:
        graph, holders = self._graph, []
        for cell in graph.incoming(node).get(term("rdf:first"), ()):
            holders += graph.subjects(self._vocabulary.list_head(cell), "skos:memberList")
        holders = [holder for holder in holders if holder not in graph.subjects(node, "skos:member")]
        return [self._rows.row(node, self._rows.titled(message("Member of")), holders)] if holders else []

    def _find_home(self, predicate: Term) -> tuple[int, str]:
        homes = (
            (rank, section) for rank, (curie, section) in enumerate(_HOMES) if self._graph.implies(predicate, curie)
        )
        return next(homes, (0 if predicate == TYPE else len(_HOMES), "other"))
