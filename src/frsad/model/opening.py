"""A job's input as a graph."""

from collections.abc import Iterator
from contextlib import contextmanager

from frsad.inference.engines import Inference
from frsad.inference.relevance import Demand
from frsad.inference.workspace import open_store
from frsad.model.loaded import LoadedGraph
from frsad.model.semantics import Semantics
from frsad.model.stored import StoredGraph
from frsad.rdf.prefixes import Prefixes
from frsad.runtime.job import Job
from frsad.store.database import Store


def semantics_of(job: Job, store: Store) -> Semantics:
    if store.saved:
        return Semantics.from_json(store.notes["semantics"])
    return Semantics.of(Inference(store, job).of_data(Demand()))


@contextmanager
def stored_graph(job: Job) -> Iterator[StoredGraph]:
    with open_store(job) as store:
        yield StoredGraph(store, semantics_of(job, store))


def loaded_graph(job: Job) -> tuple[LoadedGraph, Prefixes]:
    with open_store(job) as store:
        return LoadedGraph(store, semantics_of(job, store)), store.prefixes()
