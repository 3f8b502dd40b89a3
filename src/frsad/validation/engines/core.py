"""Compiles SHACL Core to SQL over the store. The SQL works on sets of nodes, and spills to disk like any query."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from frsad.inference.sql import NOTHING
from frsad.rdf.algorithms import cycles
from frsad.rdf.prefixes import PREFIXES
from frsad.rdf.terms import Term, is_iri
from frsad.store.database import sql_text
from frsad.store.relations import distinct_ids
from frsad.validation.engines.constraints import Constraints, Failure, is_true, parse_count, too_few, too_many
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.literals import UnsupportedError
from frsad.validation.engines.paths import Paths
from frsad.validation.engines.shapes import ShaclResult, Shapes


class Compiler:
    """A compiler for one shapes graph and one data graph.

    Throughout, ``focus`` is SQL for focus nodes (s) and ``values`` is SQL for those nodes with their values (s, o).
    A shape in ``lookups`` is not compiled: its function returns SQL for the nodes (s) that conform to it.
    """

    def __init__(
        self, shapes: Shapes, data: DataGraph, lookups: Mapping[Term, Callable[[], str]] | None = None
    ) -> None:
        self._shapes = shapes
        self._graph = shapes.graph
        self._data = data
        self._lookups = lookups or {}
        self._paths = Paths(shapes.graph, data)
        self._failing_tables: dict[Term, str] = {}  # the nodes that fail each recursive shape
        data.store.ids(shapes.mentioned)  # one query fills the store's cache of ids
        for node in shapes.graph.values("sh:targetNode"):
            data.add(node)

    def compile(self, root: Term) -> str | None:
        """Return SQL for a targeted shape's results, or ``None`` if it surely has none.

        The columns are (shape, component, focus, value, path), of which the last three are ids.
        """
        focus = self._focus_nodes(root)
        if not focus:
            return None
        try:
            selects = list(self._result_selects(root, focus))
        except RecursionError:
            raise UnsupportedError("a path contains itself") from None
        return f"({' UNION ALL '.join(selects)})" if selects else None

    def validate(self, root: Term) -> list[ShaclResult]:
        sql = self.compile(root)
        if not sql:
            return []
        return decode_rows(self._data, self._data.store.rows(f"FROM {sql} ORDER BY ALL"))

    def _focus_nodes(self, shape: Term) -> str | None:
        data = self._data
        classes = list(self._graph.objects(shape, "sh:targetClass"))
        if self._shapes.is_class(shape):
            classes.append(shape)
        instance_tables = [table for table in map(data.instances, classes) if table]
        selects = [f"FROM {table}" for table in instance_tables]
        for target, column in (("sh:targetSubjectsOf", "s"), ("sh:targetObjectsOf", "o")):
            for predicate in self._graph.objects(shape, target):
                if pairs := data.pairs(predicate):
                    selects.append(f"SELECT {column} AS s FROM {pairs}")
        selects += [f"SELECT {data.id(node)} AS s" for node in self._graph.objects(shape, "sh:targetNode")]
        if not selects:
            return None
        if len(selects) == len(instance_tables) == 1:  # its rows are distinct already
            return instance_tables[0]
        return data.materialize(f"FROM {distinct_ids(' UNION ALL '.join(selects))}")

    def _result_selects(self, shape: Term, focus: str, visits: str | None = None) -> Iterator[str]:
        """Yield SQL for the results of each constraint of the shape and of its property shapes.

        Where a focus node may be reached more than once, ``visits`` has a row (s) for each time.
        """
        if self._is_deactivated(shape):
            return
        values = self._values(shape, focus)
        path = self._graph.value(shape, "sh:path")
        path_id = self._data.id(path) if path and is_iri(path) else 0
        join_visits = f"JOIN {visits} USING (s)" if visits else ""
        for failure in self._failures(shape, focus, values):
            component = f"{PREFIXES['sh']}{failure.component[0].upper()}{failure.component[1:]}ConstraintComponent"
            yield f"""SELECT {sql_text(shape)} AS shape, '{component}' AS component, s AS focus, o AS value,
                             if(p = 0, {path_id}, p) AS path FROM {_failing_rows(failure, values)} {join_visits}"""
        if not values:
            return
        if path:
            visits = f"(SELECT o AS s FROM {values} {join_visits})"
        for child in self._graph.objects(shape, "sh:property"):
            if child in self._cycles and shape in self._shapes.with_property_shapes(child):
                raise UnsupportedError("a property shape contains itself")
            yield from self._result_selects(child, self._value_nodes(shape, focus, values), visits)

    def _is_deactivated(self, shape: Term) -> bool:
        return is_true(self._graph.value(shape, "sh:deactivated"))

    def _values(self, shape: Term, focus: str) -> str | None:
        path = self._graph.value(shape, "sh:path")
        if not path:
            return f"(SELECT s, s AS o FROM {focus})"
        values = self._paths.values(path, focus)
        if values and not is_iri(path):
            return self._data.materialize(f"FROM {values}")
        return values

    def _value_nodes(self, shape: Term, focus: str, values: str | None) -> str:
        """Return SQL for the shape's value nodes (s), which are the focus of the shapes that it refers to."""
        if not self._graph.value(shape, "sh:path"):
            return focus
        return distinct_ids(f"SELECT o AS s FROM {values or NOTHING}")

    def _failures(self, shape: Term, focus: str, values: str | None) -> Iterator[Failure]:
        value_nodes = self._value_nodes(shape, focus, values)
        yield from Constraints(self._graph, shape, self._data, focus=focus, values=values).failures()
        yield from self._qualified_failures(shape, focus, values or NOTHING, value_nodes)
        if values:
            yield from self._logical_failures(shape, value_nodes)

    def _logical_failures(self, shape: Term, value_nodes: str) -> Iterator[Failure]:
        graph = self._graph
        for other in graph.objects(shape, "sh:not"):
            yield Failure("not", condition=self._conforms(other, value_nodes))
        for other in graph.objects(shape, "sh:node"):
            yield Failure("node", condition=f"NOT {self._conforms(other, value_nodes)}")
        for operator in ("and", "or", "xone"):
            for members in graph.objects(shape, f"sh:{operator}"):
                conditions = [self._conforms(other, value_nodes) for other in graph.items(members)]
                met = " + ".join(f"{condition}::INTEGER" for condition in conditions) or "0"
                fails_when = {"and": f"{met} < {len(conditions)}", "or": f"{met} = 0", "xone": f"{met} <> 1"}
                yield Failure(operator, condition=fails_when[operator])

    def _qualified_failures(self, shape: Term, focus: str, values: str, value_nodes: str) -> Iterator[Failure]:
        graph = self._graph
        for other in graph.objects(shape, "sh:qualifiedValueShape"):
            conditions = [self._conforms(other, value_nodes)]
            conditions += [f"NOT {self._conforms(sibling, value_nodes)}" for sibling in self._siblings(shape)]
            qualified = f"(FROM {values} WHERE {' AND '.join(conditions)})"
            for least in graph.objects(shape, "sh:qualifiedMinCount"):
                if rows := too_few(focus, qualified, parse_count(least)):
                    yield Failure("qualifiedMinCount", rows=rows)
            for most in graph.objects(shape, "sh:qualifiedMaxCount"):
                yield Failure("qualifiedMaxCount", rows=too_many(qualified, parse_count(most)))

    def _siblings(self, shape: Term) -> list[Term]:
        """Return the sibling shapes, to which a qualified value must not conform (SHACL §4.7.3)."""
        graph = self._graph
        if not is_true(graph.value(shape, "sh:qualifiedValueShapesDisjoint")):
            return []
        siblings: set[Term] = set()
        for parent in graph.subjects("sh:property", shape):
            for child in graph.objects(parent, "sh:property"):
                siblings.update(graph.objects(child, "sh:qualifiedValueShape"))
        return sorted(siblings.difference(graph.objects(shape, "sh:qualifiedValueShape")))

    def _conforms(self, shape: Term, focus: str) -> str:
        """Return an SQL condition that a node ``o``, which is one of ``focus``, conforms to the shape."""
        if shape in self._lookups:
            return f"(o IN (FROM {self._data.materialize(self._lookups[shape]())}))"
        if shape not in self._cycles:
            return self._meets_constraints(shape, focus)
        if shape not in self._failing_tables:
            self._solve_recursion(self._cycles[shape])
        return f"(o NOT IN (FROM {self._failing_tables[shape]}))"

    def _meets_constraints(self, shape: Term, focus: str) -> str:
        if self._is_deactivated(shape):
            return "true"
        values = self._values(shape, focus)
        failures = list(self._failures(shape, focus, values))
        if values:
            value_nodes = self._value_nodes(shape, focus, values)
            for child in self._graph.objects(shape, "sh:property"):
                failures.append(Failure("property", condition=f"NOT {self._conforms(child, value_nodes)}"))
        has_path = bool(self._graph.value(shape, "sh:path"))
        conditions = []
        failing_nodes = []
        for failure in failures:
            if failure.condition and not has_path:  # the node is its own value, so the condition applies directly
                conditions.append(f"NOT ({failure.condition})")
            else:
                failing_nodes.append(f"SELECT s FROM {_failing_rows(failure, values)}")
        if failing_nodes:
            conditions.append(f"o NOT IN ({' UNION ALL '.join(failing_nodes)})")
        return f"({' AND '.join(conditions) or 'true'})"

    @cached_property
    def _cycles(self) -> dict[Term, list[Term]]:
        """Map each recursive shape to all the shapes of its cycle."""
        uses = {shape: self._shapes.referenced_shapes(shape) + self._siblings(shape) for shape, _, _ in self._graph}
        return {shape: cycle for cycle in cycles(uses) for shape in cycle}

    def _solve_recursion(self, cycle: list[Term]) -> None:
        """Fill a table of failing nodes for each shape of the cycle, until no more are found.

        SHACL leaves recursion open. Here a node conforms unless some chain of constraints shows that it does not.
        """
        data = self._data
        tables = self._failing_tables
        for shape in cycle:
            tables[shape] = data.new_table_name()
            data.store.run(f"CREATE TABLE {tables[shape]} (s INTEGER)")
        nodes = f"(SELECT id AS s FROM {data.term_table})"
        inserts = [
            f"""INSERT INTO {tables[shape]} FROM (SELECT s AS o FROM {nodes})
                WHERE o NOT IN (FROM {tables[shape]}) AND NOT {self._meets_constraints(shape, nodes)}"""
            for shape in cycle
        ]
        while True:
            added = sum(data.store.run(insert) for insert in inserts)
            if not added:
                return


def _failing_rows(failure: Failure, values: str | None) -> str:
    return failure.rows or f"(SELECT s, o, 0 AS p FROM {values} WHERE {failure.condition})"


def decode_rows(data: DataGraph, rows: Sequence[Sequence[Any]]) -> list[ShaclResult]:
    """Return the rows of a compiled shape as results, with terms in place of ids."""
    texts = data.texts(term_id for row in rows for term_id in row[2:])
    return [
        ShaclResult(shape, component, focus=texts[focus], value=texts.get(value), path=texts.get(path))
        for shape, component, focus, value, path in rows
    ]
