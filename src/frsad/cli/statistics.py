"""``frsad stats``."""

from typing import Any

import frsad
from frsad.api.options import StatsOptions
from frsad.cli import options
from frsad.cli.terminal import progress


@options.command(StatsOptions, example="thesaurus.ttl --catalogue books.mrc -o statistics.xlsx")
@options.files
@options.output
def stats(files: list[str], output: str | None, **keywords: Any) -> None:
    """Count terms, labels by language, levels and mappings.

    With a catalogue, it also lists the most used and the unused terms.
    """
    with progress():
        frsad.stats(files, output or "-", **keywords)
