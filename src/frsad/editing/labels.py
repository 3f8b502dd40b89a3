"""Decides which of SKOS's three kinds of label each of a thema's names is."""

from dataclasses import dataclass, field
from functools import lru_cache

from frsad.model.answers.naming import NAMING
from frsad.model.answers.roles import Role
from frsad.model.graph import Graph
from frsad.model.names import Name, Names
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, is_literal

# The property for each role, the best role first.
PLAIN = {
    Role.PREFERRED: term("skos:prefLabel"),
    Role.VARIANT: term("skos:altLabel"),
    Role.HIDDEN: term("skos:hiddenLabel"),
}
XL = {
    Role.PREFERRED: term("skosxl:prefLabel"),
    Role.VARIANT: term("skosxl:altLabel"),
    Role.HIDDEN: term("skosxl:hiddenLabel"),
}
_PLAIN_PROPERTIES = tuple(PLAIN.values())


@dataclass(slots=True)
class _OwnerNames:
    """One owner's names, indexed so that judging each takes constant time."""

    roles: dict[tuple[Term, str, str], Role] = field(default_factory=dict)  # by predicate, text and tag
    texts_with_role: set[tuple[str, str]] = field(default_factory=set)  # text and tag, or text and "" for any tag
    whole_names: dict[str, set[str]] = field(default_factory=dict)  # by tag, the texts that are not parts of a name
    preferred_texts: set[str] = field(default_factory=set)
    best_preferred: dict[str, str] = field(default_factory=dict)  # by tag


class Labels:
    """Maps names of any kind to SKOS's preferred, alternative and hidden labels."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.names = Names(graph)
        self._names_of = lru_cache(1024)(self._index_names)
        self.demoted: set[tuple[Term, Term]] = set()  # owner and name, where a preferred one had to become a variant

    def role(self, owner: Term, predicate: Term, value: Term) -> Role | None:
        """Return the role in SKOS of the name that a statement gives.

        Return ``None`` if it is no label, or if another statement gives the same text and says more about it.
        """
        predicate_role = self.names.role(predicate)
        if predicate_role in (Role.VARIANT, Role.HIDDEN) or self._is_skos_preferred(predicate):
            return predicate_role
        owner_names = self._names_of(owner)
        forms = [Literal.of(value)] if is_literal(value) else self.names.forms(value)
        text = forms[0].text if forms else ""
        language = forms[0].language if forms else ""
        role = owner_names.roles.get((predicate, text, language), predicate_role)
        if role in (Role.PART, Role.IDENTIFIER):
            return None
        if role is Role.OTHER:
            if (text, language) in owner_names.texts_with_role:
                return None
            # SKOS readers need a preferred label, and a thema's only name in a language is one.
            if owner_names.preferred_texts <= {text} and owner_names.whole_names.get(language, set()) <= {text}:
                return Role.PREFERRED
            return Role.VARIANT
        if owner_names.best_preferred.get(language, text) != text:
            self.demoted.add((owner, value))
            return Role.VARIANT
        return Role.PREFERRED

    def unstated(self, owner: Term) -> list[tuple[Term, Term]]:
        """Return the property and the value of each plain SKOS label that the owner's other names amount to."""
        implied: dict[tuple[Term, Term], None] = {}
        for role, _, predicate, nomen, string, _ in self._graph.rows(NAMING, owner):
            if predicate in _PLAIN_PROPERTIES or not string or role in (Role.FORM, Role.TITLE):
                continue
            skos_role = self.role(owner, predicate, nomen or string)
            if skos_role in PLAIN:
                implied[PLAIN[skos_role], string] = None
        if not implied:
            return []

        # SKOS gives a text one role only (S13). A stated role wins, and then the best.
        outgoing = self._graph.outgoing(owner)
        stated = {value for predicate in _PLAIN_PROPERTIES for value in outgoing.get(predicate, ())}
        property_by_value: dict[Term, Term] = {}
        for predicate, value in sorted(implied, key=lambda label: _PLAIN_PROPERTIES.index(label[0])):
            if value not in stated:
                property_by_value.setdefault(value, predicate)
        return [(predicate, value) for value, predicate in property_by_value.items()]

    def _index_names(self, owner: Term) -> _OwnerNames:
        index = _OwnerNames()
        names = self.names.of(owner)
        for name in names:
            index.roles.setdefault((name.predicate, name.text, name.tag), name.role)
            if name.role.broad is not Role.OTHER:
                index.texts_with_role |= {(name.text, name.tag), (name.text, "")}
            if name.role is not Role.PART:
                index.whole_names.setdefault(name.tag, set()).add(name.text)
        preferred = (name for name in names if name.role.broad is Role.PREFERRED)
        for name in sorted(preferred, key=self._rank):
            index.preferred_texts.add(name.text)
            index.best_preferred.setdefault(name.tag, name.text)
        return index

    def _is_skos_preferred(self, predicate: Term) -> bool:
        return self._graph.implies(predicate, "skos:prefLabel") or self._graph.implies(predicate, "skosxl:prefLabel")

    def _rank(self, name: Name) -> tuple[bool, bool, int, Role, str]:
        """Sort first what SKOS prefers already, then what is current, then what is limited to no time or audience."""
        is_obsolete = False
        limits = 0
        if name.nomen:
            is_obsolete = term("frsadx:Obsolete") in self._graph.values(name.nomen, "frsad:P3013")
            for curie in ("frsad:P3011", "frsad:P3012"):  # time of validity, and audience
                if self._graph.values(name.nomen, curie):
                    limits += 1
        return not self._is_skos_preferred(name.predicate), is_obsolete, limits, name.role, name.text
