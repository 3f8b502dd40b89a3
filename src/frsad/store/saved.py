"""The saved store: a DuckDB file that holds a loaded input, so that it need not be read again.

docs/saved-stores.md describes the tables. Whatever changes here must still open formats 1 and 2.
"""

import json
import os
import shutil
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import groupby, islice
from pathlib import Path
from typing import Any, TypeAlias

import duckdb

from frsad.errors import FrsadError, InputError
from frsad.rdf.documents import Document, KeptFile
from frsad.runtime import guard
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file
from frsad.store.database import Purpose, Source, Store, among, sql_path
from frsad.store.loading import escape_glob
from frsad.store.sharing import in_background, side_by_side

VERSION = 2
EXTENSION = ".frsad"
_REQUIRED_TABLES = {"term", "term_hash", "statement", "mention", "place", "inferred", "name"}
_PLACES_AT_ONCE = 500_000

# Completes a saved store. It takes the queries that fill each remaining table, and more entries for ``about``.
Finish: TypeAlias = Callable[[Mapping[str, Sequence[str]], Mapping[str, Any]], None]


def is_saved(file: object) -> bool:
    """Tell whether a file is a saved store, by its first bytes or its extension.

    The extension counts so that a store whose header is damaged is not taken for Turtle.
    """
    if not isinstance(file, str | Path) or not os.path.isfile(file):  # noqa: PTH113 (never raises)
        return False
    try:
        with Path(file).open("rb") as stream:
            opening = stream.read(20)
    except OSError:
        return False
    is_duckdb = opening[8:12] == b"DUCK" and b"\0" in opening
    return is_duckdb or os.fspath(file).lower().endswith(EXTENSION)


@contextmanager
def saving(store: Store, draft: Path, monitor: Monitor) -> Iterator[Finish]:
    """Write a saved store to ``draft``.

    The input is saved in the background. Meanwhile the ``with`` block works out the other tables, and passes them to
    the function that this yields.
    """

    def finish(tables: Mapping[str, Sequence[str]], notes: Mapping[str, Any]) -> None:
        for name, parts in tables.items():
            store.run(f"CREATE TABLE new.{name} AS FROM ({parts[0]}) LIMIT 0")
        monitor.step("Sorting for look-up")
        wait_for_input()
        inserts = [f"INSERT INTO new.{name} {sql}" for name, parts in tables.items() for sql in parts]
        for number, _ in enumerate(side_by_side(store, Store.run, inserts)):
            monitor.step(f"Saving ({number / len(inserts):.0%})")
        about = json.dumps({**_about(store), **notes, "tables": list(tables)}, sort_keys=True)
        store.run("CREATE TABLE new.frsad AS SELECT ?::INTEGER AS version, ? AS about", VERSION, about)

    # DuckDB takes what follows a question mark for a URL's query, and misplaces its log.
    path = store.scratch / "saved" if "?" in str(draft) else draft
    if "?" in str(path):
        raise OSError('its path and that of the working files both hold a "?"; use another folder for either')
    try:
        store.run(f"ATTACH {sql_path(path)} AS new (TYPE duckdb, RECOVERY_MODE no_wal_writes)")
        with in_background(store, _save_input) as wait_for_input:
            yield finish
        store.run("CHECKPOINT new; DETACH new")
    except (FrsadError, duckdb.Error) as error:
        cause = str(error.__cause__ or error)
        if draft.parent.name not in cause:
            raise
        raise OSError(cause.rpartition(": ")[2]) from None
    if path != draft:
        shutil.move(path, draft)


def _about(store: Store) -> dict[str, Any]:
    sources = [
        [source.document.name, source.role.value, source.first_position, source.statements, source.document.prefixes]
        for source in store.sources
    ]
    extent = [store.first_iri, store.first_blank, store.last_id]
    marc = [
        [index, records.namespace, records.language]
        for index, source in enumerate(store.sources)
        if (records := source.document.records)
    ]
    return {"sources": sources, "extent": extent, "own": list(store.own_namespaces), "marc": marc}


