"""Saves a job's input as a store, with its inferences and the index of its names."""

from pathlib import Path

from frsad.inference import inferring
from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.inference.workspace import fingerprint, open_store
from frsad.model import name_index
from frsad.model.semantics import Semantics
from frsad.model.stored import StoredGraph
from frsad.rdf.prefixes import terms
from frsad.runtime.job import Job
from frsad.store import saved
from frsad.store.database import between

MARKERS = terms("frsadx:Undescribed frsadx:InOwnNamespace")


def save(job: Job, draft: Path) -> None:
    """Writes a new file. Every input is closed afterwards, so that Windows too lets one of them be replaced."""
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
        saved.save(store, draft, {"inferred": "FROM inferred", "name": "FROM name"}, notes)
