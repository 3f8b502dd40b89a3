"""``frsad find``, ``identify``, ``select`` and ``explore``."""

import importlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options, terminal
from frsad.errors import NoMatchError

if TYPE_CHECKING:
    from frsad.api.authority import Authority
    from frsad.runtime.job import Job

_term = click.argument("term")
_format = click.option(
    "--format", "answer_format", type=options.choice("text", "json"), default="text", show_default=True
)


@contextmanager
def _opened(job: "Job", answer_format: str) -> Iterator[tuple["Authority", Any]]:
    """The data, and the module that words the answers."""
    from frsad.api.authority import Authority

    with options.progress(job):
        authority = Authority._of(job)
    with authority:
        yield authority, importlib.import_module(f"frsad.tasks.{answer_format}")


@options.command(example='"black holes" thesaurus.ttl --works')
@click.argument("text")
@options.files
@click.option("--type", metavar="TYPE", help="Only themas of this type or class.")
@click.option("--scheme", metavar="SCHEME", help="Only themas that are in this scheme or have a nomen in it.")
@click.option("--language", metavar="TAG", help="Search only names in this language.")
@click.option("--under", metavar="TERM", help="Only themas at any depth below this one.")
@click.option("--related", nargs=2, metavar="RELATIONSHIP TERM", help="Only what TERM has this relationship to.")
@click.option("--limit", type=click.IntRange(0), default=20, show_default=True, metavar="N", help="0 lists all themas.")
@click.option("--works", is_flag=True, help="List the works about the thema that TEXT names.")
@click.option("--narrower", is_flag=True, help="The same, with the works about its narrower themas.")
@_format
@options.reads_data
def find(job: "Job", text: str, limit: int, works: bool, narrower: bool, answer_format: str, **filters: Any) -> None:
    """Find themas by any of their names, or the works about one.

    TEXT may be "" where another option says what to look for.
    """
    if (works or narrower) and any(filters.values()):
        raise click.UsageError("--works takes no filters; name the thema by its IRI if its name is not enough")
    with _opened(job, answer_format) as (authority, words):
        if works or narrower:
            terminal.emit(words.works(found := authority.aboutness(text, narrower=narrower)))
            if not found:
                raise NoMatchError(f"no work is about “{text}”")
        else:
            terminal.emit(words.matches(matches := authority.find(text, limit=limit or None, **filters)))
            if not matches:
                raise NoMatchError(f"nothing matches “{text}”" if text else "nothing matches")


@options.command(example="Mercury thesaurus.ttl")
@_term
@options.files
@_format
@options.reads_data
def identify(job: "Job", term: str, answer_format: str) -> None:
    """Show a thema's full record, beside those that it could be taken for."""
    with _opened(job, answer_format) as (authority, words):
        terminal.emit(words.identification(authority.identify(term)))


@options.command(example="dragonflies thesaurus.ttl --audience scientists")
@_term
@options.files
@click.option("--audience", metavar="TEXT", help="Prefer a nomen that is meant for this audience.")
@click.option("--language", metavar="TAG", help="It must be in this language, or in none.")
@click.option("--script", metavar="CODE", help="It must be in this script, such as Latn or Cyrl.")
@click.option("--scheme", metavar="SCHEME", help="It must be in this scheme, if need be through a mapping.")
@click.option("--date", metavar="DATE", help="It must be valid at this date; by default today.")
@_format
@options.reads_data
def select(job: "Job", term: str, answer_format: str, **needs: Any) -> None:
    """Say which nomen to use for a thema, and why."""
    with _opened(job, answer_format) as (authority, words):
        terminal.emit(words.selection(authority.select(term, **needs)))


@options.command(example='"black holes" thesaurus.ttl --depth 2')
@_term
@options.files
@click.option("--depth", type=click.IntRange(0), default=1, show_default=True, metavar="N", help="Levels below it.")
@click.option("--path-to", metavar="TERM", help="Show instead the shortest way from it to this thema.")
@_format
@options.reads_data
def explore(job: "Job", term: str, depth: int, path_to: str | None, answer_format: str) -> None:
    """Show a thema's hierarchy, associations, nomens and counterparts."""
    with _opened(job, answer_format) as (authority, words):
        if path_to is None:
            terminal.emit(words.exploration(authority.explore(term, depth=depth)))
        else:
            terminal.emit(words.path(authority.thema(term), authority.path(term, path_to)))
