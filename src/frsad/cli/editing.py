"""The commands that make new data from old, and the one that compares the two."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options, terminal
from frsad.cli.exits import FAILS
from frsad.cli.paths import INPUT
from frsad.formats.outputs import DEFAULT_FORMAT, named_format
from frsad.messages import counted
from frsad.runtime import guard, option_checks

if TYPE_CHECKING:
    from frsad.editing.writer import Outcome, Writer
    from frsad.runtime.job import Job


def _writer(job: "Job", chosen: dict[str, Any]) -> "Writer":
    from frsad.editing.writer import Writer

    return Writer(job, chosen["output"], chosen["to"], in_place=chosen["in_place"], dry_run=chosen["only_diff"])


def _streams_data(chosen: dict[str, Any]) -> bool:
    return chosen["output"] in (None, "-") and not chosen["in_place"] and not chosen["only_diff"]


def _progress(job: "Job", chosen: dict[str, Any]) -> Any:
    return options.progress(job, None if _streams_data(chosen) else "")


def _show_changes(outcome: "Outcome", chosen: dict[str, Any], listed: str) -> None:
    """Prints the JSON or the diff, if one was asked for. A list goes to standard error if there is other output."""
    from frsad.editing import reports

    is_output_taken = _streams_data(chosen)
    if chosen["form"] == "json":
        listed = reports.as_json(outcome)
    elif chosen["only_diff"]:
        terminal.emit(reports.as_diff(outcome))
        is_output_taken = True
    if is_output_taken:
        click.echo(listed, err=True, nl=False)
    elif listed:
        terminal.emit(listed)


@options.command(example="records.mrc --model skos -o thesaurus.ttl")
@options.files
@options.output
@options.to
@click.option(
    "--model", type=options.choice("skos", "skosxl", "frsad"), help="Restate names as plain labels or as nomens."
)
@options.reads_data
def convert(job: "Job", output: str | None, to: str | None, model: Any) -> None:
    """Write RDF, MARC or a spreadsheet as RDF or a spreadsheet. Nothing is inferred."""
    from frsad.editing import converting

    guard.writes(output)
    with options.progress(job, output):
        converting.convert(job, output, named_format(to, output) or DEFAULT_FORMAT, model)


@options.command(example="works.ttl --in-place")
@options.files
@options.changes_data
@options.reads_data
def migrate(job: "Job", **chosen: Any) -> None:
    """Rewrite RDA's descriptive designators of 2014 to today's.

    A subject of an expression moves to its work. What cannot be moved is left as it is, and reported.
    """
    from frsad.editing import migration, reports

    with _progress(job, chosen):
        outcome = migration.migrate(job, _writer(job, chosen))
    _show_changes(outcome, chosen, "")
    for place, change in outcome.left:
        job.monitor.warn(f"{place}: {reports.in_words(change, outcome.prefixes)}")
    click.echo(migration.summary(outcome), err=True)


@options.command(example="thesaurus.ttl --in-place --rule redundant-broader")
@click.argument("file", type=INPUT)
@options.changes_data
@click.option(
    "--rule",
    "rules",
    multiple=True,
    metavar="RULE[=POLICY]",
    help="Also mend what needs your decision, as in redundant-broader or preferred-per-language=longest.",
)
@click.option("--ignore", multiple=True, metavar="RULE", help="Leave this rule's findings as they are.")
@options.reads_data
def fix(job: "Job", file: str, rules: tuple[str, ...], ignore: tuple[str, ...], **chosen: Any) -> None:
    """Mend the findings of validate that need no judgement.

    In Turtle only the statements concerned are edited. Other RDF is written anew.
    """
    from frsad.editing import reports
    from frsad.editing.repairs import fixing, table

    job = replace(job, files=[file])
    choice = table.choose(option_checks.names(rules), option_checks.names(ignore), job.reading.language)
    with _progress(job, chosen):
        outcome = fixing.fix(job, choice, _writer(job, chosen))
    _show_changes(outcome, chosen, reports.as_text(outcome))
    click.echo(reports.summary(outcome, is_written=not chosen["only_diff"]), err=True)


@options.command(example="old.ttl new.ttl")
@click.argument("old", type=INPUT)
@click.argument("new", type=INPUT)
@click.option("--format", "form", type=options.choice("text", "json", "markdown"), default="text", show_default=True)
@click.option(
    "--language",
    callback=options.checked(option_checks.language_tag),
    default="en",
    show_default=True,
    metavar="TAG",
    help="The language in which terms are named.",
)
@options.output
@options.reads_data
def diff(job: "Job", old: str, new: str, form: str, language: str, output: str | None) -> None:
    """Tell what was added, removed, deprecated, merged, renamed, moved or changed.

    The exit status is 1 if the releases differ.
    """
    from frsad.editing.releases import comparing, reports

    guard.writes(output)
    with options.progress(job):
        changes, prefixes = comparing.diff(job, old, new, language)
    terminal.emit(reports.RENDERERS[form](changes, prefixes), output)
    if changes:
        raise click.exceptions.Exit(FAILS)
    click.echo(reports.summary(changes), err=True)


@options.command("access-points", example="names.ttl -o access-points.ttl")
@options.files
@click.option("--templates", type=INPUT, metavar="FILE", help="Your own, in TOML, in place of the bundled ones.")
@options.changes_data
@options.reads_data
def access_points(job: "Job", templates: str | None, **chosen: Any) -> None:
    """Build nomens from entities' elements by templates.

    The output has the new statements only; --in-place adds them to the file. The exit status is 1 if a clash is left.
    """
    from frsad.editing.access_points.generating import generate

    only_added = not (chosen["in_place"] or chosen["only_diff"])
    with _progress(job, chosen):
        generated = generate(job, templates, _writer(job, chosen), only_added)
    _show_changes(generated.outcome, chosen, "")
    summary = f"Made {counted(generated.made, 'access point')}"
    if generated.clashes:
        summary += f"; {counted(generated.clashes, 'clash', 'clashes')} left"
    click.echo(summary, err=True)
    if generated.clashes:
        raise click.exceptions.Exit(FAILS)
