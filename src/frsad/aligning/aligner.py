"""``align`` from end to end."""

import os
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from dataclasses import replace

from frsad.aligning import decisions, loading, output, reports
from frsad.aligning.columns import SOURCE_IRI, TARGET_IRI
from frsad.aligning.options import AlignOptions
from frsad.aligning.proposing import propose
from frsad.aligning.reports import ProposedMapping
from frsad.aligning.settled import Settled
from frsad.aligning.terms import TermSet
from frsad.errors import FrsadError, InputError, OutputError
from frsad.formats import review_sheets
from frsad.formats.recorder import DEFAULT_NAMESPACE
from frsad.formats.review_sheets import DECISION, DecidedRow
from frsad.rdf.documents import Input
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.output import destination
from frsad.runtime.workers import without_cycle_collection


def align(
    job: Job, source_files: Sequence[Input], target_files: Sequence[Input], file: str | None, options: AlignOptions
) -> list[ProposedMapping]:
    """Map the source's terms to the target's. Write the sure mappings to ``file``, if there is one."""
    output_format = output.format_of(options.to, file)
    _check_outputs(file, options)
    decided = decisions.read_rows(options.decisions, job) if options.decisions else []
    understood = decisions.decisions_in(decided)
    if options.report:
        _protect_decisions(job, options.report, decided)
    with without_cycle_collection():
        source, target = _load(job, source_files, target_files, options.target_namespace)
        settled = Settled(source, target, loading.load_links(job, options.mappings), understood, job.monitor)
        proposals = propose(job, source, target, settled)
        language = options.language.lower().partition("-")[0] or _usual_language(source, target)
        pairs = reports.listed(proposals, source, target, language)
        job.monitor.step("Writing the mappings")
        with ExitStack() as outputs:  # neither file is put in place unless both could be written
            if options.report:
                stream = outputs.enter_context(destination(options.report, job.monitor))
                kind = review_sheets.kind_of(options.report)
                if kind == "json":
                    reports.write_json(pairs, stream)
                else:
                    rows = reports.sheet_rows(pairs, decided, source, target, language)
                    review_sheets.write(rows, kind, stream, "Mappings")
            if file:
                stream = outputs.enter_context(destination(file, job.monitor))
                output.write(proposals.sure, source, target, replace(options, language=language), output_format, stream)
    job.monitor.sum_up(reports.summary(proposals, source))
    return pairs


def _load(
    job: Job, source_files: Sequence[Input], target_files: Sequence[Input], target_namespace: str | None
) -> tuple[TermSet, TermSet]:
    """Read each vocabulary by itself, so that each file says which terms are its own."""
    source = loading.load_terms(job, source_files)
    namespace = target_namespace or job.read_options.namespace
    target = loading.load_terms(replace(job, read_options=replace(job.read_options, namespace=namespace)), target_files)
    start = job.read_options.namespace or DEFAULT_NAMESPACE
    share_namespace = all(any(iri.startswith(start) for iri in terms.names) for terms in (source, target))
    if share_namespace and not target_namespace and not (source.has_own_iris and target.has_own_iris):
        raise FrsadError(
            f"the terms of both {source.file} and {target.file} would have IRIs in {start}\n"
            "hint: give the source's namespace with --namespace, and the target's with --target-namespace"
        )
    if source.names.keys() == target.names.keys():
        raise FrsadError(f"{source.file} and {target.file} have the same terms, so there is nothing to map")
    languages = [terms.languages.keys() for terms in (source, target)]
    if languages[0].isdisjoint(languages[1]) and not any("" in tags for tags in languages):
        listed = " and ".join(", ".join(sorted(tags)) for tags in languages)
        job.monitor.warn(f"the two vocabularies have no language in common ({listed}), so few names will match")
    return source, target


def _usual_language(source: TermSet, target: TermSet) -> str:
    shared = source.languages & target.languages or source.languages
    return min(shared, key=lambda tag: (not tag, -shared[tag], tag != "en", tag))


def _check_outputs(file: str | None, options: AlignOptions) -> None:
    """Refuse, before any work, outputs that clash with each other or with an input."""
    report = options.report
    if report and file and os.path.realpath(report) == os.path.realpath(file):
        raise OutputError(f"{file} cannot be both the output and the report")
    is_sheet = report and review_sheets.kind_of(report) != "json"
    if is_sheet and options.decisions and guard.identity(options.decisions) == guard.identity(report or ""):
        guard.may_replace(options.decisions)  # the new report will have its decisions
    for name in filter(None, (file, report)):
        guard.writes(name)


def _protect_decisions(job: Job, report: str, decided: Sequence[DecidedRow]) -> None:
    """Let a report replace an earlier one only if it will have all the decisions that were typed into that."""
    if review_sheets.kind_of(report) == "json" or not guard.identity(report):
        return
    guard.watch(report)
    earlier: list[DecidedRow] = []
    with suppress(InputError), guard.unrecorded():  # it need not be a report at all
        earlier = decisions.read_rows(report, job)
    carried = {(row[SOURCE_IRI], row[TARGET_IRI], row[DECISION]) for row in decided}
    for row in earlier:
        if (row[SOURCE_IRI], row[TARGET_IRI], row[DECISION]) not in carried:
            raise OutputError(
                f"{report} has decisions that would be lost, as in {row.place}\n"
                f"hint: apply and keep them with --decisions {report}, or write the report elsewhere"
            )
