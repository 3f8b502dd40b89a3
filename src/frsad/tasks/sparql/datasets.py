"""Copies into the engine those of a store's triples that a query can reach."""

import re
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import pyoxigraph

from frsad.inference import inferring
from frsad.rdf.terms import Term
from frsad.runtime.job import Job
from frsad.runtime.scratch import scratch_file
from frsad.store import export
from frsad.store.database import Store, between
from frsad.tasks.sparql.engine import SparqlEngine
from frsad.tasks.sparql.queries import SparqlQuery
from frsad.tasks.sparql.reach import reach_of

_BYTES_PER_TRIPLE = 500  # in the engine's memory
_LINES_AT_ONCE = 200_000


def dataset_for(query: SparqlQuery, engine: SparqlEngine, job: Job, store: Store, infers: bool) -> pyoxigraph.Store:
    """Return a dataset whose default graph has the whole input. Each named graph has what the input states in it."""
    graphs = set(store.texts(store.column(f"SELECT DISTINCT graph FROM {store.data} WHERE graph > 0")).values())
    _check_graphs(query, engine, graphs)
    sees_graphs = bool(graphs) and re.search("(?i)graph|from", query.text) is not None
    selection = inferring.entailed(job, store) if infers else export.stated(store)
    reach = None if sees_graphs else reach_of(query, engine)
    if reach:
        selection = reach.narrow(store, selection)

    job.monitor.step("Collecting triples")
    parts = [f"SELECT s, p, o, NULL::INTEGER AS graph FROM ({selection(between('s', ids))})" for ids in store.slices()]
    if sees_graphs:
        parts.append(f"SELECT DISTINCT s, p, o, graph FROM {store.data} WHERE graph > 0")
    files = [file for part in parts for file in _write_files(store, part)]

    fits_in_memory = sum(size for _, size in files) * _BYTES_PER_TRIPLE < store.memory_limit_bytes()
    dataset = pyoxigraph.Store() if fits_in_memory else pyoxigraph.Store(store.scratch / "sparql")
    for number, (path, _) in enumerate(files):
        job.monitor.step(f"Indexing triples ({number / len(files):.0%})")
        # Unlike the engine's own loader, this keeps the names of blank nodes.
        dataset.bulk_extend(pyoxigraph.parse(path.read_bytes(), pyoxigraph.RdfFormat.N_QUADS))
        path.unlink()
    return dataset


def _check_graphs(query: SparqlQuery, engine: SparqlEngine, graphs: set[Term]) -> None:
    """Refuse a FROM that names no graph of the input. The engine would take it for an empty one."""
    named = [token for before, token in pairwise(query.tokens) if before.keyword in ("FROM", "NAMED") and token.is_iri]
    for token, iri in zip(named, query.resolve(named, engine) or (), strict=False):
        if iri not in graphs:
            cause = f"the input has no graph {token.text}, and frsad fetches nothing"
            raise query.error(token.start, cause, "leave FROM out, to ask about all the files")


def _write_files(store: Store, quads: str) -> Iterator[tuple[Path, int]]:
    """Write the quads as small files in a fixed order, so that results come in one too. Yield each with its size."""
    count = store.run(f"""
        CREATE OR REPLACE TABLE quad AS SELECT *, row_number() OVER (ORDER BY graph, s, p, o) AS line FROM ({quads})
    """)
    store.run("CREATE OR REPLACE TABLE used AS FROM term WHERE id IN (SELECT unnest([s, p, o, graph]) FROM quad)")
    for first in range(1, count + 1, _LINES_AT_ONCE):
        lines = range(first, min(first + _LINES_AT_ONCE, count + 1))
        path = scratch_file(store.scratch, ".nq")
        select = f"""
            SELECT s.text, p.text, o.text, coalesce(g.text || ' .', '.') FROM quad t
            JOIN used s ON s.id = t.s JOIN used p ON p.id = t.p JOIN used o ON o.id = t.o
            LEFT JOIN used g ON g.id = graph WHERE {between("line", lines)} ORDER BY line
        """
        store.copy_lines(select, path)
        yield path, len(lines)