def _save_input(store: Store) -> None:
    _save_places(store)
    # Compressed, a whole block would be unpacked for each term that is looked up.
    store.run(f"""
        CREATE TABLE new.term (id INTEGER, text VARCHAR USING COMPRESSION uncompressed);
        INSERT INTO new.term FROM term;
        CREATE TABLE new.term_hash AS SELECT ('0x' || left(md5(text), 15))::BIGINT AS hash, id FROM term ORDER BY 1;
        CREATE TABLE new.statement AS FROM statement ORDER BY s, position;
        CREATE TABLE new.mention AS SELECT o, p, s FROM {store.data} WHERE o >= {store.first_iri} ORDER BY ALL
    """)


def _save_places(store: Store) -> None:
    """Fill the table ``place``, which says where each statement stood in its file."""
    store.run("CREATE TABLE new.place (position INTEGER, line INTEGER, part VARCHAR)")
    for source in store.sources:
        if source.document.every_line:
            _save_lines(store, source.first_position, source.document.every_line())
            continue
        if not source.document.locate:
            continue
        located = iter(source.document.locate(range(source.statements)))
        while batch := list(islice(located, _PLACES_AT_ONCE)):
            store.put("placed", "ordinal INTEGER, line INTEGER, part VARCHAR", batch)
            store.run(f"INSERT INTO new.place SELECT {source.first_position} + ordinal, line, part FROM placed")


def _save_lines(store: Store, position: int, blocks: Iterable[Sequence[int]]) -> None:
    """Save the line number of each statement, starting with the one at ``position``.

    A block is a range where each statement has a line of its own. Those lines need not be written out one by one.
    """
    for is_range, group in groupby(blocks, lambda block: isinstance(block, range)):
        if is_range:
            ranges = list(group)
            first_line = ranges[0][0]
            last_line = ranges[-1][-1]
            rows = f"SELECT {position - first_line} + range, range, '' FROM range({first_line}, {last_line + 1})"
            position += store.run(f"INSERT INTO new.place {rows}")
            continue
        path = scratch_file(store.scratch)
        with path.open("w", encoding="ascii", newline="") as text:
            # Formatting a whole block at once saves a call for each number.
            text.writelines(("%d\n" * len(block)) % tuple(block) for block in group)
        position += store.run(
            f"""INSERT INTO new.place SELECT {position - 1} + row_number() OVER (), line, ''
                FROM read_csv(?, columns = {{'line': 'INTEGER'}}, header = false, auto_detect = false)""",
            escape_glob(str(path)),
        )
        path.unlink()


