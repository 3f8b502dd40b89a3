"""The store: a DuckDB database with its scratch folder and its dictionary of terms.

Two relations are always there. For a saved store or a large input they are views, which cannot be changed.

``term(id, text)``
    Every term as N-Triples text. Ids follow the order of the text, so literals come first, then IRIs, then
    blank nodes, and sorting by id sorts by text. The rows are in that order.
``statement(s, p, o, graph, source, position)``
    Every statement as its file has it, repeats included. ``source`` indexes ``Store.sources``, and ``position``
    counts through all the files.
"""

import copy
import hashlib
import os
import threading
import weakref
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise
from math import ceil, isqrt
from pathlib import Path
from typing import Any

import duckdb

from frsad.errors import FrsadError, InputError, LimitError
from frsad.rdf.documents import Document
from frsad.rdf.prefixes import Prefixes
from frsad.rdf.terms import Term
from frsad.runtime.job import DEFAULT_MEMORY_LIMIT
from frsad.runtime.scratch import no_room, scratch_folder
from frsad.store.relations import Condition, Rows

# Large jobs go through the subjects at least this many at a time.
SLICE = 50_000
_LARGE = 4_000_000  # statements
_MAX_LISTED_IDS = 500  # more ids than this go into SQL as one string

# Given a condition on the column ``s``, returns SQL for the triples (s, p, o) of the subjects that meet it.
Selection = Callable[[str], str]


class Purpose(Enum):
    """Why a file was loaded."""

    DATA = "data"
    ONTOLOGY = "ontology"  # the user's
    BUNDLED = "bundled"


@dataclass(frozen=True, slots=True)
class Source:
    """A loaded file, and where its statements are among those of the store."""

    document: Document
    role: Purpose
    first_position: int
    statements: int


