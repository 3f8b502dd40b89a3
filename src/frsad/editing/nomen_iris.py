"""Stable IRIs for the nomens that plain labels become, and for those that were blank nodes."""

from functools import lru_cache
from typing import NamedTuple

from frsad.editing.minting import nomen_iri
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE, Graph
from frsad.model.names import Names
from frsad.rdf.terms import Literal, Term, is_blank, is_iri


class _BlankNomen(NamedTuple):
    """A nomen that needs an IRI. Among those with the same form, the least gets the IRI of the form alone."""

    is_non_preferred: bool
    attributes: str
    node: Term


class _OwnerNomens(NamedTuple):
    by_label: dict[tuple[Literal, Role], Term]
    minted_iris: dict[Term, Term]  # by blank node


class NomenIris:
    """Finds or mints the IRI of a nomen. Users store these IRIs, so what goes into them must never change."""

    def __init__(self, graph: Graph, names: Names, namespace: str | None) -> None:
        self._graph = graph
        self._names = names
        self._namespace = namespace
        self._nomens_of = lru_cache(1024)(self._index_nomens)

    def for_node(self, node: Term) -> Term:
        """Return the IRI for a blank nomen that has one form and one owner with an IRI. Any other node stays."""
        if not is_blank(node) or self._graph.kind(node) is not Kind.NOMEN:
            return node
        owners = self._graph.subjects(node, "frsad:P2003")
        if len(owners) != 1 or not is_iri(owners[0]) or len(self._names.forms(node)) != 1:
            return node
        return self._nomens_of(owners[0]).minted_iris.get(node, node)

    def for_label(self, owner: Term, label: Term, role: Role) -> Term:
        """Return the nomen that already says what the plain label does, or else the IRI for a new one."""
        form = Literal.of(label)
        if existing := self._nomens_of(owner).by_label.get((form, role)):
            return self.for_node(existing)
        return nomen_iri(owner, form, self._namespace)

    def _index_nomens(self, owner: Term) -> _OwnerNomens:
        """Index the owner's nomens, and mint IRIs for the blank ones.

        Blank nomens with the same form are one nomen, unless their attributes differ; then those go into the IRI.
        """
        by_label: dict[tuple[Literal, Role], Term] = {}
        blanks_by_form: dict[Literal, list[_BlankNomen]] = {}
        for name in self._names.of(owner):
            if not name.nomen:
                continue
            forms = self._names.forms(name.nomen)
            if len(forms) != 1:
                continue
            by_label.setdefault((forms[0], name.role.broad), name.nomen)
            if is_blank(name.nomen):
                is_non_preferred = self._names.role(name.predicate) is not Role.PREFERRED
                blank = _BlankNomen(is_non_preferred, self._serialize_attributes(name.nomen), name.nomen)
                blanks_by_form.setdefault(forms[0], []).append(blank)

        minted_iris = {}
        for form, blanks in blanks_by_form.items():
            first = min(blanks)
            for blank in blanks:
                key = form if blank.attributes == first.attributes else Literal(f"{form.term}\n{blank.attributes}")
                minted_iris[blank.node] = nomen_iri(owner, key, self._namespace)
        return _OwnerNomens(by_label, minted_iris)

    def _serialize_attributes(self, nomen: Term) -> str:
        """Return what is stated of a nomen as sorted lines, without its classes, its text and any blank values."""
        lines = []
        for predicate, values in self._graph.outgoing(nomen).items():
            if predicate != TYPE and not self._graph.implies(predicate, "lrmer:E9A2"):
                lines += [f"{predicate} {value}" for value in values if not is_blank(value)]
        return "\n".join(sorted(lines))
