"""``frsad publish`` and ``frsad serve``."""

from typing import Any

import click

import frsad
from frsad.api.options import PublishOptions
from frsad.cli import options
from frsad.cli.paths import INPUT, OUTPUT
from frsad.cli.terminal import progress


@options.command(PublishOptions, example="thesaurus.ttl -o site")
@options.files
@click.option("-o", "--output", type=OUTPUT, required=True, metavar="DIR", help="The site's folder.")
def publish(files: list[str], output: str, **keywords: Any) -> bool:
    """Build a static site with a page and RDF files for every term."""
    with progress():
        return frsad.publish(files, output, **keywords).namespace is not None


@options.command(example="site")
@click.argument("folder", type=INPUT, metavar="DIR")
@options.port
def serve(folder: str, port: int) -> None:
    """Preview a site on this machine, with content negotiation."""
    from frsad.runtime.serving import listening
    from frsad.site.hosting.preview import Preview

    with listening(Preview(folder), "127.0.0.1", port) as server:
        click.echo(f"Serving {folder} at {server.address} until Ctrl-C", err=True)
        server.run()
