"""``convert``, ``fix``, ``migrate`` and ``access_points``."""

import os
from dataclasses import replace
from typing import TYPE_CHECKING, Unpack

from frsad.api.inputs import Data, File, file_name, prepare
from frsad.api.keywords import AccessPointKeywords, ConvertKeywords, EditKeywords, FixKeywords
from frsad.api.options import AccessPointOptions, ConvertOptions, EditOptions, FixOptions
from frsad.api.repairs import Repairs
from frsad.editing import converting, migration, reports
from frsad.editing.writer import Writer
from frsad.errors import FrsadError
from frsad.formats.outputs import DEFAULT_FORMAT, named_format
from frsad.messages import counted
from frsad.runtime import guard
from frsad.runtime.job import Job

if TYPE_CHECKING:
    from rdflib import Graph


@guard.run()
def convert(data: Data, output: File, **keywords: Unpack[ConvertKeywords]) -> None:
    """Write RDF, MARC or a spreadsheet as RDF or a spreadsheet. Nothing is inferred."""
    job, options = prepare(data, ConvertOptions, keywords)
    file = os.fspath(output)
    guard.writes(file)
    job = replace(job, withholding=options.withholding)
    converting.convert(job, file, named_format(options.to, file) or DEFAULT_FORMAT, options.model, options.languages)


@guard.run()
def fix(data: "File | Graph", output: "File | None" = None, **keywords: Unpack[FixKeywords]) -> Repairs:
    """Mend a vocabulary. With neither ``output`` nor ``in_place``, only tell what would change."""
    from frsad.editing.repairs import fixing, table

    job, options = prepare(data, FixOptions, keywords)
    if len(job.files) > 1:
        raise FrsadError("fix takes one input")
    choice = table.choose(options.rules, options.ignore, job.read_options.language)
    writer = writer_for(job, output, options)
    outcome = fixing.fix(job, choice, writer)
    job.monitor.sum_up(reports.summary(outcome, is_written=not writer.dry_run))
    return Repairs(outcome)


@guard.run()
def migrate(data: Data, output: "File | None" = None, **keywords: Unpack[EditKeywords]) -> Repairs:
    """Rewrite RDA's designators of 2014. It writes only to ``output`` or in place."""
    job, options = prepare(data, EditOptions, keywords)
    outcome, summary = migration.migrate(job, writer_for(job, output, options))
    for place, change in outcome.left:
        job.monitor.warn(f"{place}: {reports.in_words(change, outcome.prefixes)}")
    job.monitor.sum_up(summary)
    return Repairs(outcome)


@guard.run()
def access_points(data: Data, output: "File | None" = None, **keywords: Unpack[AccessPointKeywords]) -> Repairs:
    """Build access points. ``output`` gets only the new statements, and ``in_place`` adds them to the file."""
    from frsad.editing.access_points.generating import generate

    job, options = prepare(data, AccessPointOptions, keywords)
    writer = writer_for(job, output, options)
    writes_separate_file = not writer.dry_run and not options.in_place
    generated = generate(job, options.templates, writer, only_added=writes_separate_file)
    summary = f"Made {counted(generated.made, 'access point')}"
    if generated.clashes:
        summary += f"; {counted(generated.clashes, 'clash', 'clashes')} left"
    job.monitor.sum_up(summary)
    return Repairs(generated.outcome, passes=not generated.clashes)


def writer_for(job: Job, output: "File | None", options: EditOptions) -> Writer:
    has_no_target = output is None and not options.in_place
    return Writer(job, file_name(output), options.to, in_place=options.in_place, dry_run=options.diff or has_no_target)
