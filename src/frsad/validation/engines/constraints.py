"""Compiles to SQL the constraint components of SHACL Core that refer to no other shape."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import duckdb

from frsad.inference.datatypes import is_well_formed
from frsad.inference.sql import NOTHING
from frsad.rdf.index import Index
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Term, is_iri
from frsad.store.database import among, sql_text
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.literals import LANGUAGE, STRING, UnsupportedError, compare
from frsad.validation.engines.regexes import for_re2
from frsad.validation.engines.shapes import SH

_LESS, _EQUAL, _GREATER = -1, 0, 1  # as ``compare`` returns them
_NODE_KIND_SIGNS = {"Literal": '"', "IRI": "<", "BlankNode": "_"}
_WORD_BOUNDARY = re.compile(r"(?<!\\)(\\\\)*\\[bB]")


@dataclass(frozen=True, slots=True)
class Failure:
    """Where a constraint fails. Only one of ``condition`` and ``rows`` is set."""

    component: str
    condition: str = ""  # SQL that is true of a failing value ``o``
    rows: str = ""  # SQL for the failing rows (s, o, p), with 0 for no value or no path


def is_true(flag: Term | None) -> bool:
    return flag is not None and Literal.of(flag).text == "true"


class Constraints:
    """One shape's constraints. ``focus`` is SQL for its focus nodes (s), and ``values`` for their values (s, o)."""

    def __init__(self, shapes: Index, shape: Term, data: DataGraph, *, focus: str, values: str | None) -> None:
        self._shapes = shapes
        self._shape = shape
        self._data = data
        self._focus = focus
        self._values = values or NOTHING
        self._has_values = values is not None

    def failures(self) -> Iterator[Failure]:
        if self._has_values:
            for parameter, make_condition in self._value_conditions().items():
                for argument in self._arguments(parameter):
                    yield Failure(parameter, condition=f"NOT ({make_condition(argument)})")
        for parameter, make_query in self._failure_queries().items():
            for argument in self._arguments(parameter):
                if rows := make_query(argument):
                    yield Failure(parameter, rows=rows)

    def _arguments(self, parameter: str) -> list[Term]:
        return list(self._shapes.objects(self._shape, f"sh:{parameter}"))

    def _value_conditions(self) -> dict[str, Callable[[Term], str]]:
        """Map each parameter to a function that returns the SQL condition that a value ``o`` must meet."""
        return {
            "class": self._class,
            "datatype": self._datatype,
            "nodeKind": self._node_kind,
            "in": lambda members: among("o", map(self._data.id, self._shapes.items(members))),
            "minLength": lambda least: self._string_meets(f"length(string) >= {parse_count(least)}"),
            "maxLength": lambda most: self._string_meets(f"length(string) <= {parse_count(most)}"),
            "pattern": self._pattern,
            "languageIn": self._language_in,
            "minInclusive": partial(self._within_bound, allowed=(_EQUAL, _GREATER)),
            "minExclusive": partial(self._within_bound, allowed=(_GREATER,)),
            "maxInclusive": partial(self._within_bound, allowed=(_LESS, _EQUAL)),
            "maxExclusive": partial(self._within_bound, allowed=(_LESS,)),
        }

    def _failure_queries(self) -> dict[str, Callable[[Term], str | None]]:
        """Map each parameter to a function that returns SQL for the failing rows, or ``None`` if none can fail."""
        values = self._values
        return {
            "minCount": lambda least: too_few(self._focus, values, parse_count(least)),
            "maxCount": lambda most: too_many(values, parse_count(most)) if self._has_values else None,
            "hasValue": lambda node: too_few(self._focus, f"(FROM {values} WHERE o = {self._data.id(node)})", 1),
            "uniqueLang": self._repeated_languages,
            "equals": self._unequal_values,
            "disjoint": self._shared_values,
            "closed": self._unlisted_properties,
            "lessThan": partial(self._misordered_values, allowed=(_LESS,)),
            "lessThanOrEquals": partial(self._misordered_values, allowed=(_LESS, _EQUAL)),
        }

    @cached_property
    def _value_texts(self) -> str:
        return f"(FROM {self._data.term_table} WHERE id IN (SELECT o FROM {self._values}))"

    def _string_meets(self, condition: str) -> str:
        """Test a value's lexical form or IRI, as the column ``string``. A blank node always fails."""
        strings = self._data.materialize(f"SELECT id, {STRING} AS string FROM {self._value_texts} WHERE text < '_'")
        return f"o IN (SELECT id FROM {strings} WHERE {condition})"

    def _text_meets(self, condition: str) -> str:
        """Test a value's N-Triples form, as the column ``text``. The SQL collects the failures, which are fewer."""
        return f"o NOT IN (SELECT id FROM {self._value_texts} WHERE NOT ({condition}))"

    def _passes_in_python(self, is_valid: Callable[[Term], bool], where: str = "true") -> str:
        """Test in Python the values that ``where`` selects. All the others pass."""
        store = self._data.store
        table = self._data.new_table_name()
        candidates = store.stream(f"FROM {self._value_texts} WHERE {where}")
        store.put(table, "id INTEGER", ((term_id,) for term_id, text in candidates if not is_valid(text)))
        return f"o NOT IN (FROM {table})"

    def _class(self, name: Term) -> str:
        instances = self._data.instances(name)
        return f"o IN (FROM {instances})" if instances else "false"

    def _datatype(self, name: Term) -> str:
        if name == term("xsd:string"):
            return self._text_meets("""ends_with(text, '"')""")
        if name == term("rdf:langString"):
            return self._text_meets("""text < '<' AND NOT ends_with(text, '"') AND NOT ends_with(text, '>')""")
        suffix = sql_text(f'"^^{name}')
        has_datatype = f"ends_with(text, {suffix})"
        is_valid = self._passes_in_python(lambda text: is_well_formed(Literal.of(text)), where=has_datatype)
        return f"{self._text_meets(has_datatype)} AND {is_valid}"

    def _node_kind(self, kind: Term) -> str:
        names = kind.removeprefix(SH)[:-1].split("Or")
        if any(name not in _NODE_KIND_SIGNS for name in names):
            raise UnsupportedError(f"{kind} is not a kind of node")
        return " OR ".join(self._data.starts_with("o", _NODE_KIND_SIGNS[name]) for name in names)

    def _pattern(self, pattern: Term) -> str:
        text = Literal.of(pattern).text
        if _WORD_BOUNDARY.search(text):  # RE2 takes only ASCII letters for parts of a word
            raise UnsupportedError("a pattern has \\b")
        flags = self._shapes.text(self._shape, "sh:flags")
        matches = f"regexp_matches(string, {sql_text(for_re2(text, flags))})"
        try:
            self._data.store.rows(f"SELECT {matches} FROM (SELECT '' AS string)")
        except duckdb.Error as error:
            raise UnsupportedError(
                f"a pattern uses syntax that the fast engine lacks ({str(error).partition(': ')[2]})"
            ) from None
        return self._string_meets(matches)

    def _language_in(self, ranges: Term) -> str:
        conditions = []
        for item in self._shapes.items(ranges):
            tag = Literal.of(item).text.lower()
            conditions.append("true" if tag == "*" else f"starts_with({LANGUAGE} || '-', {sql_text(tag + '-')})")
        return self._text_meets(f"{LANGUAGE} <> '' AND ({' OR '.join(conditions) or 'false'})")

    def _within_bound(self, bound: Term, allowed: tuple[int, ...]) -> str:
        return self._passes_in_python(lambda text: compare(text, bound) in allowed)

    def _repeated_languages(self, flag: Term) -> str | None:
        if not (is_true(flag) and self._has_values):
            return None
        several = f"(FROM {self._values} QUALIFY count(*) OVER (PARTITION BY s) > 1)"
        return f"""(SELECT s, 0 AS o, 0 AS p FROM {several} JOIN {self._data.term_table} ON id = o
                    GROUP BY s, {LANGUAGE} HAVING count(*) > 1 AND {LANGUAGE} <> '')"""

    def _values_of(self, predicate: Term) -> str:
        """Return SQL for the values (s, o) that the focus nodes have under another predicate."""
        return f"(FROM {self._data.pairs(predicate) or NOTHING} SEMI JOIN {self._focus} USING (s))"

    def _unequal_values(self, predicate: Term) -> str:
        others = self._values_of(predicate)
        difference = f"FROM {self._values} EXCEPT FROM {others} UNION ALL (FROM {others} EXCEPT FROM {self._values})"
        return f"(SELECT *, 0 AS p FROM ({difference}))"

    def _shared_values(self, predicate: Term) -> str | None:
        others = self._data.pairs(predicate) if self._has_values else None
        if not others:
            return None
        return f"(SELECT s, o, 0 AS p FROM {self._values} SEMI JOIN {others} USING (s, o))"

    def _misordered_values(self, predicate: Term, allowed: tuple[int, ...]) -> str:
        data = self._data
        table = data.new_table_name()
        rows = data.store.stream(f"""
            SELECT s, a.o, x.text, y.text FROM {self._values} a JOIN {self._values_of(predicate)} b USING (s)
            JOIN {data.term_table} x ON x.id = a.o JOIN {data.term_table} y ON y.id = b.o
        """)
        failing = ((s, o, 0) for s, o, first, second in rows if compare(first, second) not in allowed)
        data.store.put(table, "s INTEGER, o INTEGER, p INTEGER", failing)
        return table

    def _unlisted_properties(self, flag: Term) -> str | None:
        if not is_true(flag):
            return None
        data = self._data
        paths = [self._shapes.value(child, "sh:path") for child in self._arguments("property")]
        for ignored in self._arguments("ignoredProperties"):
            paths += self._shapes.items(ignored)
        allowed = [data.id(path) for path in paths if path and is_iri(path)]
        return f"""(SELECT v.s, t.o, t.p FROM {self._values} v JOIN {data.stated or data.triples} t ON t.s = v.o
                    WHERE NOT {among("t.p", allowed)})"""


def parse_count(literal: Term) -> int:
    text = Literal.of(literal).text
    if not re.fullmatch(r"[+-]?[0-9]{1,18}", text):
        raise UnsupportedError(f"{literal} is not a whole number")
    return int(text)


def too_few(focus: str, values: str, least: int) -> str | None:
    if least <= 0:
        return None
    enough = values if least == 1 else f"(SELECT s FROM {values} GROUP BY s HAVING count(*) >= {least})"
    return f"(SELECT s, 0 AS o, 0 AS p FROM {focus} ANTI JOIN {enough} USING (s))"


def too_many(values: str, most: int) -> str:
    return f"(SELECT s, 0 AS o, 0 AS p FROM {values} GROUP BY s HAVING count(*) > {most})"
