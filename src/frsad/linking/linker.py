"""``link`` from end to end."""

import os
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, suppress
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, BinaryIO

from frsad.errors import InputError, OutputError
from frsad.formats import review_sheets
from frsad.formats.inputs import form_of
from frsad.formats.review_sheets import DECISION, DecidedRow
from frsad.formats.unpacking import unpacked
from frsad.linking import decisions, extracting, opening, reports
from frsad.linking.catalogues import MarcCatalogue
from frsad.linking.identifiers import Identifiers
from frsad.linking.options import CatalogueOptions, LinkOptions
from frsad.linking.outcomes import HeadingOutcome
from frsad.matching.candidates import in_words
from frsad.matching.matcher import Matcher
from frsad.matching.questions import NOT_GIVEN, Decision, Sought
from frsad.model.entries.entry import AuthorityEntry
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination
from frsad.runtime.scratch import scratch_folder
from frsad.runtime.workers import without_cycle_collection

if TYPE_CHECKING:
    from frsad.linking.sheets import SheetCatalogue

_EXTENSIONS = {
    "iso2709": (".mrc", ".marc"),
    "xml": (".xml", ".marcxml"),
    "mnemonics": (".mrk",),
    "json": (".json", ".jsonl"),
    "delimited": (".csv", ".tsv"),
    "xlsx": (".xlsx", ".xlsm"),
}


def link(
    job: Job, file: str, output: str | None, options: LinkOptions, files: CatalogueOptions
) -> list[HeadingOutcome]:
    """Link a catalogue to the job's files, which are the authority data."""
    guard.watch(file)
    _check_outputs(output, options, files)
    decided = opening.decided_rows(job, options)
    if files.report:
        _protect_decisions(job, files.report, decided)
    identifiers = Identifiers(options.identifier, job.read_options.namespace)
    with scratch_folder() as scratch, without_cycle_collection(), ExitStack() as outputs:
        catalogue = _open_catalogue(job, file, output, options, files.heading_column, scratch)
        # They are put in place from the last to the first, so that the catalogue's refusal spares the reports.
        report, changes, extract, stream = (
            outputs.enter_context(_opened(job, name)) for name in (files.report, files.changes, files.extract, output)
        )
        report_kind = review_sheets.kind_of(files.report) if files.report else None
        with opening.open_matcher(job, options, decided) as matcher:
            if output:
                identifiers.check(matcher.files.samples)
            made = catalogue.decide(matcher)
            candidates = {} if report_kind in (None, "json") else _candidates_in_words(matcher, made, options)
            if files.extract:
                extracting.write(job, matcher, made, extracting.form_of(files.extract), extract)
        tally = catalogue.write(made, identifiers, stream)
        _note_missing_thesauri(job, tally.headings)
        job.monitor.step("Writing the reports")
        if files.changes:
            reports.write_changes(tally.changes, review_sheets.kind_of(files.changes), changes)
        if report_kind == "json":
            reports.write_json("headings", tally.headings, report)
        elif report_kind:
            reports.write_sheet(tally.headings, candidates, decided, report_kind, report)
    job.monitor.sum_up(reports.summary(tally.headings, tally.changed, catalogue.unit))
    return tally.headings


def _opened(job: Job, file: str | None) -> AbstractContextManager[BinaryIO]:
    return destination(file, job.monitor) if file else Path(os.devnull).open("wb")


def _check_outputs(output: str | None, options: LinkOptions, files: CatalogueOptions) -> None:
    """Refuse, before any work, outputs that clash with each other or with an input, or whose names say no format."""
    outputs = {
        "the output": output,
        "the report": files.report,
        "the changes": files.changes,
        "the extract": files.extract,
    }
    roles: dict[str, str] = {}
    for role, file in outputs.items():
        if file and (first := roles.setdefault(os.path.realpath(file), role)) != role:
            raise OutputError(f"{file} cannot be both {first} and {role}")
    is_sheet = files.report and files.report.lower().endswith((".xlsx", ".csv", ".tsv"))
    if is_sheet and options.decisions and guard.identity(options.decisions) == guard.identity(files.report or ""):
        guard.may_replace(options.decisions)  # the new report will have its decisions
    for file in filter(None, outputs.values()):
        guard.writes(file)
    for file in filter(None, (files.report, files.changes)):
        review_sheets.kind_of(file)
    if files.extract:
        extracting.form_of(files.extract)


def _protect_decisions(job: Job, report: str, decided: Sequence[DecidedRow]) -> None:
    """Let a report replace an earlier one only if it will have all the decisions that were typed into that."""
    if review_sheets.kind_of(report) == "json" or not guard.identity(report):
        return
    earlier: list[DecidedRow] = []
    with suppress(InputError), guard.unrecorded():  # it need not be a report at all
        earlier = decisions.read_rows(report, job)
    carried = {(row[reports.HEADING], row[DECISION]) for row in decided}
    for row in earlier:
        if (row[reports.HEADING], row[DECISION]) not in carried:
            raise OutputError(
                f"{report} has decisions that would be lost, as in {row.place}\n"
                f"hint: apply and keep them with --decisions {report}, or write the report elsewhere"
            )


def _open_catalogue(
    job: Job, name: str, output: str | None, options: LinkOptions, column: str | None, scratch: Path
) -> "MarcCatalogue | SheetCatalogue":
    file = unpacked(name, "<stdin>" if name == "-" else name, scratch)
    if not file.path.stat().st_size:
        raise InputError(file.name, "is empty")
    form = form_of(file, has_columns=column is not None)
    if form == "rdf":
        hint = "the catalogue comes first, and authority files after --authority"
        raise InputError(file.name, "is neither MARC nor a spreadsheet", hint=hint)
    extension, own = (PurePath(name.lower().removesuffix(".gz")).suffix for name in (output or "", file.inner_name))
    if extension != own and any(extension in usual for other, usual in _EXTENSIONS.items() if other != form):
        raise OutputError(f"{output} is named for another format than {file.name} has, and link writes the same")
    match form:
        case "iso2709" | "xml" | "mnemonics" | "json":
            return MarcCatalogue(job, file, form, options)
    from frsad.linking.sheets import SheetCatalogue

    return SheetCatalogue(job, file, form, options, column, scratch)


def _candidates_in_words(matcher: Matcher, made: Mapping[Sought, Decision], options: LinkOptions) -> dict[str, str]:
    """Describe every entry that may be listed as a candidate, in the language that most headings are in."""
    languages = Counter(sought.language or sought.record_language for sought in made)
    language = options.language or next((tag for tag, _ in languages.most_common() if tag), "en")
    entries = [one for decision in made.values() for one in decision.candidates if isinstance(one, AuthorityEntry)]
    entries += [decision.entry for decision in made.values() if decision.entry and decision.outcome != "partial"]
    return in_words(matcher.files, entries, language)


def _note_missing_thesauri(job: Job, headings: Sequence[HeadingOutcome]) -> None:
    """Tell of the thesauri that fields name, and that no authority file is known as."""
    missing = Counter(heading.thesaurus for heading in headings if heading.note == NOT_GIVEN)
    if missing:
        listed = ", ".join(f"{code} ({count:,})" for code, count in missing.most_common(8))
        more = ", …" if len(missing) > 8 else ""
        job.monitor.note(f"no authority file is known as {listed}{more}; if one is that, say so with --thesaurus CODE")
