"""Which of SKOS's three kinds of label each of a thema's names is."""

from dataclasses import dataclass, field
from functools import lru_cache

from frsad.model.answers.naming import NAMING
from frsad.model.answers.roles import Role
from frsad.model.graph import Graph
from frsad.model.names import Name, Names
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_literal

_ROLES = (Role.PREFERRED, Role.VARIANT, Role.HIDDEN)
PLAIN = dict(zip(_ROLES, terms("skos:prefLabel skos:altLabel skos:hiddenLabel"), strict=True))
_PLAIN = tuple(PLAIN.values())
XL = dict(zip(_ROLES, terms("skosxl:prefLabel skosxl:altLabel skosxl:hiddenLabel"), strict=True))


@dataclass(slots=True)
class _Survey:
    """One owner's names, indexed so that judging each takes constant time."""

    roles: dict[tuple[Term, str, str], Role] = field(default_factory=dict)  # by predicate, text and tag
    with_role: set[tuple[str, str]] = field(default_factory=set)  # text and tag, or text and "" for any tag
    whole: dict[str, set[str]] = field(default_factory=dict)  # the texts that are no mere parts, by tag
    preferred: set[str] = field(default_factory=set)
    winners: dict[str, str] = field(default_factory=dict)  # the best preferred text, by tag


class Labels:
    def __init__(self, graph: Graph) -> None:
        self._graph, self.names = graph, Names(graph)
        self._survey = lru_cache(1024)(self._make_survey)
        self.demoted: set[tuple[Term, Term]] = set()

    def role(self, owner: Term, predicate: Term, value: Term) -> Role | None:
        """The role of a statement's label.

        ``None`` for what is no label, and where another statement gives the same text and says more about it.
        """
        role = self.names.role(predicate)
        if role in (Role.VARIANT, Role.HIDDEN) or self._is_skos(predicate):
            return role
        survey = self._survey(owner)
        forms = [Literal.of(value)] if is_literal(value) else self.names.forms(value)
        text, language = (forms[0].text, forms[0].language) if forms else ("", "")
        own = survey.roles.get((predicate, text, language), role)
        if own in (Role.PART, Role.IDENTIFIER):
            return None
        if own is Role.OTHER:
            if (text, language) in survey.with_role:
                return None
            # SKOS readers need a preferred label, and a thema's only name in a language is one.
            is_alone = survey.preferred <= {text} and survey.whole.get(language, set()) <= {text}
            return Role.PREFERRED if is_alone else Role.VARIANT
        if survey.winners.get(language, text) != text:
            self.demoted.add((owner, value))
            return Role.VARIANT
        return Role.PREFERRED

    def unstated(self, owner: Term) -> list[tuple[Term, Term]]:
        """The plain SKOS labels that the owner's other names amount to, each with its property."""
        stated = self._graph.outgoing(owner)
        found: dict[tuple[Term, Term], None] = {}
        for role, _, predicate, nomen, string, _ in self._graph.rows(NAMING, owner):
            is_other_name = predicate not in _PLAIN and string and role not in (Role.FORM, Role.TITLE)
            if is_other_name and (plain := self.role(owner, predicate, nomen or string)) in PLAIN:
                found[PLAIN[plain], string] = None
        # SKOS gives a text one role only (S13).
        taken = {value for predicate in _PLAIN for value in stated.get(predicate, ())} if found else set()
        labels: dict[Term, Term] = {}
        for predicate, value in sorted(found, key=lambda label: _PLAIN.index(label[0])):
            if value not in taken:
                labels.setdefault(value, predicate)
        return [(predicate, value) for value, predicate in labels.items()]

    def _make_survey(self, owner: Term) -> _Survey:
        survey, names = _Survey(), self.names.of(owner)
        for name in names:
            survey.roles.setdefault((name.predicate, name.text, name.tag), name.role)
            if name.role.broad is not Role.OTHER:
                survey.with_role |= {(name.text, name.tag), (name.text, "")}
            if name.role is not Role.PART:
                survey.whole.setdefault(name.tag, set()).add(name.text)
        for name in sorted((name for name in names if name.role.broad is Role.PREFERRED), key=self._rank):
            survey.preferred.add(name.text)
            survey.winners.setdefault(name.tag, name.text)
        return survey

    def _is_skos(self, predicate: Term) -> bool:
        return self._graph.implies(predicate, "skos:prefLabel") or self._graph.implies(predicate, "skosxl:prefLabel")

    def _rank(self, name: Name) -> tuple[bool, bool, int, Role, str]:
        """What SKOS prefers already, then what is current, then what is limited to no audience or time."""
        values, nomen = self._graph.values, name.nomen
        is_obsolete = bool(nomen and term("frsadx:Obsolete") in values(nomen, "frsad:P3013"))
        limits = sum(bool(values(nomen, curie)) for curie in ("frsad:P3011", "frsad:P3012")) if nomen else 0
        return not self._is_skos(name.predicate), is_obsolete, limits, name.role, name.text
