"""The reference SHACL engine: pyshacl."""

import logging
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pyshacl
import rdflib.plugins.sparql
from rdflib import SH, Graph, URIRef

from frsad.errors import FrsadError
from frsad.rdf.prefixes import term
from frsad.rdf.rdflib_terms import to_node, to_term
from frsad.rdf.terms import Triple
from frsad.store.export import read_lines
from frsad.validation.engines.shapes import ShaclResult, Shapes


def validate(shapes: Shapes, data: Path, advanced: bool = False) -> list[ShaclResult]:
    with _offline_and_quiet():
        try:
            _, report, text = pyshacl.validate(
                _graph(read_lines(data)),
                shacl_graph=_graph([*shapes.graph, *_types(shapes)]),
                advanced=advanced,
                inplace=True,
            )
        # pyshacl passes on whatever its SPARQL parser and regular expressions raise.
        except Exception as error:
            raise FrsadError(f"the shapes cannot be run: {str(error).strip().partition(chr(10))[0]}") from None
    if not isinstance(report, Graph):
        raise FrsadError(f"the shapes cannot be run: {text.removeprefix('Validation Failure - ')}")
    return [
        ShaclResult(
            to_term(next(report.objects(result, SH.sourceShape))),
            str(report.value(result, SH.sourceConstraintComponent)),
            to_term(next(report.objects(result, SH.focusNode))),
            None if (value := report.value(result, SH.value)) is None else to_term(value),
            to_term(path) if isinstance(path := report.value(result, SH.resultPath), URIRef) else None,
            min(map(str, report.objects(result, SH.resultMessage)), default=None),
        )
        for result in report.objects(None, SH.result)
    ]


def _types(shapes: Shapes) -> Iterator[Triple]:
    """pyshacl overlooks a shape whose only mark is ``sh:target``."""
    for shape in shapes.graph.subjects("sh:target"):
        yield (
            shape,
            term("rdf:type"),
            term("sh:PropertyShape" if shapes.graph.value(shape, "sh:path") else "sh:NodeShape"),
        )


def _graph(triples: Iterable[Triple]) -> Graph:
    graph, node = Graph(), cache(to_node)
    for subject, predicate, value in triples:
        graph.add((node(subject), node(predicate), node(value)))
    return graph


@contextmanager
def _offline_and_quiet() -> Iterator[None]:
    """Left alone, rdflib fetches the graph that a query names after FROM, and pyshacl logs to standard error."""
    log = logging.getLogger("pyshacl-validate")
    before = rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS, log.disabled
    rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS, log.disabled = False, True
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS, log.disabled = before
