"""``frsad query``."""

from typing import Any

import click

import frsad
from frsad.api.options import QueryOptions
from frsad.cli import options
from frsad.cli.terminal import progress


@options.command(QueryOptions, example='"SELECT * { ?term skos:broaderTransitive :physics }" thesaurus.ttl')
@click.argument("query")
@options.files
@options.output
def query(query: str, files: list[str], output: str | None, **keywords: Any) -> bool:
    """Run a SPARQL query over the input and its inferences.

    QUERY is the query itself, or a file that holds it. It may use the prefixes of the files and frsad's own. SERVICE
    and LOAD are refused. If an ASK query's answer is false, the exit status is 1.
    """
    with progress():
        return frsad.query(files, query, output or "-", **keywords)
