"""``frsad link``, ``frsad update`` and ``frsad reconcile``."""

from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import click

import frsad
from frsad.api.options import CommandOptions, LinkCommandOptions
from frsad.cli import options
from frsad.cli.paths import INPUT, OUTPUT, GuardedCommand
from frsad.cli.terminal import progress
from frsad.linking.options import MatchOptions
from frsad.runtime.job import Withholding
from frsad.runtime.options import group, option


class _LinkCommand(GuardedCommand):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Let --authority take all the files that follow it. The last is the catalogue, if that stands nowhere else."""
        arguments: list[str] = []
        inserted: list[int] = []
        for argument in args:
            if arguments[-2:-1] == ["--authority"] and not argument.startswith("-"):
                inserted.append(len(arguments))
                arguments.append("--authority")
            arguments.append(argument)
        if inserted:
            values, _, _ = self.make_parser(ctx).parse_args(list(arguments))
            if not isinstance(values.get("catalogue"), str):
                del arguments[inserted[-1]]
        return super().parse_args(ctx, arguments)


@options.command(
    LinkCommandOptions,
    cls=_LinkCommand,
    example="books.mrc --authority lcsh.mrc names.mrc -o linked.mrc --report todo.xlsx",
)
@click.argument("catalogue", type=INPUT)
@click.option("--authority", type=INPUT, multiple=True, metavar="FILE...", help="What to match against.")
@click.option(
    "-o", "--output", type=OUTPUT, metavar="FILE", help="Write the catalogue here, in the format that it has."
)
def link(catalogue: str, authority: list[str], output: str | None, **keywords: Any) -> None:
    """Link the headings of MARC records or a spreadsheet to authority data.

    An authorized heading gains its identifier, and a variant is changed. What is in doubt is only reported.
    """
    if not (authority or keywords["names"]):
        raise click.UsageError("name the authority data with --authority")
    if not (output or keywords["report"] or keywords["changes"] or keywords["extract"]):
        raise click.UsageError("name a file to write with -o, --report, --changes or --extract")
    with progress():
        frsad.link(catalogue, authority or keywords["names"], output, **keywords)


@options.command(CommandOptions, example="lcsh.frsad 2027-01.mrc")
@click.argument("store", type=INPUT)
@options.files
def update(store: str, files: list[str], **keywords: Any) -> None:
    """Fold files of new, changed and deleted MARC records into a saved store."""
    with progress():
        frsad.update(store, files, **keywords)


@dataclass(frozen=True, kw_only=True)
class ReconcileOptions(CommandOptions):
    host: str = option("Another address lets other machines in.", default="127.0.0.1")
    allow_origin: list[str] = option("Also answer an OpenRefine that runs at this address.", metavar="URL", many=True)
    allow_host: list[str] = option("Also answer when called by this name.", metavar="NAME", many=True)
    matching: MatchOptions = group(MatchOptions)
    withholding: Withholding = group(Withholding)


@options.command(ReconcileOptions, example="thesaurus.ttl --port 8001")
@options.files
@options.port
def reconcile(files: list[str], port: int, **keywords: Any) -> None:
    """Serve authority data to OpenRefine, by the Reconciliation Service API."""
    from frsad.api.inputs import prepare
    from frsad.reconciliation.opening import open_service
    from frsad.reconciliation.web import application
    from frsad.runtime.local_access import Access
    from frsad.runtime.serving import listening

    job, chosen = prepare(files, ReconcileOptions, keywords)
    access = Access.of_server(chosen.host, chosen.allow_origin, chosen.allow_host)
    with ExitStack() as stack:
        with progress():
            job = replace(job, withholding=chosen.withholding)
            service = stack.enter_context(open_service(job, chosen.matching.language))
        server = stack.enter_context(listening(partial(application, service, access), chosen.host, port))
        click.echo(f"Reconciling at {server.address} until Ctrl-C", err=True)
        server.run()
