"""Cuts large input into batches, which are each encoded with a dictionary of their own, and merges the results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from frsad.formats.decoding import CHUNK
from frsad.rdf import quad_files
from frsad.rdf.documents import Document
from frsad.runtime.monitor import Monitor
from frsad.store.database import Purpose, Store, among, packed
from frsad.store.sharing import side_by_side

BATCH = 400 << 20  # bytes of N-Quads that are held as text at once
_SAMPLE_INTERVAL = 100  # one term in so many is sampled, to show where the dictionaries can be cut
_STATEMENT_COLUMNS = packed("s p o graph source position")


@dataclass(frozen=True, slots=True)
class QuadFilePart:
    """Some whole lines of a file of N-Quads, given by their byte offsets."""

    source: int
    path: Path
    start: int
    end: int
    file_size: int

    def as_file(self, scratch: Path) -> Path:
        """Return a file that holds just these lines. They are copied unless they are the whole file."""
        if self.end - self.start == self.file_size:
            return self.path
        path = scratch / ("rest" if self.start else "opening")  # a batch has at most one of each
        with quad_files.opened(self.path) as whole, path.open("wb") as part:
            whole.seek(self.start)
            for start in range(self.start, self.end, CHUNK):
                part.write(whole.read(min(CHUNK, self.end - start)))
        return path


Batch: TypeAlias = list[QuadFilePart]


def cut(documents: Sequence[Document]) -> Iterator[Batch]:
    """Cut the documents into batches of about ``BATCH`` bytes, each ending with a whole line."""
    files = [(n, path, quad_files.size(path)) for n, document in enumerate(documents) for path in document.files]
    total = sum(size for _, _, size in files)
    room = total if total < 1.5 * BATCH else BATCH  # a small remainder is not worth a merge
    batch: Batch = []
    for source, path, size in files:
        start = 0
        while size - start > room:
            with quad_files.opened(path) as lines:
                lines.seek(start + room)
                end = start + room + len(lines.readline())
            batch.append(QuadFilePart(source, path, start=start, end=end, file_size=size))
            yield batch
            batch = []
            room = BATCH
            start = end
        if start < size or not size:
            batch.append(QuadFilePart(source, path, start=start, end=size, file_size=size))
            room -= size - start
    if batch:
        yield batch


def encode_statements(statements: str, dictionary: str, has_graphs: bool) -> str:
    """Return SQL for the statements, with each term replaced by its id in ``dictionary(old, id)``."""

    def used_in(column: str) -> str:
        """Narrow the dictionary to one column's terms, since few terms are predicates or graphs."""
        return f"(FROM {dictionary} WHERE old IN (SELECT DISTINCT {column} FROM {statements}))"

    if has_graphs:
        graph_id = "graph.id"
        graph_join = f"LEFT JOIN {used_in('graph')} graph ON graph.old = t.graph"
    else:
        graph_id = "NULL::INTEGER"
        graph_join = ""
    # For an inner join DuckDB would build filters, which cost time and here can leave nothing out.
    return f"""
        SELECT s.id AS s, p.id AS p, o.id AS o, {graph_id} AS graph, source, position FROM {statements} t
        LEFT JOIN {dictionary} s ON s.old = t.s
        LEFT JOIN {used_in("p")} p ON p.old = t.p
        LEFT JOIN {dictionary} o ON o.old = t.o
        {graph_join}
    """


def move_to_scratch_db(store: Store, batch: int) -> None:
    """Move ``term`` and ``statement`` to the scratch database, as ``term0``, ``statement0`` and so on."""
    terms = f"{store.scratch_db}.term{batch}"
    statements = f"{store.scratch_db}.statement{batch}"
    store.run(f"""
        CREATE TABLE {terms} ({packed("id")}, text VARCHAR USING COMPRESSION zstd, place BIGINT);
        INSERT INTO {terms} FROM term; DROP TABLE term;
        CREATE TABLE {statements} ({_STATEMENT_COLUMNS});
        INSERT INTO {statements} FROM statement; DROP TABLE statement
    """)


def merge(store: Store, batches: Sequence[Batch], monitor: Monitor) -> str:
    """Merge the batches in the scratch database, and create ``term`` and ``statement`` as views of the result.

    Return the name of the table behind ``term``.
    """
    scratch_db = store.scratch_db
    store.tables = {role: f"{scratch_db}.{role.value}" for role in Purpose}
    store.run(f"""
        CREATE TABLE {scratch_db}.term ({packed("id")}, text VARCHAR USING COMPRESSION uncompressed);
        {"".join(f"CREATE TABLE {table} ({_STATEMENT_COLUMNS});" for table in store.tables.values())}
        CREATE VIEW term AS FROM {scratch_db}.term; CREATE VIEW statement AS FROM {store.statements(*Purpose)}
    """)
    _merge_terms(store, len(batches), monitor)
    for number, batch in enumerate(batches):
        monitor.step(f"Numbering terms ({number / len(batches):.0%})")
        _merge_statements(store, number, batch)
    store.run(f"DROP TABLE renaming; CHECKPOINT {scratch_db}")
    return f"{scratch_db}.term"


