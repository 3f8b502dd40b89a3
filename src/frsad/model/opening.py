"""A job's input as a graph, and as a saved store."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from frsad.errors import FrsadError
from frsad.formats import syntaxes
from frsad.inference import inferring
from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.inference.relevance import Demand
from frsad.inference.workspace import fingerprint, open_store
from frsad.model import name_index
from frsad.model.loaded import LoadedGraph
from frsad.model.semantics import Semantics
from frsad.model.stored import StoredGraph
from frsad.rdf.prefixes import Prefixes, terms
from frsad.runtime.job import Job
from frsad.store import saved
from frsad.store.database import Store, between

MARKERS = terms("frsadx:Undescribed frsadx:InOwnNamespace")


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


def names_saved_store(output: str | None, to: str | None) -> bool:
    return f".{to or output}".lower().endswith(saved.EXTENSION)


def infer_to(job: Job, output: str | None, to: str | None, only_new: bool) -> None:
    """Writes a document or saves a store, as ``to`` or else the file's extension says."""
    if names_saved_store(output, to):
        if output in (None, "-") or only_new:
            raise FrsadError("a saved store holds the input too, and must be written to a file")
        save(job, str(output))
    else:
        inferring.infer(job, output, syntaxes.for_output(to, output), only_new)


def save(job: Job, target: str | Path) -> None:
    """The terms that validation adds are reserved, since a saved store can take no new ones."""
    with open_store(job, MARKERS) as store:
        entailments = Entailments(store, Inference(store, job))
        inferring.warn_of_conflicts(job, conflicts := len(entailments.closure.conflicts))
        semantics = Semantics.of(entailments.closure)
        job.monitor.step("Indexing names")
        name_index.build(StoredGraph(store, semantics))
        job.monitor.step("Saving")
        store.run("CREATE OR REPLACE TABLE inferred (s INTEGER, p INTEGER, o INTEGER)")
        new = entailments.selection(only_new=True)
        for subjects in store.slices():
            store.run(f"INSERT INTO inferred FROM ({new(between('s', subjects))}) ORDER BY ALL")
        notes = {"fingerprint": fingerprint(job), "semantics": semantics.to_json(), "inconsistencies": conflicts}
        saved.save(store, target, {"inferred": "FROM inferred", "name": "FROM name"}, notes)
