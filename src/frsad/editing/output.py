"""Writes a job's data, with or without what follows from it, in any of the output formats."""

from collections.abc import Sequence

from frsad.errors import FrsadError
from frsad.formats.outputs import SAVED_STORE, OutputFormat
from frsad.inference.inferring import entailed
from frsad.inference.workspace import open_store
from frsad.model.saving import save
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination, replacing
from frsad.store import export, saved


def write_data(
    job: Job,
    output: str | None,
    output_format: OutputFormat,
    *,
    infers: bool = False,
    only_new: bool = False,
    languages: Sequence[str] = (),
) -> None:
    """Write the job's data, and with ``infers`` what follows from it. A saved store always holds the inferences.

    ``languages`` limits the text in a format for another program.
    """
    if output_format.is_export:
        from frsad.editing.exports.writing import write_export

        if only_new:
            raise FrsadError(f"{output_format.name} holds whole terms, so it does not go with --only-new")
        write_export(job, output, output_format.name, languages)
        return
    if output_format is SAVED_STORE:
        if only_new:
            raise FrsadError("a saved store holds the input too, so it does not go with --only-new")
        with replacing(str(output), job.monitor) as draft:
            save(job, draft)
        return
    if output_format.is_marc:
        from frsad.editing.marc_output import write_marc

        if only_new:
            raise FrsadError("a MARC record is written whole, so it does not go with --only-new")
        with destination(output, job.monitor) as stream, open_store(job) as store:
            write_marc(job, store, output_format.name, stream)
        return
    with destination(output, job.monitor) as stream, open_store(job, infers) as store:
        selection = entailed(job, store, only_new) if infers else None
        if output_format.syntax:
            export.write(store, output_format.syntax, stream, job.monitor, selection)
        else:
            from frsad.formats.sheets import writing

            writing.write(export.descriptions(store, job.monitor, selection), output_format.name, stream)


def allow_replacing_input(job: Job, output: str | None, output_format: OutputFormat) -> None:
    """Let the output be one of the data files. The original is kept, unless both are saved stores."""
    files = [file for file in job.files if not callable(file) and file != "-"]
    if output is None or output == "-" or guard.identity(output) is None:
        return
    if guard.identity(output) in map(guard.identity, files):
        guard.may_replace(output)
        if not (saved.is_saved(output) and output_format is SAVED_STORE):
            guard.keep_original(output)
