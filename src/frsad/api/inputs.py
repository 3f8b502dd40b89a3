"""From a caller's arguments to a job."""

import os
import sys
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict, cast, get_args

from frsad.errors import FrsadError
from frsad.formats.decoding import text_encoding
from frsad.rdf.documents import Input
from frsad.runtime.job import DEFAULT_MEMORY_LIMIT, Engine, Job, ReadOptions, SheetOptions
from frsad.runtime.monitor import Logged
from frsad.runtime.option_checks import (
    absolute_iri,
    header_row,
    language_tag,
    namespace,
    own_namespaces,
    sheet_languages,
)

if TYPE_CHECKING:
    from rdflib import Graph

File: TypeAlias = "str | os.PathLike[str]"
Data: TypeAlias = "File | Graph | Iterable[File | Graph]"


class Options(TypedDict, total=False):
    """What every function takes, named for the command's options."""

    ontology: Data
    builtin: bool
    engine: Engine
    encoding: str
    base: str
    map: Mapping[str, File]
    namespace: str
    own: str | Iterable[str]
    input_language: str
    column: Mapping[str, str]
    header_row: int | Literal["none"]
    sheet: str | Iterable[str]
    sheet_language: Mapping[str, str]
    same_label: Literal["one", "many"]
    read_hidden: bool
    notation_hierarchy: bool
    repair: bool
    memory_limit: str
    max_derived: int


def job_for(data: Data, options: Options) -> Job:
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")
    files, encoding = list(inputs(data)), options.get("encoding")
    if not files:
        raise FrsadError("no input was given")
    one_of("engine", engine := options.get("engine", "fast"), get_args(Engine))
    try:
        encoding = encoding and text_encoding(encoding)
    except LookupError:
        raise FrsadError(f"{encoding} is not a known character encoding") from None
    copies = {url: os.fspath(file) for url, file in options.get("map", {}).items()}
    own = own_namespaces([given] if isinstance(given := options.get("own", ()), str) else given)
    naming = namespace(options.get("namespace")), language_tag(options.get("input_language")), own, _for_sheets(options)
    return Job(
        files,
        [*(found for file in files for found in getattr(file, "ontologies", ())), *inputs(options.get("ontology", ()))],
        options.get("builtin", True),
        ReadOptions(encoding, absolute_iri(options.get("base")), copies, options.get("repair", False), *naming),
        engine,
        options.get("memory_limit", DEFAULT_MEMORY_LIMIT),
        options.get("max_derived"),
        Logged(),
    )


def _for_sheets(options: Options) -> SheetOptions:
    if same_label := options.get("same_label"):
        one_of("same_label", same_label, ("one", "many"))
    return SheetOptions(
        dict(options.get("column", {})),
        header_row(options.get("header_row")),
        [names] if isinstance(names := options.get("sheet", ()), str) else list(names),
        sheet_languages(options.get("sheet_language", {}).items()),
        same_label,
        options.get("read_hidden", False),
        options.get("notation_hierarchy", False),
    )


def inputs(data: Data) -> Iterator[Input]:
    # Whoever holds a graph has imported rdflib, and the others need not wait for it.
    rdflib = sys.modules.get("rdflib")
    if isinstance(data, str | os.PathLike):
        yield os.fspath(data)
    elif rdflib and isinstance(data, rdflib.Graph):
        from frsad.store.rdflib_graphs import GraphInput

        yield GraphInput.of(data)
    elif isinstance(data, Iterable) and not hasattr(data, "read"):
        yield from (found for item in data for found in inputs(cast("Data", item)))
    else:
        raise TypeError(f"expected a path or an rdflib graph, not {type(data).__name__}")


def one_of(option: str, value: str, allowed: Collection[str]) -> None:
    if value not in allowed:
        raise FrsadError(f"{option} must be one of {', '.join(allowed)}, not {value}")
