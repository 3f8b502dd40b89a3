"""``frsad infer`` and ``frsad explain``."""

from typing import Any

import click

import frsad
from frsad.api.options import ExplainOptions, InferOptions
from frsad.cli import options
from frsad.cli.terminal import progress
from frsad.runtime.output import write_text


@options.command(InferOptions, example="thesaurus.ttl -o inferred.ttl")
@options.files
@options.output
def infer(files: list[str], output: str | None, **keywords: Any) -> None:
    """Write the input with all that follows from it under OWL 2 RL.

    An output file that ends in .frsad is a saved store, which every command opens at once. If the output is one
    of the data files, its original is kept beside it.
    """
    with progress():
        frsad.infer(files, output or "-", **keywords)


@options.command(ExplainOptions, example='thesaurus.ttl --triple ":cats skos:broaderTransitive :animals"')
@options.files
@click.option("--triple", metavar="'S P O'", help="The triple in Turtle, with the files' prefixes or frsad's own.")
def explain(files: list[str], triple: str | None, **keywords: Any) -> bool:
    """Show why a triple holds, or without --triple why the input is inconsistent."""
    with progress():
        explanation = frsad.explain(files, triple, **keywords)
    write_text(explanation.text, "-")
    return explanation.passes
