"""What the user may choose about a site."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from frsad.errors import FrsadError
from frsad.formats.syntaxes import JSONLD, NTRIPLES, RDFXML, TURTLE, Syntax, by_name
from frsad.rdf.documents import Input
from frsad.runtime import bundle, option_checks

# In the order in which a server prefers them, after HTML.
FORMATS = (TURTLE, JSONLD, RDFXML, NTRIPLES)


@dataclass(frozen=True, slots=True)
class Settings:
    namespace: str | None = None
    base_url: str | None = None
    formats: Sequence[Syntax] = FORMATS
    templates: str | Path | None = None
    strict: bool = False
    title: str | None = None
    logo: str | Path | None = None
    accent: str | None = None
    accent_dark: str | None = None
    language: str | None = None
    notation_orders: Mapping[str, str] = field(default_factory=dict)  # "decimal" or "natural", by scheme
    previous: Sequence[Input] = ()  # the files of an earlier release
    hide_notations: bool = False
    last: Sequence[str] = ()  # CURIEs or IRIs
    folders: Mapping[str, str] = field(default_factory=dict)  # further namespaces, by the name of their folder
    pages: str | Path | None = None  # a folder of Markdown

    @property
    def template_folders(self) -> list[Path]:
        """The user's first."""
        return [Path(folder) for folder in (self.templates, bundle.TEMPLATES) if folder]


def formats_named(lists: Iterable[str]) -> list[Syntax]:
    """All, if none is named."""
    chosen = {name: by_name(name) for names in lists for name in names.replace(",", " ").split()}
    for name, syntax in chosen.items():
        if syntax not in FORMATS and name.lower() != "html":
            raise FrsadError(f"{name} is not one of {', '.join(syntax.name for syntax in FORMATS)}")
    return [syntax for syntax in FORMATS if syntax in chosen.values() or not chosen]


def folders_named(folders: Mapping[str, str]) -> dict[str, str]:
    return {name.strip("/"): option_checks.namespace(start) or "" for name, start in folders.items()}
