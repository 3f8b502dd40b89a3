"""Repairs that remove links: loops, cycles, shortcuts, and associations that the hierarchy already makes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from frsad.editing.changes import Change
from frsad.editing.repairs.context import Context, NeedsJudgement
from frsad.model.answers.links import PARENT
from frsad.rdf.algorithms import Ancestry, adjacency, cycles, shortest_path
from frsad.rdf.prefixes import PREFIXES, terms
from frsad.rdf.terms import Statement, Term, bare
from frsad.validation.findings import Listing, Result

_BROADER, _RELATED = terms("skos:broader skos:related")
_SKOS_START = f"<{PREFIXES['skos']}"
# The property that a self-link lies under, by the rule that finds it. For a cycle it is skos:broaderTransitive.
_SELF_LINK_PROPERTIES = {"self-relation": "skos:related", "mapping-within-scheme": "skos:mappingRelation"}


def is_about_self_link(finding: Result) -> bool:
    """Tell whether a finding is about a link from a term to itself, as a cycle or a mapping within a scheme may be."""
    cycle = (finding.details or {}).get("cycle")
    if isinstance(cycle, Listing):
        return len(cycle.terms) == 2
    return finding.rule.id == "self-relation" or finding.focus == finding.value


def self_relation(context: Context, finding: Result) -> Iterator[Change]:
    """Remove a link from a term to itself. A vocabulary's own property stays, since a thing may well cause itself."""
    node = finding.focus or ""
    curie = _SELF_LINK_PROPERTIES.get(finding.rule.id, "skos:broaderTransitive")
    for statement in context.statements.between(node, curie, node):
        if not statement[1].startswith(_SKOS_START):
            raise NeedsJudgement(statement, "its property says more than SKOS's own")
        yield from context.removing(statement)


def related_in_hierarchy(context: Context, finding: Result) -> Iterator[Change]:
    """Remove an association between two terms of which one is above the other."""
    node = finding.focus or ""
    other = finding.value or ""
    ancestry = context.shared(_ancestry_of_related)
    for statement in context.statements.between(node, "skos:related", other):
        if statement[1] != _RELATED:
            raise NeedsJudgement(statement, "its property says more than that the two are related")
        if ancestry.is_above(node, other) and ancestry.is_above(other, node):
            raise NeedsJudgement(statement, "the hierarchy has a cycle there")
        yield from context.removing(statement)


def _ancestry_of_related(context: Context) -> Ancestry[Term]:
    steps = context.steps_above(context.focus_nodes("related-in-hierarchy"), context.all_steps)
    return Ancestry(adjacency((lower, upper) for lower, upper, _ in steps if lower != upper))


def parent_links(context: Context, lower: Term, upper: Term) -> list[Statement]:
    """Return the statements that put one term right under another. A mapping does not count."""
    links = context.statements.between(lower, "skos:broader", upper)
    return [statement for statement in links if not context.implies(statement[1], "skos:mappingRelation")]


def redundant_broader(context: Context, finding: Result) -> Iterator[Change]:
    """Remove a shortcut, but only if another way up has the same kind of link throughout, and terms in use."""
    lower = finding.focus or ""
    upper = finding.value or ""
    kinds = context.shared(_kinds_of_steps)
    direct_kinds = kinds[lower][upper]

    def parents(node: Term) -> Iterator[Term]:
        for parent, step_kinds in kinds[node].items():
            is_usable = parent == upper or parent not in context.retired
            if step_kinds == direct_kinds and is_usable and (node, parent) != (lower, upper):
                yield parent

    for statement in parent_links(context, lower, upper):
        if not shortest_path(lower, upper, parents):
            raise NeedsJudgement(statement, "the other way up has a deprecated term, or another kind of link")
        yield from context.removing(statement)


