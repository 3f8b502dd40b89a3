"""A resource's names, whether they are plain labels or nomens with attributes of their own."""

import unicodedata
from collections.abc import Mapping
from functools import cache, partial
from typing import NamedTuple

from frsad.model.answers.naming import NAMING
from frsad.model.answers.roles import Role, role_of
from frsad.model.graph import Graph
from frsad.model.rda_elements import rda_label
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Literal, Term, bare, is_blank, is_literal, split_iri, text_and_tag

_BACKGROUND_LABELS = terms("skos:prefLabel rdfs:label dcterms:title")
_ROLES = {role.value: role for role in Role}


class Name(NamedTuple):
    text: str
    tag: str  # of its string
    role: Role
    predicate: Term
    nomen: Term | None = None  # the resource, where the name is one
    stated_language: str = ""  # by the nomen or its scheme

    @property
    def language(self) -> str:
        return self.tag or self.stated_language


class Names:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._role_of = cache(partial(role_of, graph.semantics))

    def role(self, predicate: Term) -> Role | None:
        """Return the broad role in which a predicate gives a name, if it does."""
        role = self._role_of(predicate)
        return role.broad if role else None

    def of(self, node: Term) -> list[Name]:
        """Return a node's nomens and labels, the best first. A plain label that only repeats a nomen is left out."""
        names = [name for name in self._all(node) if name.role not in (Role.FORM, Role.TITLE)]
        of_nomens = {(name.text, name.tag, name.role.broad) for name in names if name.nomen}
        if not of_nomens:
            return names
        return [name for name in names if name.nomen or (name.text, name.tag, name.role.broad) not in of_nomens]

    def forms(self, nomen: Term) -> list[Literal]:
        strings = (string for role, _, _, _, string, _ in self._graph.rows(NAMING, nomen) if role == Role.FORM)
        return [Literal.of(string) for string in dict.fromkeys(strings)]

    def as_variant(self, nomen: Term) -> list[Name]:
        """Return the strings of a nomen as variant names, for a thema that has it only through an equivalent."""
        return [name._replace(role=Role.VARIANT) for name in self._all(nomen) if name.role is Role.FORM]

    def labels(self, node: Term) -> dict[str, str]:
        """Map each language to what the node is called in it: a name in the best role that it has, and not hidden."""
        names = [name for name in self._all(node) if name.text.strip() and name.role is not Role.HIDDEN]
        best_role = max(names[0].role, Role.PREFERRED) if names else Role.TITLE
        candidates: list[Name | Literal] = [name for name in names if name.role <= best_role]
        if best_role is Role.TITLE:
            candidates += self._known_labels(node)
        elif best_role > Role.TITLE:  # an ontology's label is better than a variant or an identifier
            candidates = [*self._known_labels(node)] or candidates
        labels: dict[str, str] = {}
        for candidate in candidates:
            labels.setdefault(candidate.language, candidate.text)
        return labels

    def _known_labels(self, node: Term) -> list[Literal]:
        """Return a node's labels from an ontology, or else from the list of RDA's elements."""
        background = self._graph.background(node)
        values = [value for predicate in _BACKGROUND_LABELS for value in background.get(predicate, ())]
        if labels := [Literal.of(value) for value in values if is_literal(value)]:
            return labels
        label = rda_label(node)
        return [Literal(label, "en")] if label else []

    def _all(self, node: Term) -> list[Name]:
        return [
            Name(*text_and_tag(string), _ROLES[role], predicate, nomen or None, language)
            for role, _, predicate, nomen, string, language in self._graph.rows(NAMING, node)
        ]


def choose(labels: Mapping[str, str], language: str) -> str:
    """Choose the tag of the label to show: the language, a parent tag, a sister tag, untagged, English, then any."""
    tag = language
    while tag:
        if tag in labels:
            return tag
        tag = tag.rpartition("-")[0]
    primary = language.partition("-")[0]
    return min(labels, key=lambda tag: (tag.partition("-")[0] != primary, tag != "", tag[:2] != "en", tag))


def local_name(node: Term) -> str:
    """Return the end of an IRI, which is the last resort for a label."""
    return "(unnamed)" if is_blank(node) else split_iri(bare(node).rstrip("/#"))[1] or bare(node)


def comparison_key(text: str, language: str) -> tuple[str, str]:
    """Return what two names share if they are the same. Case, spaces at the ends and a regional tag do not count."""
    return unicodedata.normalize("NFC", text).strip(" ").casefold(), language.lower().partition("-")[0]
