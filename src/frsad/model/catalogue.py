"""Reads themas and nomens out of a graph, in words."""

from collections.abc import Iterable
from typing import Any

from frsad.messages import clip
from frsad.model.answers.links import MAPPING
from frsad.model.answers.naming import COMPONENT
from frsad.model.answers.notes import NOTE, NOTES
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.model.names import Name, Names, choose, local_name
from frsad.model.nomens import Nomen
from frsad.model.stored import StoredGraph
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_iri, is_literal
from frsad.store.relations import Relation

# Each attribute's property, and the property by which a scheme gives a default for it.
ATTRIBUTES = {
    "type": ("frsad:P3003", "frsadx:defaultNomenType"),
    "scheme": ("frsad:P3004", None),
    "source": ("frsad:P3005", "frsadx:defaultReferenceSource"),
    "representation": ("frsad:P3006", "frsadx:defaultRepresentation"),
    "language": ("frsad:P3007", "frsadx:defaultLanguage"),
    "script": ("frsad:P3008", "frsadx:defaultScript"),
    "conversion": ("frsad:P3009", "frsadx:defaultScriptConversion"),
    "form": ("frsad:P3010", "frsadx:defaultForm"),
    "validity": ("frsad:P3011", "frsadx:defaultValidity"),
    "audience": ("frsad:P3012", "frsadx:defaultAudience"),
    "status": ("frsad:P3013", "frsadx:defaultStatus"),
    "rules": ("frsadx:usesRules", None),
    "context": ("lrmer:E9A5", None),
    "agency": ("lrmer:R14i", None),
}
_NOMEN_RELATIONS = ("lrmer:R15", "lrmer:R16", "lrmer:R16i", "skosxl:labelRelation", "rdan:P80060", "rdan:P80061")
_SHOWN = (
    *NOTES.split(),
    "rdf:type",
    "frsad:P3001",
    "skos:inScheme",
    "skos:hasTopConcept",
    "skos:semanticRelation",
    "owl:deprecated",
    "dcterms:isReplacedBy",
)
_GENERAL_CLASSES = frozenset(terms("skos:Concept frsad:C1001 owl:NamedIndividual owl:Thing"))


