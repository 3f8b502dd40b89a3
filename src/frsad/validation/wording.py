"""Makes findings of results: a plain sentence with labels in it, and the place in the file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from frsad.inference.closure import Closure
from frsad.messages import counted
from frsad.model.captions import Captions
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.documents import Place
from frsad.rdf.terms import Term
from frsad.store.database import among
from frsad.store.places import places
from frsad.validation.causes import Origin, origins
from frsad.validation.findings import Cause, Detail, Listing, LocatedFinding, Phrase, Result
from frsad.validation.locating import further_positions

_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")
_LISTED = 12
_UNMERGE = "Remove owl:sameAs where the two are not one thing, or write skos:closeMatch in its place."


def findings(closure: Closure, reading: Reading, results: Sequence[Result]) -> list[LocatedFinding]:
    store, behind = closure.store, origins(closure, results)
    positions = {result.position for result in results if result.position is not None}
    referrers = _referrers(
        closure, {r.position for r in results if r.position is not None and "?referrer" in r.rule.message}
    )
    details = [_details(result, referrers) for result in results]
    cited = [statement for found in behind for origin in found for statement in origin.statements]
    nodes = {node for found in details for detail in found.values() for node in _terms(detail)}
    nodes.update(origin.about for found in behind for origin in found if origin.about)
    names = Captions(StoredGraph(reading), [*nodes, *(predicate for predicate, _ in cited)])
    others = further_positions(closure, results)
    located = places(store, positions.union((position for _, position in cited), *others))
    nowhere = Place(store.sources[0].document.name)
    worded = []
    for result, found, own, further in zip(results, details, behind, others, strict=True):
        place = nowhere if result.position is None else located[result.position]
        finding = _finding(result, found, names, place, [located[position] for position in further])
        worded.append(_with_causes(finding, result, own, names, located))
    return worded


def _with_causes(
    finding: LocatedFinding, result: Result, behind: Sequence[Origin], names: Captions, located: Mapping[int, Place]
) -> LocatedFinding:
    def cite(predicate: Term, position: int) -> str:
        place = located[position]
        where = place.part or (place.line and f"line {place.line}") if place.file == finding.file else str(place)
        is_numbered = re.search(r"/[PRE]\d+\w*>$", predicate)
        return (names(predicate) if is_numbered else names.prefixes.shorten(predicate)) + f" at {where}" * bool(where)

    message = finding.message
    for origin in behind:
        statements = " and ".join(cite(*statement) for statement in origin.statements)
        more = len(result.same_as_positions) - len(origin.statements)
        subject = names(origin.about) if origin.about else "this"
        message += f"; {subject} {'follows from' if origin.is_inferred else 'is stated by'} {statements}"
        message += f" and {more:,} more" * (more > 0)
    if result.side_effects:
        rules = ", ".join(sorted({other.rule.id for other in result.side_effects}))
        message += f", along with {counted(len(result.side_effects), 'other finding')} ({rules})"
    causes = [Cause(predicate, located[position]) for origin in behind for predicate, position in origin.statements]
    return replace(finding, message=message, causes=causes) if behind else finding


def _referrers(closure: Closure, positions: set[int]) -> dict[int, Term]:
    sql = f"SELECT position, text FROM statement JOIN term ON id = s WHERE {among('position', positions)}"
    return dict(closure.store.rows(sql)) if positions else {}


def _details(result: Result, referrers: Mapping[int, Term]) -> dict[str, Detail]:
    referrer = None if result.position is None else referrers.get(result.position)
    basic = {"this": result.focus, "value": result.value, "path": result.path, "referrer": referrer}
    return {name: node for name, node in basic.items() if node} | dict(result.details or {})


def _terms(detail: Detail) -> Iterator[Term]:
    if isinstance(detail, str):
        yield detail
    else:
        yield from detail.terms[:_LISTED]
        yield from detail.terms[-1:]


def _shown(detail: Detail, names: Captions) -> str:
    if isinstance(detail, Phrase):
        return detail.words.format(*map(names, detail.terms)) if detail.terms else detail.words
    if not isinstance(detail, Listing):
        return names(detail)
    shown = [names(node) for node in detail.terms[:_LISTED]]
    if len(detail.terms) > _LISTED:
        shown[-1:] = [f"… {len(detail.terms) - _LISTED:,} more", names(detail.terms[-1])]
    return detail.separator.join(shown) or "none"


def _finding(
    result: Result, details: Mapping[str, Detail], names: Captions, place: Place, others: Sequence[Place]
) -> LocatedFinding:
    def fill(match: re.Match[str]) -> str:
        return _shown(details[match[1]], names) if match[1] in details else match[0]

    rule = result.rule
    template = "{?message}" if "message" in details else rule.message
    message = _PLACEHOLDER.sub(fill, template)
    # A user's own message may not say what it is about.
    if result.focus and result.shape and "this}" not in template:
        message = f"{names(result.focus)}: {message}"
    return LocatedFinding(
        rule.id,
        rule.severity,
        result.focus,
        message,
        place.file,
        place.line,
        place.source_line,
        names.labels.get(result.focus or ""),
        result.path,
        None if result.value == result.focus and not result.path else result.value,
        _UNMERGE if result.same_as_positions else rule.fix,
        result.component,
        result.shape,
        place.part,
        also=[other for other in dict.fromkeys(others) if other != place],
    )
