"""Compiles patterns and rule instances to SQL over the table ``fact(s, p, o, batch)``."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from frsad.inference.expansion import Key, TripleSource
from frsad.inference.patterns import OBJECT, SUBJECT, Instance, Pattern
from frsad.store.database import among
from frsad.store.relations import distinct_ids

NOTHING = "(SELECT 0 AS s, 0 AS o WHERE false)"
END_COLUMNS = {SUBJECT: "s", OBJECT: "o"}


def has_key(keys: Iterable[Key]) -> str:
    """Return a condition on a stored triple: it has one of the keys."""
    keys = set(keys)
    predicates = [key.predicate for key in keys if not key.rdf_class]
    class_keys = [key for key in keys if key.rdf_class]
    tests: list[str] = []
    if predicates:
        tests.append(among("p", predicates))
    if class_keys:
        rdf_type = class_keys[0].predicate
        tests.append(f"(p = {rdf_type} AND {among('o', (key.rdf_class for key in class_keys))})")
    return f"({' OR '.join(tests)})" if tests else "(false)"


def view(sources: Collection[TripleSource], condition: str = "true") -> str:
    """Select the distinct pairs (s, o) that the sources make of those stored triples which meet the condition."""
    if not sources:
        return NOTHING
    pairs = _pairs(sources, condition)
    if len(sources) == 1 and all(consequence.is_link for _, consequence in sources):  # no triple is stored twice
        return f"({pairs})"
    return f"(SELECT DISTINCT s, o FROM ({pairs}))"


def subjects(sources: Collection[TripleSource], values: Iterable[int]) -> str:
    """Select the distinct subjects (s) of the sources' pairs whose object is one of the values."""
    pairs = _pairs(sources, "true") if sources else f"FROM {NOTHING}"
    return distinct_ids(f"FROM ({pairs}) WHERE {among('o', values)}")


def _pairs(sources: Iterable[TripleSource], condition: str) -> str:
    """Select the sources' pairs (s, o), with repeats. Keys whose consequences have the same ends share one scan."""
    keys_by_ends: dict[tuple[int, int], list[Key]] = defaultdict(list)
    for key, (subject, _, value) in sources:
        keys_by_ends[subject, value].append(key)
    return " UNION ALL ".join(
        f"SELECT {END_COLUMNS.get(subject, subject)} AS s, {END_COLUMNS.get(value, value)} AS o "
        f"FROM (FROM fact WHERE {has_key(keys)} AND {condition})"
        for (subject, value), keys in keys_by_ends.items()
    )


def join(
    instance: Instance, views: Sequence[str], columns: Sequence[int], binding: Mapping[int, int] | None = None
) -> str:
    """Match each premise against its view, and select the given variables or constants as c0, c1 and so on.

    ``binding`` fixes the values of some of the variables.
    """
    binding = binding or {}
    first_column: dict[int, str] = {}  # where each variable or constant first occurs
    tests = []
    for index, (subject, _, value) in enumerate(instance.when):
        for part, column in ((subject, f"t{index}.s"), (value, f"t{index}.o")):
            if part > 0 or part in binding:
                tests.append(f"{column} = {binding.get(part, part)}")
            elif part in first_column:
                tests.append(f"{column} = {first_column[part]}")
            first_column.setdefault(part, column)
    if instance.rule.unequal and instance.when:
        tests.append(" <> ".join(first_column[variable] for variable in instance.unequal))
    if instance.allowed_values:
        tests += [among(column, instance.allowed_values) for column in first_column.values()]
    selected = [f"{first_column[part] if part < 0 else part} AS c{index}" for index, part in enumerate(columns)]
    # An instance without variables, premises or tests still needs a valid query.
    select = ", ".join(selected) or "1"
    tables = ", ".join(f"{sql} t{index}" for index, sql in enumerate(views)) or "(VALUES (1))"
    condition = " AND ".join(tests) or "true"
    return f"SELECT {select} FROM {tables} WHERE {condition}"


def reachable(edges: str, starts: str) -> str:
    """Select the transitive closure of a view, for the subjects that meet the condition ``starts``.

    Each step adds one edge, so a pair is found once for each edge into its end.
    """
    return f"""(
        WITH RECURSIVE edge AS MATERIALIZED {edges},
        path(s, o) AS (FROM edge WHERE {starts} UNION SELECT path.s, edge.o FROM path JOIN edge ON path.o = edge.s)
        FROM path
    )"""


def replacements(equal: str, triples: str, same_as: int) -> str:
    """Select the conclusions of eq-rep-s, eq-rep-p and eq-rep-o at once.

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
    """Select the given triples as (c0, c1, c2)."""
    return f"SELECT * FROM (VALUES {', '.join(map(str, triples))}) t(c0, c1, c2)"


def expand(source_table: str, rdf_type: int, triples: str, extra_column: str | None) -> str:
    """Apply a table (key_p, key_class, s, p, o) of keys and consequences to the triples. Repeats are left in."""

    def fill_end(column: str) -> str:
        return f"CASE t.{column} WHEN {SUBJECT} THEN f.s WHEN {OBJECT} THEN f.o ELSE t.{column} END AS {column}"

    columns = [fill_end("s"), "t.p", fill_end("o")]
    if extra_column:
        columns.append(f"f.{extra_column}")
    return f"""(
        SELECT {", ".join(columns)} FROM {triples} f JOIN {source_table} t
        ON f.p = t.key_p AND CASE WHEN f.p = {rdf_type} THEN f.o ELSE 0 END = t.key_class
    )"""
