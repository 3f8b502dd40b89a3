"""The options of the tasks *find* and *select*."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from frsad.runtime.options import option

if TYPE_CHECKING:
    from frsad.model.themas import Thema


@dataclass(frozen=True, slots=True, kw_only=True)
class Filters:
    type: str | None = option("Only themas of this type or class.", metavar="TYPE")
    scheme: str | None = option("Only themas that are in this scheme or have a nomen in it.", metavar="SCHEME")
    language: str | None = option("Search only names in this language.", metavar="TAG")
    under: "str | Thema | None" = option(
        "Only themas at any depth below this one.", metavar="TERM", python_type="str | Thema"
    )
    related: "tuple[str, str | Thema] | None" = option(
        "Only what TERM has this relationship to.",
        metavar="RELATIONSHIP TERM",
        words=2,
        python_type="tuple[str, str | Thema]",
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Needs:
    audience: str | None = option("Prefer a nomen that is meant for this audience.", metavar="TEXT")
    language: str | None = option("It must be in this language, or in none.", metavar="TAG")
    script: str | None = option("It must be in this script, such as Latn or Cyrl.", metavar="CODE")
    scheme: str | None = option("It must be in this scheme, if need be through a mapping.", metavar="SCHEME")
    date: str | None = option("It must be valid at this date; by default today.", metavar="DATE", check=str)
