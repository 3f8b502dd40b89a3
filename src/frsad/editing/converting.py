"""Runs ``convert``: reads the data, restates it if a model is asked for, and writes it."""

from collections.abc import Sequence
from dataclasses import replace

from frsad.editing.models import ModelConverter
from frsad.editing.output import write_data
from frsad.errors import FrsadError
from frsad.formats.outputs import EXPORTS, OutputFormat
from frsad.inference.workspace import open_store
from frsad.model.loaded import LoadedGraph
from frsad.model.opening import reading_of
from frsad.runtime.job import Job
from frsad.store.rewriting import rewritten


def convert(
    job: Job, output: str | None, output_format: OutputFormat, model: str | None, languages: Sequence[str] = ()
) -> None:
    if output_format.is_export:  # it has plain labels, whatever the model
        write_data(job, output, output_format, languages=languages)
        return
    if languages or (job.withholding and job.withholding.properties):
        flag = "--language" if languages else "--withhold"
        raise FrsadError(f"{flag} goes only with {', '.join(EXPORTS)}; {output_format.name} holds all the data")
    job = replace(job, withholding=None)
    if model is None:
        write_data(job, output, output_format)
        return
    with open_store(job) as store:
        job.monitor.step("Converting")
        converter = ModelConverter(LoadedGraph(reading_of(job, store)), model, job.read_options.namespace)
        write_data(replace(job, files=[rewritten(store, converter.rewrite)]), output, output_format)
        for loss in converter.losses(store.prefixes()):
            job.monitor.warn(loss)
