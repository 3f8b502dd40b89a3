"""Compiles patterns and rule instances to SQL over the table ``fact(s, p, o, batch)``."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from frsad.inference.expansion import Consequence, Key
from frsad.inference.patterns import OBJECT, SUBJECT, Instance, Pattern
from frsad.store.database import among
from frsad.store.relations import distinct_ids

NOTHING = "(SELECT 0 AS s, 0 AS o WHERE false)"
_COLUMNS = {SUBJECT: "s", OBJECT: "o"}


def has_key(keys: Iterable[Key]) -> str:
    keys = set(keys)
    tests: list[str] = [among("p", (predicate for predicate, kind in keys if not kind))]
    if typed := [key for key in keys if key.rdf_class]:
        tests.append(f"(p = {typed[0][0]} AND {among('o', (kind for _, kind in typed))})")
    return f"({' OR '.join(test for test in tests if test != 'false') or 'false'})"


def view(sources: Collection[tuple[Key, Consequence]], condition: str = "true") -> str:
    """The distinct pairs (s, o) that the templates make of those stored triples which meet the condition."""
    if len(sources) == 1 and all(template.is_link for _, template in sources):  # no triple is stored twice
        return f"({_pairs(sources, condition)})"
    return f"(SELECT DISTINCT s, o FROM ({_pairs(sources, condition)}))" if sources else NOTHING


def subjects(sources: Iterable[tuple[Key, Consequence]], values: Iterable[int]) -> str:
    """The distinct subjects (s) of those pairs whose object is one of the values."""
    pairs = _pairs(sources, "true") or f"FROM {NOTHING}"
    return distinct_ids(f"FROM ({pairs}) WHERE {among('o', values)}")


def _pairs(sources: Iterable[tuple[Key, Consequence]], condition: str) -> str:
    forms: dict[tuple[str, str], list[Key]] = defaultdict(list)
    for key, (subject, _, value) in sources:
        forms[_COLUMNS.get(subject, str(subject)), _COLUMNS.get(value, str(value))].append(key)
    return " UNION ALL ".join(
        f"SELECT {subject} AS s, {value} AS o FROM (FROM fact WHERE {has_key(keys)} AND {condition})"
        for (subject, value), keys in forms.items()
    )


def join(instance: Instance, views: Sequence[str], columns: Sequence[int], known: dict[int, int] | None = None) -> str:
    """Matches each premise against its view, and selects the given variables or constants as c0, c1 and so on."""
    first_use: dict[int, str] = {}
    tests = []
    for index, (subject, _, value) in enumerate(instance.when):
        for part, column in ((subject, f"t{index}.s"), (value, f"t{index}.o")):
            if part > 0 or part in (known or {}):
                tests.append(f"{column} = {(known or {}).get(part, part)}")
            elif part in first_use:
                tests.append(f"{column} = {first_use[part]}")
            first_use.setdefault(part, column)
    if instance.rule.unequal and instance.when:
        tests.append(" <> ".join(first_use[variable] for variable in instance.unequal))
    if instance.among:
        tests += [among(column, instance.among) for column in first_use.values()]
    select = ", ".join(f"{first_use[part] if part < 0 else part} AS c{index}" for index, part in enumerate(columns))
    tables = ", ".join(f"{sql} t{index}" for index, sql in enumerate(views)) or "(VALUES (1))"
    return f"SELECT {select or 1} FROM {tables} WHERE {' AND '.join(tests) or 'true'}"


def reachable(edges: str, starts: str = "true") -> str:
    """The transitive closure of a view. Each step adds one edge, so a pair is found once for each edge into its end."""
    return f"""(
        WITH RECURSIVE edge AS MATERIALIZED {edges},
        path(s, o) AS (FROM edge WHERE {starts} UNION SELECT path.s, edge.o FROM path JOIN edge ON path.o = edge.s)
        FROM path
    )"""


def replacements(equal: str, triples: str, same_as: int) -> str:
    """eq-rep-s, eq-rep-p and eq-rep-o at once.

    Each triple is first rewritten to the least member of each equality class, then to every member, so the work
    is proportional to the result.
    """
    return f"""
        WITH member AS MATERIALIZED (SELECT s AS id, min(o) AS least FROM {equal} GROUP BY s),
        rewritten AS (
            SELECT DISTINCT coalesce(a.least, s) AS s, coalesce(b.least, p) AS p, coalesce(c.least, o) AS o
            FROM {triples} LEFT JOIN member a ON a.id = s LEFT JOIN member b ON b.id = p LEFT JOIN member c ON c.id = o
            WHERE CASE WHEN p = {same_as} THEN b.id ELSE coalesce(a.id, b.id, c.id) END IS NOT NULL
        )
        SELECT coalesce(a.id, s) AS c0, coalesce(b.id, p) AS c1, coalesce(c.id, o) AS c2 FROM rewritten
        LEFT JOIN member a ON a.least = s LEFT JOIN member b ON b.least = p LEFT JOIN member c ON c.least = o
    """


def values(triples: Iterable[Pattern]) -> str:
    return f"SELECT * FROM (VALUES {', '.join(map(str, triples))}) t(c0, c1, c2)"


def expanded(templates: str, rdf_type: int, facts: str, carried: str) -> str:
    """Applies a table (key_p, key_class, s, p, o) of templates to the stored triples. Repeats are left in."""

    def end(column: str) -> str:
        return f"CASE t.{column} WHEN {SUBJECT} THEN f.s WHEN {OBJECT} THEN f.o ELSE t.{column} END AS {column}"

    return f"""(
        SELECT {end("s")}, t.p, {end("o")}{carried} FROM {facts} f JOIN {templates} t
        ON f.p = t.key_p AND CASE WHEN f.p = {rdf_type} THEN f.o ELSE 0 END = t.key_class
    )"""
