"""The options that say what a site looks like."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from frsad.errors import FrsadError
from frsad.formats.syntaxes import JSONLD, NTRIPLES, RDFXML, TURTLE, Syntax, by_name
from frsad.runtime import bundle
from frsad.runtime import option_checks as checks
from frsad.runtime.options import OptionKind, option

if TYPE_CHECKING:
    from frsad.rdf.documents import Input

# In the order in which a server prefers them, after HTML.
FORMATS = (TURTLE, JSONLD, RDFXML, NTRIPLES)


def _parse_formats(lists: Iterable[str]) -> list[Syntax]:
    names = " ".join(lists).replace(",", " ").split()
    chosen = {name: by_name(name) for name in names}
    if not chosen:
        return list(FORMATS)
    for name, syntax in chosen.items():
        if syntax not in FORMATS and name.lower() != "html":
            raise FrsadError(f"{name} is not one of {', '.join(syntax.name for syntax in FORMATS)}")
    return [syntax for syntax in FORMATS if syntax in chosen.values()]


def _parse_folders(folders: Mapping[str, str]) -> dict[str, str]:
    return {name.strip("/"): checks.namespace(start) for name, start in folders.items()}


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    base_url: str | None = option(
        "Where the site will be, if not at its namespace. Rows and records without IRIs get theirs under it.",
        metavar="URL",
        check=checks.web_address,
    )
    formats: Sequence[Syntax] = option(
        "Some of turtle, jsonld, rdfxml and ntriples, or html for no RDF; by default all.",
        metavar="LIST",
        many=True,
        default=FORMATS,
        check=_parse_formats,
    )
    templates: str | None = option(
        "Templates and assets that replace the bundled ones.", OptionKind.INPUT, metavar="DIR"
    )
    previous: "Sequence[Input]" = option(
        "The release before, or its site's folder. Its terms keep their addresses, and a page lists the changes.",
        OptionKind.DATA,
        metavar="FILE",
        many=True,
    )
    forget: Sequence[str] = option(
        "Erase a term that is gone from the input: its address, its name and its history.", metavar="IRI", many=True
    )
    strict: bool = option("Build nothing if there is a violation.", OptionKind.FLAG)
    title: str | None = option("By default that of the scheme or ontology.", metavar="TEXT")
    logo: str | None = option("An image for the header.", OptionKind.INPUT, metavar="FILE")
    accent: str | None = option("The colour of links, on light pages.", metavar="COLOUR", check=checks.colour)
    accent_dark: str | None = option("The same, on dark pages.", metavar="COLOUR", check=checks.colour)
    language: str | None = option(
        "The language of pages until a reader chooses; by default the vocabulary's main one.",
        metavar="TAG",
        check=checks.language_tag,
    )
    notation_orders: Mapping[str, str] = option(
        "decimal or natural; * stands for every scheme.",
        name="notation_order",
        metavar="SCHEME=ORDER",
        choices=("decimal", "natural"),
        table=True,
    )
    folders: Mapping[str, str] = option(
        "Publish a further namespace in this folder, with its own front page.",
        name="folder",
        metavar="NAME=NAMESPACE",
        table=True,
        check=_parse_folders,
    )
    pages: str | None = option("Markdown files: introductions and further pages.", OptionKind.INPUT, metavar="DIR")
    hide_notations: bool = option("Show and sort terms by label alone.", OptionKind.FLAG)
    last: Sequence[str] = option(
        "List this term after all others. In an ontology, move it to a page of auxiliary terms.",
        metavar="TERM",
        many=True,
    )

    namespace: str | None = None  # copied from the job's options, and so not an option itself

    @property
    def base_namespace(self) -> str | None:
        """Return the base URL as a namespace, which ends in a slash."""
        return checks.namespace(self.base_url) if self.base_url else None

    @property
    def template_folders(self) -> list[Path]:
        """Return the folders to look in, the user's first."""
        return [Path(folder) for folder in (self.templates, bundle.TEMPLATES) if folder]