class Catalogue:
    def __init__(self, graph: StoredGraph) -> None:
        self.graph = graph
        self.names = Names(graph)
        self.hierarchy = Hierarchy(graph)
        self.prefixes = graph.store.prefixes()
        self._kind_spellings: dict[Term, set[str]] = {}

    def in_order(self, nodes: Iterable[Term]) -> list[Term]:
        """Sort resources by their labels, and leave out literals."""
        nodes = [node for node in dict.fromkeys(nodes) if not is_literal(node)]
        if len(nodes) > 1:
            self.graph.expect(nodes)
            nodes.sort(key=lambda node: (fold(self.label(node)), node))
        return nodes

    def label(self, node: Term, language: str = "en") -> str:
        if is_literal(node):
            return Literal.of(node).text
        labels = self.names.labels(node)
        return labels[choose(labels, language)].strip() if labels else local_name(node)

    def in_context(self, node: Term) -> str:
        """Describe a node well enough to tell it from a homonym."""
        context = [*self.hierarchy.parents(node)[:1], *self.graph.schemes(node)[:1]]
        facts = [*map(self.label, context), *(f"{key}: {clip(value, 40)}" for key, value in self.other(node)[:2])]
        named = f"{self.label(node)}  {bare(node)}"
        return f"{named}  ({', '.join(facts)})" if facts else named

    def relationship(self, predicate: Term) -> str:
        return self.label(predicate).removeprefix("has as ").removeprefix("has ")

    def spellings(self, value: Term) -> set[str]:
        """Return, in folded form, all the ways in which a user might write a value, such as a scheme."""
        if is_literal(value):
            return {fold(Literal.of(value).text)}
        texts = [*self.names.labels(value).values(), *(name.text for name in self.names.of(value))]
        return set(map(fold, [*texts, bare(value), local_name(value), self.prefixes.shorten(value)]))

    def kind_spellings(self, value: Term) -> set[str]:
        """Return the spellings of a value such as a type, and those of all the broader types and classes."""
        if value not in self._kind_spellings:
            kinds = [value]
            for kind in kinds:
                kinds += (above for above in self._kinds_above(kind) if above not in kinds)
            self._kind_spellings[value] = set().union(*map(self.spellings, kinds))
        return self._kind_spellings[value]

    def _kinds_above(self, kind: Term) -> set[Term]:
        """Return the kinds just above one. A list of types may be in the data or in an ontology."""
        if is_literal(kind):
            return set()
        graph = self.graph
        above = {*self.hierarchy.parents(kind), *graph.known(kind, "rdfs:subClassOf")}
        for curie in ("skos:broader", "isothes:broaderGeneric"):
            above.update(graph.known(kind, curie))
        return above.union(graph.background_subjects(kind, "skos:narrower"))

    def types(self, node: Term) -> list[str]:
        classes = (name for name in self.graph.outgoing(node).get(TYPE, ()) if name not in _GENERAL_CLASSES)
        return list(dict.fromkeys(map(self.label, [*self.graph.values(node, "frsad:P3001"), *classes])))

    def notes(self, node: Term) -> list[tuple[str, str]]:
        return [(self.relationship(predicate), self.label(text)) for predicate, text in self.graph.rows(NOTE, node)]

    def other(self, node: Term) -> list[tuple[str, str]]:
        """Return what the data states of the node, and no other part of its record shows."""
        graph = self.graph
        return [
            (self.relationship(predicate), self.in_words(value))
            for predicate, values in graph.outgoing(node).items()
            if not self.names.role(predicate) and not any(graph.implies(predicate, curie) for curie in _SHOWN)
            for value in values
        ]

    def in_words(self, value: Term, language: str = "en") -> str:
        if is_literal(value):
            return self.label(value)
        if is_blank(value) and (members := self.graph.members(value)):
            return ", ".join(self.label(member, language) for member in members)
        return self.label(next(iter(self.graph.values(value, "rdf:value")), value), language)

    def below(self, node: Term) -> list[Term]:
        return self.hierarchy.children(node) or self.graph.values(node, "skos:hasTopConcept")

    def typed_links(self, relation: Relation, node: Term) -> list[tuple[str, Term]]:
        """Return a node's links in words. Of two statements that link one pair, the more specific counts."""
        graph = self.graph
        best: dict[Term, list[Term]] = {}
        for other, predicate in graph.rows(relation, node):
            kept = best.setdefault(other, [])
            if not any(graph.implies(known, predicate) for known in kept):
                kept[:] = [*(known for known in kept if not graph.implies(predicate, known)), predicate]
        return [(self.relationship(p), other) for other in self.in_order(best) for p in best[other]]

    def same_things(self, node: Term) -> list[Term]:
        """Return all that exact matches and owl:sameAs lead to, at any distance."""
        found = [node]
        for current in found:
            onward = [*self.graph.values(current, "skos:exactMatch"), *self.graph.values(current, "owl:sameAs")]
            onward += self.graph.subjects(current, "owl:sameAs")
            found += (other for other in dict.fromkeys(onward) if other not in found and not is_literal(other))
        return found[1:]

    def counterparts(self, node: Term) -> list[tuple[str, Term]]:
        direct = self.typed_links(MAPPING, node)
        indirect = set(self.same_things(node)).difference(other for _, other in direct)
        return [*direct, *(("exact match", other) for other in self.in_order(indirect))]

    def attribute(self, owner: Term, name: Name, key: str) -> list[Term]:
        """Return a nomen's values for an attribute, or its scheme's default. Its scheme is usually its thema's."""
        graph = self.graph
        own, default = ATTRIBUTES[key]
        if name.nomen and (values := graph.values(name.nomen, own)):
            return values
        if key == "scheme":
            return graph.schemes(owner)
        if default is None or (key == "language" and name.tag):
            return []
        schemes = self.attribute(owner, name, "scheme")
        return list(dict.fromkeys(value for s in schemes for value in graph.values(s, default) or graph.values(s, own)))

    def part_spellings(self, owner: Term, name: Name) -> set[str]:
        """Return the spellings of a name's parts (FRSAD §5.4.2).

        Those are what its nomen lists or links to, the components of a heading, and what stands between double hyphens.
        """
        graph = self.graph
        parts = []
        if name.nomen:
            parts += graph.values(name.nomen, "lrmer:R16")
            for head in graph.values(name.nomen, "frsadx:partList"):
                parts += graph.members(head) or []
        if name.role <= Role.PREFERRED and not parts:
            parts += (part for _, part in graph.rows(COMPONENT, owner))
        texts = name.text.split("--") if "--" in name.text else []
        return set(map(fold, texts)).union(*map(self.spellings, parts)) - {""}

    def expect_parts(self, owners: list[Term], nomens: list[Term]) -> None:
        """Fetch in bulk what ``part_spellings`` needs for many names."""
        graph = self.graph
        graph.expect([*owners, *nomens])
        parts = [part for owner in owners for _, part in graph.rows(COMPONENT, owner)]
        parts += (part for nomen in nomens for part in graph.values(nomen, "lrmer:R16"))
        cells = {head for nomen in nomens for head in graph.values(nomen, "frsadx:partList")}
        seen: set[Term] = set()
        while cells := cells - seen:
            seen |= cells
            graph.expect(cells)
            parts += (part for cell in cells for part in graph.known(cell, "rdf:first"))
            cells = {rest for cell in cells for rest in graph.known(cell, "rdf:rest")}
        graph.expect([*owners, *nomens, *parts])

    def nomens(self, node: Term) -> list[Nomen]:
        names = self.names.of(node) or [
            Name(form.text, form.language, Role.FORM, "", node) for form in self.names.forms(node)
        ]
        self.graph.expect([node, *(name.nomen for name in names if name.nomen)])
        # One nomen may be linked in several ways; the first is its chief role.
        distinct = {(name.nomen or name.role.broad, name.text, name.language): name for name in reversed(names)}
        return [self.nomen(node, name) for name in names if name in distinct.values()]

    def nomen(self, owner: Term, name: Name) -> Nomen:
        graph = self.graph
        attributes = {
            key: tuple(map(self.label, found)) for key in ATTRIBUTES if (found := self.attribute(owner, name, key))
        }
        finer: dict[str, Any] = {"is_authorized": name.role is Role.AUTHORIZED, "is_part": name.role is Role.PART}
        if name.nomen is None:
            return Nomen(name.text, name.language or None, name.role.word, None, attributes, **finer)
        links = dict.fromkeys(link for curie in _NOMEN_RELATIONS for link in graph.links(name.nomen, curie))
        for compound in graph.subjects(name.nomen, "isothes:plusUF"):
            links |= dict.fromkeys(
                (term("isothes:plusUseTerm"), part) for part in graph.values(compound, "isothes:plusUse")
            )
        lists = (graph.members(head) or [] for head in graph.values(name.nomen, "frsadx:partList"))
        return Nomen(
            name.text,
            name.language or None,
            name.role.word,
            bare(name.nomen) if is_iri(name.nomen) else None,
            attributes,
            tuple((self.label(predicate), self.label(other)) for predicate, other in links),
            tuple(map(self.label, next(lists, []))),
            **finer,
        )
