"""SHACL's property paths as SQL."""

from collections.abc import Iterable

from frsad.rdf.index import Index
from frsad.rdf.terms import Term, is_iri
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.literals import UnsupportedError


class Paths:
    """Each method gives SQL for distinct rows (s, o), or ``None`` if there are surely none."""

    def __init__(self, shapes: Index, data: DataGraph) -> None:
        self._shapes, self._data = shapes, data

    def values(self, path: Term, focus: str) -> str | None:
        """Each node (s) of ``focus`` with what the path leads to."""
        return self._walk(path, f"(SELECT s, s AS o FROM {focus})", is_backwards=False, is_first=True)

    def _walk(self, path: Term, start: str, is_backwards: bool, is_first: bool = False) -> str | None:
        """Takes the ends ``o`` of ``start`` further."""
        shapes = self._shapes
        if is_iri(path):
            return self._step([path], start, is_backwards, is_first)
        if steps := shapes.items(path):
            reached: str | None = start
            for number, step in enumerate(reversed(steps) if is_backwards else steps):
                reached = reached and self._walk(step, reached, is_backwards, is_first and not number)
            return reached
        if inner := shapes.value(path, "sh:inversePath"):
            return self._walk(inner, start, not is_backwards, is_first)
        if ways := shapes.items(shapes.value(path, "sh:alternativePath")):
            others = (self._walk(way, start, is_backwards, is_first) for way in ways if not is_iri(way))
            return _union(self._step(filter(is_iri, ways), start, is_backwards, is_first), *others)
        if inner := shapes.value(path, "sh:zeroOrOnePath"):
            return _union(start, self._walk(inner, start, is_backwards, is_first))
        if inner := shapes.value(path, "sh:oneOrMorePath"):
            first = self._walk(inner, start, is_backwards, is_first)
            return first and self._repeated(inner, first, is_backwards)
        if inner := shapes.value(path, "sh:zeroOrMorePath"):
            return self._repeated(inner, start, is_backwards)
        raise UnsupportedError("a path is not well formed")

    def _step(self, predicates: Iterable[Term], start: str, is_backwards: bool, is_first: bool) -> str | None:
        """Along any of the predicates, in one join."""
        if not (found := [f"FROM {pairs}" for pairs in map(self._data.pairs, predicates) if pairs]):
            return None
        here, there = "os" if is_backwards else "so"
        distinct = "" if is_first and len(found) == 1 else "DISTINCT"
        links = " UNION ALL ".join(found)
        return f"(SELECT {distinct} a.s, b.{there} AS o FROM {start} a JOIN ({links}) b ON a.o = b.{here})"

    def _repeated(self, path: Term, start: str, is_backwards: bool) -> str:
        name = self._data.new_name()
        further = self._walk(path, name, is_backwards)
        return f"(WITH RECURSIVE {name}(s, o) AS (FROM {start} UNION FROM {further}) FROM {name})" if further else start


def _union(*parts: str | None) -> str | None:
    found = [f"FROM {part}" for part in parts if part]
    return f"({' UNION '.join(found)})" if found else None
