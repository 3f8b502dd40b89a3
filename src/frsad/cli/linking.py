"""``frsad link`` and ``frsad reconcile``."""

from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options
from frsad.cli.paths import INPUT, OUTPUT, GuardedCommand
from frsad.runtime import option_checks

if TYPE_CHECKING:
    from frsad.runtime.job import Job

_language = click.option(
    "--language",
    callback=options.checked(option_checks.language_tag),
    metavar="TAG",
    help="Match only names in this language.",
)


class _LinkCommand(GuardedCommand):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """--authority takes all the files that follow it, but for a catalogue that stands nowhere else.

        --column with no meaning names the column to link.
        """
        spelled, listed = list[str](), list[int]()
        for argument in args:
            if spelled[-2:-1] == ["--authority"] and not argument.startswith("-"):
                listed.append(len(spelled))
                spelled.append("--authority")
            elif spelled[-1:] == ["--column"] and "=" not in argument:
                spelled[-1] = "--heading-column"
            spelled.append(argument)
        if listed and not isinstance(self.make_parser(ctx).parse_args(list(spelled))[0].get("catalogue"), str):
            del spelled[listed[-1]]
        return super().parse_args(ctx, spelled)


@click.command(cls=_LinkCommand, example="books.mrc --authority lcsh.mrc names.mrc -o linked.mrc --report todo.xlsx")
@click.argument("catalogue", type=INPUT)
@click.option("--authority", type=INPUT, multiple=True, required=True, metavar="FILE...", help="What to match against.")
@click.option(
    "-o", "--output", type=OUTPUT, metavar="FILE", help="Write the catalogue here, in the format that it has."
)
@click.option("--report", type=OUTPUT, metavar="FILE", help="List the headings here, as .xlsx, .csv or .json.")
@click.option(
    "--thesaurus",
    multiple=True,
    metavar="CODE[=IRI]",
    help="The code by which fields name the authority data, or the scheme or namespace with that IRI.",
)
@click.option("--heading-column", metavar="NAME", help="The column of a spreadsheet to link, by its heading or letter.")
@_language
@options.reads_data
def link(job: "Job", catalogue: str, output: str | None, report: str | None, **chosen: Any) -> None:
    """Link the headings of MARC records or a spreadsheet to authority data.

    An authorized heading gains its identifier, and a variant is changed. What is in doubt is only reported.
    """
    from frsad.linking import linker

    if not (output or report):
        raise click.UsageError("name a file to write with -o, --report or both")
    wanted = linker.LinkOptions(chosen["thesaurus"], (chosen["language"] or "").lower(), chosen["heading_column"])
    with options.progress(job, output or ""):
        _, summary = linker.link(replace(job, files=chosen["authority"]), catalogue, output, report, wanted)
    click.echo(summary, err=True)


@options.command(example="thesaurus.ttl --port 8001")
@options.files
@click.option("--host", default="127.0.0.1", show_default=True, help="Another address lets other machines in.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@click.option(
    "--allow-origin", multiple=True, metavar="URL", help="Also answer an OpenRefine that runs at this address."
)
@click.option("--allow-host", multiple=True, metavar="NAME", help="Also answer when called by this name.")
@_language
@options.withholds
@options.reads_data
def reconcile(
    job: "Job", host: str, port: int, allow_origin: tuple[str, ...], allow_host: tuple[str, ...], language: str | None
) -> None:
    """Serve authority data to OpenRefine, by the Reconciliation Service API."""
    from frsad.linking.linker import matching
    from frsad.reconciliation.service import ReconciliationService
    from frsad.reconciliation.web import listening
    from frsad.runtime.local_access import Access

    with ExitStack() as stack:
        with options.progress(job):
            service = ReconciliationService(*stack.enter_context(matching(job)), (language or "").lower())
        address, run = stack.enter_context(listening(service, host, port, Access(allow_origin, allow_host)))
        click.echo(f"Reconciling at {address} until Ctrl-C", err=True)
        run()
