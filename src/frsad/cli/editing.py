"""The commands that make new data from old, and the one that compares the two."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal

import click
from click.core import ParameterSource

import frsad
from frsad.api.options import AccessPointOptions, ConvertOptions, DiffOptions, EditOptions, FixOptions
from frsad.cli import options
from frsad.cli.paths import INPUT
from frsad.cli.terminal import progress
from frsad.formats.outputs import named_format
from frsad.runtime.output import write_text

if TYPE_CHECKING:
    from frsad import Repairs

format_option = click.option(
    "--format", type=options.choice("text", "json"), default="text", help="The format of the list of changes."
)


def run_edit(
    function: "Callable[..., Repairs]",
    data: str | list[str],
    *,
    output: str | None,
    format: Literal["text", "json"],
    lists_changes: bool = False,
    **keywords: Any,
) -> bool:
    """Call a function that changes data, and print its diff or its list of changes."""
    if output is None and not keywords["in_place"] and not keywords["diff"]:
        output = "-"
    with progress():
        repairs = function(data, output, **keywords)
    is_stdout_taken = output == "-" and not keywords["diff"]
    if keywords["diff"] and format == "text":
        write_text(repairs.diff, "-")
        is_stdout_taken = True
    if format == "json" or lists_changes:
        if is_stdout_taken:
            click.echo(repairs.render(format), err=True, nl=False)
        else:
            write_text(repairs.render(format), "-")
    return repairs.passes


@options.command(ConvertOptions, example="records.mrc --model skos -o thesaurus.ttl")
@options.files
@options.output
def convert(files: list[str], output: str | None, **keywords: Any) -> None:
    """Write RDF, MARC or a spreadsheet as RDF or a spreadsheet. Nothing is inferred."""
    output_format = named_format(keywords["to"], output)
    is_configured = click.get_current_context().get_parameter_source("withhold") is ParameterSource.DEFAULT_MAP
    if is_configured and not (output_format and output_format.is_export):  # frsad.toml has it for the sake of a site
        keywords["withhold"] = ()
    with progress():
        frsad.convert(files, output or "-", **keywords)


@options.command(EditOptions, example="works.ttl --in-place")
@options.files
@options.output
@format_option
def migrate(files: list[str], **keywords: Any) -> bool:
    """Rewrite RDA's descriptive designators of 2014 to today's.

    A subject of an expression moves to its work. What cannot be moved is left as it is, and reported.
    """
    return run_edit(frsad.migrate, files, **keywords)


@options.command(FixOptions, example="thesaurus.ttl --in-place --rule redundant-broader")
@click.argument("file", type=INPUT)
@options.output
@format_option
def fix(file: str, **keywords: Any) -> bool:
    """Mend the findings of validate that need no judgement.

    In Turtle only the statements concerned are edited. Other RDF is written anew.
    """
    return run_edit(frsad.fix, file, lists_changes=True, **keywords)


@options.command(DiffOptions, example="old.ttl new.ttl")
@click.argument("old", type=INPUT)
@click.argument("new", type=INPUT)
@options.output
def diff(old: str, new: str, output: str | None, **keywords: Any) -> bool:
    """Tell what happened to each term between two releases.

    The exit status is 1 if the releases differ.
    """
    with progress():
        return not frsad.diff(old, new, output or "-", **keywords)


@options.command(AccessPointOptions, example="names.ttl -o access-points.ttl")
@options.files
@options.output
@format_option
def access_points(files: list[str], **keywords: Any) -> bool:
    """Build nomens from entities' elements by templates.

    The output has the new statements only; --in-place adds them to the file. The exit status is 1 if a clash is left.
    """
    return run_edit(frsad.access_points, files, **keywords)
