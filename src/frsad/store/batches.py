"""Large input is encoded a batch at a time, each with a dictionary of its own. This cuts it, and joins the results."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from frsad.formats.decoding import CHUNK
from frsad.rdf import quad_files
from frsad.rdf.documents import Document
from frsad.runtime.monitor import Monitor
from frsad.store.database import Purpose, Store, among, packed
from frsad.store.sharing import side_by_side

BATCH = 400 << 20  # bytes of N-Quads that are held as text at once
_SAMPLED = 100  # one term in so many shows where the dictionaries can be cut
_STATEMENT = packed("s p o graph source position")


@dataclass(frozen=True, slots=True)
class Stretch:
    """Whole lines of a file of N-Quads."""

    source: int
    path: Path
    start: int
    end: int
    size: int  # of the file

    def as_file(self, scratch: Path) -> Path:
        if self.end - self.start == self.size:
            return self.path
        path = scratch / ("rest" if self.start else "opening")  # a batch has at most one of each
        with quad_files.opened(self.path) as whole, path.open("wb") as part:
            for start in range(whole.seek(self.start), self.end, CHUNK):
                part.write(whole.read(min(CHUNK, self.end - start)))
        return path


def cut(documents: Sequence[Document]) -> Iterator[list[Stretch]]:
    files = [(n, path, quad_files.size(path)) for n, document in enumerate(documents) for path in document.files]
    total = sum(size for _, _, size in files)
    batch, room = list[Stretch](), total if total < 1.5 * BATCH else BATCH  # a small remainder is not worth a merge
    for source, path, size in files:
        start = 0
        while size - start > room:
            with quad_files.opened(path) as lines:
                end = lines.seek(start + room) + len(lines.readline())
            yield [*batch, Stretch(source, path, start, end, size)]
            batch, room, start = [], BATCH, end
        if start < size or not size:
            batch.append(Stretch(source, path, start, size, size))
            room -= size - start
    yield from filter(None, [batch])


def renamed(statements: str, own: str, has_graphs: bool) -> str:
    """Selects the statements with the ids of a dictionary ``own(old, id)``. Few terms are predicates or graphs."""
    p, graph = (f"(FROM {own} WHERE old IN (SELECT DISTINCT {end} FROM {statements}))" for end in ("p", "graph"))
    graph_id = "graph.id" if has_graphs else "NULL::INTEGER"
    # For an inner join DuckDB would build filters, which cost time and here can leave nothing out.
    return f"""
        SELECT s.id AS s, p.id AS p, o.id AS o, {graph_id} AS graph, source, position FROM {statements} t
        LEFT JOIN {own} s ON s.old = t.s LEFT JOIN {p} p ON p.old = t.p LEFT JOIN {own} o ON o.old = t.o
        {f"LEFT JOIN {graph} graph ON graph.old = t.graph" * has_graphs}
    """


def put_aside(store: Store, batch: int) -> None:
    """Moves ``term`` and ``statement`` to the shelf, as ``term0``, ``statement0`` and so on."""
    terms, statements = f"{store.scratch_db}.term{batch}", f"{store.scratch_db}.statement{batch}"
    store.run(f"""
        CREATE TABLE {terms} ({packed("id")}, text VARCHAR USING COMPRESSION zstd, place BIGINT);
        INSERT INTO {terms} FROM term; DROP TABLE term;
        CREATE TABLE {statements} ({_STATEMENT}); INSERT INTO {statements} FROM statement; DROP TABLE statement
    """)


def merge(store: Store, every: Sequence[Sequence[Stretch]], monitor: Monitor) -> str:
    """Makes ``term`` and ``statement`` of the batches, as views of the shelf. Returns the table of terms."""
    shelf = store.scratch_db
    store.tables = {role: f"{shelf}.{role.value}" for role in Purpose}
    store.run(f"""
        CREATE TABLE {shelf}.term ({packed("id")}, text VARCHAR USING COMPRESSION uncompressed);
        {"".join(f"CREATE TABLE {table} ({_STATEMENT});" for table in store.tables.values())}
        CREATE VIEW term AS FROM {shelf}.term; CREATE VIEW statement AS FROM {store.statements(*Purpose)}
    """)
    _merge_terms(store, len(every), monitor)
    for n, batch in enumerate(every):
        monitor.step(f"Numbering terms ({n / len(every):.0%})")
        for role, table in store.tables.items():
            if sources := [stretch.source for stretch in batch if store.sources[stretch.source].role is role]:
                rows = f"(FROM {shelf}.statement{n} WHERE {among('source', sources)})"
                has_graphs = any(store.sources[source].document.has_graphs for source in sources)
                # In the order of the predicates, so that a query for one passes over most of the table.
                store.run(f"""
                    INSERT INTO {table} WITH own AS MATERIALIZED (FROM renaming WHERE batch = {n})
                    {renamed(rows, "own", has_graphs)} ORDER BY p.id, position
                """)
        store.run(f"DROP TABLE {shelf}.statement{n}")
    store.run(f"DROP TABLE renaming; CHECKPOINT {shelf}")
    return f"{shelf}.term"


def _merge_terms(store: Store, count: int, monitor: Monitor) -> None:
    """Fills ``term``, and makes ``renaming(batch, old, id)``.

    It sorts a range of the terms at a time. Each batch has them in order, and a sample shows where to cut.
    """
    shelf = store.scratch_db
    every = " UNION ALL ".join(f"SELECT {n} AS batch, id AS old, text FROM {shelf}.term{n}" for n in range(count))
    store.run(f"CREATE TABLE sampled AS FROM ({every}) WHERE old % {_SAMPLED} = 0")
    sample = store.column("SELECT text FROM sampled WHERE text < '_' ORDER BY text")
    step = max(1, BATCH // 200 // _SAMPLED)
    edges = [*dict.fromkeys(sample[step::step]), "_", "`"]  # blank nodes lie between the last two
    store.run("CREATE TABLE renaming (batch INT, old INT, id INT)")
    # For each batch, the last id that is surely before each edge.
    store.put("edge", "nth INTEGER, text VARCHAR", enumerate(edges))
    below = store.rows("SELECT batch, nth, max(old) FROM sampled t JOIN edge ON t.text < edge.text GROUP BY ALL")
    bounds, last = {(batch, nth): old for batch, nth, old in below}, 0

    def rank(twin: Store, nth: int) -> None:
        low, high = ["", *edges][nth : nth + 2]
        rows = " UNION ALL ".join(
            f"""SELECT {n} AS batch, id AS old, text, place FROM {shelf}.term{n} WHERE text >= $1 AND text < $2
                AND id BETWEEN {bounds.get((n, nth - 1), 0)} AND {bounds.get((n, nth), 0) + _SAMPLED}"""
            for n in range(count)
        )
        order = "min(place) OVER (PARTITION BY text)" if low == "_" else "text"
        twin.run(f"CREATE TEMP TABLE sorted AS SELECT batch, old, text FROM ({rows}) ORDER BY {order}", low, high)
        # Only the first row of each term keeps its text. Windows without an order take the rows as they stand.
        twin.run(f"""
            CREATE TABLE ranked{nth} AS SELECT *, count(text) OVER (ROWS UNBOUNDED PRECEDING) AS rank
            FROM (SELECT batch, old, nullif(text, lag(text) OVER ()) AS text FROM sorted)
        """)

    for nth, _ in enumerate(side_by_side(store, rank, range(len(edges)))):
        monitor.step(f"Sorting terms ({nth / len(edges):.0%})")
        store.run(f"INSERT INTO renaming SELECT batch, old, {last} + rank FROM ranked{nth} ORDER BY batch")
        last += store.run(f"INSERT INTO {shelf}.term SELECT {last} + rank, text FROM ranked{nth} WHERE text NOT NULL")
        store.run(f"DROP TABLE ranked{nth}")
    store.run("DROP TABLE edge; DROP TABLE sampled;" + "".join(f"DROP TABLE {shelf}.term{n};" for n in range(count)))
