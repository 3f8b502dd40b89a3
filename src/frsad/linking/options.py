"""The options of ``link``."""

from collections.abc import Sequence
from dataclasses import dataclass

from frsad.runtime.option_checks import language_tag
from frsad.runtime.options import OptionKind, option


def _lower_case_tag(value: str) -> str:
    return language_tag(value).lower()


@dataclass(frozen=True, slots=True, kw_only=True)
class MatchOptions:
    language: str = option("Match only names in this language.", metavar="TAG", default="", check=_lower_case_tag)


@dataclass(frozen=True, slots=True, kw_only=True)
class LinkOptions(MatchOptions):
    report: str | None = option("List the headings here, as .xlsx, .csv or .json.", OptionKind.OUTPUT, metavar="FILE")
    thesauri: Sequence[str] = option(
        "The code by which fields name the authority data, or the scheme or namespace with that IRI.",
        name="thesaurus",
        metavar="CODE[=IRI]",
        many=True,
    )
    heading_column: str | None = option(
        "The column of a spreadsheet to link, by its heading or letter.", metavar="NAME"
    )
