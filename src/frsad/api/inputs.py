"""Turns a caller's files, graphs and keywords into a job."""

import os
import sys
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar, cast

from frsad.api.options import CommandOptions
from frsad.errors import FrsadError
from frsad.rdf.documents import Input
from frsad.runtime.job import Job
from frsad.runtime.options import parse

if TYPE_CHECKING:
    from rdflib import Graph

File: TypeAlias = "str | os.PathLike[str]"
Data: TypeAlias = "File | Graph | Iterable[File | Graph]"
Options = TypeVar("Options", bound=CommandOptions)


def prepare(data: Data, options_class: type[Options], keywords: Mapping[str, Any]) -> tuple[Job, Options]:
    """Return the job that reads the data, and the command's options."""
    options = parse(options_class, keywords, inputs)
    files = inputs(data)
    if not files:
        raise FrsadError("no input was given")
    # A graph in the plugin's store brings its ontologies along.
    graph_ontologies = [ontology for file in files for ontology in getattr(file, "ontologies", ())]
    return replace(options.job, files=files, ontologies=[*graph_ontologies, *options.job.ontologies]), options


def inputs(data: Data) -> list[Input]:
    """Return a path, a graph, or any nesting of lists of these as a flat list of inputs."""
    if isinstance(data, str | os.PathLike):
        return [os.fspath(data)]
    # rdflib is slow to import, and a caller who has a graph has imported it already.
    rdflib = sys.modules.get("rdflib")
    if rdflib and isinstance(data, rdflib.Graph):
        from frsad.store.rdflib_graphs import GraphInput

        return [GraphInput.of(data)]
    if isinstance(data, Iterable) and not hasattr(data, "read"):
        return [found for item in data for found in inputs(cast("Data", item))]
    raise TypeError(f"expected a path or an rdflib graph, not {type(data).__name__}")


def file_name(file: "File | None") -> str | None:
    return None if file is None else os.fspath(file)
