"""The options of each command: its own, and the groups that it shares with others."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from frsad.aligning.options import AlignOptions
from frsad.errors import FrsadError
from frsad.formats.outputs import FORMATS
from frsad.linking.options import CatalogueOptions, LinkOptions
from frsad.runtime import option_checks as checks
from frsad.runtime.job import Job, Withholding
from frsad.runtime.options import OptionKind, group, option
from frsad.site.settings import Settings
from frsad.validation import reports
from frsad.validation.criteria import SEVERITIES, Criteria

if TYPE_CHECKING:
    from frsad.rdf.documents import Input

STATS_FORMATS = ("text", "json", "csv", "tsv", "xlsx")


@dataclass(frozen=True, kw_only=True)
class CommandOptions:
    job: Job = group(Job)


@dataclass(frozen=True, kw_only=True)
class ValidateOptions(CommandOptions):
    criteria: Criteria = group(Criteria)
    format: str | None = option(
        "The format of the report. By default it follows the output file's extension, or is text.",
        choices=tuple(reports.FORMATS.values()),
    )
    all: bool = option("List every finding in a text or HTML report.", OptionKind.FLAG)
    fail_on: str = option("Exit 1 if a finding is this severe or worse.", choices=SEVERITIES, default="violation")
    write_baseline: str | None = option("Record all findings here, and exit 0.", OptionKind.OUTPUT, metavar="FILE")


@dataclass(frozen=True, kw_only=True)
class OutputOptions(CommandOptions):
    to: str | None = option(
        f"One of {', '.join(FORMATS)}. By default it follows the output file's extension.", metavar="FORMAT"
    )


@dataclass(frozen=True, kw_only=True)
class InferOptions(OutputOptions):
    only_new: bool = option("Leave out what the input states.", OptionKind.FLAG)


@dataclass(frozen=True, kw_only=True)
class ExplainOptions(CommandOptions):
    all: bool = option("Explain every inconsistency, not only the first ten.", OptionKind.FLAG)


@dataclass(frozen=True, kw_only=True)
class QueryOptions(CommandOptions):
    format: str | None = option(
        "One of text, csv, tsv, xlsx, json, or an RDF syntax. By default it follows the output file's extension.",
        metavar="FORMAT",
    )
    inference: bool = option("Ask about what follows too, or only what is stated.", OptionKind.FLAG, default=True)


@dataclass(frozen=True, kw_only=True)
class PublishOptions(CommandOptions):
    settings: Settings = group(Settings)
    withholding: Withholding = group(Withholding)
    criteria: Criteria = group(Criteria)


@dataclass(frozen=True, kw_only=True)
class LinkerOptions(CommandOptions):
    linking: LinkOptions = group(LinkOptions)


@dataclass(frozen=True, kw_only=True)
class LinkCommandOptions(LinkerOptions):
    catalogue: CatalogueOptions = group(CatalogueOptions)


@dataclass(frozen=True, kw_only=True)
class AlignCommandOptions(CommandOptions):
    aligning: AlignOptions = group(AlignOptions)


@dataclass(frozen=True, kw_only=True)
class ConvertOptions(OutputOptions):
    model: str | None = option("Restate names as plain labels or as nomens.", choices=("skos", "skosxl", "frsad"))
    languages: Sequence[str] = option(
        "For Annif, synonyms or JSKOS, write only this language.",
        name="language",
        metavar="TAG",
        many=True,
        check=lambda tags: list(map(checks.language_tag, checks.split_at_commas(tags))),
    )
    withholding: Withholding = group(Withholding)


@dataclass(frozen=True, kw_only=True)
class EditOptions(OutputOptions):
    """The options of a command that hands a change set to the writer."""

    in_place: bool = option("Write over the file itself.", OptionKind.FLAG)
    diff: bool = option("Only show the changes.", OptionKind.FLAG)


@dataclass(frozen=True, kw_only=True)
class FixOptions(EditOptions):
    rules: Sequence[str] = option(
        "Also mend what needs your decision, as in redundant-broader or preferred-per-language=longest.",
        flag="rule",
        metavar="RULE[=POLICY]",
        many=True,
        check=checks.split_at_commas,
    )
    ignore: Sequence[str] = option(
        "Leave this rule's findings as they are.", metavar="RULE", many=True, check=checks.split_at_commas
    )


@dataclass(frozen=True, kw_only=True)
class AccessPointOptions(EditOptions):
    templates: str | None = option(
        "Use the templates in this TOML file instead of the bundled ones.", OptionKind.INPUT, metavar="FILE"
    )


@dataclass(frozen=True, kw_only=True)
class DiffOptions(CommandOptions):
    format: str = option("The format of the report.", choices=("text", "json", "markdown"), default="text")
    language: str = option(
        "The language in which terms are named.", metavar="TAG", default="en", check=checks.language_tag
    )
    ignore: Sequence[str] = option("Leave out this property, as in skos:editorialNote.", metavar="PROPERTY", many=True)
    all: bool = option("List bookkeeping too, such as dates.", OptionKind.FLAG)


def _row_limit(value: str | int) -> int:
    if not str(value).isdecimal():
        raise FrsadError("write a number of rows, or 0 for all")
    return int(value)


@dataclass(frozen=True, kw_only=True)
class StatsOptions(CommandOptions):
    format: str | None = option(
        "The format of the report. By default it follows the output file's extension, or is text.",
        choices=STATS_FORMATS,
    )
    scheme: str | None = option("Count only the terms in this scheme.", metavar="SCHEME")
    language: str = option(
        "The language in which terms are named.", metavar="TAG", default="en", check=checks.language_tag
    )
    limit: int = option(
        "In text, list at most N rows of a long table; 0 lists all.",
        metavar="N",
        default=20,
        check=_row_limit,
        python_type="int",
    )
    catalogues: "Sequence[Input]" = option(
        "Count how often these works use each term: MARC, a spreadsheet or RDF.",
        OptionKind.DATA,
        name="catalogue",
        metavar="FILE",
        many=True,
    )
    thesauri: Sequence[str] = option(
        "The code by which the catalogue's fields name the vocabulary, as for link.",
        name="thesaurus",
        metavar="CODE[=IRI]",
        many=True,
    )
    heading_column: str | None = option("The column of a spreadsheet that has the headings.", metavar="NAME")
