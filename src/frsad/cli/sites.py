"""``frsad publish`` and ``frsad serve``."""

from typing import TYPE_CHECKING, Any

import click

from frsad.cli import options, validation
from frsad.cli.exits import FAILS
from frsad.cli.paths import INPUT, OUTPUT, Assignment
from frsad.messages import counted, printable
from frsad.runtime import option_checks

if TYPE_CHECKING:
    from frsad.runtime.job import Job


_colour = options.checked(option_checks.colour)


def _formats(names: tuple[str, ...]) -> object:
    from frsad.site.settings import formats_named

    return formats_named(names)


@options.command(example="thesaurus.ttl -o site")
@options.files
@click.option("-o", "--output", type=OUTPUT, required=True, metavar="DIR", help="The site's folder.")
@click.option(
    "--base-url",
    callback=options.checked(option_checks.web_address),
    metavar="URL",
    help="Where the site will be, if not at its namespace. Rows and records without IRIs get theirs under it.",
)
@click.option(
    "--formats",
    multiple=True,
    callback=options.checked(_formats),
    metavar="LIST",
    help="Some of turtle, jsonld, rdfxml and ntriples; by default all.",
)
@click.option("--templates", type=INPUT, metavar="DIR", help="Templates and assets that replace the bundled ones.")
@click.option(
    "--previous", type=INPUT, multiple=True, metavar="FILE", help="Add a page of the changes since this release."
)
@click.option("--strict", is_flag=True, help="Build nothing if there is a violation.")
@click.option("--title", metavar="TEXT", help="By default that of the scheme or ontology.")
@click.option("--logo", type=INPUT, metavar="FILE", help="An image for the header.")
@click.option("--accent", callback=_colour, metavar="COLOUR", help="The colour of links, on light pages.")
@click.option("--accent-dark", callback=_colour, metavar="COLOUR", help="The same, on dark pages.")
@click.option(
    "--language",
    callback=options.checked(option_checks.language_tag),
    metavar="TAG",
    help="The language of pages until a reader chooses; by default the vocabulary's main one.",
)
@click.option(
    "--notation-order",
    type=Assignment("SCHEME=ORDER", options.choice("decimal", "natural")),
    multiple=True,
    help="decimal or natural; * stands for every scheme.",
)
@click.option(
    "--folder",
    type=Assignment("NAME=NAMESPACE", click.STRING),
    multiple=True,
    help="Publish a further namespace in this folder, with its own front page.",
)
@click.option("--pages", type=INPUT, metavar="DIR", help="Markdown files: introductions and further pages.")
@click.option("--hide-notations", is_flag=True, help="Show and sort terms by label alone.")
@click.option("--last", multiple=True, metavar="TERM", help="List this term after all others.")
@options.withholds
@validation.criteria_options
@options.reads_data
def publish(job: "Job", output: str, **chosen: Any) -> None:
    """Build a static site with a page and RDF files for every term."""
    from frsad.site import publisher
    from frsad.site.settings import Settings, folders_named
    from frsad.validation.findings import Severity
    from frsad.validation.reports import text

    criteria = validation.criteria(chosen, text.CAPS if chosen["strict"] else dict.fromkeys(Severity, 0))
    orders, folders = dict(chosen.pop("notation_order")), folders_named(dict(chosen.pop("folder")))
    settings = Settings(job.reading.namespace, notation_orders=orders, folders=folders, **chosen)
    with options.progress(job):
        publication = publisher.publish(job, output, settings, criteria)
    report = publication.report
    if publication.namespace is None:
        click.echo("".join(text.pieces(report)) + "Nothing was published.", err=True)
        raise click.exceptions.Exit(FAILS)
    if violations := [group for group in report.groups if group.rule.severity is Severity.VIOLATION]:
        rules = ", ".join(f"{group.count:,} {group.rule.id}" for group in violations)
        job.monitor.warn(
            f"{counted(report.count(Severity.VIOLATION), 'violation')} ({rules}); frsad validate lists them"
        )
    click.echo(
        printable(f"Published {counted(publication.pages, 'page')} for {publication.namespace} in {output}"), err=True
    )


@options.command(example="site")
@click.argument("folder", type=INPUT, metavar="DIR")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, help="0 takes any free port.")
@options.config
def serve(folder: str, port: int) -> None:
    """Preview a site on this machine, with content negotiation."""
    from frsad.site.hosting.preview import Preview

    with Preview(folder, port) as server:
        click.echo(f"Serving {folder} at http://127.0.0.1:{server.server_port}/ until Ctrl-C", err=True)
        server.serve_forever()
