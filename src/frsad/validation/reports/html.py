"""Renders the report as one HTML file that needs nothing else."""

from collections.abc import Iterator

import jinja2

from frsad.messages import clip, printable
from frsad.runtime import bundle
from frsad.validation.findings import Severity, Verdict
from frsad.validation.reports.text import summary


def pieces(report: Verdict) -> Iterator[str]:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(bundle.TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(clip=clip, printable=printable)
    verdict, rest = summary(report)
    template = environment.get_template("report.html")
    return template.generate(report=report, verdict=verdict, summary=rest, severities=list(Severity))
