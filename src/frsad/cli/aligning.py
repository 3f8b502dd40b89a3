"""``frsad align``."""

from typing import Any

import click

import frsad
from frsad.api.options import AlignCommandOptions
from frsad.cli import options
from frsad.cli.paths import INPUT
from frsad.cli.terminal import progress


@options.command(AlignCommandOptions, example="ours.ttl theirs.rdf -o mappings.ttl --report review.xlsx")
@click.argument("source", type=INPUT)
@click.argument("target", type=INPUT)
@options.output
def align(source: str, target: str, output: str | None, **keywords: Any) -> None:
    """Propose mappings from one vocabulary to another.

    The output has only the mappings that are sure. The report has the candidates for the other terms.
    """
    with progress():
        frsad.align(source, target, output or "-", **keywords)
