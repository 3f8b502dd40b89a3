"""Writes triples from the store as a sorted document, a slice at a time so that memory stays flat."""

import shutil
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import BinaryIO

from frsad.errors import OutputError
from frsad.formats import writers
from frsad.formats.decoding import CHUNK
from frsad.formats.syntaxes import NQUADS, NTRIPLES, RDFXML, TRIG, TURTLE, Syntax
from frsad.formats.writers import rdfxml
from frsad.rdf import relative_iris
from frsad.rdf.terms import Triple
from frsad.runtime.monitor import SILENT, Monitor
from frsad.runtime.scratch import scratch_file
from frsad.store import relative, turtle
from frsad.store.database import Selection, Store, between
from frsad.store.places import places
from frsad.store.sharing import side_by_side

# The bytes of the memory limit that a sort of whole lines needs, since DuckDB cannot always spill it.
SORT_OVERHEAD = 500_000_000
_SORT_BYTES_PER_LINE = 1_000


def stated(store: Store) -> Selection:
    """Select the triples that the data files state."""
    return lambda condition: f"SELECT DISTINCT s, p, o FROM {store.data} WHERE {condition}"


def write(
    store: Store, syntax: Syntax, stream: BinaryIO, monitor: Monitor = SILENT, selection: Selection | None = None
) -> None:
    """Write the selection, or else the data. A stated triple goes back into its named graphs, if the syntax allows."""
    if not relative.first_use(store):
        _write(store, syntax, stream, monitor, selection)
        return
    if syntax in (NTRIPLES, NQUADS):
        relative.refuse(store, syntax.title)
    elif syntax not in (TURTLE, TRIG):
        relative.refuse(store, syntax.title, f"p, if(o < {store.first_iri}, o, 0)")  # properties and datatypes
    with relative.kept_relative(store, stream) as document:
        _write(store, syntax, document, monitor, selection)


def _write(store: Store, syntax: Syntax, stream: BinaryIO, monitor: Monitor, selection: Selection | None) -> None:
    all_triples = selection("true") if selection else f"FROM {store.data}"  # repeats do no harm here
    selection = selection or stated(store)
    if syntax is RDFXML:
        check_for_xml(store, "use another syntax, such as Turtle")
    has_graphs = _has_named_graphs(store)
    if has_graphs and not syntax.has_graphs:
        monitor.warn(f"{syntax.title} has no named graphs, so the input's are merged; TriG and N-Quads keep them")
    if syntax is TURTLE or (syntax is TRIG and not has_graphs):
        stream.writelines(turtle.serialize(store, selection, _used_prefixes(store, all_triples), monitor))
        return
    with_graphs = has_graphs and syntax.has_graphs
    with closing(_slice_files(store, selection, monitor, with_graphs=with_graphs)) as paths:
        if syntax in (NTRIPLES, NQUADS):
            for path in paths:
                with path.open("rb") as lines:
                    shutil.copyfileobj(lines, stream, CHUNK)
            return
        # Nothing is nested here, since a blank node that two graphs share must keep its label.
        described = (description for path in paths for description in _read_descriptions(path, with_graphs))
        used = _used_prefixes(store, all_triples)
        prefixes = {prefix: iri for prefix, iri in used.items() if not iri.startswith(relative_iris.SCHEME)}
        for piece in writers.serialize(described, syntax, prefixes, {}):
            stream.write(piece.encode())


def check_for_xml(store: Store, alternative: str) -> None:
    """Refuse a literal that RDF/XML cannot hold, while its place is still known."""
    escapes = r"\\(u00[01]|uFFF[EF]|[bf])|--(ltr|rtl)$"
    suspects = f"SELECT id, text FROM term WHERE id < {store.first_iri} AND regexp_matches(text, ?)"
    sql = f"SELECT position, text FROM {store.data} JOIN ({suspects}) ON id = o ORDER BY position"
    for position, text in store.rows(sql, escapes):
        if fault := rdfxml.inexpressible(text):
            raise OutputError(f"{places(store, [position])[position]}: {fault}\nhint: correct it, or {alternative}")


def descriptions(store: Store, monitor: Monitor, selection: Selection | None = None) -> Iterator[writers.Description]:
    """Yield the selection, or else the data, a subject at a time, to be written as a sheet."""
    relative.refuse(store, "a sheet")
    if _has_named_graphs(store):
        monitor.warn("a sheet has no named graphs, so the input's are merged; TriG and N-Quads keep them")
    for path in _slice_files(store, selection or stated(store), monitor, with_graphs=False):
        yield from writers.describe(read_lines(path))


