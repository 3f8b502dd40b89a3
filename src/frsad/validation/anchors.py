"""Traces each result back to the statement that its author wrote, also where the fault shows only after inference."""

from collections.abc import Sequence

from frsad.inference.closure import Closure, links
from frsad.inference.facts import OWLRL
from frsad.inference.patterns import any_link
from frsad.inference.proofs import Proof
from frsad.rdf.prefixes import term
from frsad.rdf.terms import is_iri, is_literal
from frsad.store.database import Purpose
from frsad.store.places import source_at
from frsad.validation.findings import Result, Suspect

# A proof takes several queries, so only this many results are traced through joins and equality.
_PROOFS = 100
_TRAIL = 4


def suspects_of(result: Result) -> Sequence[Suspect]:
    if result.suspects is not None or result.focus is None:
        return result.suspects or ()
    predicates = result.rule.blames or ([result.path] if result.path and is_iri(result.path) else [])
    # A node shape reports its focus as the value.
    value = None if result.value == result.focus and result.path is None else result.value
    return [(result.focus, predicate, value) for predicate in predicates]


def anchor(closure: Closure, results: Sequence[Result]) -> None:
    """Sets each result's ``position``, trying the surest way first."""
    for way in (_by_consequence, _by_nomen, _by_proof, _by_link, _by_mention):
        if pending := [result for result in results if result.position is None and result.focus]:
            way(closure, pending)
            for result in pending if way in (_by_consequence, _by_nomen, _by_proof) else ():
                result.is_traced = result.position is not None


def _put_suspects(closure: Closure, suspects: list[tuple[int, Suspect]]) -> None:
    """Makes ``suspect(number, s, p, o)``, in which ``o`` is 0 for any value."""
    store = closure.store
    store.put(
        "spelled", "number INTEGER, s VARCHAR, p VARCHAR, o VARCHAR", ((n, s, p, o or "") for n, (s, p, o) in suspects)
    )
    # The bundled shapes saw literals in composed form.
    store.run(f"""
        CREATE OR REPLACE TABLE suspect AS
        WITH value AS (
            SELECT id, text FROM term UNION ALL SELECT 0, ''
            UNION ALL SELECT id, nfc_normalize(text) AS composed FROM term
            WHERE id < {store.first_iri} AND composed <> text
        )
        SELECT number, s.id AS s, p.id AS p, o.id AS o FROM spelled t
        JOIN term s ON s.text = t.s JOIN term p ON p.text = t.p JOIN value o ON o.text = t.o
    """)


def _assign(closure: Closure, results: Sequence[Result], sql: str) -> None:
    for number, position in closure.store.rows(sql):
        results[number].position = position


def _by_consequence(closure: Closure, results: Sequence[Result]) -> None:
    """A statement from which a suspect follows by itself.

    Of several suspects, one that holds only by inference is blamed before one that was stated outright, and a later
    statement before an earlier one.
    """
    store = closure.store
    suspects = [(number, suspect) for number, result in enumerate(results) for suspect in suspects_of(result)]
    if not suspects:
        return
    _put_suspects(closure, suspects)
    rdf_type = store.id(term("rdf:type"))
    stated = closure.stated(any_link(p) for p in store.column("SELECT DISTINCT p FROM suspect"))
    sql = f"""
        WITH stated AS MATERIALIZED (FROM {stated} WHERE s IN (SELECT s FROM suspect)), cause AS (
            SELECT number, u.s, u.p, u.o, min(position) AS position FROM suspect u JOIN stated USING (s, p, o)
            GROUP BY ALL
            UNION ALL SELECT number, u.s, u.p, u.o, min(position) FROM suspect u JOIN stated USING (s, p)
            WHERE u.o = 0 GROUP BY ALL
        )
        SELECT number, first(c.position ORDER BY t.position IS NULL DESC, c.position DESC) FROM cause c
        LEFT JOIN (FROM {store.data} WHERE p = {rdf_type}) t USING (position) GROUP BY number
    """
    _assign(closure, results, sql)


def _by_nomen(closure: Closure, results: Sequence[Result]) -> None:
    """The literal form of a nomen that the focus links to."""
    store = closure.store
    suspects = [
        (number, suspect)
        for number, result in enumerate(results)
        for suspect in suspects_of(result)
        if suspect[2] and is_literal(suspect[2])
    ]
    if not suspects:
        return
    _put_suspects(closure, suspects)
    forms, namings = (closure.stated(links(store, [term(curie)])) for curie in ("lrmer:E9A2", "frsad:P2003"))
    for number, positions in store.rows(f"""
        SELECT number, arg_max([n.position, f.position], (f.position, n.position)) FROM suspect u
        JOIN {namings} n ON n.s = u.s JOIN {forms} f ON f.s = n.o AND f.o = u.o GROUP BY number
    """):
        results[number].position, results[number].trail = positions[1], positions


def _by_proof(closure: Closure, results: Sequence[Result]) -> None:
    store = closure.store
    if any(batch.instance is OWLRL for batch in closure.facts.batches):
        return
    definite = [(result, s) for result in results for s in suspects_of(result) if s[2]]
    for result, (subject, predicate, value) in definite[:_PROOFS]:
        proof = Proof(closure)
        triple = store.id(subject), store.id(predicate), store.id(value or "")
        if result.position is None and all(triple) and proof.of_triple(triple):
            stated = [
                s for s in proof.steps if s.position is not None and source_at(store, s.position).role is Purpose.DATA
            ]
            # The value is what is at fault, so a statement that has it is the best to show.
            best = max(stated, key=lambda step: (triple[2] in step.triple, triple[0] in step.triple), default=None)
            result.position = best.position if best else None
            result.trail = sorted({step.position or 0 for step in stated})[:_TRAIL] if len(stated) > 1 else ()


def _by_link(closure: Closure, results: Sequence[Result]) -> None:
    """Any statement that joins the focus and the value."""
    suspects: list[tuple[int, Suspect]] = [
        (number, (result.focus, term("rdf:type"), result.value))
        for number, result in enumerate(results)
        if result.focus and result.value and result.value != result.focus
    ]
    if suspects:
        _put_suspects(closure, suspects)
        data = closure.store.data
        both_ways = f"(SELECT s, o, position FROM {data} UNION ALL SELECT o, s, position FROM {data})"
        _assign(
            closure, results, f"SELECT number, min(position) FROM suspect JOIN {both_ways} USING (s, o) GROUP BY ALL"
        )


def _by_mention(closure: Closure, results: Sequence[Result]) -> None:
    """The first statement about the focus, or else the first that points to it."""
    store = closure.store
    store.put(
        "spelled", "number INTEGER, text VARCHAR", ((number, result.focus) for number, result in enumerate(results))
    )
    files = store.statements(Purpose.DATA, Purpose.ONTOLOGY)
    sql = f"""
        WITH focus AS MATERIALIZED (SELECT number, id FROM spelled JOIN term USING (text))
        SELECT number, coalesce(a.position, b.position) FROM focus
        LEFT JOIN (SELECT s AS id, min(position) AS position FROM {files}
                   WHERE s IN (SELECT id FROM focus) GROUP BY s) a USING (id)
        LEFT JOIN (SELECT o AS id, min(position) AS position FROM {files}
                   WHERE o IN (SELECT id FROM focus) GROUP BY o) b USING (id)
    """
    _assign(closure, results, sql)
