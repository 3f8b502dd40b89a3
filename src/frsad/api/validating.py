"""``validate`` and ``shapes``."""

from dataclasses import replace
from pathlib import PurePath
from typing import Unpack, overload

from frsad.api.inputs import Data, File, file_name, prepare
from frsad.api.keywords import ValidateKeywords
from frsad.api.options import ValidateOptions
from frsad.api.reports import Report, Summary, render_pieces
from frsad.editing.repairs.planning import count_mendable
from frsad.inference.workspace import open_store
from frsad.messages import counted
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.options import one_of
from frsad.runtime.output import write_text
from frsad.validation import baseline
from frsad.validation.criteria import PROFILES
from frsad.validation.findings import Severity
from frsad.validation.profiles import shapes_text
from frsad.validation.reports import FORMATS, text
from frsad.validation.validator import Extent, Validation


@overload
def validate(data: Data, output: None = None, **keywords: Unpack[ValidateKeywords]) -> Report: ...
@overload
def validate(data: Data, output: File, **keywords: Unpack[ValidateKeywords]) -> Summary: ...
@guard.run()
def validate(data: Data, output: "File | None" = None, **keywords: Unpack[ValidateKeywords]) -> Summary:
    """Check the data against the model, SKOS and any further SHACL shapes.

    With ``output`` the findings go to that file and are not held in memory, so the result is only a ``Summary``.
    """
    job, options = prepare(data, ValidateOptions, keywords)
    file = file_name(output)
    if options.write_baseline:
        return _write_baseline(job, options, options.write_baseline, keeps_findings=file is None)
    if file is not None:
        return _write_report(job, options, file)
    extent = Extent(lists_all=options.all, count_mendable=count_mendable)
    with open_store(job) as store:
        verdict = Validation(job, options.criteria, store, extent).report()
    return Report(verdict, Severity(options.fail_on))


def _write_report(job: Job, options: ValidateOptions, file: str) -> Summary:
    guard.writes(file)
    report_format = options.format or _format_by_extension(file)
    extent = Extent(
        caps=text.CAPS if report_format == "text" and not options.all else {},
        lists_all=options.all,
        streams=True,
        count_mendable=count_mendable if report_format in ("text", "json", "html") else None,
    )
    with open_store(job) as store:
        verdict = Validation(job, options.criteria, store, extent).report()
        if file == "-" and report_format == "text":
            write_text(text.pieces(verdict, job.monitor.paint), file, job.monitor)
        else:
            write_text(render_pieces(verdict, report_format), file, job.monitor)
    summary = Summary(verdict, Severity(options.fail_on))
    if file != "-":
        job.monitor.sum_up(str(summary))
    return summary


def _format_by_extension(file: str) -> str:
    name = file.lower().removesuffix(".gz").replace(".sarif.json", ".sarif")
    return FORMATS.get(PurePath(name).suffix, "text")


def _write_baseline(job: Job, options: ValidateOptions, file: str, keeps_findings: bool) -> Summary:
    guard.writes(file)
    baseline.refuse_other_content(file)
    criteria = replace(options.criteria, baseline=None)
    with open_store(job) as store:
        verdict = Validation(job, criteria, store, Extent(streams=not keeps_findings)).report()
        write_text(baseline.text(verdict.findings), file, job.monitor)
    total = sum(verdict.count(severity) for severity in Severity)
    job.monitor.sum_up(f"Recorded {counted(total, 'finding')} in {file}")
    if keeps_findings:
        return Report(verdict, fail_on=None)
    return Summary(verdict, fail_on=None)


def shapes(profile: str = "frsad") -> str:
    """Return a profile's SHACL shapes as one Turtle text, for other engines."""
    one_of("profile", profile, PROFILES)
    return shapes_text(profile)
