"""Makes findings of results: a plain sentence with labels in it, and the place in the file."""

import re
from collections.abc import Iterator, Mapping, Sequence

from frsad.inference.closure import Closure
from frsad.model.captions import Captions
from frsad.rdf.documents import Place
from frsad.rdf.terms import Term
from frsad.store.database import among
from frsad.store.places import places
from frsad.validation.findings import Detail, Listing, LocatedFinding, Result, Words

_PLACEHOLDER = re.compile(r"\{[?$](\w+)\}")
_LISTED = 12


def findings(closure: Closure, results: Sequence[Result]) -> list[LocatedFinding]:
    store = closure.store
    positions = {result.position for result in results if result.position is not None}
    referrers = _referrers(
        closure, {r.position for r in results if r.position is not None and "?referrer" in r.rule.message}
    )
    details = [_details(result, referrers) for result in results]
    names = Captions(closure, (node for found in details for detail in found.values() for node in _terms(detail)))
    located = places(store, positions)
    nowhere = Place(store.sources[0].document.name)
    return [
        _finding(result, found, names, nowhere if result.position is None else located[result.position])
        for result, found in zip(results, details, strict=True)
    ]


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
    if isinstance(detail, Words):
        return detail.words.format(*map(names, detail.terms)) if detail.terms else detail.words
    if not isinstance(detail, Listing):
        return names(detail)
    shown = [names(node) for node in detail.terms[:_LISTED]]
    if len(detail.terms) > _LISTED:
        shown[-1:] = [f"… {len(detail.terms) - _LISTED:,} more", names(detail.terms[-1])]
    return detail.separator.join(shown) or "none"


def _finding(result: Result, details: Mapping[str, Detail], names: Captions, place: Place) -> LocatedFinding:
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
        rule.fix,
        result.component,
        result.shape,
        place.part,
    )
