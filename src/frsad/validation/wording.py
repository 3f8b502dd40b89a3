"""Turns results into findings: a plain sentence with labels in it, and the place in the file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from frsad.inference.closure import Closure
from frsad.messages import counted
from frsad.model.captions import Captions
from frsad.model.names import Names
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.documents import Place
from frsad.rdf.terms import Term, is_literal
from frsad.store.database import Store, among
from frsad.store.places import places
from frsad.validation.causes import Origin, Statement, origins
from frsad.validation.findings import Cause, Detail, Listing, LocatedFinding, MessagePart, Result
from frsad.validation.locating import further_positions

_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")
_NUMBERED_ELEMENT = re.compile(r"/[PRE]\d+\w*>$")  # such as frsad:P2001, which says nothing without its label
_MAX_LISTED = 12  # terms in one placeholder
_SAME_AS_ADVICE = "Remove owl:sameAs where the two are not one thing, or write skos:closeMatch in its place."


def make_findings(closure: Closure, reading: Reading, results: Sequence[Result]) -> list[LocatedFinding]:
    """Return a finding for each located result. Labels and places are fetched for all of them at once."""
    store = closure.store
    all_origins = origins(closure, results)
    referrers = _referrers(store, results)
    all_details = [_details(result, referrers) for result in results]

    nodes: set[Term] = set()
    positions = {result.position for result in results if result.position is not None}
    for details in all_details:
        for detail in details.values():
            nodes.update(_shown_terms(detail))
    for own_origins in all_origins:
        for origin in own_origins:
            if origin.about:
                nodes.add(origin.about)
            nodes.update(statement.predicate for statement in origin.statements)
            positions.update(statement.position for statement in origin.statements)
    graph = StoredGraph(reading)
    captions = Captions(graph, list(nodes))
    all_concerned = [_concerned_terms(result, details) for result, details in zip(results, all_details, strict=True)]
    labels = _labels(graph, set().union(*all_concerned))
    all_further = further_positions(closure, results)
    writer = _FindingWriter(
        captions, places(store, positions.union(*all_further)), Place(store.sources[0].document.name)
    )

    findings = []
    rows = zip(results, all_details, all_origins, all_further, all_concerned, strict=True)
    for result, details, own_origins, further, concerned in rows:
        finding = writer.finding(result, details, further, {node: labels[node] for node in concerned})
        if own_origins:
            finding = writer.with_causes(finding, result, own_origins)
        findings.append(finding)
    return findings


def _referrers(store: Store, results: Sequence[Result]) -> dict[int, Term]:
    """Map a result's position to the subject of that statement, if its message has {?referrer}."""
    positions = {
        result.position for result in results if result.position is not None and "?referrer" in result.rule.message
    }
    if not positions:
        return {}
    sql = f"SELECT position, text FROM statement JOIN term ON id = s WHERE {among('position', positions)}"
    return dict(store.rows(sql))


def _details(result: Result, referrers: Mapping[int, Term]) -> dict[str, Detail]:
    """Map each placeholder that the result can fill to its content."""
    referrer = None
    if result.position is not None and "?referrer" in result.rule.message:
        referrer = referrers.get(result.position)
    basic = {"this": result.focus, "value": result.value, "path": result.path, "referrer": referrer}
    return {name: node for name, node in basic.items() if node} | dict(result.details or {})


def _concerned_terms(result: Result, details: Mapping[str, Detail]) -> list[Term]:
    """Return the resources that a result is about, including those for which its message has no room."""
    nodes = [other.focus for other in result.side_effects if other.focus]
    for detail in details.values():
        nodes += [detail] if isinstance(detail, str) else detail.terms
    return [node for node in dict.fromkeys(nodes) if not is_literal(node)]


def _labels(graph: StoredGraph, nodes: set[Term]) -> dict[Term, tuple[str, ...]]:
    graph.expect(nodes)
    names = Names(graph)
    return {node: tuple(names.labels(node).values()) for node in nodes}


