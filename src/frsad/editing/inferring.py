"""``infer`` from end to end."""

from frsad.errors import FrsadError
from frsad.formats import syntaxes
from frsad.inference.inferring import entailed
from frsad.inference.workspace import open_store
from frsad.model.saving import save
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination, replacing
from frsad.store import export, saved


def names_saved_store(output: str | None, to: str | None) -> bool:
    return f".{to or output}".lower().endswith(saved.EXTENSION)


def allow_in_place(job: Job, output: str | None, to: str | None) -> None:
    """Lets a run replace its own input.

    The output may be one of the data files. Only a saved store holds all that its original did.
    """
    files = [file for file in job.files if not callable(file) and file != "-"]
    if output and output != "-" and (found := guard.identity(output)) and found in map(guard.identity, files):
        guard.may_replace(output)
        if not (saved.is_saved(output) and names_saved_store(output, to)):
            guard.keep_original(output)


def infer_to(job: Job, output: str | None, to: str | None, only_new: bool) -> None:
    """Writes a document or saves a store, as ``to`` or else the file's extension says."""
    if names_saved_store(output, to):
        if output in (None, "-") or only_new:
            raise FrsadError("a saved store holds the input too, and must be written to a file")
        with replacing(str(output), job.monitor) as draft:
            save(job, draft)
        return
    syntax = syntaxes.for_output(to, output)
    with destination(output, job.monitor) as stream, open_store(job) as store:
        export.write(store, syntax, stream, job.monitor, entailed(job, store, only_new))
