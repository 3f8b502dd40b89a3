"""Repairs that add a reciprocal link, or move a link from a deprecated term to its successor."""

from collections import defaultdict
from collections.abc import Iterator

from frsad.editing.changes import Change
from frsad.editing.repairs.context import Context, NeedsJudgement
from frsad.model.answers.resources import RESOURCE, Standing
from frsad.model.answers.status import LINKS_TO_TERMS, leads_down
from frsad.rdf.algorithms import shortest_path
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Statement, Term, is_blank
from frsad.validation.findings import Result

_BROADER, _NARROWER, _RELATED = terms("skos:broader skos:narrower skos:related")
_RECIPROCALS = {_BROADER: _NARROWER, _NARROWER: _BROADER, _RELATED: _RELATED}
_HIERARCHY = "skos:broaderTransitive skos:narrowerTransitive"


def one_sided_link(context: Context, finding: Result) -> Iterator[Change]:
    for statement in context.statements.stating(finding.focus or "", finding.path or "", finding.value or ""):
        subject, predicate, value, graph = statement
        if subject in context.retired and value not in context.retired:
            raise NeedsJudgement(statement, "the reciprocal would lead to a deprecated term")
        if is_blank(subject):
            raise NeedsJudgement(statement, "the term has no IRI to link to")
        yield Change(None, (value, _RECIPROCALS[predicate], subject, graph), cause=statement)


def link_to_deprecated(context: Context, finding: Result) -> Iterator[Change]:
    """Point a link at the deprecated term's successor, and state its reciprocal from there."""
    node = finding.focus or ""
    old = finding.value or ""
    semantics = context.reading.semantics
    successors = context.shared(_Successors)
    new = context.heirs.get(old)
    for statement in context.statements.between(node, LINKS_TO_TERMS, old):
        subject, predicate, _, graph = statement
        is_reciprocal = subject != node
        if is_reciprocal:
            predicate = semantics.meaning(predicate).backward[0]
        if leads_down(semantics, predicate):  # a deprecated term may stay under its parent
            continue
        if new is None:
            raise NeedsJudgement(statement, "it has no successor, or several")
        successors.check(statement, node, predicate, new)
        if not is_reciprocal:
            yield from context.statements.replacing(statement, (node, predicate, new, graph))
        elif successors.standing[new] == Standing.OWN and not is_blank(node):
            yield from context.statements.replacing(statement, (new, statement[1], node, graph))
        else:
            yield from context.removing(statement)


class _Successors:
    """Tells whether a link may lead to a successor. It remembers the moves that it has allowed."""

    def __init__(self, context: Context) -> None:
        self._context = context
        reading = context.reading
        findings = [finding for finding in context.findings if finding.rule.id == "link-to-deprecated"]
        heirs = {context.heirs[finding.value] for finding in findings if finding.value in context.heirs}
        nodes = (heirs | context.focus_nodes("link-to-deprecated")) if heirs else set()
        context.statements.load(heirs)
        self._schemes = context.schemes_of(nodes)
        self._parents: dict[Term, set[Term]] = defaultdict(set)
        if nodes:
            for lower, upper, _ in context.steps_above(nodes, context.all_steps):
                self._parents[lower].add(upper)
        rows = reading.store.rows(f"SELECT s, standing FROM {reading[RESOURCE]} WHERE {context.among('s', heirs)}")
        texts = reading.store.texts(number for number, _ in rows)
        self.standing = {texts[number]: standing for number, standing in rows}

    def check(self, statement: Statement, node: Term, predicate: Term, new: Term) -> None:
        """Raise ``NeedsJudgement`` unless the node may have this link to the successor ``new``."""
        reason = self._obstacle(node, predicate, new)
        if reason:
            raise NeedsJudgement(statement, reason)
        if self._context.implies(predicate, "skos:broaderTransitive"):
            self._parents[node].add(new)

    def _is_above(self, upper: Term, lower: Term) -> bool:
        return shortest_path(lower, upper, lambda node: sorted(self._parents[node])) is not None

    def _obstacle(self, node: Term, predicate: Term, new: Term) -> str | None:
        context = self._context
        if self.standing.get(new, Standing.DANGLING) == Standing.DANGLING or is_blank(new):
            return "its successor is not described, or has no IRI"
        if new == node:
            return "the term is itself the successor"
        if context.implies(predicate, f"{_HIERARCHY} skos:mappingRelation"):
            if "link-to-deprecated" not in context.policies:
                return "a new parent or match is your decision; --rule link-to-deprecated gives it the successor"
            if context.implies(predicate, "skos:mappingRelation"):
                return self._obstacle_to_mapping(node, predicate, new)
            return self._obstacle_to_parent(node, new)
        if context.implies(predicate, "skos:related"):
            if self._is_above(new, node) or self._is_above(node, new):
                return "its successor is above or below the term"
            if self._parents[node] & self._parents[new]:
                return "its successor has the same parent as the term"
        if context.implies(predicate, "skos:member") and context.statements.links(node, "skos:memberList"):
            return "the collection is ordered"
        return None

    def _obstacle_to_mapping(self, node: Term, predicate: Term, new: Term) -> str | None:
        if not set(self._schemes.get(node, ())).isdisjoint(self._schemes.get(new, ())):
            return "its successor is in the same scheme, where a mapping does not belong"
        mappings = self._context.statements.between(node, "skos:mappingRelation", new)
        if mappings and all(mapping[1] != predicate for mapping in mappings):
            return "its successor is mapped in another way"
        return None

    def _obstacle_to_parent(self, node: Term, new: Term) -> str | None:
        context = self._context
        if self._is_above(node, new):
            return "a link to its successor would make a cycle"
        if not (self._parents[new] or context.statements.links(new, "skos:topConceptOf")):
            old_parents = [parent for parent in self._parents[node] if context.heirs.get(parent) == new]
            if any(self._parents[parent] for parent in old_parents):
                return "its successor has no place in the hierarchy yet"
        links = context.statements.links(node, "skos:broaderTransitive")
        if any(not context.implies(link[1], "skos:broader skos:narrower") for _, link in links):
            return "the file states skos:broaderTransitive, which would have to be worked out again"
        return None
