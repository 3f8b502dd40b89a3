"""``frsad find``, ``identify``, ``select`` and ``explore``."""

import importlib
from typing import TYPE_CHECKING, Any

import click

import frsad
from frsad.cli import options
from frsad.cli.terminal import progress
from frsad.errors import NoMatchError
from frsad.runtime.job import Job
from frsad.runtime.options import all_options
from frsad.runtime.output import write_text
from frsad.tasks.options import Filters, Needs

if TYPE_CHECKING:
    from frsad import Authority

_term = click.argument("term")
_format = click.option("--format", type=options.choice("text", "json"), default="text", show_default=True)


def _open(files: list[str], keywords: dict[str, Any]) -> "Authority":
    with progress():
        return frsad.Authority(files, **keywords)


def _pop_options(group: type[Any], keywords: dict[str, Any]) -> dict[str, Any]:
    """Remove a group's options from the keywords, and return them."""
    return {option.name: keywords.pop(option.name) for option in all_options(group)}


def _renderer(format: str) -> Any:
    """Return the module that writes answers in this format. It is imported late, to keep ``--help`` quick."""
    return importlib.import_module(f"frsad.tasks.{format}")


@options.command(Filters, Job, example='"black holes" thesaurus.ttl --works')
@click.argument("text")
@options.files
@click.option(
    "--limit",
    type=click.IntRange(0),
    default=20,
    show_default=True,
    metavar="N",
    help="List at most N themas; 0 lists all.",
)
@click.option("--works", is_flag=True, help="List the works about the thema that TEXT names.")
@click.option("--narrower", is_flag=True, help="Like --works, but also list the works about its narrower themas.")
@_format
def find(text: str, files: list[str], limit: int, works: bool, narrower: bool, format: str, **keywords: Any) -> None:
    """Find themas by any of their names, or the works about one.

    TEXT may be "" where another option says what to look for.
    """
    filters = _pop_options(Filters, keywords)
    if (works or narrower) and any(filters.values()):
        raise click.UsageError("--works takes no filters; name the thema by its IRI if its name is not enough")
    with _open(files, keywords) as authority:
        if works or narrower:
            found = authority.aboutness(text, narrower=narrower)
            write_text(_renderer(format).works(found), "-")
            if not found:
                raise NoMatchError(f"no work is about “{text}”")
        else:
            matches = authority.find(text, limit=limit or None, **filters)
            write_text(_renderer(format).matches(matches), "-")
            if not matches:
                raise NoMatchError(f"nothing matches “{text}”" if text else "nothing matches")


@options.command(Job, example="Mercury thesaurus.ttl")
@_term
@options.files
@_format
def identify(term: str, files: list[str], format: str, **keywords: Any) -> None:
    """Show a thema's full record, beside those that it could be taken for."""
    with _open(files, keywords) as authority:
        write_text(_renderer(format).identification(authority.identify(term)), "-")


@options.command(Needs, Job, example="dragonflies thesaurus.ttl --audience scientists")
@_term
@options.files
@_format
def select(term: str, files: list[str], format: str, **keywords: Any) -> None:
    """Say which nomen to use for a thema, and why."""
    needs = _pop_options(Needs, keywords)
    with _open(files, keywords) as authority:
        write_text(_renderer(format).selection(authority.select(term, **needs)), "-")


@options.command(Job, example='"black holes" thesaurus.ttl --depth 2')
@_term
@options.files
@click.option(
    "--depth",
    type=click.IntRange(0),
    default=1,
    show_default=True,
    metavar="N",
    help="Show N levels of narrower themas.",
)
@click.option("--path-to", metavar="TERM", help="Show only the shortest path to this other thema.")
@_format
def explore(term: str, files: list[str], depth: int, path_to: str | None, format: str, **keywords: Any) -> None:
    """Show a thema's hierarchy, relationships, nomens and counterparts."""
    with _open(files, keywords) as authority:
        if path_to is None:
            write_text(_renderer(format).exploration(authority.explore(term, depth=depth)), "-")
        else:
            write_text(_renderer(format).path(authority.thema(term), authority.path(term, path_to)), "-")
