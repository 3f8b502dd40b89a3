"""Turns the links of a file into statements, once every record of the run is known."""

from frsad.formats.marc.conversion import BROADER, IDENTIFIER, NOTATION, PREF_LABEL, SUBJECT, TYPE, Conversion
from frsad.formats.marc.fields import CAPTIONS
from frsad.formats.marc.links import Fallback, PendingLink
from frsad.formats.marc.relationships import DOWNWARD, UPWARD
from frsad.formats.recorder import literal
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term, is_blank, is_literal

_STUB, _FOCUS, _MEMBER, _ABOVE_ARRAY = terms("frsadx:LinkStub foaf:focus skos:member isothes:superOrdinate")


class Resolver:
    def __init__(self, conversion: Conversion, named: set[Term]) -> None:
        """``named`` has the IRIs from outside the run that have been given their headings already."""
        self._conversion = conversion
        self._register = conversion.register
        self._add = conversion.add
        self._named = named
        self._label_steps: list[tuple[Term, Term, tuple[int, int]]] = []  # the lower end, the upper, and the place

    def resolve(self) -> None:
        for link in self._conversion.links:
            self._conversion.out.at(*link.place)
            target = self._register.target(link)
            if link.is_doubtful and target and link.identifiers:
                self._add_whole_heading(link, target)
            if target not in self._register.described:
                target = self._stand_in(link, target)
            if target:
                self._add_link(link, target)
        self._conversion.links = []
        self._arrange_node_labels()

    def _add_link(self, link: PendingLink, target: Term) -> None:
        node_labels = self._register.node_labels
        subject, value = (target, link.subject) if link.is_backward else (link.subject, target)
        touches_label = subject in node_labels or value in node_labels
        for predicate in link.predicates:
            if touches_label and predicate in UPWARD:
                self._label_steps.append((subject, value, link.place))
            elif touches_label and predicate in DOWNWARD:
                self._label_steps.append((value, subject, link.place))
            else:
                self._add(subject, predicate, value)
        for thing in link.things:
            if is_literal(target) or (len(link.heading.parts) > 1 and link.fallback is Fallback.STRING):
                self._add(link.subject, link.predicates[0], thing)
            elif thing != target:
                self._add(target, _FOCUS, thing)

    def _arrange_node_labels(self) -> None:
        """Make the terms under a node label its members, and narrower than the term above it (ISO 25964-1 §11)."""
        node_labels = self._register.node_labels
        above: dict[Term, list[Term]] = {}
        for lower, upper, _ in self._label_steps:
            above.setdefault(lower, []).append(upper)
        for lower, upper, place in self._label_steps:
            self._conversion.out.at(*place)
            if upper in node_labels:
                self._add(upper, _MEMBER, lower)
            else:
                self._add(lower, _ABOVE_ARRAY, upper)
            reached = [] if lower in node_labels else [upper]
            for node in reached:
                if node in node_labels:
                    reached += [parent for parent in above.get(node, ()) if parent not in reached]
                elif node != lower:
                    self._add(lower, BROADER, node)

    def _add_whole_heading(self, link: PendingLink, target: Term) -> None:
        """Keep the subdivisions of a field whose $0 stands for its main heading alone."""
        if not self._register.is_called(target, link.heading.parts, link):
            whole = self._register.match(link, link.heading) or literal(link.heading.text, link.language)
            self._add(link.subject, link.predicates[0], whole)

    def _stand_in(self, link: PendingLink, target: Term | None) -> Term | None:
        """Return what stands for a target that has no record in the run, so that its heading is not lost."""
        if link.fallback is Fallback.RECORD_ONLY or (target is None and link.fallback is Fallback.NOTHING):
            return None
        self._conversion.counts["outside" if target else "unmatched"] += 1
        if SUBJECT in link.predicates and (main := self._register.main_heading(link)):
            self._add(link.subject, SUBJECT, main)
        text = link.heading.parts[-1] if link.heading.kind == CAPTIONS else link.heading.text
        name = literal(text, link.language) if text else None
        if target is None and link.fallback is Fallback.STRING:
            if name:
                return name
            return literal(link.identifiers[0][1:]) if link.identifiers else link.things[0]
        if target is None:
            target = self._conversion.out.blank()
            for number in link.identifiers:
                self._add(target, IDENTIFIER, literal(number[1:]))
        elif target in self._named or link.is_doubtful:
            return target
        elif name or link.notation:
            self._named.add(target)
        if name or link.notation or is_blank(target):
            self._add(target, TYPE, _STUB)
        if name:
            self._add(target, PREF_LABEL, name)
        if link.notation:
            self._add(target, NOTATION, literal(link.notation))
        return target
