"""Fills an empty store from parsed documents, in bulk."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from pathlib import Path

from frsad.errors import InputError
from frsad.formats import limits
from frsad.rdf.documents import Document
from frsad.rdf.terms import Term, conventional_case
from frsad.runtime.monitor import SILENT, Monitor
from frsad.store.database import Purpose, Source, Store, among

# The last term of an N-Quads line is a graph name when a whole term stands before it.
_QUAD = r'^(".*"\S*|[<_]\S*) ([<_][^\s"]*)$'
_BLOCK = 1 << 19
_SAMPLED = 100  # one term in so many shows where a dictionary can be cut
BATCH = 400 << 20  # bytes of N-Quads that are encoded at once, as text in memory


@dataclass(frozen=True, slots=True)
class _Stretch:
    source: int
    document: Document
    start: int
    end: int


def load(
    store: Store, documents: Sequence[tuple[Document, Purpose]], reserved: Iterable[Term], monitor: Monitor = SILENT
) -> None:
    """Encodes the documents. ``reserved`` terms get ids too, since none can be added afterwards.

    Each batch is encoded with a dictionary of its own. If there are several, their dictionaries are then merged.
    """
    reserved, batches = sorted(reserved), list(_batches([document for document, _ in documents]))
    longest = max(_room_for_lines(document) for document, _ in documents)
    counts = Counter[int]()
    for number, batch in enumerate(batches):
        monitor.step("Indexing" + f" ({number / len(batches):.0%})" * (len(batches) > 1))
        _stage(store, batch, longest)
        before = counts.total()
        counts.update(dict(store.rows("SELECT source, count(*) FROM staged GROUP BY ALL")))
        _encode(store, number, before, reserved)
    firsts = accumulate((counts[index] for index in range(len(documents))), initial=0)
    store.sources = [
        Source(document, role, first if counts[index] else 0, counts[index])
        for index, ((document, role), first) in enumerate(zip(documents, firsts, strict=False))
    ]
    if len(batches) == 1:
        store.run("ALTER TABLE term0 DROP place; ALTER TABLE term0 RENAME TO term")
        store.run("ALTER TABLE statement0 RENAME TO statement")
    else:
        for document, _ in documents:
            document.quads.write_bytes(b"")  # to make room
        _merge(store, len(batches), monitor)
    note_extent(store)
    _refuse_triple_terms(store)
    _respell(store)
    store.ids(reserved)


def _batches(documents: Sequence[Document]) -> Iterator[list[_Stretch]]:
    batch, room = list[_Stretch](), BATCH
    for source, document in enumerate(documents):
        start, size = 0, document.quads.stat().st_size
        with document.quads.open("rb") as lines:
            while size - start > room:
                end = lines.seek(start + room) + len(lines.readline())
                yield [*batch, _Stretch(source, document, start, end)]
                batch, room, start = [], BATCH, end
        batch.append(_Stretch(source, document, start, size))
        room -= size - start
    yield batch


def _file_of(stretch: _Stretch, scratch: Path) -> Path:
    if (size := stretch.end - stretch.start) == stretch.document.quads.stat().st_size:
        return stretch.document.quads
    path = scratch / ("rest" if stretch.start else "opening")  # a batch has at most one of each
    with stretch.document.quads.open("rb") as whole, path.open("wb") as part:
        whole.seek(stretch.start)
        for done in range(0, size, _BLOCK):
            part.write(whole.read(min(_BLOCK, size - done)))
    return path


def _stage(store: Store, batch: Sequence[_Stretch], longest: int) -> None:
    quads = among("source", [stretch.source for stretch in batch if stretch.document.has_graphs])
    sql = f"""
        CREATE TABLE staged AS
        WITH line AS (
            SELECT {batch[0].source} + file_index::INTEGER AS source, line, string_split(line, ' ') AS words
            FROM read_csv(?, columns = {{'line': 'VARCHAR'}}, header = false, auto_detect = false,
                          delim = '\x01', quote = '', escape = '', new_line = '\\n', max_line_size = ?, buffer_size = ?)
        ), split AS (
            SELECT source, words[1] AS s, words[2] AS p,
                   CASE WHEN len(words) = 4 THEN words[3]
                        ELSE substr(line, length(s) + length(p) + 3, length(line) - length(s) - length(p) - 4)
                   END AS rest,
                   CASE WHEN {quads} THEN nullif(regexp_extract(rest, '{_QUAD}', 2), '') END AS graph,
                   CASE WHEN graph IS NULL THEN rest ELSE rest[: -length(graph) - 2] END AS o
            FROM line
        )
        SELECT source, {_scoped("s")}, p, {_scoped("o")}, {_scoped("graph")} FROM split
    """
    files = [literal_path(str(_file_of(stretch, store.scratch))) for stretch in batch]
    # DuckDB drops a line that outgrows its buffer without a word, and large buffers would slow every small run.
    store.run(sql, files, longest, 2 * longest)


def literal_path(path: str) -> str:
    """DuckDB takes a path to read for a pattern."""
    return "".join(f"[{character}]" if character in "[*?" else character for character in path)


def _room_for_lines(document: Document) -> int:
    """A size in bytes that no line reaches."""
    longest = run = 0
    with document.quads.open("rb") as lines:
        while block := lines.read(_BLOCK):
            run = 0 if b"\n" in block else run + 1
            longest = max(longest, run)
    if longest * _BLOCK > 2 * limits.TERM_BYTES:
        raise InputError(document.name, f"holds a term of over {limits.TERM_BYTES >> 20} MiB, which is past the limit")
    return (longest + 2) * _BLOCK


def _scoped(column: str) -> str:
    """A blank node's label means something in its own file only."""
    return f"if(source > 0 AND starts_with({column}, '_'), {column} || ' ' || source, {column}) AS {column}"


