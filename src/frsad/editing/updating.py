"""Runs ``update``: saves a store again, with later versions of its MARC records."""

from collections.abc import Sequence
from dataclasses import replace

from frsad.errors import FrsadError, InputError
from frsad.messages import counted
from frsad.model.saving import save
from frsad.rdf.documents import Input
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import replacing
from frsad.store import saved
from frsad.store.database import Purpose, Store, empty_store
from frsad.store.records import record_table


def update(job: Job, file: str, updates: Sequence[Input]) -> None:
    if not updates:
        raise FrsadError("no update was given")
    guard.may_replace(file)
    old_names, before = _records_in(file)
    after = 0

    def check(store: Store) -> None:
        nonlocal after
        for source in store.sources:
            document = source.document
            if source.role is Purpose.DATA and not document.records and document.name not in old_names:
                raise InputError(document.name, "is not MARC, so it cannot replace a record", hint="save a new store")
        after = store.value(f"SELECT count(*) FROM {record_table(store)}")

    job = replace(job, files=[file, *updates], read_options=replace(job.read_options, is_update=True))
    with replacing(file, job.monitor) as draft:
        save(job, draft, check)
    job.monitor.sum_up(f"{file} now has {counted(after, 'record')}, {after - before:,} of them new")


def _records_in(file: str) -> tuple[list[str], int]:
    """Return the names of a store's sources, and the number of its MARC records."""
    if not saved.is_saved(file):
        hint = "the store comes first; make one with frsad convert records.mrc -o authority.frsad"
        raise InputError(file, "is not a saved store", hint=hint)
    with empty_store() as store:
        attached = saved.attach(store, file)
        if not attached.about["marc"]:
            hint = "save it again from its MARC records, since releases before 0.5.0 did not keep them"
            raise InputError(file, "holds no MARC records to update", hint=hint)
        names = [name for name, *_ in attached.about["sources"]]
        return names, store.value(f"SELECT count(*) FROM {attached.name}.record")
