"""A job: what to read, and how to reason about it. These are the options that every command shares."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from frsad.rdf.terms import Term
from frsad.runtime import option_checks as checks
from frsad.runtime.monitor import Monitor, current_monitor
from frsad.runtime.options import OptionKind, group, option

if TYPE_CHECKING:
    from frsad.rdf.documents import Input

DEFAULT_MEMORY_LIMIT = "3GB"


@dataclass(frozen=True, slots=True, kw_only=True)
class SheetOptions:
    columns: Mapping[str, str] = option(
        "What a sheet's column holds, by its heading or letter, as in C=altLabel@de.",
        name="column",
        metavar="HEADING=MEANING",
        table=True,
    )
    header_row: int | None = option(  # 0 if the sheet has none
        "The row of a sheet that has the headings. By default this is guessed.",
        metavar="N|none",
        check=checks.header_row,
        python_type='int | Literal["none"]',
    )
    names: Sequence[str] = option("Read only this sheet of a workbook.", name="sheet", metavar="NAME", many=True)
    languages: Mapping[str, str] = option(
        "The language of a sheet's columns that name none.",
        name="sheet_language",
        metavar="NAME=TAG",
        table=True,
        check=checks.language_tags,
    )
    same_label: str | None = option("Whether rows with one label and no ID are one term.", choices=("one", "many"))
    read_hidden: bool = option("Read what a workbook hides or strikes through.", OptionKind.FLAG)
    notation_hierarchy: bool = option("Put a sheet's row under the one whose notation begins its own.", OptionKind.FLAG)


@dataclass(frozen=True, slots=True, kw_only=True)
class ReadOptions:
    encoding: str | None = option("The encoding of files that are not UTF-8.", metavar="NAME", check=checks.encoding)
    base: str | None = option("Resolve relative IRIs against this.", metavar="IRI", check=checks.absolute_iri)
    local_copies: Mapping[str, str] = option(
        "Read a JSON-LD context or an owl:imports from a local copy.",
        OptionKind.INPUT,
        name="map",
        metavar="URL=FILE",
        table=True,
    )
    namespace: str | None = option(
        "For records and rows that have no IRI. To publish, also what the site's root stands for.",
        metavar="IRI",
        check=checks.namespace,
    )
    own: Sequence[str] = option(
        "Terms whose IRIs start so are yours, and all others are not. By default this is guessed.",
        metavar="NAMESPACE",
        many=True,
        check=checks.absolute_iris,
    )
    language: str | None = option(
        "The language of records and columns that name none.",
        name="input_language",
        metavar="TAG",
        check=checks.language_tag,
    )
    sheets: SheetOptions = group(SheetOptions)
    repair: bool = option("Read past faulty IRIs, tags, records and cells, and report each change.", OptionKind.FLAG)

    # A command sets these for itself.
    site_url: str | None = None  # where the terms are published, which serves if no namespace is given
    needs_lines: bool = False  # the line of every statement is wanted, so note them while parsing
    only_records: bool = False  # MARC authority records are wanted as they are, and not as statements
    is_update: bool = False  # a MARC record replaces the one with its number, even if the number names no agency


@dataclass(frozen=True, slots=True, kw_only=True)
class Withholding:
    """What a site or a service keeps from its readers."""

    properties: Sequence[str] = option(
        "Leave out this property, as in skos:editorialNote.", name="withhold", metavar="PROPERTY", many=True
    )
    include_private: bool = option("Show non-public notes and contact details too.", OptionKind.FLAG)
    known: Sequence[Term] = ()  # further properties, which have been looked up


@dataclass(frozen=True, slots=True, kw_only=True)
class MarcOptions:
    """How terms are written as MARC authority records."""

    agency: str | None = option(
        "Your MARC organization code, for 003 and 040 of new records.", metavar="CODE", commands=("convert", "link")
    )
    language: str | None = option(
        "The language of the 1XX in new MARC records. By default it is the commonest.",
        name="heading_language",
        metavar="TAG",
        check=checks.language_tag,
        commands=("convert", "link"),
    )


@dataclass(frozen=True, slots=True)
class Job:
    files: "Sequence[Input]" = ()
    ontologies: "Sequence[Input]" = option(
        "Reason with this ontology too.", OptionKind.DATA, name="ontology", metavar="FILE", many=True
    )
    builtin: bool = option("Use or leave out the bundled ontology and shapes.", OptionKind.FLAG, default=True)
    read_options: ReadOptions = group(ReadOptions)
    marc: MarcOptions = group(MarcOptions)
    engine: str = option(
        "The reference engine is owlrl and pyshacl.",
        choices=("fast", "reference"),
        default="fast",
        commands=("validate", "infer"),
    )
    memory_limit: str = option("Past this, the store uses the disk.", metavar="SIZE", default=DEFAULT_MEMORY_LIMIT)
    max_derived: int | None = option("Raise or lower the limit on derived triples.", OptionKind.NUMBER, metavar="N")
    monitor: Monitor = field(default_factory=current_monitor)
    withholding: Withholding | None = None  # None if the result is for the user alone