def _shown_terms(detail: Detail) -> Iterator[Term]:
    if isinstance(detail, str):
        yield detail
    else:
        yield from detail.terms[:_MAX_LISTED]
        yield from detail.terms[-1:]


@dataclass(frozen=True, slots=True)
class _FindingWriter:
    """Writes one batch of findings, from labels and places that were fetched beforehand."""

    captions: Captions
    places: Mapping[int, Place]  # by position
    default_place: Place  # for a result that points at no statement

    def finding(
        self,
        result: Result,
        details: Mapping[str, Detail],
        further: Sequence[int],
        labels: Mapping[Term, Sequence[str]],
    ) -> LocatedFinding:
        place = self.default_place if result.position is None else self.places[result.position]
        further_places = dict.fromkeys(self.places[position] for position in further)
        is_value_the_focus = result.value == result.focus and not result.path
        return LocatedFinding(
            rule=result.rule.id,
            severity=result.rule.severity,
            focus=result.focus,
            message=self._message(result, details),
            file=place.file,
            line=place.line,
            source_line=place.source_line,
            label=self.captions.labels.get(result.focus or ""),
            path=result.path,
            value=None if is_value_the_focus else result.value,
            fix=_SAME_AS_ADVICE if result.equalities else result.rule.fix,
            component=result.component,
            shape=result.shape,
            part=place.part,
            also=[other for other in further_places if other != place],
            labels=labels,
        )

    def _message(self, result: Result, details: Mapping[str, Detail]) -> str:
        def fill(placeholder: re.Match[str]) -> str:
            name = placeholder[1]
            return self._format(details[name]) if name in details else placeholder[0]

        template = "{?message}" if "message" in details else result.rule.message
        message = _PLACEHOLDER.sub(fill, template)
        # A user's own message may not say what it is about.
        if result.focus and result.shape and "this}" not in template:
            return f"{self.captions(result.focus)}: {message}"
        return message

    def _format(self, detail: Detail) -> str:
        captions = self.captions
        if isinstance(detail, MessagePart):
            return detail.text.format(*map(captions, detail.terms)) if detail.terms else detail.text
        if not isinstance(detail, Listing):
            return captions(detail)
        shown = [captions(node) for node in detail.terms[:_MAX_LISTED]]
        if len(detail.terms) > _MAX_LISTED:
            shown[-1:] = [f"… {len(detail.terms) - _MAX_LISTED:,} more", captions(detail.terms[-1])]
        return detail.separator.join(shown) or "none"

    def with_causes(self, finding: LocatedFinding, result: Result, own_origins: Sequence[Origin]) -> LocatedFinding:
        """Return the finding with the statements from which it follows, both in its message and as ``causes``."""
        message = finding.message
        causes = []
        for origin in own_origins:
            subject = self.captions(origin.about) if origin.about else "this"
            verb = "follows from" if origin.is_inferred else "is stated by"
            cited = " and ".join(self._cite(statement, finding.file) for statement in origin.statements)
            message += f"; {subject} {verb} {cited}"
            uncited = len(result.equalities) - len(origin.statements)
            if uncited > 0:
                message += f" and {uncited:,} more"
            causes += [Cause(statement.predicate, self.places[statement.position]) for statement in origin.statements]
        if result.side_effects:
            rules = ", ".join(sorted({other.rule.id for other in result.side_effects}))
            message += f", along with {counted(len(result.side_effects), 'other finding')} ({rules})"
        return replace(finding, message=message, causes=causes)

    def _cite(self, statement: Statement, current_file: str | None) -> str:
        if _NUMBERED_ELEMENT.search(statement.predicate):
            name = self.captions(statement.predicate)
        else:
            name = self.captions.prefixes.shorten(statement.predicate)
        place = self.places[statement.position]
        if place.file != current_file:
            return f"{name} at {place}"
        if place.part:
            return f"{name} at {place.part}"
        if place.line:
            return f"{name} at line {place.line}"
        return name
