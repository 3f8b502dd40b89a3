"""Repairs to the shape of the hierarchy."""

from collections import defaultdict
from collections.abc import Iterator

from frsad.editing.mending.draft import Link, RepairDraft
from frsad.rdf.algorithms import Ancestry, adjacency, cycles
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Statement, Term, bare, is_blank

_MAPPINGS = "skos:mappingRelation"


def upward(draft: RepairDraft) -> Iterator[Link]:
    """The steps of the hierarchy."""
    return (link for link in draft.links("skos:broader", _MAPPINGS) if link[0] != link[1])


def parents(draft: RepairDraft) -> dict[Term, list[Term]]:
    return adjacency(dict.fromkeys((s, o) for s, o, _ in upward(draft)))


def all_steps(draft: RepairDraft) -> dict[Term, list[Term]]:
    """With mappings and what is stated as transitive, as SKOS's integrity conditions count them."""
    return adjacency(dict.fromkeys((s, o) for s, o, _ in draft.links("skos:broaderTransitive") if s != o))


def _remove_steps(draft: RepairDraft, rule: str, steps: set[tuple[Term, Term]]) -> None:
    for s, o, statement in list(upward(draft)) if steps else ():
        if (s, o) in steps:
            draft.remove(rule, statement)


def self_relation(draft: RepairDraft, rule: str, _policy: str) -> None:
    for statement in draft.under("skos:semanticRelation"):
        if statement[0] == statement[2]:
            draft.remove(rule, statement)


def hierarchy_cycle(draft: RepairDraft, rule: str, _policy: str) -> None:
    """Walks down from the tops in the order of the IRIs, and cuts each link that leads back up."""
    above = parents(draft)
    if not any(cycles(above)):
        return
    below = adjacency(sorted(((o, s) for s in above for o in above[s]), key=lambda step: bare(step[1])))
    tops = {top for top, _, _ in draft.links("skos:topConceptOf")} | (below.keys() - above.keys())
    is_open: dict[Term, bool] = {}
    back = set()
    for root in (*sorted(tops, key=bare), *sorted(below, key=bare)):
        path = [] if root in is_open else [(root, iter(below.get(root, ())))]
        while path:
            node, children = path[-1]
            is_open[node] = True
            if (child := next(children, None)) is None:
                is_open[path.pop()[0]] = False
            elif child not in is_open:
                path.append((child, iter(below.get(child, ()))))
            elif is_open[child]:
                back.add((child, node))
    _remove_steps(draft, rule, back)


def supported_shortcuts(draft: RepairDraft) -> set[Statement]:
    """The statements of skos:broaderTransitive, and of its inverse, that follow from the hierarchy."""
    if not (stated := list(draft.links("skos:broaderTransitive", "skos:broader"))):
        return set()
    ancestry = Ancestry(adjacency((s, o) for s, o, _ in draft.links("skos:broader")))
    return {statement for s, o, statement in stated if ancestry.is_above(o, s)}


def related_in_hierarchy(draft: RepairDraft, rule: str, _policy: str) -> None:
    if not (related := list(draft.links("skos:related"))):
        return
    ancestry = Ancestry(all_steps(draft))
    for s, o, statement in dict.fromkeys(link for link in related if link[0] != link[1]):
        if ancestry.is_above(o, s):
            if ancestry.is_above(s, o):
                draft.leave(rule, statement, "the hierarchy has a cycle there")
            else:
                draft.remove(rule, statement)


def redundant_broader(draft: RepairDraft, rule: str, _policy: str) -> None:
    ancestry = Ancestry(above := parents(draft))
    several = ((s, found) for s, found in above.items() if len(found) > 1 and not ancestry.in_cycle(s))
    _remove_steps(draft, rule, {(s, upper) for s, found in several for upper, _ in ancestry.covered(found)})


def _with_parent_in_scheme(draft: RepairDraft) -> set[tuple[Term, Term]]:
    schemes = draft.schemes
    return {(s, scheme) for s, o, _ in upward(draft) for scheme in schemes.get(s, ()) if scheme in schemes.get(o, ())}


def top_concept_with_parent(draft: RepairDraft, rule: str, _policy: str) -> None:
    lower = _with_parent_in_scheme(draft)
    for s, scheme, statement in list(draft.links("skos:topConceptOf")):
        if (s, scheme) in lower:
            if not draft.has(s, term("skos:inScheme"), scheme):
                draft.add(rule, (s, term("skos:inScheme"), scheme, statement[3]), draft.position(statement))
            draft.remove(rule, statement)


def missing_top_concept(draft: RepairDraft, rule: str, _policy: str) -> None:
    """In a scheme with a hierarchy and no tops, unless it is a name file."""
    lower, members = _with_parent_in_scheme(draft), defaultdict(list)
    topless = {scheme for _, scheme in lower} - {scheme for _, scheme, _ in draft.links("skos:topConceptOf")}
    for s, schemes in draft.schemes.items():
        for scheme in topless.intersection(schemes):
            members[scheme].append(s)
    for scheme, found in members.items():
        if scheme in draft.first_positions and 2 * len(draft.entities.intersection(found)) <= len(found):
            _make_tops(draft, rule, [(s, scheme) for s in found if s in draft.concepts and (s, scheme) not in lower])


def unreachable_concept(draft: RepairDraft, rule: str, _policy: str) -> None:
    topped = {scheme for _, scheme, _ in draft.links("skos:topConceptOf")}
    if loose := [(s, scheme) for s, scheme in _loose(draft) if scheme in topped]:
        linked = {o for _, o, _ in upward(draft)} | {s for s, o, _ in draft.links("skos:related", _MAPPINGS) if s != o}
        _make_tops(draft, rule, [(s, scheme) for s, scheme in loose if s in linked])


def orphan_concept(draft: RepairDraft, rule: str, _policy: str) -> None:
    _make_tops(draft, rule, _loose(draft))


def _loose(draft: RepairDraft) -> list[tuple[Term, Term]]:
    """Each concept that is neither under another nor a top, with each of its schemes."""
    placed = {s for s, _, _ in (*upward(draft), *draft.links("skos:topConceptOf"))}
    return [(s, scheme) for s in sorted(draft.concepts - placed) for scheme in draft.schemes.get(s, ())]


def _make_tops(draft: RepairDraft, rule: str, tops: list[tuple[Term, Term]]) -> None:
    """From the side, or both sides, from which the file states them."""
    up, down = term("skos:topConceptOf"), term("skos:hasTopConcept")
    sides = [side for side in (up, down) if draft.of(side)] or [up, down]
    for s, scheme in tops:
        if (position := draft.first_positions.get(s)) is None or is_blank(scheme):
            continue
        graph, can_name = draft.stated[position][3], scheme in draft.first_positions and not is_blank(s)
        if up in sides or not can_name:
            draft.add(rule, (s, up, scheme, graph), position)
        if down in sides and can_name:
            draft.add(rule, (scheme, down, s, graph), position)
