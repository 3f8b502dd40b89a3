"""``frsad edit`` and its commands."""

from typing import Any, cast

import click

import frsad
from frsad.api.options import CommandOptions, EditOptions
from frsad.cli import options
from frsad.cli.editing import format_option, run_edit
from frsad.cli.help import HelpfulCommand
from frsad.cli.paths import INPUT
from frsad.cli.terminal import progress

_file = click.argument("file", type=INPUT)
_term = click.argument("term")


@options.command(EditOptions, example='thesaurus.ttl "Lace making" --under "Textile crafts" --in-place')
@_file
@click.argument("label")
@click.option("--under", multiple=True, metavar="TERM", help="Its broader term. Without one it is a top term.")
@options.output
@format_option
def add(file: str, label: str, **keywords: Any) -> bool:
    """Add a term, with the next identifier. A label may end in its language, as in Katzen@de."""
    return _run(frsad.add, file, label, **keywords)


@options.command(EditOptions, example='thesaurus.ttl Basketry "Basket weaving" --in-place')
@_file
@_term
@click.argument("label")
@options.output
@format_option
def rename(file: str, term: str, label: str, **keywords: Any) -> bool:
    """Give a term a new preferred label. The old one stays as a variant."""
    return _run(frsad.rename, file, term, label, **keywords)


@options.command(EditOptions, example="thesaurus.ttl Basketry --under Weaving --in-place")
@_file
@_term
@click.option("--under", required=True, metavar="TERM", help="Its new broader term.")
@click.option("--from", "old_parent", metavar="TERM", help="The broader term that it leaves, if it has several.")
@options.output
@format_option
def move(file: str, term: str, **keywords: Any) -> bool:
    """Put a term under another broader term."""
    return _run(frsad.move, file, term, **keywords)


@options.command(EditOptions, example="thesaurus.ttl Crochet --into Knitting --in-place")
@_file
@_term
@click.option("--into", required=True, metavar="TERM", help="The term that stays in use.")
@options.output
@format_option
def merge(file: str, term: str, **keywords: Any) -> bool:
    """Hand all that a term has on to another, and deprecate it."""
    return _run(frsad.merge, file, term, **keywords)


@options.command(EditOptions, example='thesaurus.ttl Weaving "Hand weaving" "Power weaving" --in-place')
@_file
@_term
@click.argument("labels", nargs=-1, required=True, metavar="LABEL LABEL...")
@options.output
@format_option
def split(file: str, term: str, labels: tuple[str, ...], **keywords: Any) -> bool:
    """Put new terms in the place of one, and list what you must share out."""
    return _run(frsad.split, file, term, labels, **keywords)


@options.command(EditOptions, example="thesaurus.ttl Crochet --successor Knitting --in-place")
@_file
@_term
@click.option("--successor", multiple=True, metavar="TERM", help="The term to use instead.")
@options.output
@format_option
def deprecate(file: str, term: str, **keywords: Any) -> bool:
    """Mark a term as no longer used."""
    return _run(frsad.deprecate, file, term, **keywords)


@options.command(CommandOptions, example="thesaurus.ttl --translate fr -o french.xlsx")
@_file
@click.option("--under", multiple=True, metavar="TERM", help="Only this term, collection or scheme, and all below it.")
@click.option("--translate", multiple=True, metavar="LANGUAGE", help="Only the terms that lack a label in it.")
@click.option("--show", multiple=True, metavar="LANGUAGE", help="Only the columns in this language.")
@options.output
def sheet(file: str, output: str | None, **keywords: Any) -> None:
    """Write a sheet to edit or translate, with one row to a term."""
    with progress():
        frsad.sheet(file, output or "-", **keywords)


@options.command(EditOptions, example="thesaurus.ttl french.xlsx --in-place")
@_file
@click.argument("edited", type=INPUT, metavar="SHEET")
@options.output
@format_option
def apply(file: str, edited: str, **keywords: Any) -> bool:
    """Make the changes that were made in a sheet.

    The exit status is 1 if a cell is left, as one is that has changed in the file too.
    """
    return _run(frsad.apply, file, edited, **keywords)


def _run(function: Any, file: str, *arguments: object, **keywords: Any) -> bool:
    def call(data: str, output: str | None, **chosen: Any) -> Any:
        return function(data, *arguments, output, **chosen)

    return run_edit(call, file, lists_changes=True, **keywords)


edit = click.Group(
    "edit",
    commands=[add, rename, move, merge, split, deprecate, sheet, apply],
    help="Change one term, or many in a spreadsheet. The file keeps its comments and layout.",
    epilog='Example: frsad edit rename thesaurus.ttl Basketry "Basket weaving" --in-place',
)
for _command in edit.commands.values():
    cast(HelpfulCommand, _command).group = "edit"
