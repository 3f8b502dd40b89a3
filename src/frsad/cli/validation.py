"""``frsad validate`` and ``frsad shapes``."""

import importlib
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options, terminal
from frsad.cli.exits import FAILS
from frsad.cli.paths import INPUT, OUTPUT, Assignment
from frsad.messages import counted
from frsad.runtime import guard, option_checks
from frsad.validation.reports import FORMATS

if TYPE_CHECKING:
    from frsad.runtime.job import Job
    from frsad.validation.findings import Severity
    from frsad.validation.profiles import Profile
    from frsad.validation.validator import Criteria

_SEVERITY = options.choice("violation", "warning", "info")
_profile = click.option(
    "--profile",
    type=options.choice("frsad", "rda", "ontology"),
    default="frsad",
    show_default=True,
    help="Which bundled rules.",
)

_CRITERIA = (
    _profile,
    click.option("--shapes", type=INPUT, multiple=True, metavar="FILE", help="Check these SHACL shapes too."),
    click.option(
        "--shapes-inference",
        type=options.choice("none", "owlrl"),
        default="owlrl",
        show_default=True,
        help="Whether your shapes see only what is stated, or also what follows.",
    ),
    click.option("--ignore", multiple=True, metavar="RULE", help="Leave this rule out."),
    click.option("--severity", type=Assignment("RULE=SEVERITY", _SEVERITY), multiple=True, help="Regrade a rule."),
    click.option("--baseline", type=INPUT, metavar="FILE", help="Count only findings that this file does not hold."),
)


def criteria_options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_CRITERIA):
        command = option(command)
    return command


def criteria(chosen: dict[str, Any], caps: "Mapping[Severity, int]") -> "Criteria":
    """Takes the values of ``criteria_options`` out of ``chosen``."""
    from frsad.validation.findings import Severity
    from frsad.validation.validator import Criteria

    return Criteria(
        profile=chosen.pop("profile"),
        shapes=chosen.pop("shapes"),
        ignore=option_checks.names(chosen.pop("ignore")),
        severities={rule: Severity(severity) for rule, severity in chosen.pop("severity")},
        baseline=chosen.pop("baseline"),
        caps=caps,
        shapes_inference=chosen.pop("shapes_inference"),
    )


@options.command(example="thesaurus.ttl --profile rda -o report.html")
@options.files
@criteria_options
@click.option(
    "--format",
    "report_format",
    type=options.choice(*FORMATS.values()),
    help="By default that of the output file, or text.",
)
@options.output
@click.option("--all", "show_all", is_flag=True, help="List every finding in a text or HTML report.")
@click.option(
    "--fail-on", type=_SEVERITY, default="violation", show_default=True, help="Exit 1 on a finding this grave."
)
@click.option("--write-baseline", type=OUTPUT, metavar="FILE", help="Record all findings here, and exit 0.")
@options.engine
@options.reads_data
def validate(
    job: "Job", output: str | None, report_format: str | None, write_baseline: str | None, **chosen: Any
) -> None:
    """Check authority data against the model, SKOS and your own shapes."""
    from frsad.editing.repairs.planning import count_mendable
    from frsad.inference.workspace import open_store
    from frsad.validation import baseline, validator
    from frsad.validation.findings import Severity
    from frsad.validation.reports import text

    guard.writes(write_baseline or output)
    name = (output or "").lower().removesuffix(".gz").replace(".sarif.json", ".sarif")
    report_format = report_format or FORMATS.get(Path(name).suffix, "text")
    if write_baseline:
        baseline.refuse_other_content(write_baseline)
        chosen["baseline"] = None
    is_capped = report_format == "text" and not (chosen["show_all"] or write_baseline)
    wanted = replace(criteria(chosen, text.CAPS if is_capped else {}), lists_all=chosen["show_all"], streams=True)
    if report_format in ("text", "json") and not write_baseline:
        wanted = replace(wanted, count_mendable=count_mendable)
    with ExitStack() as stack:
        with options.progress(job):
            report = validator.Validation(job, wanted, stack.enter_context(open_store(job))).report()
        with options.progress(job, write_baseline or output):
            if write_baseline:
                terminal.emit(baseline.text(report.findings), write_baseline)
            elif report_format == "text" and terminal.has_colour(output):
                terminal.emit(text.pieces(report, terminal.paint))
            else:
                terminal.emit(
                    importlib.import_module(f"frsad.validation.reports.{report_format}").pieces(report), output
                )
    if write_baseline:
        click.echo(f"Recorded {counted(sum(map(report.count, Severity)), 'finding')} in {write_baseline}", err=True)
        return
    if output not in (None, "-"):
        click.echo(": ".join(text.summary(report)), err=True)
    if report.fails(Severity(chosen["fail_on"])):
        raise click.exceptions.Exit(FAILS)


@options.command(example="--profile rda -o shapes.ttl")
@_profile
@options.output
@options.config
def shapes(profile: "Profile", output: str | None) -> None:
    """Write a profile's SHACL shapes as one file, for other engines."""
    from frsad.validation.profiles import shapes_text

    terminal.emit(shapes_text(profile), output)
