"""``link`` from end to end."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath
from typing import BinaryIO

from frsad.errors import FrsadError, InputError, OutputError
from frsad.formats.inputs import form_of
from frsad.formats.recorder import DEFAULT_NAMESPACE
from frsad.formats.unpacking import unpacked
from frsad.inference.workspace import open_store
from frsad.linking import reports
from frsad.linking.matcher import Matcher
from frsad.linking.options import LinkOptions
from frsad.linking.outcomes import HeadingOutcome
from frsad.linking.records import GUESSED
from frsad.messages import counted
from frsad.model.answers.resources import guess_in_words
from frsad.model.opening import reading_of
from frsad.model.reading import Reading
from frsad.model.withholding import withhold
from frsad.rdf import relative_iris
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination
from frsad.runtime.scratch import scratch_folder
from frsad.runtime.workers import without_cycle_collection

_EXTENSIONS = {
    "iso2709": (".mrc", ".marc"),
    "xml": (".xml", ".marcxml"),
    "mnemonics": (".mrk",),
    "json": (".json", ".jsonl"),
    "delimited": (".csv", ".tsv"),
    "xlsx": (".xlsx", ".xlsm"),
}


@contextmanager
def matching(job: Job, thesauri: Iterable[str] = (), only_headings: bool = False) -> Iterator[tuple[Matcher, Reading]]:
    job = replace(job, read_options=replace(job.read_options, for_matching=True, only_headings=only_headings))
    with open_store(job) as store:
        withhold(job, store)
        reading = reading_of(job, store)
        job.monitor.step("Indexing headings")
        named = [(code.lower(), start) for code, _, start in (text.partition("=") for text in thesauri)]
        with without_cycle_collection():
            matcher = Matcher(reading, dict(named))
        if job.read_options.namespace != DEFAULT_NAMESPACE:
            for thema in matcher.themas.values():
                thema.is_made_up = thema.iri.startswith(DEFAULT_NAMESPACE)
        if not matcher:
            names = ", ".join(str(file) for file in job.files if not callable(file)) or "the graph"
            raise InputError(names, "holds no term with an IRI and a name")
        if guess := guess_in_words(reading):
            job.monitor.note(guess)
        for code, start in named:
            if not any(code in thesaurus.codes for thesaurus in matcher.thesauri):
                raise FrsadError(
                    f"--thesaurus {code}: no scheme or namespace of the authority data starts with {start}"
                )
        yield matcher, reading


def link(job: Job, catalogue: str, output: str | None, options: LinkOptions) -> list[HeadingOutcome]:
    """Link the catalogue to the job's files, which are the authority data."""
    report = options.report
    if output and report and os.path.realpath(output) == os.path.realpath(report):
        raise OutputError(f"{report} cannot be both the output and the report")
    for file in filter(None, (output, report)):
        guard.writes(file)
    guard.watch(catalogue)
    kind = report and reports.kind_of(report)
    with scratch_folder() as scratch, without_cycle_collection():
        run, unit = _prepared(job, catalogue, output, options, scratch)
        with matching(job, options.thesauri, only_headings=True) as (matcher, _):
            pass  # the store's memory is free for what follows
        if output:
            _refuse_placeholders(matcher)
        with _output(job, output) as stream:
            headings, changed = run(matcher, stream)
            _explain(job, matcher, headings)
            if report and kind:
                job.monitor.step("Writing the report")
                with destination(report, job.monitor) as listing:
                    reports.write(headings, matcher, kind, listing)
    job.monitor.sum_up(reports.summary(headings, changed, unit))
    return headings


def _refuse_placeholders(matcher: Matcher) -> None:
    """An identifier in a catalogue must mean something outside this run."""
    for thema in matcher.themas.values():
        if thema.identifier.startswith(relative_iris.SCHEME):
            raise FrsadError(
                f"the authority data has relative IRIs, such as <{relative_iris.as_written(thema.iri)}>, "
                "which have no place in a catalogue\nhint: say where it is published, with --base"
            )
        if thema.is_made_up and not thema.number:
            raise FrsadError(
                f"the authority data has no IRIs of its own, and {thema.iri} has no place in a catalogue\n"
                "hint: say where its terms belong, with --namespace"
            )


def _output(job: Job, output: str | None) -> AbstractContextManager[BinaryIO]:
    return destination(output, job.monitor) if output else Path(os.devnull).open("wb")


def _prepared(
    job: Job, catalogue: str, output: str | None, options: LinkOptions, scratch: Path
) -> tuple[Callable[[Matcher, BinaryIO], tuple[list[HeadingOutcome], int]], str]:
    file = unpacked(catalogue, "<stdin>" if catalogue == "-" else catalogue, scratch)
    if not file.path.stat().st_size:
        raise InputError(file.name, "is empty")
    form = form_of(file, has_columns=options.heading_column is not None)
    if form == "rdf":
        hint = "the catalogue comes first, and authority files after --authority"
        raise InputError(file.name, "is neither MARC nor a spreadsheet", hint=hint)
    extension, own = (PurePath(name.lower().removesuffix(".gz")).suffix for name in (output or "", file.inner_name))
    if extension != own and any(extension in usual for other, usual in _EXTENSIONS.items() if other != form):
        raise OutputError(f"{output} is named for another format than {file.name} has, and link writes the same")
    match form:
        case "iso2709" | "xml" | "mnemonics" | "json":
            from frsad.linking.catalogues import link_records

            return partial(link_records, job, file, form, options.language), "record"
    from frsad.linking.columns import SheetLinker

    return partial(SheetLinker(job, file, form, options.heading_column, scratch).link, options.language), "row"


def _explain(job: Job, matcher: Matcher, headings: list[HeadingOutcome]) -> None:
    """Says what was guessed, and which thesauri the fields name that nothing answers to."""
    codes = {code for thesaurus in matcher.thesauri for code in thesaurus.codes}
    missing, guessed = Counter[str](), set()
    for number, heading in enumerate(headings):
        if heading.thesaurus and heading.thesaurus not in codes and heading.outcome == "unmatched":
            if heading.thesaurus != "local" or all(thesaurus.is_public for thesaurus in matcher.thesauri):
                missing[heading.thesaurus] += 1
                headings[number] = heading._replace(note=reports.NOT_GIVEN)
        elif (
            heading.thema
            and heading.thesaurus in codes
            and (found := matcher.themas[heading.thema].thesaurus).is_guessed
        ):
            guessed.add(f"“{heading.thesaurus}” is taken for {found.home}, since its IRI has that word")
    for guess in sorted(guessed):
        job.monitor.note(f"{guess}; --thesaurus CODE=IRI says otherwise")
    if missing:
        listed = ", ".join(f"{code} ({count:,})" for code, count in missing.most_common(8)) + ", …" * (len(missing) > 8)
        job.monitor.note(f"no authority file is known as {listed}; if one is that, say so with --thesaurus CODE")
    if count := sum(heading.note == GUESSED for heading in headings):
        job.monitor.warn(f"in {counted(count, 'field')}, {GUESSED}; the report marks them")
