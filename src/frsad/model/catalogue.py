"""Reads themas and nomens out of a graph, in words."""

from collections.abc import Iterable

from frsad.model.graph import TYPE
from frsad.model.hierarchy import Hierarchy
from frsad.model.names import Name, Names, Role, choose, local_name
from frsad.model.records import Nomen, Thema, node_of
from frsad.model.stored import StoredGraph
from frsad.rdf.folding import fold
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_iri, is_literal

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
}
_NOMEN_RELATIONS = ("lrmer:R15", "lrmer:R16", "lrmer:R16i", "skosxl:labelRelation", "rdan:P80060", "rdan:P80061")
_NOTES = ("skos:note", "rdfs:comment", "dcterms:description")
_SHOWN = (
    *_NOTES,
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
        self.graph, self.names, self.hierarchy = graph, Names(graph), Hierarchy(graph)
        self.prefixes = graph.store.prefixes()

    def themas(self, nodes: Iterable[Term]) -> list[Thema]:
        """In the order of their labels."""
        nodes = [node for node in dict.fromkeys(nodes) if not is_literal(node)]
        if len(nodes) > 1:
            self.graph.expect(nodes, with_names=True)
            nodes.sort(key=lambda node: (fold(self.label(node)), node))
        return [Thema(self, node) for node in nodes]

    def label(self, node: Term, language: str = "en") -> str:
        if is_literal(node):
            return Literal.of(node).text
        labels = self.names.labels(node)
        return labels[choose(labels, language)] if labels else local_name(node)

    def in_context(self, node: Term) -> str:
        """Enough to tell it from a homonym."""
        context = [*self.hierarchy.parents(node)[:1], *self.graph.values(node, "skos:inScheme")[:1]]
        return bare(node) + (f"  ({', '.join(map(self.label, context))})" if context else "")

    def relationship(self, predicate: Term) -> str:
        return self.label(predicate).removeprefix("has ")

    def spellings(self, value: Term) -> set[str]:
        """All the ways in which a user might write a value, such as a scheme or an audience, in folded form."""
        if is_literal(value):
            return {fold(Literal.of(value).text)}
        texts = [*self.names.labels(value).values(), *(name.text for name in self.names.of(value))]
        return set(map(fold, [*texts, bare(value), local_name(value), self.prefixes.shorten(value)]))

    def types(self, node: Term) -> list[str]:
        classes = (name for name in self.graph.outgoing(node).get(TYPE, ()) if name not in _GENERAL_CLASSES)
        return list(dict.fromkeys(map(self.label, [*self.graph.values(node, "frsad:P3001"), *classes])))

    def notes(self, node: Term) -> list[tuple[str, str]]:
        links = dict.fromkeys(link for curie in _NOTES for link in self.graph.links(node, curie))
        return [(self.relationship(predicate), self._in_words(value)) for predicate, value in links]

    def other(self, node: Term) -> list[tuple[str, str]]:
        """What the data states of the node, and no other part of its record shows."""
        graph = self.graph
        return [
            (self.relationship(predicate), self._in_words(value))
            for predicate, values in graph.outgoing(node).items()
            if not self.names.role(predicate) and not any(graph.implies(predicate, curie) for curie in _SHOWN)
            for value in values
        ]

    def _in_words(self, value: Term) -> str:
        if is_blank(value) and (members := self.graph.members(value)):
            return ", ".join(map(self.label, members))
        return self.label(next(iter(self.graph.values(value, "rdf:value")), value))

    def below(self, node: Term) -> list[Term]:
        return self.hierarchy.children(node) or self.graph.values(node, "skos:hasTopConcept")

    def typed_links(self, node: Term, curie: str, mappings: bool) -> list[tuple[str, Thema]]:
        """Where two statements link the same pair, the more specific speaks for both."""
        graph = self.graph
        best: dict[Term, list[Term]] = {}
        for predicate, other in graph.links(node, curie):
            if graph.implies(predicate, "skos:mappingRelation") == mappings:
                kept = best.setdefault(other, [])
                if not any(graph.implies(known, predicate) for known in kept):
                    kept[:] = [*(known for known in kept if not graph.implies(predicate, known)), predicate]
        return [(self.relationship(p), thema) for thema in self.themas(best) for p in best[node_of(thema)]]

    def same_things(self, node: Term) -> list[Term]:
        """All that exact matches and owl:sameAs lead to, at any distance."""
        found = [node]
        for current in found:
            onward = [*self.graph.values(current, "skos:exactMatch"), *self.graph.values(current, "owl:sameAs")]
            onward += self.graph.subjects(current, "owl:sameAs")
            found += (other for other in dict.fromkeys(onward) if other not in found and not is_literal(other))
        return found[1:]

    def counterparts(self, node: Term) -> list[tuple[str, Thema]]:
        direct = self.typed_links(node, "skos:mappingRelation", mappings=True)
        indirect = set(self.same_things(node)).difference(node_of(thema) for _, thema in direct)
        return [*direct, *(("exact match", thema) for thema in self.themas(indirect))]

    def attribute(self, owner: Term, name: Name, key: str) -> list[Term]:
        """The nomen's own values, or else its scheme's default. A name is in its thema's schemes unless it says."""
        graph, (own, default) = self.graph, ATTRIBUTES[key]
        if name.nomen and (values := graph.values(name.nomen, own)):
            return values
        if key == "scheme":
            return graph.values(owner, "skos:inScheme")
        if default is None or (key == "language" and name.language):
            return []
        schemes = self.attribute(owner, name, "scheme")
        return list(dict.fromkeys(value for s in schemes for value in graph.values(s, default) or graph.values(s, own)))

    def nomens(self, node: Term) -> list[Nomen]:
        self.graph.expect([node], with_names=True)
        names = self.names.of(node) or [
            Name(form.text, form.language, Role.OTHER, "", node) for form in self.names.forms(node)
        ]
        # One nomen may be linked in several ways; the first is its chief role.
        distinct = {(name.nomen or name.role, name.text, name.language): name for name in reversed(names)}
        return [self.nomen(node, name) for name in names if name in distinct.values()]

    def nomen(self, owner: Term, name: Name) -> Nomen:
        graph = self.graph
        attributes = {
            key: tuple(map(self.label, found)) for key in ATTRIBUTES if (found := self.attribute(owner, name, key))
        }
        if name.nomen is None:
            return Nomen(name.text, name.language or None, name.role.value, None, attributes)
        links = dict.fromkeys(link for curie in _NOMEN_RELATIONS for link in graph.links(name.nomen, curie))
        for compound in graph.subjects(name.nomen, "isothes:plusUF"):
            links |= dict.fromkeys(
                (term("isothes:plusUseTerm"), part) for part in graph.values(compound, "isothes:plusUse")
            )
        lists = (graph.members(head) or [] for head in graph.values(name.nomen, "frsadx:partList"))
        return Nomen(
            name.text,
            name.language or None,
            name.role.value,
            bare(name.nomen) if is_iri(name.nomen) else None,
            attributes,
            tuple((self.label(predicate), self.label(other)) for predicate, other in links),
            tuple(map(self.label, next(lists, []))),
        )
