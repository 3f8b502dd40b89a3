"""The commands that make new data from old, and the one that compares the two."""

from dataclasses import replace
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


@options.command(example="thesaurus.ttl --in-place --rule redundant-broader")
@click.argument("file", type=INPUT)
@options.output
@click.option("--in-place", is_flag=True, help="Write over the file itself.")
@click.option("--diff", "only_diff", is_flag=True, help="Only show the changes.")
@click.option(
    "--rule",
    "rules",
    multiple=True,
    metavar="RULE[=POLICY]",
    help="Also mend what needs a policy: preferred-per-language[=shortest|longest|uppercase|lowercase|first], "
    "hierarchy-cycle, redundant-broader, missing-language-tag[=TAG], top-concept-with-parent, orphan-concept "
    "or padded-note.",
)
@click.option("--ignore", multiple=True, metavar="RULE", help="Leave this rule's findings as they are.")
@click.option("--to", metavar="FORMAT", help="An RDF syntax; by default that of the output file, or of the input.")
@click.option("--format", "form", type=options.choice("text", "json"), default="text", help="Of the list of changes.")
@options.reads_data
def fix(job: "Job", file: str, output: str | None, in_place: bool, only_diff: bool, form: str, **chosen: Any) -> None:
    """Mend the faults of a vocabulary that need no judgement.

    In Turtle only the statements concerned are edited. Other RDF is written anew.
    """
    from frsad.editing.mending import fixing, reports

    if in_place and (output or chosen["to"]):
        raise click.UsageError("--in-place goes with neither -o nor --to")
    ignored = {rule.strip() for rules in chosen["ignore"] for rule in rules.split(",")}
    is_streaming = output in (None, "-") and not in_place
    with options.progress(job, None if is_streaming else ""):
        job = replace(job, files=[file])
        done = fixing.fix(job, output, chosen["to"], chosen["rules"], ignored, in_place=in_place, only_diff=only_diff)
    listed = reports.as_json(done) if form == "json" else reports.as_text(done)
    if only_diff and form == "text":
        terminal.emit(reports.as_diff(done))
    if (only_diff and form == "text") or (is_streaming and not only_diff):
        click.echo(listed, err=True, nl=False)
    else:
        terminal.emit(listed)
    click.echo(reports.summary(done, is_done=not only_diff), err=True)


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