@dataclass(frozen=True, slots=True)
class Saved:
    """A saved store attached, read-only, to a working one."""

    store: Store
    name: str  # of the attached database
    about: Mapping[str, Any]

    def adopt(self) -> None:
        """Make its terms and statements those of the working store."""
        store = self.store
        for table in ("term", "statement"):
            store.run(f"CREATE VIEW {table} AS FROM {self.name}.{table}")
        store.first_iri, store.first_blank, store.last_id = self.about["extent"]
        store.saved = self.name
        store.notes = self.about
        store.record_table = f"{self.name}.record"
        store.sources = [
            Source(
                document=Document(
                    name, Path(), prefixes, partial(self._locate, first), records=self._kept_file(index, Path())
                ),
                role=Purpose(role),
                first_position=first,
                statements=count,
            )
            for index, (name, role, first, count, prefixes) in enumerate(self.about["sources"])
        ]

    def _kept_file(self, source: int, path: Path) -> KeptFile | None:
        if source not in self.about["marc"]:
            return None
        return KeptFile(self.about["sources"][source][0], path, *self.about["marc"][source])

    def inputs(self) -> Iterator[tuple[Document | KeptFile, Purpose]]:
        """Turn its sources back into input, for a job that has other input too.

        MARC comes back as records, which later versions may replace. The bundled ontology is left out, since the job
        uses that of this release.
        """
        columns = ("s", "p", "o", "graph")
        joins = " ".join(f"LEFT JOIN {self.name}.term {column} ON {column}.id = t.{column}" for column in columns)
        for index, (name, role, first, _, prefixes) in enumerate(self.about["sources"]):
            if Purpose(role) is Purpose.BUNDLED:
                continue
            if records := self._kept_file(index, scratch_file(self.store.scratch)):
                line = "concat_ws(chr(9), number, line, node, facts, to_base64(content))"
                rows = f"SELECT {line} FROM {self.name}.record WHERE source = {index}"
                self.store.copy_lines(rows, records.path)
                if records.path.stat().st_size:  # or else later versions have replaced all its records
                    yield records, Purpose(role)
                continue
            quads = scratch_file(self.store.scratch, ".nq")
            rows = f"FROM {self.name}.statement t {joins} WHERE source = {index} ORDER BY position"
            # Language tags go back to the parser's lower case, so that they match those of other files.
            value = """if(o.text LIKE '"%' AND o.text NOT LIKE '%"' AND o.text NOT LIKE '%>',
                regexp_extract(o.text, '^.*"') || lower(regexp_extract(o.text, '[^"]*$')), o.text)"""
            self.store.copy_lines(f"SELECT s.text, p.text, {value}, coalesce(graph.text || ' .', '.') {rows}", quads)
            yield Document(name, quads, prefixes, partial(self._locate, first), has_graphs=True), Purpose(role)

    def _locate(self, first: int, ordinals: Collection[int]) -> Iterator[tuple[int, int, str]]:
        """Look up the ordinal, line and part of some statements of the source that starts at position ``first``."""
        if isinstance(ordinals, range):
            wanted = f"position - {first} BETWEEN {ordinals.start} AND {ordinals.stop - 1}"
        else:
            wanted = among("position", (first + ordinal for ordinal in ordinals))
        return self.store.stream(f"SELECT position - {first}, line, part FROM {self.name}.place WHERE {wanted}")


def attach(store: Store, file: str | Path) -> Saved:
    """Attach a saved store read-only, and check that it is one that this release can read.

    Damage may show only later, when a block is first read. The working store then names the file in its error.
    """
    guard.reads(file)
    name = f"saved{len(store.attached)}"
    path = Path(file).resolve()
    store.attached[str(path)] = str(file)
    try:
        store.connection.execute(f"ATTACH {sql_path(path)} AS {name} (READ_ONLY, TYPE duckdb)")
        # A view or a generated column would run SQL of the file's choosing.
        if store.value(f"""
            SELECT (SELECT count(*) FROM duckdb_views() WHERE database_name = '{name}' AND NOT internal)
                 + (SELECT count(*) FROM duckdb_tables() WHERE database_name = '{name}' AND sql LIKE '%GENERATED%')
        """):
            raise ValueError
        [(version, about)] = store.rows(f"SELECT version, about FROM {name}.frsad")
        if version > VERSION:
            raise InputError(str(file), f"is a store of format {version}, from a newer frsad", hint="upgrade frsad")
        saved = Saved(store, name, _coerce_types(json.loads(about)))
        present = store.column(f"SELECT table_name FROM duckdb_tables() WHERE database_name = '{name}'")
        if not _REQUIRED_TABLES.union(saved.about.get("tables", ())).issubset(present):
            raise ValueError
        return saved
    except (duckdb.Error, ValueError, TypeError, KeyError) as error:
        if "newer version" in str(error):
            raise InputError(str(file), "was written by a newer DuckDB", hint="upgrade frsad") from None
        if "lock" in str(error).split():
            raise InputError(str(file), "is being changed by another program") from None
        cause = "is damaged, or is not a saved store"
        raise InputError(str(file), cause, hint="make it again with frsad infer") from None


def _coerce_types(about: dict[str, Any]) -> dict[str, Any]:
    """Force each value to its expected type, since the numbers are pasted into SQL."""
    about["extent"] = [int(number) for number in about["extent"]]
    about["marc"] = {
        int(source): (namespace and str(namespace), language and str(language))
        for source, namespace, language in about.get("marc", ())
    }
    about["own"] = [str(namespace) for namespace in about.get("own", ())]
    about["sources"] = [
        (str(name), Purpose(role).value, int(first), int(count), dict(prefixes))
        for name, role, first, count, prefixes in about["sources"]
    ]
    return about