def _has_named_graphs(store: Store) -> bool:
    return bool(store.column(f"SELECT graph FROM {store.data} WHERE graph IS NOT NULL LIMIT 1"))


def decode_ids(triples: str) -> str:
    """Return SQL that turns the ids of ``triples`` into text."""
    return f"""
        SELECT s.text, p.text, o.text FROM ({triples}) t
        JOIN term s ON s.id = t.s JOIN term p ON p.id = t.p JOIN term o ON o.id = t.o
    """


def _slice_files(
    store: Store, selection: Selection, monitor: Monitor, *, with_graphs: bool
) -> Generator[Path, None, None]:
    """Yield a file of sorted lines for each slice of the subjects. A file is deleted when the next is asked for."""

    def write_slice(cursor: Store, subjects: range) -> Path | None:
        triples = selection(between("s", subjects))
        if with_graphs:
            triples = f"SELECT DISTINCT s, p, o, graph FROM ({triples}) LEFT JOIN {store.data} USING (s, p, o)"
        count = cursor.run(f"CREATE TEMP TABLE slice AS {triples}")
        if not count:
            return None
        fits_in_memory = SORT_OVERHEAD + count * _SORT_BYTES_PER_LINE <= cursor.memory_limit_bytes()
        path = scratch_file(store.scratch, ".nq")
        cursor.copy_lines(_sorted_lines(cursor, with_graphs, fits_in_memory), path)
        return path

    slices = store.slices()
    for number, path in enumerate(side_by_side(store, write_slice, slices)):
        monitor.step(f"Writing ({number / len(slices):.0%})")
        if path:
            yield path
            path.unlink()


def _sorted_lines(store: Store, with_graphs: bool, fits_in_memory: bool) -> str:
    """Return SQL for the table ``slice`` as sorted lines of N-Quads.

    A join keeps no order, so the sort must come after the ids are decoded. If memory allows, the sort holds whole
    lines. Otherwise it holds the integers of an ENUM, which is slow to make.
    """
    joins = "JOIN used s ON s.id = t.s JOIN used p ON p.id = t.p JOIN used o ON o.id = t.o"
    if with_graphs:
        columns = ["graph", "s", "p", "o"]
        line = "s.text, p.text, o.text, coalesce(graph.text || ' .', '.')"
        joins += " LEFT JOIN used graph ON graph.id = t.graph"
    else:
        columns = ["s", "p", "o"]
        line = "s.text, p.text, o.text, '.'"
    used_ids = " UNION ".join(f"SELECT {column} FROM slice" for column in columns)
    store.run(f"CREATE TEMP TABLE used AS FROM term WHERE id IN ({used_ids})")
    if fits_in_memory:
        line = f"concat_ws(' ', {line})"
    else:
        store.run("""
            CREATE TEMP TYPE word AS ENUM (SELECT text FROM used);
            CREATE OR REPLACE TEMP TABLE used AS SELECT id, text::word AS text FROM used
        """)
    order = ", ".join(f"t.{column} NULLS FIRST" for column in columns)
    return f"SELECT {line} FROM slice t {joins} ORDER BY {order}"


def read_lines(path: Path) -> Iterator[Triple]:
    """Read N-Triples as the store writes them. In N-Quads, the graph name stays at the end of the object."""
    with path.open(encoding="utf-8", newline="\n") as lines:
        for line in lines:
            subject, predicate, rest = line.split(" ", 2)
            yield subject, predicate, rest[:-3]


def _read_descriptions(path: Path, with_graphs: bool) -> Iterator[writers.Description]:
    if not with_graphs:
        yield from writers.describe(read_lines(path))
        return
    for graph, quads in groupby(map(_split_off_graph, read_lines(path)), itemgetter(0)):
        yield from writers.describe(map(itemgetter(1), quads), graph)


def _split_off_graph(line: Triple) -> tuple[str | None, Triple]:
    subject, predicate, rest = line
    value, _, last_word = rest.rpartition(" ")
    if value and '"' not in last_word:
        return last_word, (subject, predicate, value)
    return None, line


def _used_prefixes(store: Store, triples: str) -> dict[str, str]:
    namespaces = store.column(f"""
        SELECT DISTINCT {turtle.NAMESPACE} FROM term
        WHERE ends_with(text, '>') AND id IN (SELECT unnest([s, p, o]) FROM ({triples}))
    """)
    return store.prefixes().of(namespaces)
