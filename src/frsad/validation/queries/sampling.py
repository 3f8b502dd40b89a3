"""Leaves a rule's results in the store when they are too many to hold in memory. A sample stands for them."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, TypeAlias

from frsad.store.database import Store
from frsad.validation.findings import COMMON_CAUSE_THRESHOLD, Result, Rule

MAX_HELD_WHEN_CAPPED = 20_000  # results of one rule, for a report that shows only the first few
BATCH_SIZE = 200_000  # results of one rule held at a time, for a report that lists them all

# Returns the most results of a rule to hold, or None for no limit.
Limit: TypeAlias = Callable[[Rule], int | None]
# Returns a result for each row.
Decoder: TypeAlias = Callable[[list[dict[str, Any]]], Iterable[Result]]

_TABLE_NUMBERS = count(1)


def sample(store: Store, rows: str, decode: Decoder) -> list[Result]:
    """Return enough results from each file to show a common cause.

    The ``weight`` of a file's last result also counts all that were left out. Each result can read the whole set again.
    """
    table = f"many{next(_TABLE_NUMBERS)}"
    names = store.column(f"SELECT column_name FROM (DESCRIBE FROM {rows})")
    columns = ", ".join(names)
    size = store.run(f"CREATE TABLE {table} AS FROM {_with_place(store, rows, names)} ORDER BY place, {columns}")

    def read_batches() -> Iterator[list[Result]]:
        for first in range(0, size, BATCH_SIZE):
            in_batch = f"rowid >= {first} AND rowid < {first + BATCH_SIZE}"
            yield list(decode(store.records(f"SELECT {columns} FROM {table} WHERE {in_batch} ORDER BY rowid")))

    records = _first_of_each_file(store, table, columns)
    weights = [record.pop("weight") for record in records]
    results = list(decode(records))
    for result, weight in zip(results, weights, strict=True):
        result.weight = weight
        result.sample_of = read_batches
    return results


def _first_of_each_file(store: Store, table: str, columns: str) -> list[dict[str, Any]]:
    file_starts = sorted(source.first_position for source in store.sources if source.statements)
    per_file = COMMON_CAUSE_THRESHOLD
    return store.records(f"""
        WITH file AS (
            SELECT min(nth) AS start, count(*) AS size
            FROM (SELECT rowid AS nth, place FROM {table}) ASOF LEFT JOIN (SELECT unnest({file_starts}) AS at_position)
            ON place >= at_position GROUP BY at_position
        ), chosen AS (SELECT start, size, unnest(range(least(size, {per_file}))) AS nth FROM file)
        SELECT {columns}, weight FROM {table} t
        JOIN (SELECT start + nth AS at_row, if(nth = {per_file - 1}, size - nth, 1) AS weight FROM chosen)
        ON t.rowid = at_row ORDER BY at_row
    """)


def _with_place(store: Store, rows: str, columns: list[str]) -> str:
    """Add the column ``place``: the row's own position, or else where its focus is first described or mentioned."""
    if "position" in columns:
        return f"(SELECT *, position AS place FROM {rows})"
    first = f"""(SELECT focus, arg_min(position, rank * (1::BIGINT << 32) + position) AS place FROM (
        SELECT s AS focus, position, 0 AS rank FROM {store.data} UNION ALL SELECT o, position, 1 FROM {store.data}
    ) SEMI JOIN {rows} USING (focus) GROUP BY focus)"""
    return f"(FROM {rows} LEFT JOIN {first} USING (focus))"
