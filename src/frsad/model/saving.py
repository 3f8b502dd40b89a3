"""Saves a job's input as a store, with its inferences and the index of its names."""

from dataclasses import replace
from pathlib import Path

from frsad.inference import inferring
from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.inference.workspace import fingerprint, open_store
from frsad.model import name_index
from frsad.model.opening import reading_of
from frsad.model.reading import DEFINITIONS
from frsad.runtime.job import Job
from frsad.store import saved
from frsad.store.database import between


def save(job: Job, draft: Path) -> None:
    """Writes a new file. Every input is closed afterwards, so that Windows too lets one of them be replaced."""
    job = replace(job, read_options=replace(job.read_options, needs_lines=True))
    with open_store(job) as store, saved.saving(store, draft, job.monitor) as finish:
        entailments = Entailments(store, Inference(store, job))
        inferring.warn_of_conflicts(job, conflicts := len(entailments.closure.conflicts))
        reading = reading_of(job, store, entailments.closure)
        job.monitor.step("Indexing names")
        index = name_index.build(reading)
        inferred = [entailments.new(between("s", subjects)) for subjects in store.slices()]
        tables = {relation.name: [f"FROM {reading[relation]} ORDER BY ALL"] for relation in DEFINITIONS}
        notes = {
            "fingerprint": fingerprint(job),
            "semantics": reading.semantics.to_json(),
            "inconsistencies": conflicts,
        }
        finish({"inferred": inferred, "name": [f"FROM {index}"], **tables}, notes)