def _encode(store: Store, batch: int, before: int, reserved: list[Term]) -> None:
    # The parser labels anonymous nodes at random, so blank nodes are numbered by where they first appear.
    places = " UNION ALL ".join(
        f"SELECT {column} AS text, if(starts_with({column}, '_'), ({before} + rowid) * 3 + {slot}, NULL) AS place "
        "FROM staged"
        for slot, column in enumerate(("s", "o", "graph"))
    )
    store.run(
        f"""
        CREATE TABLE term{batch} AS
        SELECT (row_number() OVER (ORDER BY min(place) NULLS FIRST, text))::INTEGER AS id, text, min(place) AS place
        FROM ({places} UNION ALL SELECT p, NULL FROM staged UNION ALL SELECT unnest(string_split(?, chr(10))), NULL)
        WHERE text <> '' GROUP BY text ORDER BY id
        """,
        "\n".join(reserved),
    )
    # In the order of the predicates, so that a query for one passes over most of the table.
    store.run(f"""
        CREATE TABLE statement{batch} AS
        SELECT s.id AS s, p.id AS p, o.id AS o, graph.id AS graph, source, ({before} + t.rowid)::INTEGER AS position
        FROM staged t {_joins(f"term{batch}", "text")} ORDER BY p.id, position;
        DROP TABLE staged
    """)


def _joins(table: str, key: str) -> str:
    ends = " ".join(f"JOIN {table} {end} ON {end}.{key} = t.{end}" for end in "spo")
    return f"{ends} LEFT JOIN {table} graph ON graph.{key} = t.graph"


