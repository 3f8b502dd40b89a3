"""Traces each result back to the statement that its author wrote, also where the fault shows only after inference.

The queries here know a result by its ``number``, which is its index in the sequence given.
"""

from collections.abc import Sequence
from typing import TypeAlias

from frsad.inference.closure import Closure, links
from frsad.inference.facts import OWLRL
from frsad.inference.patterns import any_link
from frsad.inference.proofs import Proof
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import is_literal
from frsad.store.database import Purpose, Store
from frsad.store.places import source_at
from frsad.validation.findings import Result, Suspect
from frsad.validation.suspects import is_about_mentions, is_about_role, suspects_of

NumberedSuspects: TypeAlias = list[tuple[int, Suspect]]

# A proof takes several queries, so only this many suspects are traced through joins and equality.
_MAX_PROOFS = 100
_MAX_PROOF_POSITIONS = 4
_MAX_LINES = 50  # for one finding
_TYPE, _APPELLATION = terms("rdf:type frsad:P2003")
# For each property that gives a name as a string, the one that gives it as a nomen.
_LINKS_TO_NOMENS = {
    _APPELLATION: _APPELLATION,
    term("skos:prefLabel"): term("skosxl:prefLabel"),
    term("skos:altLabel"): term("skosxl:altLabel"),
    term("skos:hiddenLabel"): term("skosxl:hiddenLabel"),
}


def locate(closure: Closure, results: Sequence[Result]) -> None:
    """Set each result's ``position``, trying the surest method first."""
    for trace in (_locate_by_statement, _locate_by_nomen, _locate_by_proof):
        if pending := _unlocated(results):
            trace(closure, pending)
            for result in pending:
                result.is_traced = result.position is not None
    for guess in (_locate_by_link, _locate_by_mention):
        if pending := _unlocated(results):
            guess(closure.store, pending)


def further_positions(closure: Closure, results: Sequence[Result]) -> list[list[int]]:
    """Return for each result the other statements that must change with the one that it points at.

    A link may be stated from both ends, and a label both plainly and as a nomen.
    """
    store = closure.store
    suspects: NumberedSuspects = []
    for number, result in enumerate(results):
        if result.shape is not None or result.equalities:
            continue
        for suspect in (*suspects_of(result), *result.further_suspects):
            if suspect[1] != _TYPE:  # nearly every link implies a type
                suspects.append((number, suspect))

    found = [set(result.equalities) for result in results]
    if suspects:
        statements = _statements_implying(closure, suspects)
        sql = f"SELECT number, min(position, {_MAX_LINES}) FROM ({statements}) GROUP BY number"
        for number, positions in store.rows(sql):
            found[number].update(positions)
        for number, link, form in _nomen_statements(closure, suspects):
            found[number].add(link if is_about_role(results[number]) else form)
    for number, position in _links_to_undescribed(store, results):
        found[number].add(position)
    return [
        sorted(positions - {result.position})[:_MAX_LINES] for result, positions in zip(results, found, strict=True)
    ]


def _unlocated(results: Sequence[Result]) -> list[Result]:
    return [result for result in results if result.position is None and result.focus]


def _numbered_suspects(results: Sequence[Result]) -> NumberedSuspects:
    return [(number, suspect) for number, result in enumerate(results) for suspect in suspects_of(result)]


def _links_to_undescribed(store: Store, results: Sequence[Result]) -> list[tuple[int, ...]]:
    """Return (number, position) for each statement whose value is an IRI that a result reports as undescribed."""
    foci = [(number, result.focus) for number, result in enumerate(results) if is_about_mentions(result)]
    if not foci:
        return []
    store.put("focus_text", "number INTEGER, text VARCHAR", foci)
    return store.rows(f"""
        SELECT number, unnest(min(position, {_MAX_LINES})) FROM focus_text JOIN term USING (text)
        JOIN {store.data} ON o = id GROUP BY number
    """)


def _statements_implying(closure: Closure, suspects: NumberedSuspects) -> str:
    """Return SQL for (number, s, p, o, position): each statement from which a suspect follows by itself."""
    _put_suspects(closure.store, suspects)
    stated = closure.stated(any_link(p) for p in closure.store.column("SELECT DISTINCT p FROM suspect"))
    return f"""
        WITH stated AS MATERIALIZED (FROM {stated} WHERE s IN (SELECT s FROM suspect))
        SELECT number, u.s, u.p, u.o, position FROM suspect u JOIN stated USING (s, p, o)
        UNION SELECT number, u.s, u.p, u.o, position FROM suspect u JOIN stated USING (s, p) WHERE u.o = 0
    """


def _nomen_statements(closure: Closure, suspects: NumberedSuspects) -> list[tuple[int, ...]]:
    """Return (number, link, form) for each suspect name that a nomen gives.

    ``link`` is the position of the link to the nomen, and ``form`` that of the nomen's string.
    """
    store = closure.store
    names: NumberedSuspects = [
        (number, (s, _LINKS_TO_NOMENS[p], o))
        for number, (s, p, o) in suspects
        if p in _LINKS_TO_NOMENS and o and is_literal(o)
    ]
    forms = links(store, [term("lrmer:E9A2")])
    if not names or not any(map(closure.facts.expansion.sources, forms)):
        return []
    _put_suspects(store, names)
    return store.rows(f"""
        SELECT DISTINCT number, n.position, f.position FROM suspect u
        JOIN {closure.stated(links(store, _LINKS_TO_NOMENS.values()))} n USING (s, p)
        JOIN {closure.stated(forms)} f ON f.s = n.o AND f.o = u.o ORDER BY number, f.position, n.position
    """)


