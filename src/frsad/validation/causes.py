"""The statements behind a finding that shows only after inference."""

from collections.abc import Sequence
from dataclasses import dataclass

from frsad.inference.closure import Closure
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, among
from frsad.validation.findings import Result, Suspect
from frsad.validation.locating import locate
from frsad.validation.suspects import suspects_of

_SHOWN = 4
_TYPE = term("rdf:type")


@dataclass(frozen=True, slots=True)
class Origin:
    """Where one thing that a finding speaks of comes from: the predicate and position of each statement."""

    about: Term | None  # a value or a class; None for the finding as a whole
    statements: Sequence[tuple[Term, int]]
    is_inferred: bool


def origins(closure: Closure, results: Sequence[Result]) -> list[list[Origin]]:
    """For each result; nothing where the statement that it points at shows the fault by itself."""
    store = closure.store
    probes = [[Result(r.rule, g[0], g[2], suspects=[g]) for g in r.premises[:_SHOWN]] for r in results]
    locate(closure, [probe for group in probes for probe in group])
    positions = {p for r in (*results, *(p for group in probes for p in group)) for p in _positions(r)}
    rows = store.rows(f"""
        SELECT position, s, p, p IN (SELECT s FROM {store.statements(Purpose.BUNDLED)}) FROM statement
        WHERE {among("position", positions)}
    """)
    texts = store.texts(number for row in rows for number in row[1:3])
    stated = {position: (texts[s], texts[p], is_bundled) for position, s, p, is_bundled in rows}

    def cited(places: Sequence[int]) -> list[tuple[Term, int]]:
        return [(stated[position][1], position) for position in places]

    def of_ground(probe: Result, ground: Suspect) -> Origin:
        places = probe.proof_positions or _positions(probe)
        is_stated = len(places) == 1 and stated[places[0]][1] == ground[1]
        return Origin(ground[2], cited(places), bool(places) and not is_stated)

    found = []
    for result, group in zip(results, probes, strict=True):
        if result.same_as_positions:
            own = [Origin(None, cited(result.same_as_positions[:_SHOWN]), True)]
        elif group:
            own = [of_ground(probe, ground) for probe, ground in zip(group, result.premises, strict=False)]
        elif result.position is not None and result.shape is None and _is_remote(result, *stated[result.position][1:]):
            own = [Origin(None, cited(result.proof_positions or [result.position]), True)]
        else:
            own = []
        found.append([origin for origin in own if origin.statements] * any(origin.is_inferred for origin in own))
    return found


def _positions(result: Result) -> list[int]:
    return [*result.proof_positions, *result.same_as_positions[:_SHOWN]] or [
        p for p in [result.position] if p is not None
    ]


def _is_remote(result: Result, predicate: Term, is_bundled: bool) -> bool:
    """Whether the statement leads to the fault only through the user's own axioms."""
    blamed = {suspect[1] for suspect in suspects_of(result)}
    return bool(result.is_traced and not is_bundled and predicate not in blamed and predicate != _TYPE)
