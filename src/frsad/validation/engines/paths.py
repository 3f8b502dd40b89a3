"""Compiles SHACL's property paths to SQL."""

from collections.abc import Iterable

from frsad.rdf.index import Index
from frsad.rdf.terms import Term, is_iri
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.literals import UnsupportedError


class Paths:
    """A compiler of paths. Each method returns SQL for distinct rows (s, o), or ``None`` if there are surely none."""

    def __init__(self, shapes: Index, data: DataGraph) -> None:
        self._shapes = shapes
        self._data = data

    def values(self, path: Term, focus: str) -> str | None:
        """Pair each node (s) of ``focus`` with the nodes (o) that the path leads to."""
        return self._walk(path, f"(SELECT s, s AS o FROM {focus})", is_backwards=False, is_first=True)

    def _walk(self, path: Term, start: str, is_backwards: bool, is_first: bool = False) -> str | None:
        """Follow the path from each node ``o`` of ``start``. ``is_first`` says that no step has been taken yet."""
        shapes = self._shapes
        if is_iri(path):
            return self._step([path], start, is_backwards, is_first)
        if steps := shapes.items(path):
            return self._sequence(reversed(steps) if is_backwards else steps, start, is_backwards, is_first)
        if inner := shapes.value(path, "sh:inversePath"):
            return self._walk(inner, start, not is_backwards, is_first)
        if alternatives := shapes.items(shapes.value(path, "sh:alternativePath")):
            simple = self._step(filter(is_iri, alternatives), start, is_backwards, is_first)
            nested = [self._walk(other, start, is_backwards, is_first) for other in alternatives if not is_iri(other)]
            return _union(simple, *nested)
        if inner := shapes.value(path, "sh:zeroOrOnePath"):
            return _union(start, self._walk(inner, start, is_backwards, is_first))
        if inner := shapes.value(path, "sh:oneOrMorePath"):
            once = self._walk(inner, start, is_backwards, is_first)
            return self._zero_or_more(inner, once, is_backwards) if once else None
        if inner := shapes.value(path, "sh:zeroOrMorePath"):
            return self._zero_or_more(inner, start, is_backwards)
        raise UnsupportedError("a path is not well formed")

    def _sequence(self, steps: Iterable[Term], start: str, is_backwards: bool, is_first: bool) -> str | None:
        for step in steps:
            reached = self._walk(step, start, is_backwards, is_first)
            if not reached:
                return None
            start = reached
            is_first = False
        return start

    def _step(self, predicates: Iterable[Term], start: str, is_backwards: bool, is_first: bool) -> str | None:
        """Take one step along any of the predicates, in one join."""
        selects = [f"FROM {pairs}" for pairs in map(self._data.pairs, predicates) if pairs]
        if not selects:
            return None
        source, target = ("o", "s") if is_backwards else ("s", "o")
        distinct = "" if is_first and len(selects) == 1 else "DISTINCT"
        links = " UNION ALL ".join(selects)
        return f"(SELECT {distinct} a.s, b.{target} AS o FROM {start} a JOIN ({links}) b ON a.o = b.{source})"

    def _zero_or_more(self, path: Term, start: str, is_backwards: bool) -> str:
        table = self._data.new_table_name()
        further = self._walk(path, table, is_backwards)
        if not further:
            return start
        return f"(WITH RECURSIVE {table}(s, o) AS (FROM {start} UNION FROM {further}) FROM {table})"


def _union(*parts: str | None) -> str | None:
    selects = [f"FROM {part}" for part in parts if part]
    return f"({' UNION '.join(selects)})" if selects else None
