"""Counts a rule's results in the store, where they are too many to hold and the report shows only the first."""

from typing import Any

from frsad.store.database import Store
from frsad.validation.findings import COMMON

MANY = 20_000


def sample(store: Store, table: str, foreign: str, aliases: str) -> list[dict[str, Any]]:
    """Enough rows of each file to show a common cause. The ``weight`` of the last is the number that it stands for.

    A row without a position counts where its focus is first mentioned.
    """
    columns = store.column(f"SELECT column_name FROM (DESCRIBE {table})")
    telling = ", ".join(name for name in columns if name not in ("path", "component"))
    tests = [f"focus NOT IN (FROM {foreign})"]
    tests += (f"{name} NOT IN (FROM {aliases})" for name in ("focus", "value") if name in columns)
    rows = f"(SELECT DISTINCT ON ({telling}) * FROM {table} WHERE {' AND '.join(tests)})"
    if "position" in columns:
        rows = f"(SELECT *, position AS place FROM {rows})"
    else:
        first = f"""(SELECT focus, arg_min(position, rank * (1::BIGINT << 32) + position) AS place FROM (
            SELECT s AS focus, position, 0 AS rank FROM {store.data} UNION ALL SELECT o, position, 1 FROM {store.data}
        ) SEMI JOIN {table} USING (focus) GROUP BY focus)"""
        rows = f"(FROM {rows} LEFT JOIN {first} USING (focus))"
    starts = sorted(source.first_position for source in store.sources if source.statements)
    return store.records(f"""
        SELECT {", ".join(columns)}, if(nth = {COMMON}, in_file - {COMMON - 1}, 1) AS weight FROM (
            SELECT *, row_number() OVER (PARTITION BY file ORDER BY place, {telling}) AS nth,
                   count(*) OVER (PARTITION BY file) AS in_file
            FROM {rows} ASOF LEFT JOIN (SELECT unnest({starts}) AS file) ON place >= file
        ) WHERE nth <= {COMMON}
    """)
