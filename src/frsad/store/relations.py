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
        """Declare a relation. In ``columns``, such as ``"s, role number, o"``, a column without a type holds terms."""
        types = {}
        for column in columns.split(","):
            words = column.split()
            types[words[0]] = ColumnType(words[1]) if len(words) > 1 else ColumnType.TERM
        return Relation(name, types, may_repeat)

    def creation(self, database: str, select: str) -> str:
        """Return SQL that creates the table from a query, which must give each column under its name."""
        table = f"{database}.{self.name}"
        distinct = "DISTINCT" if self.may_repeat else ""
        declared = ", ".join(
            f"{name} {kind.sql} USING COMPRESSION {kind.compression}" for name, kind in self.columns.items()
        )
        typed = ", ".join(f"{name}::{kind.sql}" for name, kind in self.columns.items())
        insert = f"INSERT INTO {table} SELECT {distinct} {typed} FROM ({select})"
        return f"CREATE OR REPLACE TABLE {table} ({declared}); {insert}"


def values(columns: str, rows: Iterable[Iterable[int]]) -> Rows:
    """Write a few rows of numbers into SQL, as a relation with these columns."""
    listed = ", ".join(f"({', '.join(str(int(cell)) for cell in row)})" for row in sorted(map(tuple, rows)))
    if not listed:
        zeros = ", ".join(f"0 AS {name}" for name in columns.split(","))
        return Rows(f"(SELECT {zeros} WHERE false)")
    return Rows(f"(FROM (VALUES {listed}) t({columns}))")


def distinct_ids(select: str) -> Rows:
    """Return SQL for the distinct values of a query's column ``s``.

    Ids lie close together, so they are grouped as bits: 64 of them share a row of the hash table.
    """
    return Rows(f"""(
        SELECT (word * 64 + nth)::INTEGER AS s FROM (
            SELECT s >> 6 AS word, bit_or(1::UBIGINT << (s & 63)::UBIGINT) AS bits FROM ({select}) GROUP BY word
        ), range(64) t(nth) WHERE (bits >> nth::UBIGINT) & 1 = 1
    )""")
