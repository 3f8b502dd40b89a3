"""Traces each result back to the statement that its author wrote, also where the fault shows only after inference."""

from collections.abc import Sequence

from frsad.inference.closure import Closure, links
from frsad.inference.facts import OWLRL
from frsad.inference.patterns import any_link
from frsad.inference.proofs import Proof
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import is_literal
from frsad.store.database import Purpose
from frsad.store.places import source_at
from frsad.validation.findings import Result, Suspect
from frsad.validation.suspects import is_about_mentions, is_about_role, suspects_of

# A proof takes several queries, so only this many results are traced through joins and equality.
_PROOFS = 100
_TRAIL = 4
_MOST_LINES = 50  # of one finding
_TYPE, _APPELLATION = terms("rdf:type frsad:P2003")
_LINKS_TO_NOMENS = {
    _APPELLATION: _APPELLATION,
    **{term(f"skos:{role}Label"): term(f"skosxl:{role}Label") for role in ("pref", "alt", "hidden")},
}


def locate(closure: Closure, results: Sequence[Result]) -> None:
    """Sets each result's ``position``, trying the surest way first."""
    for way in (_by_consequence, _by_nomen, _by_proof, _by_link, _by_mention):
        if pending := [result for result in results if result.position is None and result.focus]:
            way(closure, pending)
            for result in pending if way in (_by_consequence, _by_nomen, _by_proof) else ():
                result.is_traced = result.position is not None


def further_positions(closure: Closure, results: Sequence[Result]) -> list[list[int]]:
    """For each result, the positions of the further statements that must change with the one that it points at.

    A link may be stated from both ends, and a label both plainly and as a nomen.
    """
    suspects = [
        (number, suspect)
        for number, result in enumerate(results)
        if result.shape is None and not result.same_as_positions
        for suspect in (*suspects_of(result), *result.further_suspects)
        if suspect[1] != _TYPE  # which nearly every link implies
    ]
    found: list[set[int]] = [set() for _ in results]
    if suspects:
        for number, positions in closure.store.rows(
            f"SELECT number, min(position, {_MOST_LINES}) FROM ({_stating(closure, suspects)}) GROUP BY number"
        ):
            found[number].update(positions)
        for number, link, form in _naming(closure, suspects):
            found[number].add(link if is_about_role(results[number]) else form)
    for number, position in _mentions(closure, results):
        found[number].add(position)
    for result, some in zip(results, found, strict=True):
        some.update(result.same_as_positions)
    return [sorted(some - {result.position})[:_MOST_LINES] for result, some in zip(results, found, strict=True)]


def _mentions(closure: Closure, results: Sequence[Result]) -> list[tuple[int, ...]]:
    """For an IRI that leads nowhere: the number, and the position of each statement that has it as its value."""
    store = closure.store
    if not (foci := [(number, result.focus) for number, result in enumerate(results) if is_about_mentions(result)]):
        return []
    store.put("spelled", "number INTEGER, text VARCHAR", foci)
    return store.rows(f"""SELECT number, unnest(min(position, {_MOST_LINES})) FROM spelled JOIN term USING (text)
                          JOIN {store.data} ON o = id GROUP BY number""")


def _stating(closure: Closure, suspects: list[tuple[int, Suspect]]) -> str:
    """SQL for (number, s, p, o, position): each statement from which a suspect follows by itself."""
    _put_suspects(closure, suspects)
    stated = closure.stated(any_link(p) for p in closure.store.column("SELECT DISTINCT p FROM suspect"))
    return f"""
        WITH stated AS MATERIALIZED (FROM {stated} WHERE s IN (SELECT s FROM suspect))
        SELECT number, u.s, u.p, u.o, position FROM suspect u JOIN stated USING (s, p, o)
        UNION SELECT number, u.s, u.p, u.o, position FROM suspect u JOIN stated USING (s, p) WHERE u.o = 0
    """


def _naming(closure: Closure, suspects: list[tuple[int, Suspect]]) -> list[tuple[int, ...]]:
    """For a name that a nomen gives: the number, and the positions of the link to the nomen and of its text."""
    store = closure.store
    names: list[tuple[int, Suspect]] = [
        (number, (s, _LINKS_TO_NOMENS[p], o))
        for number, (s, p, o) in suspects
        if p in _LINKS_TO_NOMENS and o and is_literal(o)
    ]
    form = links(store, [term("lrmer:E9A2")])
    if not names or not any(map(closure.facts.expansion.sources, form)):
        return []
    _put_suspects(closure, names)
    return store.rows(f"""
        SELECT DISTINCT number, n.position, f.position FROM suspect u
        JOIN {closure.stated(links(store, _LINKS_TO_NOMENS.values()))} n USING (s, p)
        JOIN {closure.stated(form)} f ON f.s = n.o AND f.o = u.o ORDER BY number, f.position, n.position
    """)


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
    rdf_type = store.id(_TYPE)
    sql = f"""
        WITH cause AS (
            SELECT number, s, p, o, min(position) AS position FROM ({_stating(closure, suspects)}) GROUP BY ALL
        )
        SELECT number, first(c.position ORDER BY t.position IS NULL DESC, c.position DESC) FROM cause c
        LEFT JOIN (FROM {store.data} WHERE p = {rdf_type}) t USING (position) GROUP BY number
    """
    _assign(closure, results, sql)


def _by_nomen(closure: Closure, results: Sequence[Result]) -> None:
    """A nomen that the focus links to."""
    suspects = [(number, suspect) for number, result in enumerate(results) for suspect in suspects_of(result)]
    for number, link, form in _naming(closure, suspects):
        results[number].position = link if is_about_role(results[number]) else form
        results[number].proof_positions = [link, form]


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
            result.proof_positions = sorted({step.position or 0 for step in stated})[:_TRAIL] if len(stated) > 1 else ()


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
