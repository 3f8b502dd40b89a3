"""The constraint components of SHACL Core that refer to no other shape, as SQL."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import duckdb

from frsad.inference.datatypes import is_well_formed
from frsad.inference.sql import NOTHING
from frsad.rdf.index import Index
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, is_iri
from frsad.store.database import among, sql_text
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.literals import LANGUAGE, STRING, UnsupportedError, order
from frsad.validation.engines.regexes import for_re2
from frsad.validation.engines.shapes import SH

_ORDERS = {
    "minInclusive": (0, 1),
    "minExclusive": (1,),
    "maxInclusive": (-1, 0),
    "maxExclusive": (-1,),
    "lessThan": (-1,),
    "lessThanOrEquals": (-1, 0),
}


@dataclass(frozen=True, slots=True)
class Failure:
    """Where a constraint fails: either a condition on a value ``o``, or SQL for rows (s, o, p) with 0 for none."""

    component: str
    condition: str = ""
    rows: str = ""


def is_true(flag: Term | None) -> bool:
    return flag is not None and Literal.of(flag).text == "true"


class Constraints:
    """Those of one shape. ``focus`` is SQL for its nodes (s), and ``values`` for those with their values (s, o)."""

    def __init__(self, shapes: Index, shape: Term, data: DataGraph, focus: str, values: str | None) -> None:
        self._shapes, self._shape, self._data, self._focus = shapes, shape, data, focus
        self._values, self._has_values = values or NOTHING, values is not None

    def failures(self) -> Iterator[Failure]:
        for name, holds in self._tests().items() if self._has_values else ():
            yield from (Failure(name, f"NOT ({holds(given)})") for given in self._given(name))
        for name, find in self._searches().items():
            yield from (Failure(name, rows=rows) for given in self._given(name) if (rows := find(given)))

    def _given(self, name: str) -> list[Term]:
        return list(self._shapes.objects(self._shape, f"sh:{name}"))

    def _tests(self) -> dict[str, Callable[[Term], str]]:
        """For each parameter, the condition that a value must meet."""
        data = self._data
        return {
            "class": lambda name: f"o IN (FROM {found})" if (found := data.instances(name)) else "false",
            "datatype": self._datatype,
            "nodeKind": self._node_kind,
            "in": lambda cell: among("o", map(data.id, self._shapes.items(cell))),
            "minLength": lambda least: self._string(f"length(string) >= {number(least)}"),
            "maxLength": lambda most: self._string(f"length(string) <= {number(most)}"),
            "pattern": self._pattern,
            "languageIn": self._language_in,
            **{name: self._bounded(orders) for name, orders in _ORDERS.items() if name[0] == "m"},
        }

    def _searches(self) -> dict[str, Callable[[Term], str | None]]:
        """For each parameter, the rows that fail."""
        values = self._values
        return {
            "minCount": lambda least: too_few(self._focus, values, number(least)),
            "maxCount": lambda most: too_many(values, number(most)) if self._has_values else None,
            "hasValue": lambda node: too_few(self._focus, f"(FROM {values} WHERE o = {self._data.id(node)})", 1),
            "uniqueLang": self._repeated_languages,
            "equals": self._unequal,
            "disjoint": self._shared,
            "closed": self._unlisted,
            **{name: self._misordered(orders) for name, orders in _ORDERS.items() if name[0] == "l"},
        }

    @cached_property
    def _words(self) -> str:
        return f"(FROM {self._data.words} WHERE id IN (SELECT o FROM {self._values}))"

    def _string(self, condition: str) -> str:
        strings = self._data.kept(f"SELECT id, {STRING} AS string FROM {self._words} WHERE text < '_'")
        return f"o IN (SELECT id FROM {strings} WHERE {condition})"

    def _where(self, condition: str) -> str:
        """Most values are expected to meet it."""
        return f"o NOT IN (SELECT id FROM {self._words} WHERE NOT ({condition}))"

    def _unless(self, condition: str, is_faulty: Callable[[Term], bool]) -> str:
        """Python judges those values that meet the condition."""
        store, table = self._data.store, self._data.new_name()
        words = store.stream(f"FROM {self._words} WHERE {condition}")
        store.put(table, "id INTEGER", ((found,) for found, text in words if is_faulty(text)))
        return f"o NOT IN (FROM {table})"

    def _datatype(self, name: Term) -> str:
        if name == term("xsd:string"):
            return self._where("""ends_with(text, '"')""")
        if name == term("rdf:langString"):
            return self._where("""text < '<' AND NOT ends_with(text, '"') AND NOT ends_with(text, '>')""")
        is_typed = f"""ends_with(text, {sql_text(f'"^^{name}')})"""
        is_sound = self._unless(is_typed, lambda text: not is_well_formed(Literal.of(text)))
        return f"{self._where(is_typed)} AND {is_sound}"

    def _node_kind(self, kind: Term) -> str:
        signs = {"Literal": '"', "IRI": "<", "BlankNode": "_"}
        named = kind.removeprefix(SH)[:-1].split("Or")
        if not signs.keys() >= set(named):
            raise UnsupportedError(f"{kind} is no kind of node")
        return " OR ".join(self._data.starts_with("o", signs[word]) for word in named)

    def _pattern(self, pattern: Term) -> str:
        flags = self._shapes.text(self._shape, "sh:flags")
        if re.search(r"(?<!\\)(\\\\)*\\[bB]", text := Literal.of(pattern).text):  # in RE2, a word is of ASCII letters
            raise UnsupportedError("a pattern has \\b")
        test = f"regexp_matches(string, {sql_text(for_re2(text, flags))})"
        try:
            self._data.store.rows(f"SELECT {test} FROM (SELECT '' AS string)")
        except duckdb.Error as error:
            raise UnsupportedError(f"a pattern has what the store lacks ({str(error).partition(': ')[2]})") from None
        return self._string(test)

    def _language_in(self, cell: Term) -> str:
        ranges = [Literal.of(item).text.lower() for item in self._shapes.items(cell)]
        tests = (f"starts_with({LANGUAGE} || '-', {sql_text(tag + '-')})" if tag != "*" else "true" for tag in ranges)
        return self._where(f"{LANGUAGE} <> '' AND ({' OR '.join(tests) or 'false'})")

    def _bounded(self, orders: tuple[int, ...]) -> Callable[[Term], str]:
        return lambda bound: self._unless("true", lambda text: order(text, bound) not in orders)

    def _repeated_languages(self, flag: Term) -> str | None:
        if not (is_true(flag) and self._has_values):
            return None
        several = f"(FROM {self._values} QUALIFY count(*) OVER (PARTITION BY s) > 1)"
        return f"""(SELECT s, 0 AS o, 0 AS p FROM {several} JOIN {self._data.words} ON id = o
                    GROUP BY s, {LANGUAGE} HAVING count(*) > 1 AND {LANGUAGE} <> '')"""

    def _others(self, predicate: Term) -> str:
        return f"(FROM {self._data.pairs(predicate) or NOTHING} SEMI JOIN {self._focus} USING (s))"

    def _unequal(self, predicate: Term) -> str:
        ours, theirs = self._values, self._others(predicate)
        either = f"FROM {ours} EXCEPT FROM {theirs} UNION ALL (FROM {theirs} EXCEPT FROM {ours})"
        return f"(SELECT *, 0 AS p FROM ({either}))"

    def _shared(self, predicate: Term) -> str | None:
        others = self._data.pairs(predicate) if self._has_values else None
        return others and f"(SELECT s, o, 0 AS p FROM {self._values} SEMI JOIN {others} USING (s, o))"

    def _misordered(self, orders: tuple[int, ...]) -> Callable[[Term], str]:
        def find(predicate: Term) -> str:
            store, words, table = self._data.store, self._data.words, self._data.new_name()
            rows = store.stream(f"""
                SELECT s, a.o, x.text, y.text FROM {self._values} a JOIN {self._others(predicate)} b USING (s)
                JOIN {words} x ON x.id = a.o JOIN {words} y ON y.id = b.o
            """)
            faulty = ((s, o, 0) for s, o, first, second in rows if order(first, second) not in orders)
            store.put(table, "s INTEGER, o INTEGER, p INTEGER", faulty)
            return table

        return find

    def _unlisted(self, flag: Term) -> str | None:
        shapes, data = self._shapes, self._data
        if not is_true(flag):
            return None
        listed = [shapes.value(child, "sh:path") or "_" for child in self._given("property")]
        listed += (item for cell in self._given("ignoredProperties") for item in shapes.items(cell))
        return f"""(SELECT v.s, t.o, t.p FROM {self._values} v JOIN {data.stated or data.triples} t ON t.s = v.o
                    WHERE NOT {among("t.p", map(data.id, filter(is_iri, listed)))})"""


def number(literal: Term) -> int:
    if not re.fullmatch(r"[+-]?[0-9]{1,18}", text := Literal.of(literal).text):
        raise UnsupportedError(f"{literal} is no count")
    return int(text)


def too_few(focus: str, values: str, least: int) -> str | None:
    enough = values if least == 1 else f"(SELECT s FROM {values} GROUP BY s HAVING count(*) >= {least})"
    return f"(SELECT s, 0 AS o, 0 AS p FROM {focus} ANTI JOIN {enough} USING (s))" if least > 0 else None


def too_many(values: str, most: int) -> str:
    return f"(SELECT s, 0 AS o, 0 AS p FROM {values} GROUP BY s HAVING count(*) > {most})"
