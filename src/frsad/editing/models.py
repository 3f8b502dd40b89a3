"""Restates data in plain SKOS, in SKOS-XL, or in FRSAD on top of SKOS-XL."""

from collections import Counter
from collections.abc import Iterator
from functools import cache

from frsad.editing.labels import PLAIN, XL, Labels
from frsad.editing.nomen_iris import NomenIris
from frsad.messages import counted
from frsad.model.answers.resources import Kind
from frsad.model.answers.roles import Role
from frsad.model.graph import TYPE
from frsad.model.loaded import LoadedGraph
from frsad.rdf.prefixes import PREFIXES, Prefixes, term, terms
from frsad.rdf.terms import XSD, Term, Triple, is_blank, is_literal

_CONCEPT, _LABEL, _FORM, _THEMA, _NOMEN = terms("skos:Concept skosxl:Label skosxl:literalForm frsad:C1001 frsad:C1002")
_APPELLATION, _WITHDRAWN = terms("frsad:P2003 madsrdf:DeprecatedAuthority")
_NONPUBLIC = terms("frsadx:nonpublicNote frsadx:nonpublicLink")
_PLAIN_ROLES = {predicate: role for role, predicate in PLAIN.items()}
_LOWERED = {XL[role]: PLAIN[role] for role in XL}
_SKOS_CLASSES = terms("skos:Concept skos:ConceptScheme skos:Collection skosxl:Label")
_SIMPLE = tuple(f"<{PREFIXES[prefix]}" for prefix in ("skos", "skosxl", "dcterms", "foaf"))
# SKOS has no terms of its own for these.
_DUBLIN_CORE = {
    term("frsad:P2001"): term("dcterms:subject"),
    term("frsad:P3001"): term("dcterms:type"),
    term("frsadx:hasIdentifier"): term("dcterms:identifier"),
}