def _merge_statements(store: Store, number: int, batch: Batch) -> None:
    """Move a batch's statements, with their final ids, to the table for their role."""
    batch_table = f"{store.scratch_db}.statement{number}"
    for role, table in store.tables.items():
        sources = [part.source for part in batch if store.sources[part.source].role is role]
        if not sources:
            continue
        rows = f"(FROM {batch_table} WHERE {among('source', sources)})"
        has_graphs = any(store.sources[source].document.has_graphs for source in sources)
        # The rows are sorted by predicate, so that a query for one predicate skips most of the table.
        store.run(f"""
            INSERT INTO {table} WITH own AS MATERIALIZED (FROM renaming WHERE batch = {number})
            {encode_statements(rows, "own", has_graphs)} ORDER BY p.id, position
        """)
    store.run(f"DROP TABLE {batch_table}")


def _merge_terms(store: Store, batch_count: int, monitor: Monitor) -> None:
    """Fill ``term``, and create ``renaming(batch, old, id)``, which maps each batch's ids to the final ones.

    The terms are sorted one range at a time. Each batch has them in order, and a sample shows where to cut.
    """
    scratch_db = store.scratch_db
    tables = [f"{scratch_db}.term{batch}" for batch in range(batch_count)]
    edges, last_id_before = _choose_edges(store, tables)
    store.run("CREATE TABLE renaming (batch INT, old INT, id INT)")

    def rank_range(cursor: Store, nth: int) -> None:
        """Create the table ``ranked<nth>``, which numbers the distinct terms of one range from 1."""
        low = edges[nth - 1] if nth else ""
        high = edges[nth]
        selects = []
        for batch, table in enumerate(tables):
            first_id = last_id_before.get((batch, nth - 1), 0)
            last_id = last_id_before.get((batch, nth), 0) + _SAMPLE_INTERVAL
            selects.append(f"""
                SELECT {batch} AS batch, id AS old, text, place FROM {table}
                WHERE text >= $1 AND text < $2 AND id BETWEEN {first_id} AND {last_id}
            """)
        rows = " UNION ALL ".join(selects)
        # Blank nodes are numbered by where they first appear.
        order = "min(place) OVER (PARTITION BY text)" if low == "_" else "text"
        cursor.run(f"CREATE TEMP TABLE sorted AS SELECT batch, old, text FROM ({rows}) ORDER BY {order}", low, high)
        # Only the first row of each term keeps its text. Windows without an order take the rows as they stand.
        cursor.run(f"""
            CREATE TABLE ranked{nth} AS SELECT *, count(text) OVER (ROWS UNBOUNDED PRECEDING) AS rank
            FROM (SELECT batch, old, nullif(text, lag(text) OVER ()) AS text FROM sorted)
        """)

    merged = 0  # terms so far
    for nth, _ in enumerate(side_by_side(store, rank_range, range(len(edges)))):
        monitor.step(f"Sorting terms ({nth / len(edges):.0%})")
        store.run(f"INSERT INTO renaming SELECT batch, old, {merged} + rank FROM ranked{nth} ORDER BY batch")
        merged += store.run(
            f"INSERT INTO {scratch_db}.term SELECT {merged} + rank, text FROM ranked{nth} WHERE text NOT NULL"
        )
        store.run(f"DROP TABLE ranked{nth}")
    store.run("".join(f"DROP TABLE {table};" for table in tables))


def _choose_edges(store: Store, tables: Sequence[str]) -> tuple[list[str], dict[tuple[int, int], int]]:
    """Choose the texts at which the batches' terms are cut into ranges.

    Also return, for each batch and edge, the last of the batch's ids that is surely before the edge.
    """
    all_terms = " UNION ALL ".join(
        f"SELECT {batch} AS batch, id AS old, text FROM {table}" for batch, table in enumerate(tables)
    )
    store.run(f"CREATE TABLE sampled AS FROM ({all_terms}) WHERE old % {_SAMPLE_INTERVAL} = 0")
    sample = store.column("SELECT text FROM sampled WHERE text < '_' ORDER BY text")
    terms_per_range = BATCH // 200
    step = max(1, terms_per_range // _SAMPLE_INTERVAL)
    edges = [*dict.fromkeys(sample[step::step]), "_", "`"]  # blank nodes lie between the last two
    store.put("edge", "nth INTEGER, text VARCHAR", enumerate(edges))
    rows = store.rows("SELECT batch, nth, max(old) FROM sampled t JOIN edge ON t.text < edge.text GROUP BY ALL")
    store.run("DROP TABLE edge; DROP TABLE sampled")
    return edges, {(batch, nth): old for batch, nth, old in rows}
