"""Fills an empty store from parsed documents, in bulk."""

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path

from frsad.errors import InputError
from frsad.formats import limits
from frsad.rdf import quad_files
from frsad.rdf.documents import Document
from frsad.rdf.terms import Term, conventional_case
from frsad.runtime.monitor import SILENT, Monitor
from frsad.store import batches
from frsad.store.database import Purpose, Source, Store, among

# The last term of an N-Quads line is a graph name when a whole term stands before it.
_QUAD = r'^(".*"\S*|[<_]\S*) ([<_][^\s"]*)$'
_BLOCK = 1 << 19
_FEW_TERMS = 10_000  # so few are quicker to fetch together than as they are asked for


def load(
    store: Store, documents: Sequence[tuple[Document, Purpose]], reserved: Iterable[Term], monitor: Monitor = SILENT
) -> None:
    """Encode the documents. ``reserved`` terms get ids too, since none can be added afterwards.

    Each batch is encoded with a dictionary of its own. If there are several, their dictionaries are then merged.
    """
    reserved = sorted(reserved)
    files = [document for document, _ in documents]
    all_batches = list(batches.cut(files))
    counts = _encode_batches(store, all_batches, files, reserved, monitor)
    store.sources = _sources(documents, counts)
    if len(all_batches) == 1:
        store.run("ALTER TABLE term DROP place")
        term_table = "term"
    else:
        term_table = batches.merge(store, all_batches, monitor)
    note_extent(store)
    _refuse_triple_terms(store)
    _label_blank_nodes(store, term_table)
    _restore_tag_case(store, term_table)
    if store.last_id < _FEW_TERMS:
        store.cache_all_terms()
    store.ids(reserved)


def _encode_batches(
    store: Store,
    all_batches: Sequence[batches.Batch],
    documents: Sequence[Document],
    reserved: list[Term],
    monitor: Monitor,
) -> Counter[int]:
    """Encode each batch by itself, and return the number of statements in each document."""
    has_several = len(all_batches) > 1
    if has_several:
        store.open_scratch_db()
    last_use = {part.path: number for number, batch in enumerate(all_batches) for part in batch}
    counts = Counter[int]()
    for number, batch in enumerate(all_batches):
        monitor.step(f"Indexing ({number / len(all_batches):.0%})" if has_several else "Indexing")
        _stage(store, batch, documents)
        if has_several:
            for path in {part.path for part in batch if last_use[part.path] == number}:
                path.unlink()  # to make room
        first_position = counts.total()
        counts.update(dict(store.rows("SELECT source, count(*) FROM staged GROUP BY ALL")))
        has_graphs = any(documents[part.source].has_graphs for part in batch)
        _encode(store, first_position, reserved, has_graphs)
        if has_several:
            batches.move_to_scratch_db(store, number)
    return counts


def _sources(documents: Sequence[tuple[Document, Purpose]], counts: Counter[int]) -> list[Source]:
    sources = []
    position = 0
    for index, (document, role) in enumerate(documents):
        count = counts[index]
        sources.append(Source(document, role, first_position=position if count else 0, statements=count))
        position += count
    return sources


def _stage(store: Store, batch: batches.Batch, documents: Sequence[Document]) -> None:
    """Read a batch into the table ``staged(source, s, p, o, graph)``, with the terms as text."""
    sources = [part.source for part in batch]
    has_graphs = among("source", (source for source in sources if documents[source].has_graphs))
    sql = f"""
        CREATE TABLE staged AS
        WITH line AS (
            SELECT {sources}[file_index::INTEGER + 1] AS source, line, string_split(line, ' ') AS words
            FROM read_csv(?, columns = {{'line': 'VARCHAR'}}, header = false, auto_detect = false,
                          delim = '\x01', quote = '', escape = '', new_line = '\\n', max_line_size = ?, buffer_size = ?)
        ), split AS (
            SELECT source, words[1] AS s, words[2] AS p,
                   CASE WHEN len(words) = 4 THEN words[3]
                        ELSE substr(line, length(s) + length(p) + 3, length(line) - length(s) - length(p) - 4)
                   END AS rest,
                   CASE WHEN {has_graphs} THEN nullif(regexp_extract(rest, '{_QUAD}', 2), '') END AS graph,
                   CASE WHEN graph IS NULL THEN rest ELSE rest[: -length(graph) - 2] END AS o
            FROM line
        )
        SELECT source, {_scoped("s")}, p, {_scoped("o")}, {_scoped("graph")} FROM split
    """
    files = [part.as_file(store.scratch) for part in batch]
    limit = max(_line_size_limit(file, documents[source].name) for file, source in zip(files, sources, strict=True))
    # DuckDB silently drops a line that outgrows its buffer, and large buffers would slow every small run.
    store.run(sql, [escape_glob(str(file)) for file in files], limit, 2 * limit)


