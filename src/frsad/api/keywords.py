"""The keywords of the public functions, for editors and type checkers. Written by `make generated`."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, TypedDict

if TYPE_CHECKING:
    from frsad.api.inputs import Data, File
    from frsad.model.themas import Thema


class SheetKeywords(TypedDict, total=False):
    column: Mapping[str, str] | None
    header_row: int | Literal["none"] | None
    sheet: str | Iterable[str] | None
    sheet_language: Mapping[str, str] | None
    same_label: Literal["one", "many"] | None
    read_hidden: bool | None
    notation_hierarchy: bool | None


class ReadKeywords(SheetKeywords, total=False):
    encoding: str | None
    base: str | None
    map: "Mapping[str, File] | None"
    namespace: str | None
    own: str | Iterable[str] | None
    input_language: str | None
    repair: bool | None


class MarcKeywords(TypedDict, total=False):
    agency: str | None
    heading_language: str | None


class JobKeywords(ReadKeywords, MarcKeywords, total=False):
    ontology: "Data | None"
    builtin: bool | None
    engine: Literal["fast", "reference"] | None
    memory_limit: str | None
    max_derived: int | None


class CommandKeywords(JobKeywords, total=False):
    pass


class CriteriaKeywords(TypedDict, total=False):
    profile: Literal["frsad", "rda", "ontology"] | None
    shapes: "Data | None"
    shapes_inference: Literal["none", "owlrl"] | None
    ignore: str | Iterable[str] | None
    severity: Mapping[str, Literal["violation", "warning", "info"]] | None
    baseline: "File | None"


class ValidateKeywords(JobKeywords, CriteriaKeywords, total=False):
    format: Literal["text", "json", "turtle", "sarif", "html"] | None
    all: bool | None
    fail_on: Literal["violation", "warning", "info"] | None
    write_baseline: "File | None"


class OutputKeywords(JobKeywords, total=False):
    to: str | None


class InferKeywords(JobKeywords, total=False):
    to: str | None
    only_new: bool | None


class ExplainKeywords(JobKeywords, total=False):
    all: bool | None


class QueryKeywords(JobKeywords, total=False):
    format: str | None
    inference: bool | None


class SettingsKeywords(TypedDict, total=False):
    base_url: str | None
    formats: str | Iterable[str] | None
    templates: "File | None"
    previous: "Data | None"
    forget: str | Iterable[str] | None
    strict: bool | None
    title: str | None
    logo: "File | None"
    accent: str | None
    accent_dark: str | None
    language: str | None
    notation_order: Mapping[str, Literal["decimal", "natural"]] | None
    folder: Mapping[str, str] | None
    pages: "File | None"
    hide_notations: bool | None
    last: str | Iterable[str] | None


class WithholdingKeywords(TypedDict, total=False):
    withhold: str | Iterable[str] | None
    include_private: bool | None


class PublishKeywords(JobKeywords, SettingsKeywords, WithholdingKeywords, CriteriaKeywords, total=False):
    pass


class LinkKeywords(TypedDict, total=False):
    language: str | None
    thesaurus: str | Iterable[str] | None
    names: "Data | None"
    decisions: "File | None"
    tag: str | Iterable[str] | None
    keep_text: bool | None
    identifier: Literal["uri", "number", "koha"] | None


class LinkerKeywords(JobKeywords, LinkKeywords, total=False):
    pass


class CatalogueKeywords(TypedDict, total=False):
    report: "File | None"
    changes: "File | None"
    extract: "File | None"
    heading_column: str | None


class LinkCommandKeywords(JobKeywords, LinkKeywords, CatalogueKeywords, total=False):
    pass


class AlignKeywords(TypedDict, total=False):
    to: str | None
    report: "File | None"
    decisions: "File | None"
    mappings: "Data | None"
    language: str | None
    target_namespace: str | None
    set_id: str | None
    set_license: str | None


class AlignCommandKeywords(JobKeywords, AlignKeywords, total=False):
    pass


class ConvertKeywords(JobKeywords, WithholdingKeywords, total=False):
    to: str | None
    model: Literal["skos", "skosxl", "frsad"] | None
    language: str | Iterable[str] | None


class EditKeywords(JobKeywords, total=False):
    to: str | None
    in_place: bool | None
    diff: bool | None


class FixKeywords(JobKeywords, total=False):
    to: str | None
    in_place: bool | None
    diff: bool | None
    rules: str | Iterable[str] | None
    ignore: str | Iterable[str] | None


class AccessPointKeywords(JobKeywords, total=False):
    to: str | None
    in_place: bool | None
    diff: bool | None
    templates: "File | None"


class DiffKeywords(JobKeywords, total=False):
    format: Literal["text", "json", "markdown"] | None
    language: str | None
    ignore: str | Iterable[str] | None
    all: bool | None


class StatsKeywords(JobKeywords, total=False):
    format: Literal["text", "json", "csv", "tsv", "xlsx"] | None
    scheme: str | None
    language: str | None
    limit: int | None
    catalogue: "Data | None"
    thesaurus: str | Iterable[str] | None
    heading_column: str | None


class FiltersKeywords(TypedDict, total=False):
    nomen_type: str | None
    representation: str | None
    script: str | None
    conversion: str | None
    form: str | None
    status: str | None
    part: str | None
    type: str | None
    scheme: str | None
    language: str | None
    audience: str | None
    date: str | None
    under: "str | Thema | None"
    related: "tuple[str, str | Thema] | None"


class NeedsKeywords(TypedDict, total=False):
    nomen_type: str | None
    representation: str | None
    script: str | None
    conversion: str | None
    form: str | None
    status: str | None
    part: str | None
    audience: str | None
    language: str | None
    scheme: str | None
    date: str | None
