"""Builds the graph that the bundled shapes see: only the triples that they can read, with literals in NFC."""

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
    """Return the patterns that the shapes read of the closure, or ``None`` if they may read all of it."""
    if shapes.is_open_ended:
        return None
    return [*links(store, shapes.mentioned), *memberships(store, shapes.mentioned)]


class Projection(DataGraph):
    """A view of the closure, or of what is stated. Literals that differ only in Unicode composition are one."""

    _VALUE = "nfc_normalize(o.text)"

    def __init__(self, store: Store, closure: Closure, reading: Reading, shapes: Shapes, *, stated_only: bool) -> None:
        super().__init__(store, "")
        self._closure = closure
        self._shapes = shapes
        self._stated_only = stated_only
        self.lookups = {
            shape: partial(sql, reading) for shape, sql in MODEL_SHAPES.items() if shape in shapes.mentioned
        }
        if stated_only:  # a bundled term that the data adds to keeps its label and definition
            self.triples = self.materialize(f"""
                {self._stated()} UNION SELECT s, p, o FROM {store.statements(Purpose.BUNDLED)}
                WHERE o < {store.first_iri} AND s IN (SELECT s FROM {store.data})
            """)

    def _stated(self) -> str:
        return f"SELECT s, p, o FROM {self.store.data} UNION FROM background"

    def pairs(self, predicate: Term) -> str | None:
        if self._stated_only:
            return super().pairs(predicate)
        pairs = self._closure.pairs(predicate)
        if pairs == NOTHING:
            return None
        select = f"FROM {pairs} WHERE s >= {self.store.first_iri}"
        if self._equivalent_literals:
            select = f"""SELECT DISTINCT s, coalesce(first, o) AS o FROM ({select})
                         LEFT JOIN {self._equivalent_literals} ON id = o"""
        return self.materialize(select)

    def instances(self, name: Term) -> str | None:
        if self._stated_only:
            return super().instances(name)
        if not any(map(self._closure.sources, memberships(self.store, [name]))):
            return None
        return self.materialize(f"FROM {self._closure.members(name)} WHERE s >= {self.store.first_iri}")

    @cached_property
    def _equivalent_literals(self) -> str | None:
        """Return a table (id, first) that maps each literal to the first one that equals it in NFC."""
        literals = f"FROM term WHERE id < {self.store.first_iri}"
        decomposed = self.materialize(f"SELECT id, nfc_normalize(text) AS composed {literals} AND composed <> text")
        if not self.store.rows(f"FROM {decomposed} LIMIT 1"):
            return None
        return self.materialize(f"""
            SELECT id, min(id) OVER (PARTITION BY composed) AS first
            FROM (FROM {decomposed} UNION ALL {literals} AND text IN (SELECT composed FROM {decomposed}))
            QUALIFY id <> first
        """)

    def write_files(self) -> tuple[Path, None]:
        selects = [f"FROM {self.triples}" if self._stated_only else self._readable_closure()]
        for shape, lookup in self.lookups.items():
            selects.append(f"SELECT s, {self.add(FITS)}, {self.add(shape)} FROM ({lookup()})")
        return self._write_file(f"({' UNION '.join(selects)})"), None

    def _readable_closure(self) -> str:
        """Return SQL for the triples that the shapes can read. A trivial one is left out unless it was stated."""
        store = self.store
        wanted = patterns(store, self._shapes)
        is_wanted = "true" if wanted is None else among("p", (predicate for _, predicate, _ in wanted))
        return f"""FROM ({self._stated()}) WHERE {is_wanted} AND NOT {informative(store)}
                   UNION FROM {self._closure.triples(wanted)("true")} WHERE {informative(store)}"""
