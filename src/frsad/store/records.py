"""The table of a store's MARC records: ``record(id, source, number, line, node, facts, content)``."""

import json
from collections.abc import Iterator
from pathlib import Path

from frsad.formats.marc import kept
from frsad.formats.marc.kept import KeptRecord
from frsad.store.database import Store, among
from frsad.store.loading import escape_glob

_COLUMNS = "{'number': 'INTEGER', 'line': 'INTEGER', 'node': 'VARCHAR', 'facts': 'VARCHAR', 'content': 'VARCHAR'}"


def record_table(store: Store) -> str:
    """Return the table's name. Unless a saved store has it already, it is filled when it is first asked for."""
    if store.record_table is None:
        table = f"{store.scratch_db}.record"
        store.run(f"""CREATE TABLE {table} (
            id INTEGER, source INTEGER, number INTEGER, line INTEGER, node VARCHAR, facts VARCHAR, content BLOB
        )""")
        count = 0
        for index, source in enumerate(store.sources):
            if source.document.records:
                count += _load(store, table, source.document.records.path, index, count)
        store.record_table = table
    return store.record_table


def _load(store: Store, table: str, path: Path, source: int, last_id: int) -> int:
    longest_line = max(map(len, kept.lines_of(path)), default=0)
    if not longest_line:
        return 0
    sql = f"""
        INSERT INTO {table}
        SELECT {last_id} + row_number() OVER (), {source}, number, line, node, facts, from_base64(content)
        FROM read_csv(?, columns = {_COLUMNS}, header = false, auto_detect = false, delim = '\t', quote = '',
                      escape = '', new_line = '\\n', max_line_size = ?, buffer_size = ?)
    """
    return store.run(sql, escape_glob(str(path)), longest_line + 1, max(4 * longest_line, 1 << 22))


def marc_sources(store: Store, column: str = "source") -> str:
    """Return an SQL condition that holds for the sources that are MARC files."""
    return among(column, (index for index, source in enumerate(store.sources) if source.document.records))


def kept_records(store: Store, condition: str = "true") -> Iterator[tuple[int, KeptRecord]]:
    """Yield the records that meet an SQL condition, each with its id, in the order of the input."""
    sql = f"SELECT id, number, line, node, content, facts FROM {record_table(store)} WHERE {condition}"
    for record_id, number, line, node, content, facts in store.stream(sql, batch=2_000):
        yield record_id, KeptRecord(number, line, node, content, json.loads(facts))
