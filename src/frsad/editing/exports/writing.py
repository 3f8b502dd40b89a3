"""Writes a job's vocabulary in the format of another program."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from frsad.editing.exports import annif, jskos, synonyms
from frsad.editing.exports.source import ExportSource
from frsad.inference.workspace import open_store
from frsad.model.answers.resources import guess_in_words
from frsad.model.opening import reading_of
from frsad.model.withholding import withhold
from frsad.runtime.job import Job, Withholding
from frsad.runtime.output import destination
from frsad.store import relative

_WRITERS: dict[str, Callable[[ExportSource], Iterator[str]]] = {
    "annif": annif.as_csv,
    "annif-tsv": annif.as_tsv,
    "synonyms": synonyms.as_rules,
    "jskos": partial(jskos.as_lines, part=""),
    "jskos-schemes": partial(jskos.as_lines, part="schemes"),
    "jskos-concepts": partial(jskos.as_lines, part="concepts"),
    "jskos-mappings": partial(jskos.as_lines, part="mappings"),
}


def write_export(job: Job, output: str | None, name: str, languages: Sequence[str]) -> None:
    """Write the vocabulary. Such a file is for a public service, so it lacks what a site withholds."""
    job = replace(job, withholding=job.withholding or Withholding())
    with destination(output, job.monitor) as stream, open_store(job) as store:
        withhold(job, store)
        if name != "synonyms":
            relative.refuse(store, "Annif" if name.startswith("annif") else "JSKOS", "s, o")
        reading = reading_of(job, store)
        if guess := guess_in_words(reading):
            job.monitor.note(guess)
        lines = _WRITERS[name](ExportSource(reading, languages, job.monitor))
        stream.writelines(line.encode("utf-8", "replace") for line in lines)