def _put_suspects(store: Store, suspects: NumberedSuspects) -> None:
    """Make the table ``suspect(number, s, p, o)`` of ids, in which ``o`` is 0 for any value."""
    rows = ((number, s, p, o or "") for number, (s, p, o) in suspects)
    store.put("suspect_text", "number INTEGER, s VARCHAR, p VARCHAR, o VARCHAR", rows)
    # The bundled shapes saw literals in composed form.
    store.run(f"""
        CREATE OR REPLACE TABLE suspect AS
        WITH value AS (
            SELECT id, text FROM term UNION ALL SELECT 0, ''
            UNION ALL SELECT id, nfc_normalize(text) AS composed FROM term
            WHERE id < {store.first_iri} AND composed <> text
        )
        SELECT number, s.id AS s, p.id AS p, o.id AS o FROM suspect_text t
        JOIN term s ON s.text = t.s JOIN term p ON p.text = t.p JOIN value o ON o.text = t.o
    """)


def _set_positions(store: Store, results: Sequence[Result], sql: str) -> None:
    for number, position in store.rows(sql):
        results[number].position = position


def _locate_by_statement(closure: Closure, results: Sequence[Result]) -> None:
    """Point at a statement from which a suspect follows by itself.

    Of several suspects, one that holds only by inference is blamed before one that was stated outright, and a later
    statement before an earlier one.
    """
    store = closure.store
    suspects = _numbered_suspects(results)
    if not suspects:
        return
    statements = _statements_implying(closure, suspects)
    sql = f"""
        WITH cause AS (SELECT number, s, p, o, min(position) AS position FROM ({statements}) GROUP BY ALL)
        SELECT number, first(c.position ORDER BY t.position IS NULL DESC, c.position DESC) FROM cause c
        LEFT JOIN (FROM {store.data} WHERE p = {store.id(_TYPE)}) t USING (position) GROUP BY number
    """
    _set_positions(store, results, sql)


def _locate_by_nomen(closure: Closure, results: Sequence[Result]) -> None:
    """Point at a nomen that gives the focus the suspect name."""
    for number, link, form in _nomen_statements(closure, _numbered_suspects(results)):
        result = results[number]
        result.position = link if is_about_role(result) else form
        result.proof_positions = [link, form]


def _locate_by_proof(closure: Closure, results: Sequence[Result]) -> None:
    """Point at one of the statements from which a suspect follows in several steps."""
    if any(batch.instance is OWLRL for batch in closure.facts.batches):  # the reference reasoner gives no proofs
        return
    store = closure.store
    with_value = [(number, (s, p, o)) for number, (s, p, o) in _numbered_suspects(results) if o]
    for number, (s, p, o) in with_value[:_MAX_PROOFS]:
        triple = store.id(s), store.id(p), store.id(o)
        if results[number].position is None and all(triple):
            _point_at_proof(closure, results[number], triple)


def _point_at_proof(closure: Closure, result: Result, triple: tuple[int, int, int]) -> None:
    proof = Proof(closure)
    if not proof.of_triple(triple):
        return
    stated = [
        step
        for step in proof.steps
        if step.position is not None and source_at(closure.store, step.position).role is Purpose.DATA
    ]
    if not stated:
        return
    # The value is what is at fault, so a statement that has it is the best to show.
    subject, _, value = triple
    result.position = max(stated, key=lambda step: (value in step.triple, subject in step.triple)).position
    if len(stated) > 1:
        result.proof_positions = sorted({step.position or 0 for step in stated})[:_MAX_PROOF_POSITIONS]


def _locate_by_link(store: Store, results: Sequence[Result]) -> None:
    """Point at any statement that joins the focus and the value."""
    suspects: NumberedSuspects = [
        (number, (result.focus, _TYPE, result.value))  # the query ignores the predicate
        for number, result in enumerate(results)
        if result.focus and result.value and result.value != result.focus
    ]
    if not suspects:
        return
    _put_suspects(store, suspects)
    both_ways = f"(SELECT s, o, position FROM {store.data} UNION ALL SELECT o, s, position FROM {store.data})"
    sql = f"SELECT number, min(position) FROM suspect JOIN {both_ways} USING (s, o) GROUP BY ALL"
    _set_positions(store, results, sql)


def _locate_by_mention(store: Store, results: Sequence[Result]) -> None:
    """Point at the first statement about the focus, or else the first that links to it."""
    foci = ((number, result.focus) for number, result in enumerate(results))
    store.put("focus_text", "number INTEGER, text VARCHAR", foci)
    files = store.statements(Purpose.DATA, Purpose.ONTOLOGY)
    sql = f"""
        WITH focus AS MATERIALIZED (SELECT number, id FROM focus_text JOIN term USING (text))
        SELECT number, coalesce(a.position, b.position) FROM focus
        LEFT JOIN (SELECT s AS id, min(position) AS position FROM {files}
                   WHERE s IN (SELECT id FROM focus) GROUP BY s) a USING (id)
        LEFT JOIN (SELECT o AS id, min(position) AS position FROM {files}
                   WHERE o IN (SELECT id FROM focus) GROUP BY o) b USING (id)
    """
    _set_positions(store, results, sql)