def escape_glob(path: str) -> str:
    """Escape the wildcards in a path, since DuckDB takes the path of a file to read for a pattern."""
    return "".join(f"[{character}]" if character in "[*?" else character for character in path)


def _line_size_limit(path: Path, name: str) -> int:
    """Return a size in bytes that no line of the file reaches."""
    size = quad_files.size(path)
    if path.suffix == quad_files.PACKED and size < limits.TERM_BYTES:  # not worth unpacking
        return size + 100
    # A run is a number of consecutive blocks without a line feed.
    run = longest_run = 0
    with quad_files.opened(path) as lines:
        for start in range(0, size, _BLOCK):
            lines.seek(start)
            run = 0 if lines.readline(_BLOCK).endswith(b"\n") else run + 1
            longest_run = max(longest_run, run)
    if longest_run * _BLOCK > 2 * limits.TERM_BYTES:
        raise InputError(name, f"holds a term of over {limits.TERM_BYTES >> 20} MiB, which is past the limit")
    return min((longest_run + 2) * _BLOCK, size + 100)


def _scoped(column: str) -> str:
    """Return SQL that adds the source to a blank node's label, which means something in its own file only."""
    return f"if(source > 0 AND starts_with({column}, '_'), {column} || ' ' || source, {column}) AS {column}"


def _encode(store: Store, first_position: int, reserved: list[Term], has_graphs: bool) -> None:
    """Turn the table ``staged`` into ``term(id, text, place)`` and ``statement``."""
    columns = ("s", "o", "graph") if has_graphs else ("s", "o")
    nodes = " UNION ALL ".join(
        f"SELECT {column} AS text, ({first_position} + rowid) * 3 + {slot} AS place FROM staged"
        for slot, column in enumerate(columns)
    )
    store.run(
        f"""
        CREATE TABLE sorted AS SELECT text, NULL::BIGINT AS place FROM (
            SELECT text FROM ({nodes}) WHERE text < '_' UNION SELECT DISTINCT p FROM staged
            UNION SELECT unnest(string_split(?, chr(10)))
        ) WHERE text <> '' ORDER BY text
        """,
        "\n".join(reserved),
    )
    numbered = f"(SELECT *, ({first_position} + rowid)::INTEGER AS position FROM staged)"
    statements = batches.encode_statements(numbered, "(SELECT text AS old, id FROM term)", has_graphs)
    # The parser labels anonymous nodes at random, so blank nodes are numbered by where they first appear.
    store.run(f"""
        INSERT INTO sorted SELECT text, min(place) FROM ({nodes}) WHERE text >= '_' GROUP BY text ORDER BY 2;
        CREATE TABLE term AS SELECT rowid::INTEGER + 1 AS id, * FROM sorted; DROP TABLE sorted;
        CREATE TABLE statement AS {statements};
        DROP TABLE staged
    """)


def note_extent(store: Store) -> None:
    """Record in the store where the ids of IRIs and of blank nodes start, and where all ids end."""
    [(literals, literals_and_iris, total)] = store.rows(
        "SELECT count(*) FILTER (text < '<'), count(*) FILTER (text < '_'), count(*) FROM term"
    )
    store.first_iri = literals + 1
    store.first_blank = literals_and_iris + 1
    store.last_id = total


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


def _label_blank_nodes(store: Store, term_table: str) -> None:
    """Give blank nodes their final labels: ``_:b1``, ``_:b2`` and so on."""
    first = store.first_blank
    if first <= store.last_id:
        store.run(f"UPDATE {term_table} SET text = '_:b' || (id - {first - 1}) WHERE id >= {first}")


def _restore_tag_case(store: Store, term_table: str) -> None:
    """Give language tags their conventional case, as in ``pt-BR``. The parser has put them in lower case."""
    tag_sql = """regexp_extract(text, '"@([a-z0-9]+-[a-z0-9-]+)$', 1)"""
    has_subtag = f"id < {store.first_iri} AND text LIKE '%\"@%-%'"
    tags = store.column(f"SELECT DISTINCT {tag_sql} FROM term WHERE {has_subtag}")
    if changes := [(tag, conventional_case(tag)) for tag in tags if tag != conventional_case(tag)]:
        store.put("tag_case", "lower VARCHAR, cased VARCHAR", changes)
        store.run(f"""
            UPDATE {term_table} SET text = text[: -length(cased) - 1] || cased FROM tag_case
            WHERE {has_subtag} AND {tag_sql} = lower;
            DROP TABLE tag_case
        """)
