"""``frsad validate``."""

import importlib
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options, terminal
from frsad.cli.exits import FAILS
from frsad.excerpts import counted

if TYPE_CHECKING:
    from frsad.inference.workspace import Job

_SEVERITY = click.Choice(["violation", "warning", "info"], case_sensitive=False)
_FORMATS = {".txt": "text", ".json": "json", ".ttl": "turtle", ".sarif": "sarif", ".html": "html"}


@click.command()
@options.files
@click.option(
    "--profile",
    type=click.Choice(["frsad", "rda", "ontology"]),
    default="frsad",
    show_default=True,
    help="Which bundled rules to check.",
)
@click.option("--shapes", type=options.FILE, multiple=True, metavar="FILE", help="Check these SHACL shapes too.")
@click.option(
    "--format",
    "report_format",
    type=click.Choice(list(_FORMATS.values())),
    help="By default that of the output file, or text.",
)
@options.output
@click.option("--all", "show_all", is_flag=True, help="List every finding in a text report.")
@click.option("--ignore", multiple=True, metavar="RULE", help="Leave this rule out.")
@click.option("--severity", type=options.Assignment("RULE=SEVERITY", _SEVERITY), multiple=True, help="Regrade a rule.")
@click.option(
    "--fail-on", type=_SEVERITY, default="violation", show_default=True, help="Exit 1 on a finding this grave."
)
@click.option(
    "--baseline", type=options.FILE, metavar="FILE", help="Report only findings that this file does not hold."
)
@click.option("--write-baseline", type=options.FILE, metavar="FILE", help="Record all findings here, and exit 0.")
@options.engine
@options.reads_data
def validate(
    job: "Job", output: str | None, report_format: str | None, write_baseline: str | None, **chosen: Any
) -> None:
    """Check authority data against the model, SKOS and your own shapes."""
    from frsad.validation import baseline, validator
    from frsad.validation.findings import Severity
    from frsad.validation.reports import text

    options.refuse_overwriting(job, output, write_baseline)
    name = (output or "").lower().removesuffix(".gz").replace(".sarif.json", ".sarif")
    report_format = report_format or _FORMATS.get(Path(name).suffix, "text")
    criteria = validator.Criteria(
        profile=chosen["profile"],
        shapes=chosen["shapes"],
        ignore={rule.strip() for rules in chosen["ignore"] for rule in rules.split(",")},
        severities={rule: Severity(severity) for rule, severity in chosen["severity"]},
        baseline=None if write_baseline else chosen["baseline"],
        caps=text.CAPS if report_format == "text" and not (chosen["show_all"] or write_baseline) else {},
    )
    with options.progress(job):
        report = validator.validate(job, criteria)
    if write_baseline:
        terminal.emit(baseline.text(report.findings), write_baseline)
        click.echo(f"Recorded {counted(len(report.findings), 'finding')} in {write_baseline}", err=True)
        return
    if report_format == "text" and terminal.has_colour(output):
        terminal.emit(text.render(report, terminal.paint))
    else:
        terminal.emit(importlib.import_module(f"frsad.validation.reports.{report_format}").render(report), output)
    if output not in (None, "-"):
        click.echo(": ".join(text.summary(report)), err=True)
    if report.fails(Severity(chosen["fail_on"])):
        raise click.exceptions.Exit(FAILS)
