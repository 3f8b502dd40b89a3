"""SHACL Core, compiled to SQL over the store. It works on sets of nodes, and spills to disk like any other query."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from frsad.inference.sql import NOTHING
from frsad.rdf.algorithms import cycles
from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Term, is_iri
from frsad.store.database import sql_text
from frsad.store.relations import distinct_ids
from frsad.validation.engines.constraints import Constraints, Failure, is_true, number, too_few, too_many
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.literals import UnsupportedError
from frsad.validation.engines.paths import Paths
from frsad.validation.engines.shapes import ShaclResult, Shapes


class Compiler:
    """``answers`` gives SQL for the nodes (s) that conform to those shapes which need not be run."""

    def __init__(
        self, shapes: Shapes, data: DataGraph, answers: Mapping[Term, Callable[[], str]] | None = None
    ) -> None:
        self._shapes, self._graph, self._data, self._answers = shapes, shapes.graph, data, answers or {}
        self._paths = Paths(shapes.graph, data)
        self._failing: dict[Term, str] = {}  # a table for each recursive shape
        data.store.ids(shapes.mentioned)  # in one query
        for node in shapes.graph.values("sh:targetNode"):
            data.add(node)

    def results(self, root: Term) -> str | None:
        """SQL for the rows (shape, component, focus, value, path) of a shape with targets; the last three are ids."""
        focus = self._targets(root)
        try:
            selects = list(self._reported(root, focus)) if focus else []
        except RecursionError:
            raise UnsupportedError("a path contains itself") from None
        return f"({' UNION ALL '.join(selects)})" if selects else None

    def validate(self, root: Term) -> list[ShaclResult]:
        found = self.results(root)
        return spelled(self._data, self._data.store.rows(f"FROM {found} ORDER BY ALL")) if found else []

    def _targets(self, shape: Term) -> str | None:
        data, given = self._data, self._graph.objects
        classes = [*given(shape, "sh:targetClass"), *[shape] * self._shapes.is_class(shape)]
        members = [found for name in classes if (found := data.instances(name))]
        parts = [f"FROM {found}" for found in members]
        for kind, end in (("sh:targetSubjectsOf", "s"), ("sh:targetObjectsOf", "o")):
            parts += (f"SELECT {end} AS s FROM {found}" for p in given(shape, kind) if (found := data.pairs(p)))
        parts += (f"SELECT {data.id(node)} AS s" for node in given(shape, "sh:targetNode"))
        if len(parts) == len(members) == 1:  # which are distinct already
            return members[0]
        return data.kept(f"FROM {distinct_ids(' UNION ALL '.join(parts))}") if parts else None

    def _reported(self, shape: Term, focus: str, visits: str | None = None) -> Iterator[str]:
        """Unlike the other shapes that a shape refers to, its property shapes have results of their own.

        ``visits`` has each focus node (s) as often as it is reached, where that may be more than once.
        """
        if self._is_off(shape):
            return
        values, path = self._values(shape, focus), self._graph.value(shape, "sh:path")
        own_path = self._data.id(path) if path and is_iri(path) else 0
        repeats = f"JOIN {visits} USING (s)" if visits else ""
        for failure in self._failures(shape, focus, values):
            component = f"{PREFIXES['sh']}{failure.component[0].upper()}{failure.component[1:]}ConstraintComponent"
            yield f"""SELECT {sql_text(shape)} AS shape, '{component}' AS component, s AS focus, o AS value,
                             if(p = 0, {own_path}, p) AS path FROM {_rows(failure, values)} {repeats}"""
        visits = f"(SELECT o AS s FROM {values} {repeats})" if path else visits
        for child in self._graph.objects(shape, "sh:property") if values else ():
            if child in self._recursive and shape in self._shapes.reporting(child):
                raise UnsupportedError("a property shape contains itself")
            yield from self._reported(child, self._ends(shape, focus, values), visits)

    def _is_off(self, shape: Term) -> bool:
        return is_true(self._graph.value(shape, "sh:deactivated"))

    def _values(self, shape: Term, focus: str) -> str | None:
        if not (path := self._graph.value(shape, "sh:path")):
            return f"(SELECT s, s AS o FROM {focus})"
        found = self._paths.values(path, focus)
        return self._data.kept(f"FROM {found}") if found and not is_iri(path) else found

    def _ends(self, shape: Term, focus: str, values: str | None) -> str:
        """The shape's value nodes, as the focus of those that it refers to."""
        has_path = self._graph.value(shape, "sh:path")
        return distinct_ids(f"SELECT o AS s FROM {values or NOTHING}") if has_path else focus

    def _failures(self, shape: Term, focus: str, values: str | None) -> Iterator[Failure]:
        graph, ends = self._graph, self._ends(shape, focus, values)
        yield from Constraints(graph, shape, self._data, focus, values).failures()
        yield from self._qualified(shape, focus, values or NOTHING, ends)
        if not values:
            return
        yield from (Failure("not", self._conforms(other, ends)) for other in graph.objects(shape, "sh:not"))
        yield from (Failure("node", f"NOT {self._conforms(other, ends)}") for other in graph.objects(shape, "sh:node"))
        for name in ("and", "or", "xone"):
            for cell in graph.objects(shape, f"sh:{name}"):
                tests = [self._conforms(other, ends) for other in graph.items(cell)]
                count = " + ".join(f"{test}::INTEGER" for test in tests) or "0"
                yield Failure(name, count + {"and": f" < {len(tests)}", "or": " = 0", "xone": " <> 1"}[name])

    def _qualified(self, shape: Term, focus: str, values: str, ends: str) -> Iterator[Failure]:
        graph = self._graph
        for other in graph.objects(shape, "sh:qualifiedValueShape"):
            tests = [self._conforms(other, ends), *(f"NOT {self._conforms(s, ends)}" for s in self._siblings(shape))]
            counted = f"(FROM {values} WHERE {' AND '.join(tests)})"
            for least in graph.objects(shape, "sh:qualifiedMinCount"):
                if rows := too_few(focus, counted, number(least)):
                    yield Failure("qualifiedMinCount", rows=rows)
            for most in graph.objects(shape, "sh:qualifiedMaxCount"):
                yield Failure("qualifiedMaxCount", rows=too_many(counted, number(most)))

    def _siblings(self, shape: Term) -> list[Term]:
        graph = self._graph
        if not is_true(graph.value(shape, "sh:qualifiedValueShapesDisjoint")):
            return []
        beside = (s for parent in graph.subjects("sh:property", shape) for s in graph.objects(parent, "sh:property"))
        found = {other for sibling in beside for other in graph.objects(sibling, "sh:qualifiedValueShape")}
        return sorted(found.difference(graph.objects(shape, "sh:qualifiedValueShape")))

    def _conforms(self, shape: Term, focus: str) -> str:
        """A condition on a node ``o``, which is among those of ``focus``."""
        if shape in self._answers:
            return f"(o IN (FROM {self._data.kept(self._answers[shape]())}))"
        if shape in self._recursive and shape not in self._failing:
            self._settle(self._recursive[shape])
        return f"(o NOT IN (FROM {self._failing[shape]}))" if shape in self._failing else self._test(shape, focus)

    def _test(self, shape: Term, focus: str) -> str:
        if self._is_off(shape):
            return "true"
        values = self._values(shape, focus)
        failures, ends = list(self._failures(shape, focus, values)), self._ends(shape, focus, values)
        for child in self._graph.objects(shape, "sh:property") if values else ():
            failures.append(Failure("property", f"NOT {self._conforms(child, ends)}"))
        has_path = bool(self._graph.value(shape, "sh:path"))
        tests = [f"NOT ({failure.condition})" for failure in failures if failure.condition and not has_path]
        if failing := [f"SELECT s FROM {_rows(failure, values)}" for failure in failures if failure.rows or has_path]:
            tests.append(f"o NOT IN ({' UNION ALL '.join(failing)})")
        return f"({' AND '.join(tests) or 'true'})"

    @cached_property
    def _recursive(self) -> dict[Term, list[Term]]:
        """Each shape that depends on itself, with all those of its cycle."""
        uses = {shape: [*self._shapes.used_by(shape), *self._siblings(shape)] for shape, _, _ in self._graph}
        return {shape: cycle for cycle in cycles(uses) for shape in cycle}

    def _settle(self, cycle: list[Term]) -> None:
        """SHACL leaves recursion open. Here a node conforms unless some chain of constraints shows that it does not."""
        data = self._data
        for shape in cycle:
            self._failing[shape] = data.new_name()
            data.store.run(f"CREATE TABLE {self._failing[shape]} (s INTEGER)")
        nodes = f"(SELECT id AS s FROM {data.words})"
        steps = [
            f"""INSERT INTO {self._failing[shape]} FROM (SELECT s AS o FROM {nodes})
                WHERE o NOT IN (FROM {self._failing[shape]}) AND NOT {self._test(shape, nodes)}"""
            for shape in cycle
        ]
        while sum(map(data.store.run, steps)):
            pass


def _rows(failure: Failure, values: str | None) -> str:
    return failure.rows or f"(SELECT s, o, 0 AS p FROM {values} WHERE {failure.condition})"


def spelled(data: DataGraph, rows: Sequence[Sequence[Any]]) -> list[ShaclResult]:
    texts = data.texts(node for row in rows for node in row[2:])
    return [ShaclResult(shape, name, texts[s], texts.get(o), texts.get(p)) for shape, name, s, o, p in rows]
