"""Leaves a rule's results in the store, where they are too many to hold. A sample stands for them."""

from collections.abc import Callable, Iterable, Iterator
from itertools import count
from typing import Any, TypeAlias

from frsad.store.database import Store
from frsad.validation.findings import COMMON_CAUSE_THRESHOLD, Result, Rule

MAX_HELD_WHEN_CAPPED = 20_000  # too many for a report that shows only the first
BATCH_SIZE = 200_000  # for one that lists all

# The most results of a rule to hold, if there is a limit.
Limit: TypeAlias = Callable[[Rule], int | None]
# Makes a result of each row.
Decoder: TypeAlias = Callable[[list[dict[str, Any]]], Iterable[Result]]

_TABLES = count(1)


def sample(store: Store, rows: str, spell: Decoder) -> list[Result]:
    """Enough of each file to show a common cause. The ``weight`` of the last is the number that it stands for."""
    table, columns = f"many{next(_TABLES)}", ", ".join(store.column(f"SELECT column_name FROM (DESCRIBE FROM {rows})"))
    size = store.run(f"CREATE TABLE {table} AS FROM {_placed(store, rows, columns)} ORDER BY place, {columns}")

    def batches() -> Iterator[list[Result]]:
        for first in range(0, size, BATCH_SIZE):
            within = f"rowid >= {first} AND rowid < {first + BATCH_SIZE}"
            yield list(spell(store.records(f"SELECT {columns} FROM {table} WHERE {within} ORDER BY rowid")))

    starts = sorted(source.first_position for source in store.sources if source.statements)
    found = store.records(f"""
        WITH file AS (
            SELECT min(nth) AS start, count(*) AS size
            FROM (SELECT rowid AS nth, place FROM {table}) ASOF LEFT JOIN (SELECT unnest({starts}) AS at_position)
            ON place >= at_position GROUP BY at_position
        ), chosen AS (SELECT start, size, unnest(range(least(size, {COMMON_CAUSE_THRESHOLD}))) AS nth FROM file)
        SELECT {columns}, weight FROM {table} t
        JOIN (SELECT start + nth AS at_row, if(nth = {COMMON_CAUSE_THRESHOLD - 1}, size - nth, 1) AS weight FROM chosen)
        ON t.rowid = at_row ORDER BY at_row
    """)
    weights = [row.pop("weight") for row in found]
    results = list(spell(found))
    for result, weight in zip(results, weights, strict=True):
        result.weight, result.read_batches = weight, batches
    return results


def _placed(store: Store, rows: str, columns: str) -> str:
    """A row without a position counts where its focus is first mentioned."""
    if "position" in columns.split(", "):
        return f"(SELECT *, position AS place FROM {rows})"
    first = f"""(SELECT focus, arg_min(position, rank * (1::BIGINT << 32) + position) AS place FROM (
        SELECT s AS focus, position, 0 AS rank FROM {store.data} UNION ALL SELECT o, position, 1 FROM {store.data}
    ) SEMI JOIN {rows} USING (focus) GROUP BY focus)"""
    return f"(FROM {rows} LEFT JOIN {first} USING (focus))"
