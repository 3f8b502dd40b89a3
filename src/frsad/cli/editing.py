"""The commands that make new data from old, and the one that compares the two."""

from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options, terminal
from frsad.cli.exits import FAILS
from frsad.cli.paths import INPUT
from frsad.formats import syntaxes
from frsad.messages import counted
from frsad.runtime import guard, option_checks

if TYPE_CHECKING:
    from frsad.runtime.job import Job


@options.command(example="records.mrc --model skos -o thesaurus.ttl")
@options.files
@options.output
@click.option(
    "--to",
    metavar="FORMAT",
    help="turtle, ntriples, rdfxml, jsonld, trig, nquads, csv, tsv or xlsx; by default as the output file is named.",
)
@click.option(
    "--model", type=options.choice("skos", "skosxl", "frsad"), help="Restate names as plain labels or as nomens."
)
@options.reads_data
def convert(job: "Job", output: str | None, to: str | None, model: Any) -> None:
    """Write RDF, MARC or a spreadsheet as RDF or a spreadsheet. Nothing is inferred."""
    from frsad.editing import converting

    guard.writes(output)
    with options.progress(job, output):
        converting.convert(job, output, to, model)


@options.command(example="works.ttl -o current.ttl")
@options.files
@options.output
@options.to
@options.reads_data
def migrate(job: "Job", output: str | None, to: str | None) -> None:
    """Rewrite RDA's descriptive designators of 2014 to today's.

    A subject of an expression moves to its work. What cannot be moved is left as it is, and reported.
    """
    from frsad.editing import converting

    guard.writes(output)
    with options.progress(job, output):
        done = converting.migrate(job, output, to)
    replaced, moved = counted(done.replaced, "designator"), counted(done.moved, "statement")
    click.echo(f"Replaced {replaced}, moved {moved} to a work, left {len(done.left):,}", err=True)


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
@options.output
@options.to
@options.reads_data
def access_points(job: "Job", templates: str | None, output: str | None, to: str | None) -> None:
    """Build nomens from entities' elements by templates.

    The output has the new statements only. The exit status is 1 if a clash is left.
    """
    from frsad.editing.access_points.generating import generate

    guard.writes(output)
    with options.progress(job, output):
        made, clashes = generate(job, templates, output, syntaxes.for_output(to, output))
    left = f"; {counted(clashes, 'clash', 'clashes')} left" if clashes else ""
    click.echo(f"Made {counted(made, 'access point')}{left}", err=True)
    if clashes:
        raise click.exceptions.Exit(FAILS)
