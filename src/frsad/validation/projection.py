"""The graph that a set of shapes sees: just the triples that it can look at, written as N-Triples."""

from pathlib import Path

from frsad.formats.decoding import scratch_file
from frsad.inference.closure import Closure, links, memberships
from frsad.inference.entailments import informative
from frsad.inference.patterns import Pattern
from frsad.prefixes import term, terms
from frsad.store.database import Store, among
from frsad.store.export import copy_lines
from frsad.validation.shapes import Shapes

MARKERS = UNDESCRIBED, IN_OWN_NAMESPACE = terms("frsadx:Undescribed frsadx:InOwnNamespace")


def patterns(store: Store, shapes: Shapes) -> list[Pattern] | None:
    """What the shapes read of the closure; ``None`` for all of it."""
    if shapes.is_open_ended:
        return None
    return [*links(store, shapes.mentioned), *memberships(store, shapes.mentioned)]


def project(closure: Closure, shapes: Shapes, *, stated_only: bool, composed: bool) -> Path:
    """With ``composed``, literals are put in Unicode normal form C."""
    store = closure.store
    triples = f"SELECT s, p, o FROM {store.data} UNION ALL FROM background"
    if not stated_only:
        wanted = patterns(store, shapes)
        is_wanted = "true" if wanted is None else among("p", (predicate for _, predicate, _ in wanted))
        # A triviality is left out unless it was stated.
        triples = f"""
            FROM {closure.triples(wanted)} WHERE {informative(store)}
            UNION ALL FROM ({triples}) WHERE {is_wanted} AND NOT {informative(store)}
        """
    if not shapes.mentioned.isdisjoint(MARKERS):
        triples += f" UNION ALL {_markers(store)}"
    value = f"CASE WHEN o.id < {store.first_iri} THEN nfc_normalize(o.text) ELSE o.text END" if composed else "o.text"
    path = scratch_file(store.scratch, ".nt")
    copy_lines(
        store,
        f"""SELECT s.text, p.text, {value}, '.' FROM (SELECT DISTINCT * FROM ({triples})) t
            JOIN term s ON s.id = t.s JOIN term p ON p.id = t.p JOIN term o ON o.id = t.o""",
        path,
    )
    return path


def _markers(store: Store) -> str:
    """After inference a link and a description look alike, so the difference is handed to the shapes as two classes."""
    namespace = "regexp_extract(text, '^[^#]*#|^.*/|^.*:')"
    store.run(f"""
        CREATE TABLE IF NOT EXISTS undescribed AS
        SELECT id, {namespace} AS namespace FROM term WHERE id BETWEEN {store.first_iri} AND {store.first_blank - 1}
        AND id IN (SELECT o FROM {store.data} EXCEPT (
            SELECT s FROM statement UNION ALL SELECT o FROM statement WHERE p = {store.id(term("owl:sameAs"))}
        ))
    """)
    own = f"SELECT DISTINCT {namespace} FROM term WHERE id IN (SELECT s FROM {store.data})"
    rdf_type = store.id(term("rdf:type"))
    return f"""
        SELECT id, {rdf_type}, {store.id(UNDESCRIBED)} FROM undescribed
        UNION ALL SELECT id, {rdf_type}, {store.id(IN_OWN_NAMESPACE)} FROM undescribed WHERE namespace IN ({own})
    """
