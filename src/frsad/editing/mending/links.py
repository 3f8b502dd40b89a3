"""Repairs to single links."""

from collections import defaultdict
from collections.abc import Iterable

from frsad.editing.mending.draft import RepairDraft
from frsad.editing.mending.hierarchy import all_steps
from frsad.model.answers.resources import RESOURCE, Standing
from frsad.model.answers.status import LINKS_TO_TERMS, heirs, leads_down
from frsad.rdf.algorithms import shortest_path
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Statement, Term, is_blank

_RECIPROCALS = (
    {term("skos:broader"): term("skos:narrower"), term("skos:narrower"): term("skos:broader")},
    {term("skos:related"): term("skos:related")},
)


def one_sided_link(draft: RepairDraft, rule: str, _policy: str) -> None:
    described = draft.first_positions
    for reverse in _RECIPROCALS:
        links = {statement[:3]: statement for statement in draft.of(*reverse) if statement[2] in described}
        lone = [statement for (s, p, o), statement in links.items() if (o, reverse[p], s) not in links]
        for statement in lone if 2 * len(lone) < len(links) else ():
            s, p, o, graph = statement
            if s in draft.retired and o not in draft.retired:
                draft.leave(rule, statement, "the reciprocal would lead to a deprecated term")
            elif o not in draft.vocabularies:
                draft.leave(rule, statement, "the other term is another publisher's")
            elif is_blank(s):
                draft.leave(rule, statement, "the term has no IRI to link to")
            else:
                draft.add(rule, (o, reverse[p], s, graph), draft.position(statement))


def link_to_deprecated(draft: RepairDraft, rule: str, _policy: str) -> None:
    retired = draft.retired
    links = (t for t in draft.under(LINKS_TO_TERMS) if t[2] in retired and t[0] not in retired)
    if stale := [t for t in links if not leads_down(draft.semantics, t[1])]:
        redirection = _Redirection(draft, rule)
        for statement in stale:
            redirection.follow(statement)


class _Redirection:
    def __init__(self, draft: RepairDraft, rule: str) -> None:
        reading = draft.reading
        self._draft, self._rule, self._implies = draft, rule, draft.semantics.implies
        self._heirs = heirs(reading)
        self._unknown = draft.nodes(f"(SELECT s FROM {reading[RESOURCE]} WHERE standing = {Standing.DANGLING})")
        self._above = defaultdict(list, all_steps(draft) if self._heirs else {})
        self._tops = {top for top, _, _ in draft.links("skos:topConceptOf")}
        self._mapped = defaultdict(set)
        for s, o, statement in draft.links("skos:mappingRelation") if self._heirs else ():
            self._mapped[s, o].add(statement[1])

    def follow(self, statement: Statement) -> None:
        """The link leads to the successor, and its reciprocal, if it has one, comes from there."""
        draft, (s, p, old, graph) = self._draft, statement
        new = self._heirs.get(old, "")
        if reason := self._obstacle(s, p, new):
            draft.leave(self._rule, statement, reason)
            return
        position = draft.position(statement)
        draft.replace(self._rule, statement, (s, p, new, graph) if new != s else None)
        for inverse in draft.semantics.meaning(p).backward[:1]:
            if draft.has(old, inverse, s):
                draft.remove(self._rule, (old, inverse, s, graph))
                if new != s and new in draft.vocabularies and not is_blank(s):
                    draft.add(self._rule, (new, inverse, s, graph), position)
        for lower, upper in self._steps(s, p, new):
            self._above[lower].append(upper)
        self._mapped[s, new].add(p)

    def _steps(self, s: Term, p: Term, o: Term) -> Iterable[tuple[Term, Term]]:
        ways = (("skos:broaderTransitive", (s, o)), ("skos:narrowerTransitive", (o, s)))
        return [step for curie, step in ways if s != o and self._implies(p, curie)]

    def _obstacle(self, s: Term, p: Term, new: Term) -> str:
        draft, implies = self._draft, self._implies
        if not new:
            return "it has no successor, or several"
        if new in self._unknown or is_blank(new):
            return "its successor is not described, or has no IRI"
        for lower, upper in self._steps(s, p, new):
            if shortest_path(upper, lower, self._above.__getitem__):
                return "a link to its successor would make a cycle"
            if lower in self._tops and upper not in self._above[lower] and lower == new:
                return "its successor is a top concept"
            if not implies(p, "skos:broader skos:narrower") and not shortest_path(
                lower, upper, self._above.__getitem__
            ):
                return "its successor is elsewhere in the hierarchy"
        ends = ((s, new), (new, s)) if implies(p, "skos:related") and new != s else ()
        if ends and all(shortest_path(*pair, self._above.__getitem__) for pair in ends):
            return "the hierarchy has a cycle there"
        if implies(p, "skos:member") and any(t[0] == s for t in draft.under("skos:memberList")):
            return "the collection is ordered"
        if implies(p, "skos:mappingRelation") and new != s:
            if not set(draft.schemes.get(s, ())).isdisjoint(draft.schemes.get(new, ())):
                return "its successor is in the same scheme, where a mapping does not belong"
            if self._mapped[s, new] and p not in self._mapped[s, new]:
                return "its successor is mapped in another way"
        return ""
