"""Finds the statements behind a fault that shows only after inference."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from frsad.inference.closure import Closure
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, Store, among
from frsad.validation.findings import Result, Suspect
from frsad.validation.locating import locate
from frsad.validation.suspects import suspects_of

_MAX_SHOWN = 4  # premises or owl:sameAs statements, in one message
_TYPE = term("rdf:type")


class Statement(NamedTuple):
    position: int
    predicate: Term
    has_bundled_predicate: bool


@dataclass(frozen=True, slots=True)
class Origin:
    """The statements from which one part of a finding comes."""

    about: Term | None  # a value or a class, or None for the finding as a whole
    statements: Sequence[Statement]
    is_inferred: bool


def origins(closure: Closure, results: Sequence[Result]) -> list[list[Origin]]:
    """Return each result's origins. It has none if the statement that it points at shows the fault by itself."""
    # A probe is a result about one premise alone, made so that the premise can be located.
    probes = [_probes(result) for result in results]
    all_probes = [probe for group in probes for probe in group]
    locate(closure, all_probes)
    positions = {position for result in (*results, *all_probes) for position in _positions(result)}
    statements = _read_statements(closure.store, positions)
    return [_origins_of(result, group, statements) for result, group in zip(results, probes, strict=True)]


def _probes(result: Result) -> list[Result]:
    return [Result(result.rule, s, o, suspects=[(s, p, o)]) for s, p, o in result.premises[:_MAX_SHOWN]]


def _positions(result: Result) -> list[int]:
    if result.proof_positions or result.equalities:
        return [*result.proof_positions, *result.equalities[:_MAX_SHOWN]]
    return [] if result.position is None else [result.position]


def _read_statements(store: Store, positions: set[int]) -> dict[int, Statement]:
    rows = store.rows(f"""
        SELECT position, p, p IN (SELECT s FROM {store.statements(Purpose.BUNDLED)}) FROM statement
        WHERE {among("position", positions)}
    """)
    texts = store.texts(p for _, p, _ in rows)
    return {position: Statement(position, texts[p], is_bundled) for position, p, is_bundled in rows}


def _origins_of(result: Result, probes: list[Result], statements: Mapping[int, Statement]) -> list[Origin]:
    if result.equalities:
        positions = result.equalities[:_MAX_SHOWN]
    elif probes:
        return _origins_of_premises(result.premises, probes, statements)
    elif result.position is not None and _needs_users_axioms(result, statements[result.position]):
        positions = result.proof_positions or [result.position]
    else:
        return []
    return [Origin(None, [statements[position] for position in positions], is_inferred=True)]


def _origins_of_premises(
    premises: Sequence[Suspect], probes: list[Result], statements: Mapping[int, Statement]
) -> list[Origin]:
    """Return an origin for each premise that was located, or none at all if every one is stated outright."""
    found = []
    for (_, predicate, value), probe in zip(premises, probes, strict=False):
        cited = [statements[position] for position in _positions(probe)]
        if cited:
            is_stated = len(cited) == 1 and cited[0].predicate == predicate
            found.append(Origin(value, cited, is_inferred=not is_stated))
    return found if any(origin.is_inferred for origin in found) else []


def _needs_users_axioms(result: Result, statement: Statement) -> bool:
    """Return whether the statement breaks a bundled rule only by way of the user's own axioms."""
    if result.shape is not None or not result.is_traced:
        return False
    if statement.has_bundled_predicate or statement.predicate == _TYPE:
        return False
    return all(predicate != statement.predicate for _, predicate, _ in suspects_of(result))
