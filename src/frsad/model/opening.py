"""A job's input as the model reads it."""

from collections.abc import Iterator
from contextlib import contextmanager

from frsad.inference.closure import Closure
from frsad.inference.workspace import open_store
from frsad.model.loaded import LoadedGraph
from frsad.model.reading import Reading
from frsad.model.semantics import Semantics
from frsad.model.stored import StoredGraph
from frsad.model.withholding import withhold
from frsad.rdf.prefixes import Prefixes
from frsad.runtime.job import Job
from frsad.store.database import Store


def reading_of(job: Job, store: Store, closure: Closure | None = None) -> Reading:
    """Read a store through the model. Pass a ``closure`` if there is one already, to save a run of the reasoner."""
    if store.saved:
        return Reading(store, Semantics.from_json(store.notes["semantics"]))
    return Reading(store, Semantics.of(closure) if closure else Semantics.of_data(store, job))


@contextmanager
def stored_graph(job: Job) -> Iterator[StoredGraph]:
    with open_store(job) as store:
        yield StoredGraph(reading_of(job, store))


def loaded_graph(job: Job) -> tuple[LoadedGraph, Prefixes]:
    with open_store(job) as store:
        withhold(job, store)
        return LoadedGraph(reading_of(job, store)), store.prefixes()
