"""Reads what catalogues are about, for ``stats``. Headings are matched as ``link`` matches them."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from frsad.api.options import StatsOptions
from frsad.errors import FrsadError, InputError
from frsad.formats.inputs import form_of
from frsad.formats.marc.fields import split_subdivisions
from frsad.formats.unpacking import unpacked
from frsad.inference.workspace import open_store
from frsad.linking import linker
from frsad.linking.options import CatalogueOptions, LinkOptions
from frsad.matching.questions import NOT_GIVEN
from frsad.messages import counted
from frsad.model.opening import reading_of
from frsad.rdf.documents import Input
from frsad.runtime.job import Job
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_folder
from frsad.store.saved import is_saved
from frsad.tasks.statistics.usage import SubjectIndex


class MessagesOnce(Monitor):
    """Passes on each message once, though the data is read again for each catalogue.

    It drops the linker's summary, which tells of changes that are not made here.
    """

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._seen: set[str] = set()

    def _is_new(self, message: str) -> bool:
        is_new = message not in self._seen
        self._seen.add(message)
        return is_new

    def step(self, description: str) -> None:
        self._monitor.step(description)

    def warn(self, message: str) -> None:
        if self._is_new(message):
            self._monitor.warn(message)

    def note(self, message: str) -> None:
        if self._is_new(message):
            self._monitor.note(message)

    def skipped(self, fault: InputError) -> None:
        if self._is_new(str(fault)):
            self._monitor.skipped(fault)


def add_catalogues(index: SubjectIndex, job: Job, options: StatsOptions) -> None:
    for file in (*job.files, *options.catalogues):
        if not callable(file) and (file == "-" or Path(file).is_fifo()):
            raise FrsadError(f"with --catalogue the input is read twice, so it must be files; {file} is not one")
    for number, catalogue in enumerate(dict.fromkeys(options.catalogues)):
        if _is_rdf(catalogue, options):
            works = replace(job, files=[catalogue])
            with open_store(works) as store:
                if not index.add_statements(reading_of(works, store), number):
                    raise InputError(store.sources[0].document.name, "has no work with a subject")
        else:
            _add_headings(index, job, str(catalogue), options)


def _is_rdf(catalogue: Input, options: StatsOptions) -> bool:
    if callable(catalogue) or is_saved(catalogue):
        return True
    with scratch_folder() as scratch:
        member = unpacked(str(catalogue), str(catalogue), scratch)
        return form_of(member, has_columns=options.heading_column is not None) == "rdf"


def _add_headings(index: SubjectIndex, job: Job, file: str, options: StatsOptions) -> None:
    headings = linker.link(
        job,
        file,
        None,
        LinkOptions(thesauri=options.thesauri),
        CatalogueOptions(heading_column=options.heading_column),
    )
    if headings and all(heading.note == NOT_GIVEN for heading in headings):
        hint = "if the fields have a code for your vocabulary, give it with --thesaurus CODE"
        raise InputError(file, "all its headings are from other thesauri", hint=hint)
    for heading in headings:
        if heading.outcome == "ambiguous":
            index.candidates.update(f"<{iri}>" for iri in heading.candidates)
        elif heading.thema:
            # A record without a control number is told from others by its title.
            index.works[f"<{heading.thema}>"].add((file, heading.record, heading.title))
        if heading.thema or heading.candidates:
            index.texts.update(split_subdivisions(heading.text)[1:])
    outcomes = Counter(heading.outcome for heading in headings)
    if outcomes["ambiguous"] or outcomes["unmatched"]:
        job.monitor.note(
            f"{file}: of {counted(len(headings), 'heading')}, {outcomes['unmatched']:,} unmatched and "
            f"{outcomes['ambiguous']:,} ambiguous count for no term; frsad link --report lists them"
        )