def _merge(store: Store, count: int, monitor: Monitor) -> None:
    """Sorts a range of the terms at a time. Each batch has them in order, and a sample shows where to cut."""
    every = " UNION ALL ".join(f"SELECT {n} AS batch, id AS old, text, place FROM term{n}" for n in range(count))
    sample = store.column(f"SELECT text FROM ({every}) WHERE old % {_SAMPLED} = 0 AND text < '_' ORDER BY text")
    step = max(1, BATCH // 200 // _SAMPLED)
    edges = [*dict.fromkeys(sample[step::step]), "_", "`"]  # blank nodes lie between the last two
    store.run("CREATE TABLE term (id INTEGER, text VARCHAR); CREATE TABLE renaming (batch INT, old INT, id INT)")
    # For each batch, the last id that is surely before each edge.
    store.put("edge", "nth INTEGER, text VARCHAR", enumerate(edges))
    store.run(f"""
        CREATE TABLE bound AS SELECT batch, nth, max(old) AS old
        FROM (FROM ({every}) WHERE old % {_SAMPLED} = 0) t JOIN edge ON t.text < edge.text GROUP BY ALL
    """)
    bounds, last = {(batch, nth): old for batch, nth, old in store.rows("FROM bound")}, 0
    for nth, (low, high) in enumerate(pairwise(["", *edges])):
        monitor.step(f"Sorting terms ({nth / len(edges):.0%})")
        rows = " UNION ALL ".join(
            f"""SELECT {n} AS batch, id AS old, text, place FROM term{n} WHERE text >= $1 AND text < $2
                AND id BETWEEN {bounds.get((n, nth - 1), 0)} AND {bounds.get((n, nth), 0) + _SAMPLED}"""
            for n in range(count)
        )
        rows = f"SELECT *, min(place) OVER (PARTITION BY text) AS rank FROM ({rows})" if low == "_" else rows
        number = f"{last} + dense_rank() OVER (ORDER BY {'rank' if low == '_' else 'text'})"
        store.run(f"CREATE OR REPLACE TABLE ranked AS SELECT batch, old, text, {number} AS id FROM ({rows})", low, high)
        last += store.run("INSERT INTO term SELECT id, any_value(text) FROM ranked GROUP BY id ORDER BY id")
        store.run("INSERT INTO renaming SELECT batch, old, id FROM ranked ORDER BY batch")
    store.run(
        "".join(f"DROP TABLE {name};" for name in ("edge", "bound", "ranked", *(f"term{n}" for n in range(count))))
    )
    store.run("CREATE TABLE statement AS FROM statement0 LIMIT 0")
    for n in range(count):
        monitor.step(f"Numbering terms ({n / count:.0%})")
        store.run(f"""
            INSERT INTO statement WITH own AS MATERIALIZED (FROM renaming WHERE batch = {n})
            SELECT s.id, p.id, o.id, graph.id, source, position FROM statement{n} t {_joins("own", "old")}
            ORDER BY p.id, position;
            DROP TABLE statement{n}
        """)
    store.run("DROP TABLE renaming")


def note_extent(store: Store) -> None:
    [(literals, named, store.last_id)] = store.rows(
        "SELECT count(*) FILTER (text < '<'), count(*) FILTER (text < '_'), count(*) FROM term"
    )
    store.first_iri, store.first_blank = literals + 1, named + 1


def _refuse_triple_terms(store: Store) -> None:
    if not store.text(store.first_iri).startswith("<<"):  # these sort before every IRI
        return
    [(index, position)] = store.rows(f"SELECT source, position FROM statement WHERE o = {store.first_iri} LIMIT 1")
    source = store.sources[index]
    ordinal = position - source.first_position
    raise InputError(
        source.document.name,
        "uses an RDF 1.2 triple term, which OWL 2 and SHACL cannot reason about",
        line=source.document.place(ordinal).line,
        hint="describe the statement with rdf:subject, rdf:predicate and rdf:object",
    )


def _respell(store: Store) -> None:
    """Gives blank nodes their final labels, and language tags the case that the parser took from them."""
    if store.first_blank <= store.last_id:
        store.run(f"UPDATE term SET text = '_:b' || (id - {store.first_blank - 1}) WHERE id >= {store.first_blank}")
    tag = """regexp_extract(text, '"@([a-z0-9]+-[a-z0-9-]+)$', 1)"""
    candidates = f"id < {store.first_iri} AND text LIKE '%\"@%-%'"
    tags = store.column(f"SELECT DISTINCT {tag} FROM term WHERE {candidates}")
    if spellings := [(found, conventional_case(found)) for found in tags if found != conventional_case(found)]:
        store.put("spelling", "lower VARCHAR, cased VARCHAR", spellings)
        store.run(f"""
            UPDATE term SET text = text[: -length(cased) - 1] || cased FROM spelling
            WHERE {candidates} AND {tag} = lower;
            DROP TABLE spelling
        """)
