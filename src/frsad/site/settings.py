"""What the user may choose about a site."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from frsad.formats.syntaxes import JSONLD, NTRIPLES, RDFXML, TURTLE, Syntax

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
