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
    def __init__(self, to: Conversion, named: set[Term]) -> None:
        """``named`` has the IRIs from outside the run that have been given their headings already."""
        self._to, self._register, self._named = to, to.register, named
        self._steps: list[tuple[Term, Term, tuple[int, int]]] = []  # up to or from a node label

    def resolve(self) -> None:
        to = self._to
        for link in to.links:
            to.out.at(*link.place)
            target = self._register.target(link)
            if link.is_doubtful and target and link.identifiers:
                self._add_whole_heading(link, target)
            if target not in self._register.described:
                target = self._stand_in(link, target)
            if target:
                self._add(link, target)
        to.links = []
        self._arrange()

    def _add(self, link: PendingLink, target: Term) -> None:
        add, arrays = self._to.add, self._register.node_labels
        subject, value = (target, link.subject) if link.is_backward else (link.subject, target)
        for predicate in link.predicates:
            if arrays and (subject in arrays or value in arrays) and predicate in (*UPWARD, *DOWNWARD):
                self._steps.append(
                    (subject, value, link.place) if predicate in UPWARD else (value, subject, link.place)
                )
            else:
                add(subject, predicate, value)
        for thing in link.things:
            if is_literal(target) or (len(link.heading.parts) > 1 and link.fallback is Fallback.STRING):
                add(link.subject, link.predicates[0], thing)
            elif thing != target:
                add(target, _FOCUS, thing)

    def _arrange(self) -> None:
        """A node label groups the terms under it, which are narrower than the term above it (ISO 25964-1 §11)."""
        add, arrays = self._to.add, self._register.node_labels
        above: dict[Term, list[Term]] = {}
        for lower, upper, _ in self._steps:
            above.setdefault(lower, []).append(upper)
        for lower, upper, place in self._steps:
            self._to.out.at(*place)
            add(*((upper, _MEMBER, lower) if upper in arrays else (lower, _ABOVE_ARRAY, upper)))
            reached = [] if lower in arrays else [upper]
            for node in reached:
                if node in arrays:
                    reached += [parent for parent in above.get(node, ()) if parent not in reached]
                elif node != lower:
                    add(lower, BROADER, node)

    def _add_whole_heading(self, link: PendingLink, target: Term) -> None:
        """Catalogues put the $0 of a main heading after its subdivisions, which it must not stand for."""
        if not self._register.is_called(target, link.heading.parts, link):
            whole = self._register.match(link, link.heading) or literal(link.heading.text, link.language)
            self._to.add(link.subject, link.predicates[0], whole)

    def _stand_in(self, link: PendingLink, target: Term | None) -> Term | None:
        """What has no record in the run keeps its heading."""
        to = self._to
        if link.fallback is Fallback.RECORD_ONLY or (target is None and link.fallback is Fallback.NOTHING):
            return None
        to.counts["outside" if target else "unmatched"] += 1
        if SUBJECT in link.predicates and (main := self._register.main_heading(link)):
            to.add(link.subject, SUBJECT, main)
        text = link.heading.parts[-1] if link.heading.kind == CAPTIONS else link.heading.text
        name = literal(text, link.language) if text else None
        if target is None and link.fallback is Fallback.STRING:
            return name or (literal(link.identifiers[0][1:]) if link.identifiers else link.things[0])
        if target is None:
            target = to.out.blank()
            for number in link.identifiers:
                to.add(target, IDENTIFIER, literal(number[1:]))
        elif target in self._named or link.is_doubtful:
            return target
        elif name or link.notation:
            self._named.add(target)
        if name or link.notation or is_blank(target):
            to.add(target, TYPE, _STUB)
        if name:
            to.add(target, PREF_LABEL, name)
        if link.notation:
            to.add(target, NOTATION, literal(link.notation))
        return target
