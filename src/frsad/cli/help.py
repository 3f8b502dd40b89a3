"""The layout of ``--help``: whole summaries, the shared options apart, and an example."""

from collections.abc import Iterable, Mapping
from typing import Any

import click

SHARED_TITLE = "Shared options"
JOBS = {
    "Check and mend a vocabulary": ("validate", "fix", "stats"),
    "Edit and release it": ("edit", "diff", "publish", "serve"),
    "Link catalogues and vocabularies to it": ("link", "update", "reconcile", "align"),
    "Look things up": ("find", "identify", "select", "explore", "query"),
    "Convert data": ("convert", "migrate", "access-points"),
    "Work with OWL and SHACL": ("infer", "explain", "shapes"),
}


class SharedOption(click.Option):
    """An option of every command that reads data."""


class HelpfulCommand(click.Command):
    def __init__(self, *arguments: Any, example: str, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.example = example
        self.group = ""  # the command that it belongs to, such as edit
        self.short_help = (self.help or "").partition(".")[0] + "."

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        parameters = [parameter for parameter in self.get_params(ctx) if isinstance(parameter, click.Option)]
        own = [parameter for parameter in parameters if not isinstance(parameter, SharedOption)]
        shared = [parameter for parameter in parameters if isinstance(parameter, SharedOption)]
        write_options("Options", own, ctx, formatter)
        if not ctx.meta.get("omits_shared"):
            write_options(SHARED_TITLE, shared, ctx, formatter)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        words = [self.group, self.name] if self.group else [self.name]
        with formatter.section("Example"):
            formatter.write(f"  frsad {' '.join(map(str, words))} {self.example}\n")


def write_options(
    title: str, parameters: Iterable[click.Parameter], context: click.Context, formatter: click.HelpFormatter
) -> None:
    records = [parameter.get_help_record(context) for parameter in parameters]
    visible = [record for record in records if record]
    if visible:
        with formatter.section(title):
            formatter.write_dl(visible)


def write_commands(commands: Mapping[str, click.Command], formatter: click.HelpFormatter) -> None:
    """List the commands under the jobs that they are for."""
    width = max(map(len, commands))
    for job, names in JOBS.items():
        with formatter.section(job):
            formatter.write_dl([(name.ljust(width), commands[name].get_short_help_str(200)) for name in names])
