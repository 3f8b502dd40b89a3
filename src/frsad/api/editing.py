"""``convert``, ``fix``, ``migrate``, ``access_points`` and ``diff``."""

import json
import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, Unpack

from frsad.api.inputs import Data, File, Options, inputs, job_for, one_of
from frsad.api.results import Differences, Repair, Repairs
from frsad.editing import converting, migration, reports
from frsad.editing.access_points.generating import generate
from frsad.editing.releases import comparing
from frsad.editing.releases.reports import RENDERERS
from frsad.editing.repairs import fixing, table
from frsad.editing.writer import Outcome, Writer
from frsad.errors import FrsadError
from frsad.formats.outputs import DEFAULT_FORMAT, named_format
from frsad.runtime import guard, option_checks
from frsad.runtime.job import Job

if TYPE_CHECKING:
    from rdflib import Graph


def convert(
    data: Data,
    output: File,
    *,
    to: str | None = None,
    model: Literal["skos", "skosxl", "frsad"] | None = None,
    **options: Unpack[Options],
) -> None:
    """Writes RDF, MARC or a spreadsheet as RDF or a spreadsheet. Nothing is inferred."""
    if model:
        one_of("model", model, ("skos", "skosxl", "frsad"))
    file = os.fspath(output)
    with guard.run():
        guard.writes(file)
        converting.convert(job_for(data, options), file, named_format(to, file) or DEFAULT_FORMAT, model)


def fix(
    data: "File | Graph",
    output: "File | None" = None,
    *,
    to: str | None = None,
    in_place: bool = False,
    rules: Iterable[str] = (),
    ignore: Iterable[str] = (),
    **options: Unpack[Options],
) -> Repairs:
    """Mends a vocabulary. With neither ``output`` nor ``in_place`` it only tells what it would change."""
    job = job_for(data, options)
    if len(job.files) > 1:
        raise FrsadError("fix takes one input")
    choice = table.choose(option_checks.names(rules), option_checks.names(ignore), job.reading.language)
    with guard.run():
        return _listed(fixing.fix(job, choice, _writer(job, output, to, in_place)))


def migrate(
    data: Data,
    output: "File | None" = None,
    *,
    to: str | None = None,
    in_place: bool = False,
    **options: Unpack[Options],
) -> Repairs:
    """Rewrites RDA's designators of 2014. It writes only to ``output`` or in place."""
    job = job_for(data, options)
    with guard.run():
        return _listed(migration.migrate(job, _writer(job, output, to, in_place)))


def access_points(
    data: Data,
    output: "File | None" = None,
    *,
    templates: "File | None" = None,
    to: str | None = None,
    in_place: bool = False,
    **options: Unpack[Options],
) -> Repairs:
    """Builds access points. ``output`` gets only the new statements, and ``in_place`` adds them to the file."""
    job = job_for(data, options)
    file = None if templates is None else os.fspath(templates)
    with guard.run():
        return _listed(generate(job, file, _writer(job, output, to, in_place), only_added=output is not None).outcome)


def diff(old: "File | Graph", new: "File | Graph", *, language: str = "en", **options: Unpack[Options]) -> Differences:
    """Tells what was added, removed, deprecated, merged, renamed, moved or changed between two releases."""
    releases = list(inputs([old, new]))
    if len(releases) != 2:
        raise FrsadError("diff takes one file or graph for each release")
    tag = option_checks.language_tag(language) or "en"
    changes, prefixes = comparing.diff(job_for(new, options), releases[0], releases[1], tag)
    texts = {name: render(changes, prefixes) for name, render in RENDERERS.items()}
    return Differences(tuple(json.loads(texts["json"])["changes"]), texts)


def _writer(job: Job, output: "File | None", to: str | None, in_place: bool) -> Writer:
    file = None if output is None else os.fspath(output)
    return Writer(job, file, to, in_place=in_place, dry_run=file is None and not in_place)


def _listed(outcome: Outcome) -> Repairs:
    made = tuple(Repair(**reports.fields(place, change)) for place, change in outcome.made)
    left = tuple(Repair(**reports.fields(place, change)) for place, change in outcome.left)
    return Repairs(made, left, reports.as_diff(outcome))
