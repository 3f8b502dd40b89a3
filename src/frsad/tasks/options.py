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
        "Only themas to which TERM has this relationship.",
        metavar="RELATIONSHIP TERM",
        words=2,
        python_type="tuple[str, str | Thema]",
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class Needs:
    audience: str | None = option("Prefer a nomen that is meant for this audience.", metavar="TEXT")
    language: str | None = option("Choose a nomen in this language, or one that has no language.", metavar="TAG")
    script: str | None = option("Choose a nomen in this script, such as Latn or Cyrl.", metavar="CODE")
    scheme: str | None = option("Choose a nomen in this scheme, following a mapping if needed.", metavar="SCHEME")
    date: str | None = option(
        "Choose a nomen that is valid at this date. The default is today.", metavar="DATE", check=str
    )
