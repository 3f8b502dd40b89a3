"""A job: what to read, and how to reason about it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from frsad.rdf.documents import Input
from frsad.rdf.terms import Term
from frsad.runtime.monitor import SILENT, Monitor

Engine: TypeAlias = Literal["fast", "reference"]
DEFAULT_MEMORY_LIMIT = "3GB"


@dataclass(frozen=True, slots=True)
class SheetOptions:
    columns: Mapping[str, str] = field(default_factory=dict)  # the meaning for a heading or a letter
    header_row: int | None = None  # 0 where there is none
    names: Sequence[str] = ()
    languages: Mapping[str, str] = field(default_factory=dict)  # by the sheet's name
    same_label: str | None = None  # "one" term or "many"
    read_hidden: bool = False
    notation_hierarchy: bool = False


@dataclass(frozen=True, slots=True)
class ReadOptions:
    encoding: str | None = None
    base: str | None = None
    local_copies: Mapping[str, str] = field(default_factory=dict)  # of JSON-LD contexts and owl:imports, by URL
    repair: bool = False
    namespace: str | None = None  # for records and rows that have no IRI
    language: str | None = None  # of records and columns that name none
    own: Sequence[str] = ()  # the vocabulary's namespaces, where the user has named them
    sheets: SheetOptions = field(default_factory=SheetOptions)
    site_url: str | None = None  # where they are published, which serves if no namespace is given
    needs_lines: bool = False  # of all statements, which are then best noted while parsing
    for_matching: bool = False  # MARC authorities keep their subfields
    only_headings: bool = False  # and nothing else but their status and successors


@dataclass(frozen=True, slots=True)
class Withholding:
    """What a site or a service keeps from its readers."""

    properties: Sequence[str] = ()  # as CURIEs or IRIs
    includes_private: bool = False  # shows non-public notes and contact details all the same
    known: Sequence[Term] = ()  # further properties, which have been looked up


@dataclass(frozen=True, slots=True)
class Job:
    """The options that every command shares."""

    files: Sequence[Input]
    ontologies: Sequence[Input] = ()
    builtin: bool = True
    reading: ReadOptions = field(default_factory=ReadOptions)
    engine: Engine = "fast"
    memory_limit: str = DEFAULT_MEMORY_LIMIT
    max_derived: int | None = None
    monitor: Monitor = SILENT
    withholding: Withholding | None = None  # None where the result is for the user alone
