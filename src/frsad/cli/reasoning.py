"""``frsad infer`` and ``frsad explain``."""

from typing import TYPE_CHECKING

import click

from frsad.cli import options, terminal
from frsad.cli.exits import FAILS
from frsad.formats.outputs import DEFAULT_FORMAT, named_format

if TYPE_CHECKING:
    from frsad.runtime.job import Job


@options.command(example="thesaurus.ttl -o inferred.ttl")
@options.files
@options.output
@options.to
@click.option("--only-new", is_flag=True, help="Leave out what the input states.")
@options.engine
@options.reads_data
def infer(job: "Job", output: str | None, to: str | None, only_new: bool) -> None:
    """Write the input with all that follows from it under OWL 2 RL.

    An output file that ends in .frsad is a saved store, which every command opens at once. If the output is one
    of the data files, its original is kept beside it.
    """
    from frsad.editing.output import allow_replacing_input, write_data

    output_format = named_format(to, output) or DEFAULT_FORMAT
    if not only_new:
        allow_replacing_input(job, output, output_format)
    with options.progress(job, output):
        write_data(job, output, output_format, infers=True, only_new=only_new)


@options.command(example='thesaurus.ttl --triple ":cats skos:broaderTransitive :animals"')
@options.files
@click.option("--triple", metavar="'S P O'", help="In Turtle, with the files' prefixes or frsad's own.")
@click.option("--all", "show_all", is_flag=True, help="Explain every inconsistency, not only the first ten.")
@options.reads_data
def explain(job: "Job", triple: str | None, show_all: bool) -> None:
    """Show why a triple holds, or without --triple why the input is inconsistent."""
    from frsad.tasks.explaining import explain_inconsistencies, explain_triple

    with options.progress(job):
        explanation = explain_inconsistencies(job, show_all) if triple is None else explain_triple(job, triple)
    terminal.emit(explanation.text)
    if not explanation.passes:
        raise click.exceptions.Exit(FAILS)