class Store:
    """Runs SQL on the loaded statements, and translates between terms and their ids."""

    def __init__(self, scratch: Path, memory_limit: str) -> None:
        self.scratch = scratch
        self.sources: list[Source] = []
        self.tables: Mapping[Purpose, str] = {}  # a large input has one for each role, so the planner knows their sizes
        self.scratch_db = "memory"  # the database for large tables that are kept long
        self.first_iri = self.first_blank = self.last_id = 0
        self.attached: dict[str, str] = {}  # the paths of saved stores, and the names that the user gave them
        self.saved: str | None = None  # the attached database that ``term`` and ``statement`` are views of
        self.record_table: str | None = None  # the table of MARC records, once there is one
        self.own_namespaces: Sequence[str] = ()  # as the user named them, now or when the store was saved
        self.notes: Mapping[str, Any] = {}  # the ``about`` JSON of that saved store
        self.lock = threading.RLock()  # a connection has one result at a time
        self._memory_limit = memory_limit
        self._excluded_positions = ""  # SQL for the statements that do not count as data
        self._ids: dict[Term, int] = {}
        self._texts: dict[int, Term] = {}
        self._is_fully_cached = False  # whether those two caches have every term
        config: dict[str, Any] = {
            "memory_limit": memory_limit,
            "temp_directory": str(scratch / "spill"),
            "fsync_mode": "none",  # it writes only working files and drafts
            "autoinstall_known_extensions": False,
            "autoload_known_extensions": False,
        }
        try:
            self.connection = duckdb.connect(config=config)
        except duckdb.Error:
            raise FrsadError(f"{memory_limit} is not an amount of memory; write one such as 500MB or 4GB") from None
        self.connection.execute("SET enable_progress_bar = false")

    def open_scratch_db(self) -> None:
        """Put the scratch database in a file.

        Its tables are then compressed, and can leave memory without being written again.
        """
        # DuckDB takes what follows a question mark for a URL's query.
        file = "':memory:'" if "?" in str(self.scratch) else sql_path(self.scratch / "scratch_db")
        self.run(f"ATTACH {file} AS scratch_db (TYPE duckdb, RECOVERY_MODE no_wal_writes)")
        self.scratch_db = "scratch_db"

    def fit_to_size(self) -> None:
        """Use at least four threads for large data.

        With two threads, DuckDB groups rows in one growing hash table each, which is slow and may not spill.
        """
        if self.size() > _LARGE:
            self.run("SET threads = greatest(4, current_setting('threads'))")

    def memory_limit_bytes(self) -> int:
        return int(self.value("SELECT parse_formatted_bytes(current_setting('memory_limit'))"))

    def run(self, sql: str, *parameters: object) -> int:
        """Run an SQL statement, and return the number of rows that it wrote."""
        with self.lock, self._translate_errors():
            row = self.connection.execute(sql, parameters).fetchone()
        return int(row[0]) if row else 0

    def rows(self, sql: str, *parameters: object) -> list[tuple[Any, ...]]:
        with self.lock, self._translate_errors():
            return self.connection.execute(sql, parameters).fetchall()

    def records(self, sql: str) -> list[dict[str, Any]]:
        """Return the rows of a query as dictionaries, keyed by column name."""
        with self.lock, self._translate_errors():
            names = [column[0] for column in self.connection.execute(sql).description]
            return [dict(zip(names, row, strict=True)) for row in self.connection.fetchall()]

    def column(self, sql: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self.rows(sql, *parameters)]

    def value(self, sql: str, *parameters: object) -> Any:
        return self.rows(sql, *parameters)[0][0]

    def stream(self, sql: str, *parameters: object, batch: int = 20_000) -> Iterator[tuple[Any, ...]]:
        """Yield the rows of a query, fetching a batch at a time. Other queries may run meanwhile."""
        with self.lock, self._translate_errors():
            cursor = self.connection.cursor()
        with self._translate_errors(), _closing_in_this_process(cursor):
            cursor.execute(sql, parameters)
            while rows := cursor.fetchmany(batch):
                yield from rows

    @contextmanager
    def cursor(self) -> Iterator["Store"]:
        """Yield a copy of the store that has its own connection, for use in another thread."""
        cursor = copy.copy(self)
        cursor.lock = threading.RLock()
        with self.lock, self._translate_errors():
            cursor.connection = self.connection.cursor()
        with _closing_in_this_process(cursor.connection):
            cursor.run("SET enable_progress_bar = false")
            yield cursor

    def copy_lines(self, sql: str, path: Path) -> None:
        """Write the rows of a query to a file, with spaces between the columns."""
        options = "FORMAT csv, HEADER false, DELIMITER ' ', QUOTE '', ESCAPE '', NEW_LINE '\\n'"
        self.run(f"COPY ({sql}) TO ? ({options})", str(path))

    @contextmanager
    def _translate_errors(self) -> Iterator[None]:
        """Turn the DuckDB errors that a user can do something about into frsad's own."""
        try:
            yield
        except duckdb.OutOfMemoryException as error:
            if "temp_directory" in str(error) and "offload" in str(error):
                raise no_room("it is full") from error
            raise LimitError(f"this job does not fit in {self._memory_limit}; raise --memory-limit") from error
        except (duckdb.IOException, duckdb.SerializationException, duckdb.FatalException) as error:
            damaged = [name for path, name in self.attached.items() if path in str(error)]
            if damaged or (self.attached and "checksum" in str(error).lower()):
                files = " or ".join(damaged or self.attached.values())
                raise InputError(files, "is damaged", hint="make it again with frsad infer") from error
            if not isinstance(error, duckdb.IOException):
                raise
            raise no_room(str(error).rpartition(": ")[2].lower()) from error
        except duckdb.ConnectionException as error:
            raise FrsadError("the data has been closed") from error
        except RuntimeError as error:
            if "interrupted" in str(error).lower():  # how DuckDB passes on Ctrl-C
                raise KeyboardInterrupt from None
            raise

    def put(self, table: str, columns: str, rows: Iterable[Sequence[object]]) -> None:
        """Create or replace a table from Python rows, in which no value may hold a line feed.

        ``columns`` reads like ``"id INTEGER, text VARCHAR"``.
        """
        declared = [column.split() for column in columns.split(",")]
        values = ["\n".join(map(str, column)) for column in zip(*rows, strict=True)]
        if not values:
            self.run(f"CREATE OR REPLACE TABLE {table} ({columns})")
            return
        # One string for each column: binding values one by one is a hundred times slower.
        select = ", ".join(f"unnest(string_split(?, chr(10)))::{kind} AS {name}" for name, kind in declared)
        self.run(f"CREATE OR REPLACE TABLE {table} AS SELECT {select}", *values)

    def ids(self, terms: Iterable[Term]) -> dict[Term, int]:
        """Map terms to their ids, leaving out those that the store does not hold."""
        wanted = set(terms)
        if missing := {term for term in wanted if term not in self._ids}:
            if not self._is_fully_cached:
                self._cache_by_text(missing)
            for term in missing:
                self._ids.setdefault(term, 0)
        return {term: self._ids[term] for term in wanted if self._ids[term]}

    def id(self, term: Term) -> int:
        """Return the term's id, or 0 if the store does not hold it. No row matches 0."""
        return self._ids[term] if term in self._ids else self.ids([term]).get(term, 0)

    def texts(self, ids: Iterable[int]) -> dict[int, Term]:
        wanted = set(ids)
        if missing := {number for number in wanted if number not in self._texts}:
            self._cache_where(among("id", missing))
        return {number: self._texts[number] for number in wanted}

    def text(self, number: int) -> Term:
        return self._texts.get(number) or self.texts([number])[number]

    def cache_all_terms(self) -> None:
        self._cache_where("true")
        self._is_fully_cached = True

    def forget_terms(self) -> None:
        """Empty the caches of terms and ids."""
        self._is_fully_cached = False
        self._ids.clear()
        self._texts.clear()

    def _cache_by_text(self, terms: Collection[Term]) -> None:
        if not self.saved:
            self._cache_where("text IN (SELECT unnest(string_split(?, chr(10))))", "\n".join(terms))
            return
        # Searching sorted hashes lets DuckDB skip most of the file. IRIs all start alike, so they would not.
        hashes = (hashlib.md5(term.encode(errors="replace"), usedforsecurity=False).hexdigest() for term in terms)
        wanted = among("hash", (int(digest[:15], 16) for digest in hashes))
        self._cache_where(among("id", self.column(f"SELECT id FROM {self.saved}.term_hash WHERE {wanted}")))

    def _cache_where(self, condition: str, *parameters: object) -> None:
        for number, text in self.rows(f"SELECT id, text FROM term WHERE {condition}", *parameters):
            self._ids[text] = number
            self._texts[number] = text

    def statements(self, *roles: Purpose) -> Rows:
        """Return SQL for the statements of the files that have one of these roles."""
        if self.tables:
            rows = " UNION ALL ".join(f"FROM {self.tables[role]}" for role in roles)
        else:
            sources = [index for index, source in enumerate(self.sources) if source.role in roles]
            rows = f"SELECT * FROM statement WHERE {among('source', sources)}"
        if self._excluded_positions and Purpose.DATA in roles:
            rows = f"FROM ({rows}) WHERE position NOT IN ({self._excluded_positions})"
        return Rows(f"({rows})")

    @property
    def data(self) -> Rows:
        return self.statements(Purpose.DATA)

    def leave_out(self, positions: str) -> None:
        """Take out of ``data`` the statements at the positions that this SQL selects."""
        self._excluded_positions = positions
        self.saved = None  # a saved store's answers and indexes no longer hold

    def slices(self) -> list[range]:
        """Divide the ids that can be subjects into even ranges."""
        subjects = self.last_id + 1 - self.first_iri
        count = ceil(subjects / SLICE)
        count = min(count, 8 * isqrt(count))  # each slice costs a pass over the store, so slices grow with it
        edges = [self.first_iri + subjects * n // count for n in range(count + 1)]
        return [range(first, last) for first, last in pairwise(edges)]

    def size(self, role: Purpose = Purpose.DATA) -> int:
        """Count the statements of the files that have this role."""
        return sum(source.statements for source in self.sources if source.role is role)

    def prefixes(self) -> Prefixes:
        """Collect the prefixes of the user's files. Where files disagree about a prefix, the first one wins."""
        declared: dict[str, str] = {}
        for source in self.sources:
            if source.role is not Purpose.BUNDLED:
                for prefix, namespace in sorted(source.document.prefixes.items()):
                    declared.setdefault(prefix, namespace)
        return Prefixes(declared)


def among(column: str, ids: Iterable[int]) -> Condition:
    """Return an SQL condition that holds where the column has one of the ids."""
    listed = sorted(set(ids))
    if not listed:
        return Condition("false")
    if len(listed) > _MAX_LISTED_IDS:
        return joined_with(column, listed, "BIGINT")
    return Condition(f"{column} IN ({', '.join(map(str, listed))})")


def joined_with(column: str, ids: Iterable[int], sql_type: str = "INTEGER") -> Condition:
    """Return a condition like that of ``among``, for looking up scattered rows in a large table.

    DuckDB applies the values of a subquery as it scans, and so unpacks the other columns only of the rows that match.
    """
    listed = ",".join(map(str, sorted(set(ids))))
    if not listed:
        return Condition("false")
    return Condition(f"{column} IN (SELECT unnest(string_split('{listed}', ','))::{sql_type})")


def packed(names: str) -> str:
    """Return SQL that declares bit-packed integer columns. Naming the method saves DuckDB from trying each one."""
    return ", ".join(f"{name} INTEGER USING COMPRESSION bitpacking" for name in names.split())


def sql_text(text: str) -> str:
    """Quote a string as an SQL expression."""
    return "('" + text.replace("'", "''").replace("\0", "' || chr(0) || '") + "')"


def sql_path(path: Path) -> str:
    """Quote a path as a plain SQL literal, for statements such as ATTACH that take no expression."""
    return "'" + str(path).replace("'", "''") + "'"


def between(column: str, ids: range) -> Condition:
    return Condition(f"{column} BETWEEN {ids.start} AND {ids.stop - 1}")


@contextmanager
def empty_store(memory_limit: str = DEFAULT_MEMORY_LIMIT) -> Iterator[Store]:
    """Open a store that leaves nothing behind, however the job ends."""
    with scratch_folder() as folder:
        store = Store(folder, memory_limit)
        with _closing_in_this_process(store.connection):
            _STORES.add(store)
            yield store


_CONNECTIONS: set[duckdb.DuckDBPyConnection] = set()
_STORES: "weakref.WeakSet[Store]" = weakref.WeakSet()


@contextmanager
def _closing_in_this_process(connection: duckdb.DuckDBPyConnection) -> Iterator[None]:
    """Close the connection afterwards, but only in the process that opened it."""
    owner = os.getpid()
    _CONNECTIONS.add(connection)
    try:
        yield
    finally:
        if os.getpid() == owner:
            _CONNECTIONS.discard(connection)
            with suppress(duckdb.ConnectionException):
                connection.interrupt()
            connection.close()


def _after_fork() -> None:
    """Keep a forked child from closing its parent's databases.

    A child has the parent's connections without their threads. To free one, even at exit, would crash or hang it.
    """
    import ctypes

    for connection in _CONNECTIONS:
        ctypes.pythonapi.Py_IncRef(ctypes.py_object(connection))
    for store in _STORES:
        store.lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
