"""The graph that the bundled shapes see: the triples that they can look at, with literals in normal form C."""

from functools import cached_property, partial
from pathlib import Path

from frsad.inference.closure import Closure, links, memberships
from frsad.inference.entailments import informative
from frsad.inference.patterns import Pattern
from frsad.inference.sql import NOTHING
from frsad.model.reading import Reading
from frsad.rdf.terms import Term
from frsad.store.database import Purpose, Store, among
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.shapes import Shapes
from frsad.validation.model_shapes import FITS, MODEL_SHAPES


def patterns(store: Store, shapes: Shapes) -> list[Pattern] | None:
    """What the shapes read of the closure; ``None`` for all of it."""
    if shapes.is_open_ended:
        return None
    return [*links(store, shapes.mentioned), *memberships(store, shapes.mentioned)]


class Projection(DataGraph):
    """The closure, or else what is stated. Literals that differ only in how they are composed are one."""

    _VALUE = "nfc_normalize(o.text)"

    def __init__(self, store: Store, closure: Closure, reading: Reading, shapes: Shapes, stated_only: bool) -> None:
        super().__init__(store, "")
        self._closure, self._shapes, self._is_stated = closure, shapes, stated_only
        self.answers = {
            shape: partial(sql, reading) for shape, sql in MODEL_SHAPES.items() if shape in shapes.mentioned
        }
        if stated_only:  # a bundled term that the data adds to has its label and definition still
            self.triples = self.materialize(f"""
                {self._stated()} UNION SELECT s, p, o FROM {store.statements(Purpose.BUNDLED)}
                WHERE o < {store.first_iri} AND s IN (SELECT s FROM {store.data})
            """)

    def _stated(self) -> str:
        return f"SELECT s, p, o FROM {self.store.data} UNION FROM background"

    def pairs(self, predicate: Term) -> str | None:
        if self._is_stated:
            return super().pairs(predicate)
        if (pairs := self._closure.pairs(predicate)) == NOTHING:
            return None
        select = f"FROM {pairs} WHERE s >= {self.store.first_iri}"
        if self._twins:
            select = f"SELECT DISTINCT s, coalesce(first, o) AS o FROM ({select}) LEFT JOIN {self._twins} ON id = o"
        return self.materialize(select)

    def instances(self, name: Term) -> str | None:
        if self._is_stated:
            return super().instances(name)
        if not any(map(self._closure.sources, memberships(self.store, [name]))):
            return None
        return self.materialize(f"FROM {self._closure.members(name)} WHERE s >= {self.store.first_iri}")

    @cached_property
    def _twins(self) -> str | None:
        """(id, first): each literal that is another, once composed."""
        literals = f"FROM term WHERE id < {self.store.first_iri}"
        odd = self.materialize(f"SELECT id, nfc_normalize(text) AS composed {literals} AND composed <> text")
        if not self.store.rows(f"FROM {odd} LIMIT 1"):
            return None
        return self.materialize(f"""
            SELECT id, min(id) OVER (PARTITION BY composed) AS first
            FROM (FROM {odd} UNION ALL {literals} AND text IN (SELECT composed FROM {odd})) QUALIFY id <> first
        """)

    def write_files(self) -> tuple[Path, None]:
        """A triviality is left out unless it was stated."""
        store, wanted, triples = self.store, patterns(self.store, self._shapes), f"FROM {self.triples}"
        if not self._is_stated:
            is_wanted = "true" if wanted is None else among("p", (predicate for _, predicate, _ in wanted))
            triples = f"""FROM ({self._stated()}) WHERE {is_wanted} AND NOT {informative(store)}
                          UNION FROM {self._closure.triples(wanted)("true")} WHERE {informative(store)}"""
        fits = (f"SELECT s, {self.add(FITS)}, {self.add(shape)} FROM ({sql()})" for shape, sql in self.answers.items())
        return self._write_file(f"({' UNION '.join([triples, *fits])})"), None
