"""Which of SKOS's three kinds of label each of a thema's names is."""

from functools import lru_cache

from frsad.model.answers.roles import Role
from frsad.model.graph import Graph
from frsad.model.names import Name, Names
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_literal

_ROLES = (Role.PREFERRED, Role.VARIANT, Role.HIDDEN)
PLAIN = dict(zip(_ROLES, terms("skos:prefLabel skos:altLabel skos:hiddenLabel"), strict=True))
XL = dict(zip(_ROLES, terms("skosxl:prefLabel skosxl:altLabel skosxl:hiddenLabel"), strict=True))


class Labels:
    def __init__(self, graph: Graph) -> None:
        self._graph, self.names = graph, Names(graph)
        self._names_of = lru_cache(1024)(self.names.of)
        self.demoted: set[tuple[Term, Term]] = set()

    def role(self, owner: Term, predicate: Term, value: Term) -> Role | None:
        """The role of a statement's label.

        ``None`` for what is no label, and where another statement gives the same text and says more about it.
        """
        role = self.names.role(predicate)
        if role in (Role.VARIANT, Role.HIDDEN) or self._is_skos(predicate):
            return role
        names = self._names_of(owner)
        forms = [Literal.of(value)] if is_literal(value) else self.names.forms(value)
        text, language = (forms[0].text, forms[0].language) if forms else ("", "")
        own = next((n.role for n in names if (n.predicate, n.text, n.tag) == (predicate, text, language)), role)
        if own in (Role.PART, Role.IDENTIFIER):
            return None
        if own is Role.OTHER:
            stronger = (name for name in names if name.role.broad is not Role.OTHER and name.text == text)
            if any(language in ("", name.tag) for name in stronger):
                return None
            # SKOS readers need a preferred label, and a thema's only name in a language is one.
            whole = (name for name in names if name.role is not Role.PART)
            others = {name.text for name in whole if name.role.broad is Role.PREFERRED or name.tag == language}
            return Role.VARIANT if others - {text} else Role.PREFERRED
        rivals = [name for name in names if name.role.broad is Role.PREFERRED and name.tag == language]
        if rivals and min(rivals, key=self._rank).text != text:
            self.demoted.add((owner, value))
            return Role.VARIANT
        return Role.PREFERRED

    def _is_skos(self, predicate: Term) -> bool:
        return self._graph.implies(predicate, "skos:prefLabel") or self._graph.implies(predicate, "skosxl:prefLabel")

    def _rank(self, name: Name) -> tuple[bool, bool, int, Role, str]:
        """What SKOS prefers already, then what is current, then what is limited to no audience or time."""
        values, nomen = self._graph.values, name.nomen
        is_obsolete = bool(nomen and term("frsadx:Obsolete") in values(nomen, "frsad:P3013"))
        limits = sum(bool(values(nomen, curie)) for curie in ("frsad:P3011", "frsad:P3012")) if nomen else 0
        return not self._is_skos(name.predicate), is_obsolete, limits, name.role, name.text
