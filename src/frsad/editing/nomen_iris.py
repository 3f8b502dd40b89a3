"""Stable IRIs for the nomens that plain labels become, and for those that were blank nodes."""

from functools import lru_cache

from frsad.editing.minting import nomen_iri
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE, Graph
from frsad.model.names import Names
from frsad.rdf.terms import Literal, Term, is_blank, is_iri


class NomenIris:
    def __init__(self, graph: Graph, names: Names, namespace: str | None) -> None:
        self._graph, self._names, self._namespace = graph, names, namespace
        self._names_of = lru_cache(1024)(self._nomens)

    def of(self, node: Term) -> Term:
        """A blank nomen gets an IRI if it has one form and one owner, and that has an IRI."""
        if not is_blank(node) or self._graph.kind(node) is not Kind.NOMEN:
            return node
        owners = self._graph.subjects(node, "frsad:P2003")
        if len(owners) != 1 or not is_iri(owners[0]) or len(self._names.forms(node)) != 1:
            return node
        return self._names_of(owners[0])[1].get(node, node)

    def for_label(self, owner: Term, label: Term, role: Role) -> Term:
        """The nomen that already says what the plain label does, or else a new one."""
        form = Literal.of(label)
        if existing := self._names_of(owner)[0].get((form, role)):
            return self.of(existing)
        return nomen_iri(owner, form, self._namespace)

    def _nomens(self, owner: Term) -> tuple[dict[tuple[Literal, Role], Term], dict[Term, Term]]:
        """Nomens with one form are one nomen, unless their attributes differ; then those go into the IRI."""
        by_label: dict[tuple[Literal, Role], Term] = {}
        blanks: dict[Literal, list[tuple[bool, str, Term]]] = {}
        for name in self._names.of(owner):
            if name.nomen and len(forms := self._names.forms(name.nomen)) == 1:
                by_label.setdefault((forms[0], name.role.broad), name.nomen)
                if is_blank(name.nomen):
                    entry = (
                        self._names.role(name.predicate) is not Role.PREFERRED,
                        self._attributes(name.nomen),
                        name.nomen,
                    )
                    blanks.setdefault(forms[0], []).append(entry)
        minted = {}
        for form, alike in blanks.items():
            first = min(alike)[1]
            for _, attributes, nomen in alike:
                key = form if attributes == first else Literal(f"{form.term}\n{attributes}")
                minted[nomen] = nomen_iri(owner, key, self._namespace)
        return by_label, minted

    def _attributes(self, nomen: Term) -> str:
        said = ((p, values) for p, values in self._graph.outgoing(nomen).items() if p != TYPE)
        pairs = (
            f"{p} {o}"
            for p, values in said
            if not self._graph.implies(p, "lrmer:E9A2")
            for o in values
            if not is_blank(o)
        )
        return "\n".join(sorted(pairs))
