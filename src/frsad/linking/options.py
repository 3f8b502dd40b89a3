"""The options of ``link``."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from frsad.errors import FrsadError
from frsad.linking.tags import KINDS
from frsad.runtime.option_checks import language_tag, split_at_commas
from frsad.runtime.options import OptionKind, option

if TYPE_CHECKING:
    from frsad.rdf.documents import Input


def _lower_case_tag(value: str) -> str:
    return language_tag(value).lower()


def _tag_patterns(values: Sequence[str]) -> list[str]:
    patterns = [value.upper().replace("X", ".") for value in split_at_commas([str(value) for value in values])]
    for pattern in patterns:
        if not re.fullmatch(r"[\d.]{3}", pattern) or not any(re.fullmatch(pattern, tag) for tag in KINDS):
            raise FrsadError(f"{pattern.replace('.', 'X')} is no field that is linked; write tags such as 650 or 7XX")
    return patterns


@dataclass(frozen=True, slots=True, kw_only=True)
class MatchOptions:
    language: str = option("Match only names in this language.", metavar="TAG", default="", check=_lower_case_tag)


@dataclass(frozen=True, slots=True, kw_only=True)
class LinkOptions(MatchOptions):
    """How headings are matched and written."""

    thesauri: Sequence[str] = option(
        "The code by which fields name the authority data, or the scheme or namespace with that IRI.",
        name="thesaurus",
        metavar="CODE[=IRI]",
        many=True,
    )
    names: "Sequence[Input]" = option(
        "This authority file alone governs main, added and series entries.", OptionKind.DATA, metavar="FILE", many=True
    )
    decisions: str | None = option("Apply the Decision column of this report.", OptionKind.INPUT, metavar="FILE")
    tags: Sequence[str] = option(
        "Link only these fields, as in 650 or 7XX.", name="tag", metavar="TAG", many=True, check=_tag_patterns
    )
    keep_text: bool = option("Add identifiers, and change no heading.", OptionKind.FLAG)
    identifier: str | None = option(
        "Write $0 as a URI or as (003)001, or write Koha's $9. By default it is the URI, if there is one.",
        choices=("uri", "number", "koha"),
    )


@dataclass(frozen=True, slots=True, kw_only=True)
class CatalogueOptions:
    """What is read and written when a whole file is linked."""

    report: str | None = option("List the headings here, as .xlsx, .csv or .json.", OptionKind.OUTPUT, metavar="FILE")
    changes: str | None = option("List each changed field here, before and after.", OptionKind.OUTPUT, metavar="FILE")
    extract: str | None = option(
        "Write the authority records that the catalogue uses here, as .mrc, .mrk or .xml.",
        OptionKind.OUTPUT,
        metavar="FILE",
    )
    heading_column: str | None = option(
        "The column of a spreadsheet to link, by its heading or letter.", metavar="NAME"
    )
