"""The options of the tasks *find* and *select*."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from frsad.runtime.options import option

if TYPE_CHECKING:
    from frsad.model.themas import Thema


@dataclass(frozen=True, slots=True, kw_only=True)
class NomenOptions:
    """What both tasks can require of a nomen, in the same sense."""

    nomen_type: str | None = option("Only a nomen of this type, such as identifier or variant.", metavar="TYPE")
    representation: str | None = option("Only a nomen with this representation, such as sound.", metavar="TEXT")
    script: str | None = option("Only a nomen in this script, such as Latn or Cyrl.", metavar="CODE")
    conversion: str | None = option("Only a nomen made by this script conversion, such as Pinyin.", metavar="TEXT")
    form: str | None = option("Only a nomen in this form, such as abbreviation.", metavar="TEXT")
    status: str | None = option("Only a nomen with this status, such as proposed or obsolete.", metavar="TEXT")
    part: str | None = option("Only a nomen that has this part, such as a subdivision.", metavar="TEXT")


@dataclass(frozen=True, slots=True, kw_only=True)
class Filters(NomenOptions):
    type: str | None = option("Only themas of this type or class.", metavar="TYPE")
    scheme: str | None = option("Only themas that are in this scheme or have a nomen in it.", metavar="SCHEME")
    language: str | None = option("Search only names in this language.", metavar="TAG")
    audience: str | None = option("Search only nomens that are meant for this audience.", metavar="TEXT")
    date: str | None = option("Search only nomens that are valid at this date.", metavar="DATE", check=str)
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
class Needs(NomenOptions):
    audience: str | None = option("Prefer a nomen that is meant for this audience.", metavar="TEXT")
    language: str | None = option("Choose a nomen in this language, or one that has no language.", metavar="TAG")
    scheme: str | None = option("Choose a nomen in this scheme, following a mapping if needed.", metavar="SCHEME")
    date: str | None = option(
        "Choose a nomen that is valid at this date. The default is today.", metavar="DATE", check=str
    )