def _kinds_of_steps(context: Context) -> dict[Term, dict[Term, set[Term]]]:
    """Map each term and parent to the properties that make the link generic, partitive or the like."""
    kinds: dict[Term, dict[Term, set[Term]]] = defaultdict(dict)
    for lower, upper, predicate in context.steps_above(
        context.focus_nodes("redundant-broader"), context.reading[PARENT]
    ):
        kinds[lower].setdefault(upper, set()).update({predicate} - {_BROADER})
    return kinds


def hierarchy_cycle(context: Context, finding: Result) -> Iterator[Change]:
    """Cut the links that lead back up, in all the cycles that run into one another."""
    cuts, outdated = context.shared(_cuts)
    node = finding.focus or ""
    if node not in cuts:
        links = context.statements.links(node, "skos:broaderTransitive")
        if links:
            _, statement = links[0]
            raise NeedsJudgement(statement, "the cycle runs through a mapping or a stated skos:broaderTransitive")
    for lower, upper in cuts.get(node, ()):
        for statement in parent_links(context, lower, upper):
            yield from context.removing(statement)
    while outdated:  # they go with the first cycle that is cut
        yield from context.removing(outdated.pop())


def _cuts(context: Context) -> tuple[dict[Term, list[tuple[Term, Term]]], list[Statement]]:
    """Return the links to cut, under each term of their cycles, and the transitive links that follow only from them."""
    nodes = context.focus_nodes("hierarchy-cycle")
    parents = adjacency(row[:2] for row in context.steps_above(nodes, context.reading[PARENT]))
    tops = {top for (top,) in context.rows(f"SELECT s FROM {context.reading.pairs('skos:topConceptOf')}")}
    back = _links_back_up(parents, tops)
    cuts = {}
    for cycle in cycles(adjacency(row[:2] for row in context.steps_above(nodes, context.all_steps))):
        within = [(lower, upper) for lower in cycle for upper in parents.get(lower, ()) if (lower, upper) in back]
        if within:
            cuts.update(dict.fromkeys(cycle, within))
    context.statements.load(node for link in back for node in link)
    return cuts, _outdated_transitive_links(context, back)


def _links_back_up(parents: Mapping[Term, Sequence[Term]], tops: set[Term]) -> set[tuple[Term, Term]]:
    """Find the links that close a cycle, by walking down from the tops in the order of the IRIs, as Skosify does."""
    downward = ((upper, lower) for lower in parents for upper in parents[lower])
    children = adjacency(sorted(downward, key=lambda step: bare(step[1])))
    roots = (tops & children.keys()) | (children.keys() - parents.keys())
    is_on_path: dict[Term, bool] = {}
    back = set()
    for root in (*sorted(roots, key=bare), *sorted(children, key=bare)):
        if root in is_on_path:
            continue
        path = [(root, iter(children[root]))]
        while path:
            node, remaining = path[-1]
            is_on_path[node] = True
            child = next(remaining, None)
            if child is None:
                is_on_path[node] = False
                path.pop()
            elif child not in is_on_path:
                path.append((child, iter(children.get(child, ()))))
            elif is_on_path[child]:
                back.add((child, node))
    return back


def _outdated_transitive_links(context: Context, cut: set[tuple[Term, Term]]) -> list[Statement]:
    """Return the stated transitive links that no longer follow once the links are cut."""
    reading = context.reading
    stated = context.rows(f"SELECT DISTINCT s, o FROM {reading.links('skos:broaderTransitive', 'skos:broader')}")
    if not (stated and cut):
        return []
    steps = context.rows(f"SELECT DISTINCT s, o FROM {reading[PARENT]}")
    before = Ancestry(adjacency(steps))
    after = Ancestry(adjacency(step for step in steps if step not in cut))
    lost = [
        (lower, upper) for lower, upper in stated if before.is_above(upper, lower) and not after.is_above(upper, lower)
    ]
    context.statements.load(lower for lower, _ in lost)
    outdated = []
    for lower, upper in lost:
        for statement in context.statements.between(lower, "skos:broaderTransitive", upper):
            if not context.implies(statement[1], "skos:broader skos:narrower"):
                outdated.append(statement)
    return outdated
