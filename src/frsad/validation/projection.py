"""The graph that the bundled shapes see: the triples that they can look at, with literals in normal form C."""

from pathlib import Path

from frsad.inference.closure import Closure, links, memberships
from frsad.inference.entailments import informative
from frsad.inference.patterns import Pattern
from frsad.model.reading import Reading
from frsad.rdf.prefixes import term, terms
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Purpose, Store, among, between
from frsad.validation.answered import ANSWERS, FITS, answer_lines
from frsad.validation.engines.shapes import Shapes

# What the bundled shapes read of a thema's nomens.
_OF_NOMENS = terms("lrmer:E9A2 frsad:P3003 frsad:P3004")


def patterns(store: Store, shapes: Shapes) -> list[Pattern] | None:
    """What the shapes read of the closure; ``None`` for all of it."""
    if shapes.is_open_ended:
        return None
    return [*links(store, shapes.mentioned), *memberships(store, shapes.mentioned)]


class Projection:
    def __init__(self, closure: Closure, reading: Reading, shapes: Shapes, *, stated_only: bool) -> None:
        self._closure, self._store = closure, closure.store
        wanted = patterns(self._store, shapes)
        self._entailed = None if stated_only else closure.triples(wanted)
        self._is_wanted = "true" if wanted is None else among("p", (predicate for _, predicate, _ in wanted))
        self._far = {*shapes.graph.values("sh:inversePath"), *shapes.graph.values("sh:oneOrMorePath")}
        self._answers = {shape: answer(reading) for shape, answer in ANSWERS.items() if shape in shapes.mentioned}

    def whole(self) -> Path:
        return self._write(self._about("true"), "true")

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
        return self._write(
            f"""
            {self._about(own)} UNION ALL FROM {attributes} WHERE {self._is_wanted} AND s >= {store.first_iri}
            UNION ALL FROM {neighbours} WHERE {others} AND {informative(store)}
        """,
            own,
        )

    def _about(self, subjects: str) -> str:
        store = self._store
        triples = f"FROM (SELECT s, p, o FROM {store.data} UNION ALL FROM background) WHERE {subjects}"
        if self._entailed:  # a triviality is left out unless it was stated
            triples += f""" AND {self._is_wanted} AND NOT {informative(store)}
                UNION ALL FROM {self._entailed(subjects)} WHERE {informative(store)}"""
        else:  # a bundled term that the data adds to has its label and definition still
            triples += f""" UNION ALL SELECT s, p, o FROM {store.statements(Purpose.BUNDLED)}
                WHERE o < {store.first_iri} AND s IN (SELECT s FROM {store.data})"""
        return triples

    def _write(self, triples: str, subjects: str) -> Path:
        store = self._store
        path = scratch_file(store.scratch, ".nt")
        text = f"CASE WHEN id < {store.first_iri} THEN nfc_normalize(text) ELSE text END"
        answers = (answer_lines(f"FROM ({sql}) WHERE {subjects}", FITS, shape) for shape, sql in self._answers.items())
        store.copy_lines(
            f"""WITH t AS MATERIALIZED (SELECT DISTINCT * FROM ({triples})), word AS MATERIALIZED (
                    SELECT id, {text} AS text FROM term WHERE id IN (SELECT unnest([s, p, o]) FROM t)
                )
                SELECT s.text, p.text, o.text, '.' FROM t
                JOIN word s ON s.id = t.s JOIN word p ON p.id = t.p JOIN word o ON o.id = t.o
                {"".join(f" UNION ALL {lines}" for lines in answers)}""",
            path,
        )
        return path
