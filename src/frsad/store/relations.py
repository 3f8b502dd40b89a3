"""Named SQL relations that know their columns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import NewType

# SQL that can stand after FROM, and SQL that can stand after WHERE.
Rows = NewType("Rows", str)
Condition = NewType("Condition", str)


class ColumnType(Enum):
    TERM = "term"  # a term's id, or 0 for none
    NUMBER = "number"
    TEXT = "text"

    @property
    def sql(self) -> str:
        return "VARCHAR" if self is ColumnType.TEXT else "INTEGER"

    @property
    def compression(self) -> str:
        return "uncompressed" if self is ColumnType.TEXT else "bitpacking"


@dataclass(frozen=True, slots=True, eq=False)
class Relation:
    """A table whose first column is the term ``s`` that a row is about. Rows are read in the order of the columns."""

    name: str
    columns: Mapping[str, ColumnType]
    may_repeat: bool = True  # whether its query can give a row twice

    @staticmethod
    def of(name: str, columns: str, may_repeat: bool = True) -> "Relation":
        """``columns`` reads like ``"s, role number, o"``; a column holds terms unless it says otherwise."""
        declared = ([*column.split(), "term"] for column in columns.split(","))
        return Relation(name, {words[0]: ColumnType(words[1]) for words in declared}, may_repeat)

    def creation(self, database: str, select: str) -> str:
        """SQL that makes the table from a query, which must give each column under its name."""
        table, distinct = f"{database}.{self.name}", "DISTINCT" if self.may_repeat else ""
        declared = ", ".join(
            f"{name} {kind.sql} USING COMPRESSION {kind.compression}" for name, kind in self.columns.items()
        )
        typed = ", ".join(f"{name}::{kind.sql}" for name, kind in self.columns.items())
        filling = f"INSERT INTO {table} SELECT {distinct} {typed} FROM ({select})"
        return f"CREATE OR REPLACE TABLE {table} ({declared}); {filling}"


def values(columns: str, rows: Iterable[Iterable[int]]) -> Rows:
    """A few rows of numbers, written into the SQL."""
    listed = ", ".join(f"({', '.join(str(int(cell)) for cell in row)})" for row in sorted(map(tuple, rows)))
    if not listed:
        return Rows(f"(SELECT {', '.join(f'0 AS {name}' for name in columns.split(','))} WHERE false)")
    return Rows(f"(FROM (VALUES {listed}) t({columns}))")


def distinct_ids(select: str) -> Rows:
    """(s): each id of a query once. Ids lie close together, so 64 of them share a row of the hash table."""
    return Rows(f"""(
        SELECT (word * 64 + nth)::INTEGER AS s FROM (
            SELECT s >> 6 AS word, bit_or(1::UBIGINT << (s & 63)::UBIGINT) AS bits FROM ({select}) GROUP BY word
        ), range(64) t(nth) WHERE (bits >> nth::UBIGINT) & 1 = 1
    )""")
