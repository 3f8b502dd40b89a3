"""The commands that make new data from old: ``frsad access-points``."""

from typing import TYPE_CHECKING

import click

from frsad.cli import options
from frsad.cli.exits import FAILS
from frsad.excerpts import counted
from frsad.formats import syntaxes

if TYPE_CHECKING:
    from frsad.inference.workspace import Job


@click.command("access-points")
@options.files
@click.option("--templates", type=options.FILE, metavar="FILE", help="Your own, in TOML, in place of the bundled ones.")
@options.output
@options.to
@options.reads_data
def access_points(job: "Job", templates: str | None, output: str | None, to: str | None) -> None:
    """Build nomens from entities' elements by templates.

    The output has the new statements only. The exit status is 1 if a clash is left.
    """
    from frsad.authority.access_points.generating import generate

    options.refuse_overwriting(job, output)
    with options.progress(job, output):
        made, clashes = generate(job, templates, output, syntaxes.for_output(to, output))
    left = f"; {counted(clashes, 'clash', 'clashes')} left" if clashes else ""
    click.echo(f"Made {counted(made, 'access point')}{left}", err=True)
    if clashes:
        raise click.exceptions.Exit(FAILS)
