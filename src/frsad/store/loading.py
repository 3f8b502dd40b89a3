"""Fills an empty store from parsed documents, in bulk."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate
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
_FEW = 10_000  # terms, which are quicker to fetch together than as they are asked for


def load(
    store: Store, documents: Sequence[tuple[Document, Purpose]], reserved: Iterable[Term], monitor: Monitor = SILENT
) -> None:
    """Encodes the documents. ``reserved`` terms get ids too, since none can be added afterwards.

    Each batch is encoded with a dictionary of its own. If there are several, their dictionaries are then merged.
    """
    reserved, every = sorted(reserved), list(batches.cut([document for document, _ in documents]))
    last_use = {stretch.path: number for number, batch in enumerate(every) for stretch in batch}
    counts = Counter[int]()
    if len(every) > 1:
        store.open_scratch_db()
    for number, batch in enumerate(every):
        monitor.step("Indexing" + f" ({number / len(every):.0%})" * (len(every) > 1))
        _stage(store, batch, [document for document, _ in documents])
        for path in {stretch.path for stretch in batch if last_use[stretch.path] == number and len(every) > 1}:
            path.unlink()  # to make room
        before = counts.total()
        counts.update(dict(store.rows("SELECT source, count(*) FROM staged GROUP BY ALL")))
        _encode(store, before, reserved, any(documents[stretch.source][0].has_graphs for stretch in batch))
        if len(every) > 1:
            batches.put_aside(store, number)
    firsts = accumulate((counts[index] for index in range(len(documents))), initial=0)
    store.sources = [
        Source(document, role, first if counts[index] else 0, counts[index])
        for index, ((document, role), first) in enumerate(zip(documents, firsts, strict=False))
    ]
    if len(every) == 1:
        store.run("ALTER TABLE term DROP place")
    terms = "term" if len(every) == 1 else batches.merge(store, every, monitor)
    note_extent(store)
    _refuse_triple_terms(store)
    _respell(store, terms)
    if store.last_id < _FEW:
        store.recall_terms()
    store.ids(reserved)


def _stage(store: Store, batch: Sequence[batches.Stretch], documents: Sequence[Document]) -> None:
    sources = [stretch.source for stretch in batch]
    quads = among("source", (source for source in sources if documents[source].has_graphs))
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
                   CASE WHEN {quads} THEN nullif(regexp_extract(rest, '{_QUAD}', 2), '') END AS graph,
                   CASE WHEN graph IS NULL THEN rest ELSE rest[: -length(graph) - 2] END AS o
            FROM line
        )
        SELECT source, {_scoped("s")}, p, {_scoped("o")}, {_scoped("graph")} FROM split
    """
    files = [stretch.as_file(store.scratch) for stretch in batch]
    longest = max(_room_for_lines(file, documents[source].name) for file, source in zip(files, sources, strict=True))
    # DuckDB drops a line that outgrows its buffer without a word, and large buffers would slow every small run.
    store.run(sql, [literal_path(str(file)) for file in files], longest, 2 * longest)


def literal_path(path: str) -> str:
    """DuckDB takes a path to read for a pattern."""
    return "".join(f"[{character}]" if character in "[*?" else character for character in path)


def _room_for_lines(path: Path, name: str) -> int:
    """A size in bytes that no line reaches."""
    longest, run, size = 0, 0, quad_files.size(path)
    if path.suffix == quad_files.PACKED and size < limits.TERM_BYTES:  # not worth unpacking
        return size + 100
    with quad_files.opened(path) as lines:
        for start in range(0, size, _BLOCK):
            lines.seek(start)
            run = 0 if lines.readline(_BLOCK).endswith(b"\n") else run + 1
            longest = max(longest, run)
    if longest * _BLOCK > 2 * limits.TERM_BYTES:
        raise InputError(name, f"holds a term of over {limits.TERM_BYTES >> 20} MiB, which is past the limit")
    return min((longest + 2) * _BLOCK, size + 100)


def _scoped(column: str) -> str:
    """A blank node's label means something in its own file only."""
    return f"if(source > 0 AND starts_with({column}, '_'), {column} || ' ' || source, {column}) AS {column}"


def _encode(store: Store, before: int, reserved: list[Term], has_graphs: bool) -> None:
    ends = " UNION ALL ".join(
        f"SELECT {column} AS text, ({before} + rowid) * 3 + {slot} AS place FROM staged"
        for slot, column in enumerate(("s", "o", "graph") if has_graphs else ("s", "o"))
    )
    store.run(
        f"""
        CREATE TABLE sorted AS SELECT text, NULL::BIGINT AS place FROM (
            SELECT text FROM ({ends}) WHERE text < '_' UNION SELECT DISTINCT p FROM staged
            UNION SELECT unnest(string_split(?, chr(10)))
        ) WHERE text <> '' ORDER BY text
        """,
        "\n".join(reserved),
    )
    numbered = f"(SELECT *, ({before} + rowid)::INTEGER AS position FROM staged)"
    # The parser labels anonymous nodes at random, so blank nodes are numbered by where they first appear.
    store.run(f"""
        INSERT INTO sorted SELECT text, min(place) FROM ({ends}) WHERE text >= '_' GROUP BY text ORDER BY 2;
        CREATE TABLE term AS SELECT rowid::INTEGER + 1 AS id, * FROM sorted; DROP TABLE sorted;
        CREATE TABLE statement AS {batches.renamed(numbered, "(SELECT text AS old, id FROM term)", has_graphs)};
        DROP TABLE staged
    """)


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


def _respell(store: Store, terms: str) -> None:
    """Gives blank nodes their final labels, and language tags the case that the parser took from them."""
    if store.first_blank <= store.last_id:
        store.run(f"UPDATE {terms} SET text = '_:b' || (id - {store.first_blank - 1}) WHERE id >= {store.first_blank}")
    tag = """regexp_extract(text, '"@([a-z0-9]+-[a-z0-9-]+)$', 1)"""
    candidates = f"id < {store.first_iri} AND text LIKE '%\"@%-%'"
    tags = store.column(f"SELECT DISTINCT {tag} FROM term WHERE {candidates}")
    if spellings := [(found, conventional_case(found)) for found in tags if found != conventional_case(found)]:
        store.put("spelling", "lower VARCHAR, cased VARCHAR", spellings)
        store.run(f"""
            UPDATE {terms} SET text = text[: -length(cased) - 1] || cased FROM spelling
            WHERE {candidates} AND {tag} = lower;
            DROP TABLE spelling
        """)
