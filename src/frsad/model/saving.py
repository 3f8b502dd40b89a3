"""Saves a job's input as a store, with its inferences and its indexes."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from frsad.inference import inferring
from frsad.inference.engines import Inference
from frsad.inference.entailments import Entailments
from frsad.inference.workspace import fingerprint, open_store
from frsad.model import name_index
from frsad.model.answers import connections  # noqa: F401 (declares a relation that only explore uses)
from frsad.model.entries import indexing
from frsad.model.opening import reading_of
from frsad.model.reading import DEFINITIONS
from frsad.runtime.job import Job
from frsad.store import saved
from frsad.store.database import Store, between
from frsad.store.records import record_table


def save(job: Job, draft: Path, check: Callable[[Store], None] | None = None) -> None:
    """Write a new file. ``check`` sees the input once it is loaded, and may refuse it.

    Every input is closed afterwards, so that Windows too lets one of them be replaced.
    """
    job = replace(job, read_options=replace(job.read_options, needs_lines=True))
    with open_store(job) as store, saved.saving(store, draft, job.monitor) as finish:
        if check:
            check(store)
        entailments = Entailments(store, Inference(store, job))
        conflicts = len(entailments.closure.conflicts)
        inferring.warn_of_conflicts(job, conflicts)
        reading = reading_of(job, store, entailments.closure)
        job.monitor.step("Indexing names")
        index = name_index.build(reading)
        tables = {relation.name: [f"FROM {reading[relation]} ORDER BY ALL"] for relation in DEFINITIONS}
        for table in indexing.build(reading, store.scratch_db, job.monitor):
            tables[table] = [f"FROM {store.scratch_db}.{table}"]
        tables["record"] = [f"FROM {record_table(store)}"]
        inferred = [entailments.new(between("s", subjects)) for subjects in store.slices()]
        notes = {
            "fingerprint": fingerprint(job),
            "semantics": reading.semantics.to_json(),
            "inconsistencies": conflicts,
        }
        finish({"inferred": inferred, "name": [f"FROM {index}"], **tables}, notes)