class Remodelling:
    """The terms of other vocabularies, and the sub-properties that the data declares, stay as they are."""

    def __init__(self, graph: LoadedGraph, model: str, namespace: str | None) -> None:
        self._graph, self._model = graph, model
        translated = ("madsrdf",) if model == "frsad" else ("madsrdf", "frsad", "frsadx")
        self._translated = tuple(f"<{PREFIXES[prefix]}" for prefix in translated)
        self._labels = Labels(graph)
        self._iris = NomenIris(graph, self._labels.names, namespace)
        self._simpler = cache(self._find_simpler)
        self._dropped = self._nomens_and_their_parts() if model == "skos" else set()
        self._lost: Counter[Term] = Counter()
        self._widened: Counter[tuple[Term, Term]] = Counter()

    def rewrite(self, triple: Triple, _position: int) -> Iterator[Triple]:
        for restated in self._restated(*triple):
            if self._model == "skos":
                yield from self._lowered(*restated)
            else:
                yield from self._lifted(*restated)

    def losses(self, prefixes: Prefixes) -> Iterator[str]:
        short = prefixes.shorten
        if self._lost:
            listed = ", ".join(f"{short(predicate)} ({count:,})" for predicate, count in sorted(self._lost.items()))
            yield f"plain SKOS has no nomens, and loses {counted(self._lost.total(), 'statement')} about them: {listed}"
        for (narrow, wide), count in sorted(self._widened.items()):
            yield f"SKOS has no {short(narrow)}, so {count:,} of them became {short(wide)}"
        if self._labels.demoted:
            demoted = counted(len(self._labels.demoted), "further preferred nomen")
            yield f"SKOS has one preferred label in each language, so {demoted} became alternative"

    def _restated(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        """In the terms of SKOS and SKOS-XL, where the model wants them."""
        graph, names = self._graph, self._labels.names
        if predicate == TYPE:
            yield from self._typed(subject, value)
            return
        if predicate in _NONPUBLIC:  # as a plain note it would be published
            yield subject, predicate, value
            return
        backward = graph.semantics.meaning(predicate).backward
        is_ours = predicate.startswith(self._translated)
        if backward and not is_literal(value):
            is_naming = names.role(backward[0]) and (is_ours or self._model == "skos")
            if is_naming or (is_ours and not self._simpler(predicate) and self._simpler(backward[0])):
                subject, predicate, value = value, backward[0], subject
        is_nomen_link = not is_literal(value) and self._model == "skos"
        if names.role(predicate) not in (None, Role.IDENTIFIER) and (is_ours or is_nomen_link):
            if predicate.startswith(f"<{PREFIXES['rdac'][:-2]}"):  # RDA allows a string in a nomen's place
                yield subject, predicate, value
                if graph.kind(subject) is Kind.WORK:
                    return
            if role := self._labels.role(subject, predicate, value):
                yield subject, (PLAIN if is_literal(value) else XL)[role], value
        elif is_ours and graph.kind(subject) is Kind.NOMEN and graph.implies(predicate, "skosxl:literalForm"):
            yield subject, term("skos:hiddenLabel") if graph.is_deprecated(subject) else _FORM, value
        elif names.role(predicate) is Role.IDENTIFIER and not is_literal(value):
            yield from self._identifier(subject, predicate, value)
        elif is_ours and subject not in self._dropped and (simpler := self._simpler(predicate)):
            if predicate.startswith(PREFIXES["frsadx"], 1) and predicate not in _DUBLIN_CORE:
                self._widened[predicate, simpler] += 1
            yield subject, simpler, value
        else:
            yield subject, predicate, value

    def _typed(self, node: Term, name: Term) -> Iterator[Triple]:
        above = self._graph.semantics.classes.get(name, frozenset())
        if name == _WITHDRAWN:
            yield from ((node, TYPE, _CONCEPT), (node, term("owl:deprecated"), f'"true"^^<{XSD}boolean>'))
        elif name in (_THEMA, _NOMEN):
            yield node, TYPE, _CONCEPT if name == _THEMA else _LABEL
        elif name.startswith(self._translated) and (found := [known for known in _SKOS_CLASSES if known in above]):
            if _WITHDRAWN not in self._graph.outgoing(node)[TYPE]:
                yield node, TYPE, found[0]
        else:
            yield node, TYPE, name

    def _identifier(self, owner: Term, predicate: Term, nomen: Term) -> Iterator[Triple]:
        """Without its scheme, a number from another scheme would pass for the thema's own."""
        if self._model != "skos" or not predicate.startswith(self._translated):
            yield owner, predicate, nomen
        elif set(self._graph.values(nomen, "frsad:P3004")) <= set(self._graph.values(owner, "skos:inScheme")):
            yield owner, term("skos:notation"), nomen
        else:
            self._lost[predicate] += 1

    def _find_simpler(self, predicate: Term) -> Term | None:
        above = self._graph.semantics.meaning(predicate).forward
        return _DUBLIN_CORE.get(predicate) or next((found for found in above if found.startswith(_SIMPLE)), None)

    def _lifted(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        owner, named = self._iris.of(subject), self._iris.of(value)
        role = _PLAIN_ROLES.get(predicate)
        if role and is_literal(value) and not is_blank(subject) and self._graph.kind(subject) is not Kind.NOMEN:
            predicate, named = XL[role], self._iris.for_label(subject, value, role)
            yield from self._explicit(named, TYPE, _LABEL)
            yield named, _FORM, value
        yield from self._explicit(owner, predicate, named)

    def _explicit(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        """In the FRSAD model, what SKOS implies is stated, for readers that do not infer."""
        yield subject, predicate, value
        if self._model == "frsad":
            if predicate == TYPE and value in (_CONCEPT, _LABEL):
                yield subject, TYPE, _THEMA if value == _CONCEPT else _NOMEN
            elif predicate in XL.values():
                yield subject, _APPELLATION, value

    def _lowered(self, subject: Term, predicate: Term, value: Term) -> Iterator[Triple]:
        graph = self._graph
        if subject in self._dropped:
            is_form = graph.implies(predicate, "lrmer:E9A2") or predicate == _FORM
            is_kept = predicate == TYPE or (
                is_form and bool(graph.incoming(subject) or graph.subjects(subject, "frsad:P2003"))
            )
            if not is_kept and graph.kind(subject) is Kind.NOMEN:
                self._lost[predicate] += 1
            return
        plain = _LOWERED.get(predicate, predicate)
        if is_literal(value) or (plain == predicate and value not in self._dropped):
            yield subject, predicate, value
        elif forms := self._labels.names.forms(value):
            yield from ((subject, plain, form.term) for form in forms)
        else:
            self._lost[predicate] += 1

    def _nomens_and_their_parts(self) -> set[Term]:
        """With the blank nodes that nothing else leads to."""
        graph = self._graph
        pending = [
            node
            for node in graph.described
            if graph.kind(node) is Kind.NOMEN and _WITHDRAWN not in graph.outgoing(node).get(TYPE, ())
        ]
        dropped = set(pending)
        for node in pending:  # the list grows
            for value in (value for values in graph.outgoing(node).values() for value in values if is_blank(value)):
                if value not in dropped and all(s in dropped for ss in graph.incoming(value).values() for s in ss):
                    dropped.add(value)
                    pending.append(value)
        return dropped
