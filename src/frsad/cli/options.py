"""The options that commands share, and the job that they add up to."""

import functools
import sys
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from frsad.cli.exits import FAILS
from frsad.cli.help import SharedOption
from frsad.cli.paths import INPUT, OUTPUT, Assignment, GuardedCommand
from frsad.cli.terminal import Terminal, is_terminal
from frsad.errors import FrsadError
from frsad.formats.outputs import FORMATS
from frsad.runtime import option_checks

if TYPE_CHECKING:
    from frsad.runtime.job import Job

command = functools.partial(click.command, cls=GuardedCommand)


def _encoding(_context: click.Context, _parameter: click.Parameter, value: str | None) -> str | None:
    from frsad.formats.decoding import text_encoding

    try:
        return value and text_encoding(value)
    except LookupError:
        raise click.BadParameter(f"{value} is not a known character encoding") from None


def checked(check: Callable[[Any], object]) -> Callable[[click.Context, click.Parameter, Any], object]:
    """One of the library's checks as an option's callback."""

    def callback(_context: click.Context, _parameter: click.Parameter, value: Any) -> object:
        try:
            return check(value)
        except FrsadError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def choice(*names: str) -> Any:
    return click.Choice(names, case_sensitive=False)


_shared = functools.partial(click.option, cls=SharedOption)
config = _shared(
    "--config", type=INPUT, metavar="FILE", expose_value=False, help="Read options from this file, not ./frsad.toml."
)
_SHARED = (
    _shared("--ontology", type=INPUT, multiple=True, metavar="FILE", help="Reason with this ontology too."),
    _shared("--builtin/--no-builtin", default=True, help="Use or leave out the bundled ontology and shapes."),
    _shared("--encoding", callback=_encoding, metavar="NAME", help="The encoding of files that are not UTF-8."),
    _shared(
        "--base",
        callback=checked(option_checks.absolute_iri),
        metavar="IRI",
        help="Resolve relative IRIs against this.",
    ),
    _shared(
        "--map",
        type=Assignment("URL=FILE", INPUT),
        multiple=True,
        help="Read a JSON-LD context or an owl:imports from a local copy.",
    ),
    _shared(
        "--namespace",
        callback=checked(option_checks.namespace),
        metavar="IRI",
        help="For records and rows that have no IRI. To publish, also what the site's root stands for.",
    ),
    _shared(
        "--own",
        multiple=True,
        callback=checked(option_checks.own_namespaces),
        metavar="NAMESPACE",
        help="Terms whose IRIs start so are yours, and all others are not. By default this is guessed.",
    ),
    _shared(
        "--input-language",
        callback=checked(option_checks.language_tag),
        metavar="TAG",
        help="The language of records and columns that name none.",
    ),
    _shared(
        "--column",
        type=Assignment("HEADING=MEANING", click.STRING, value_has_signs=True),
        multiple=True,
        help="What a sheet's column holds, by its heading or letter, as in C=altLabel@de.",
    ),
    _shared(
        "--header-row",
        callback=checked(option_checks.header_row),
        metavar="N|none",
        help="The row of a sheet that has the headings. By default this is guessed.",
    ),
    _shared("--sheet", multiple=True, metavar="NAME", help="Read only this sheet of a workbook."),
    _shared(
        "--sheet-language",
        type=Assignment("NAME=TAG", click.STRING),
        multiple=True,
        callback=checked(option_checks.sheet_languages),
        help="The language of a sheet's columns that name none.",
    ),
    _shared("--same-label", type=choice("one", "many"), help="Whether rows with one label and no ID are one term."),
    _shared("--read-hidden", is_flag=True, help="Read what a workbook hides or strikes through."),
    _shared(
        "--notation-hierarchy", is_flag=True, help="Put a sheet's row under the one whose notation begins its own."
    ),
    _shared("--repair", is_flag=True, help="Read past faulty IRIs, tags, records and cells, and report each change."),
    _shared(
        "--memory-limit", default="3GB", show_default=True, metavar="SIZE", help="Past this, the store uses the disk."
    ),
    _shared("--max-derived", type=click.IntRange(1), metavar="N", help="Raise or lower the limit on derived triples."),
    config,
)

files = click.argument("files", nargs=-1, required=True, type=INPUT, metavar="FILE...")
engine = click.option(
    "--engine",
    type=choice("fast", "reference"),
    default="fast",
    show_default=True,
    help="The reference engine is owlrl and pyshacl.",
)
output = click.option("-o", "--output", type=OUTPUT, metavar="FILE", help="Write here instead of to standard output.")
to = click.option(
    "--to",
    metavar="FORMAT",
    help=f"One of {', '.join(FORMATS)}. By default the output file's extension says.",
)
_CHANGING = (
    output,
    to,
    click.option("--in-place", is_flag=True, help="Write over the file itself."),
    click.option("--diff", "only_diff", is_flag=True, help="Only show the changes."),
    click.option(
        "--format", "form", type=choice("text", "json"), default="text", help="The format of the list of changes."
    ),
)


def changes_data(function: Callable[..., None]) -> Callable[..., None]:
    """Adds the options of the writer, for a command that makes a change set."""
    for option in reversed(_CHANGING):
        function = option(function)
    return function


_WITHHOLDING = (
    click.option(
        "--withhold", multiple=True, metavar="PROPERTY", help="Leave out this property, as in skos:editorialNote."
    ),
    click.option("--include-private", is_flag=True, help="Show non-public notes and contact details too."),
)


def withholds(function: Callable[..., None]) -> Callable[..., None]:
    """For a command that shows data to others. It goes above ``reads_data``, which puts the options in the job."""
    for option in reversed(_WITHHOLDING):
        function = option(function)
    return function


def reads_data(function: Callable[..., None]) -> Callable[..., None]:
    """Adds the shared options, and hands the command a ``job`` in their place."""

    @functools.wraps(function)
    def with_job(**values: Any) -> None:
        from frsad.runtime.job import Job, ReadOptions, SheetOptions, Withholding

        take, terminal = values.pop, Terminal()
        choices = map(
            take, ("header_row", "sheet", "sheet_language", "same_label", "read_hidden", "notation_hierarchy")
        )
        naming = take("namespace"), take("input_language"), take("own"), SheetOptions(dict(take("column")), *choices)
        job = Job(
            files=take("files", ()),
            ontologies=take("ontology"),
            builtin=take("builtin"),
            reading=ReadOptions(take("encoding"), take("base"), dict(take("map")), take("repair"), *naming),
            engine=take("engine", "fast"),
            memory_limit=take("memory_limit"),
            max_derived=take("max_derived"),
            monitor=terminal,
        )
        if "withhold" in values:
            job = replace(job, withholding=Withholding(take("withhold"), take("include_private")))
        function(job=job, **values)
        if terminal.has_skipped:
            raise click.exceptions.Exit(FAILS)

    for option in reversed(_SHARED):
        with_job = option(with_job)
    return with_job


def progress(job: "Job", streams_to: str | None = "") -> Any:
    """Progress is not drawn over results that are streaming to the same terminal."""
    shares_terminal = streams_to in (None, "-") and is_terminal(sys.stdout)
    return job.monitor.progress() if isinstance(job.monitor, Terminal) and not shares_terminal else nullcontext()
