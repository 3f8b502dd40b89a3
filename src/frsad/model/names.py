"""A resource's names, whether they are plain labels or nomens with attributes of their own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum

from frsad.model.graph import Graph
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_literal, split_iri

TITLES = terms("dcterms:title dc:title foaf:name rdfs:label")
_BACKGROUND_LABELS = terms("skos:prefLabel rdfs:label dcterms:title")


class Role(StrEnum):
    """In the order in which a name is chosen to stand for its resource."""

    PREFERRED = "preferred"
    OTHER = "other"
    VARIANT = "variant"
    IDENTIFIER = "identifier"
    HIDDEN = "hidden"


_ORDER = {role: rank for rank, role in enumerate(Role)}
_ROLES = (
    (Role.HIDDEN, "skos:hiddenLabel skosxl:hiddenLabel"),
    (Role.PREFERRED, "skos:prefLabel frsadx:hasPreferredNomen"),
    (Role.VARIANT, "skos:altLabel frsadx:hasVariantNomen"),
    (Role.IDENTIFIER, "skos:notation frsadx:hasIdentifier"),
    (Role.OTHER, "frsad:P2003"),
)


@dataclass(frozen=True, slots=True)
class Name:
    text: str
    language: str
    role: Role
    predicate: Term
    nomen: Term | None = None  # the resource, where the name is one


class Names:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._roles: dict[Term, Role | None] = {}

    def role(self, predicate: Term) -> Role | None:
        """The role in which a predicate gives a name, if it does."""
        if predicate not in self._roles:
            implies = self._graph.implies
            fitting = (role for role, curies in _ROLES if any(implies(predicate, curie) for curie in curies.split()))
            self._roles[predicate] = next(fitting, None)
        return self._roles[predicate]

    def of(self, node: Term) -> list[Name]:
        """Preferred names first. A plain label that only repeats a nomen is left out."""
        found = list(self._stated(node))
        if any(name.nomen for name in found):
            spelled = {(name.text, name.language, name.role) for name in found if name.nomen}
            found = [name for name in found if name.nomen or (name.text, name.language, name.role) not in spelled]
        return sorted(found, key=lambda name: _ORDER[name.role])

    def forms(self, nomen: Term) -> list[Literal]:
        values = self._graph.values(nomen, "lrmer:E9A2") or self._graph.values(nomen, "skosxl:literalForm")
        return [Literal.of(value) for value in values if is_literal(value)]

    def labels(self, node: Term, names: list[Name] | None = None) -> dict[str, str]:
        """What to call the node in each language: a preferred name, else a title, else any name that can be shown."""
        graph = self._graph
        names = self.of(node) if names is None else names
        outgoing, background = graph.outgoing(node), graph.background(node)
        titles = [value for predicate in TITLES for value in outgoing.get(predicate, ())]
        titles += (value for predicate in _BACKGROUND_LABELS for value in background.get(predicate, ()))
        candidates: list[Name | Literal] = [name for name in names if name.role is Role.PREFERRED]
        if not candidates:
            candidates += self.forms(node) or [Literal.of(title) for title in titles if is_literal(title)]
        if not candidates and names and names[0].role is not Role.HIDDEN:
            candidates += (name for name in names if name.role is names[0].role)
        labels: dict[str, str] = {}
        for candidate in candidates:
            if candidate.text.strip():
                labels.setdefault(candidate.language, candidate.text)
        return labels

    def _stated(self, node: Term) -> Iterator[Name]:
        graph = self._graph
        links = [(p, value) for p, values in graph.outgoing(node).items() if self.role(p) for value in values]
        reciprocal = {value: predicate for predicate, value in graph.links(node, "frsad:P2003")}
        direct = {value for _, value in links}
        links += [(predicate, value) for value, predicate in reciprocal.items() if value not in direct]
        for predicate, value in links:
            role = self.role(predicate) or Role.OTHER
            if is_literal(value):
                literal = Literal.of(value)
                yield Name(literal.text, literal.language, role, predicate)
                continue
            if role is Role.OTHER and term("frsadx:Identifier") in graph.values(value, "frsad:P3003"):
                role = Role.IDENTIFIER
            for form in self.forms(value) or [Literal("")]:
                yield Name(form.text, form.language, role, predicate, value)


def choose(labels: Mapping[str, str], language: str) -> str:
    """The tag of the label to show: the language, a parent tag, a sister tag, untagged, English, then any."""
    tag = language
    while tag:
        if tag in labels:
            return tag
        tag = tag.rpartition("-")[0]
    primary = language.partition("-")[0]
    return min(labels, key=lambda tag: (tag.partition("-")[0] != primary, tag != "", tag[:2] != "en", tag))


def local_name(node: Term) -> str:
    """The last resort for a label."""
    return "(unnamed)" if is_blank(node) else split_iri(bare(node).rstrip("/#"))[1] or bare(node)
