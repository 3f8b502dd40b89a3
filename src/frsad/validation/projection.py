"""The graph that the bundled shapes see: the triples that they can look at, with literals in normal form C."""

from pathlib import Path

from frsad.inference.closure import Closure, links, memberships
from frsad.inference.entailments import informative
from frsad.inference.patterns import Pattern
from frsad.rdf.prefixes import term, terms
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Store, among, between
from frsad.validation.engines.shapes import Shapes

MARKERS = UNDESCRIBED, IN_OWN_NAMESPACE = terms("frsadx:Undescribed frsadx:InOwnNamespace")

# What the bundled shapes read of a thema's nomens.
_OF_NOMENS = terms("lrmer:E9A2 frsad:P3003 frsad:P3004")


def patterns(store: Store, shapes: Shapes) -> list[Pattern] | None:
    """What the shapes read of the closure; ``None`` for all of it."""
    if shapes.is_open_ended:
        return None
    return [*links(store, shapes.mentioned), *memberships(store, shapes.mentioned)]


class Projection:
    def __init__(self, closure: Closure, shapes: Shapes, *, stated_only: bool) -> None:
        self._closure, self._store = closure, closure.store
        wanted = patterns(self._store, shapes)
        self._entailed = None if stated_only else closure.triples(wanted)
        self._is_wanted = "true" if wanted is None else among("p", (predicate for _, predicate, _ in wanted))
        self._far = {*shapes.graph.values("sh:inversePath"), *shapes.graph.values("sh:oneOrMorePath")}
        self._markers = "" if shapes.mentioned.isdisjoint(MARKERS) else _markers(self._store, shapes)

    def whole(self) -> Path:
        return self._write(self._about("true"))

    def around(self, subjects: range) -> Path:
        """Enough for the bundled shapes to judge these subjects.

        They look no further than a subject's nomens, one step backwards, and the class hierarchy.
        """
        store, closure = self._store, self._closure
        own = between("s", subjects)
        nomens = f"SELECT o AS id FROM {closure.triples(links(store, terms('frsad:P2003')))(own)}"
        attributes = closure.triples(links(store, _OF_NOMENS))(f"s IN ({nomens})")
        others = f"({between('o', subjects)} OR p = {store.id(term('rdfs:subClassOf'))})"
        neighbours = closure.triples(links(store, self._far))("true")
        return self._write(f"""
            {self._about(own)} UNION ALL FROM {attributes} WHERE {self._is_wanted} AND s >= {store.first_iri}
            UNION ALL FROM {neighbours} WHERE {others} AND {informative(store)}
        """)

    def _about(self, subjects: str) -> str:
        store = self._store
        triples = f"FROM (SELECT s, p, o FROM {store.data} UNION ALL FROM background) WHERE {subjects}"
        if self._entailed:  # a triviality is left out unless it was stated
            triples += f""" AND {self._is_wanted} AND NOT {informative(store)}
                UNION ALL FROM {self._entailed(subjects)} WHERE {informative(store)}"""
        return triples + (f" UNION ALL FROM ({self._markers}) WHERE {subjects}" if self._markers else "")

    def _write(self, triples: str) -> Path:
        store = self._store
        path = scratch_file(store.scratch, ".nt")
        text = f"CASE WHEN id < {store.first_iri} THEN nfc_normalize(text) ELSE text END"
        store.copy_lines(
            f"""WITH t AS MATERIALIZED (SELECT DISTINCT * FROM ({triples})), word AS MATERIALIZED (
                    SELECT id, {text} AS text FROM term WHERE id IN (SELECT unnest([s, p, o]) FROM t)
                )
                SELECT s.text, p.text, o.text, '.' FROM t
                JOIN word s ON s.id = t.s JOIN word p ON p.id = t.p JOIN word o ON o.id = t.o""",
            path,
        )
        return path


def undescribed(store: Store) -> str:
    """A table (id, is_own) of the IRIs that the data links to and nothing describes."""
    namespace = "regexp_extract(text, '^[^#]*#|^.*/|^.*:')"
    store.run(f"""
        CREATE TABLE IF NOT EXISTS undescribed AS
        SELECT id, {namespace} IN (SELECT {namespace} FROM term WHERE id IN (SELECT s FROM {store.data})) AS is_own
        FROM term WHERE id BETWEEN {store.first_iri} AND {store.first_blank - 1} AND id IN (
            SELECT o FROM {store.data} WHERE o >= {store.first_iri}
            EXCEPT (SELECT s FROM statement UNION ALL SELECT o FROM statement WHERE p = {store.id(term("owl:sameAs"))})
        )
    """)
    return "undescribed"


def _markers(store: Store, shapes: Shapes) -> str:
    """After inference a link and a description look alike, so the difference is handed to the shapes as two classes."""
    table, rdf_type = undescribed(store), store.id(term("rdf:type"))
    return " UNION ALL ".join(
        f"SELECT id AS s, {rdf_type}, {store.id(marker)} FROM {table} WHERE {condition}"
        for marker, condition in ((UNDESCRIBED, "true"), (IN_OWN_NAMESPACE, "is_own"))
        if marker in shapes.mentioned
    )
