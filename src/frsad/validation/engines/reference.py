"""Runs shapes with pyshacl, the reference engine."""

import logging
import re
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, TypeVar

import pyshacl
import rdflib.plugins.sparql
from rdflib import SH, Dataset, Graph, Literal, URIRef
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.sparql import prepareQuery
from rdflib.plugins.sparql.algebra import traverse
from rdflib.plugins.sparql.operators import _CUSTOM_FUNCTIONS
from rdflib.plugins.sparql.sparql import Query
from rdflib.term import Node

from frsad.errors import FrsadError
from frsad.rdf.prefixes import term, terms
from frsad.rdf.rdflib_terms import to_node, to_term
from frsad.rdf.terms import Term, Triple, is_literal, quoted, text_and_tag
from frsad.store.export import read_lines
from frsad.validation.engines.regexes import for_python
from frsad.validation.engines.shapes import ShaclResult, Shapes, deskolemize, skolemize

AnyGraph = TypeVar("AnyGraph", bound=Graph)

# pyshacl refuses $shapesGraph, so the variable gets past it under another name.
_SHAPES_VARIABLE = "frsadShapes"
_SHAPES_GRAPH = URIRef("urn:frsad:shapes")
# SHACL §4.1.2 compares the datatype itself, so no literal matches rdfs:Literal or rdfs:Datatype. This replaces them.
_NO_DATATYPE = "<urn:frsad:no-datatype>"
_QUERIES = terms("sh:select sh:ask sh:construct")


class _Data(Graph):
    """The data graph, with what pyshacl needs of it to be quick and to skip nothing."""

    stated: Graph | None = None
    functions: Collection[Term] = ()  # that the shapes declare

    def predicate_objects(self, subject: Any = None, unique: bool = False) -> Any:
        """Return only what is stated, since pyshacl calls this to read a node for ``sh:closed``."""
        return Graph.predicate_objects(self if self.stated is None else self.stated, subject, unique)

    def query(  # type: ignore[override]
        self,
        query_object: str,
        _processor: Any = None,
        _result: Any = None,
        _names: Any = None,
        initBindings: Any = None,
        *_others: Any,
        **_options: Any,
    ) -> Any:
        """Run a query that is parsed only once. pyshacl would have it parsed anew for each focus node."""
        prepared, called = _prepare(query_object)
        # To SPARQL a call of an unknown function is an error, and a filter then passes over the fault in silence.
        unknown = [name for name in called if f"<{name}>" not in self.functions and name not in _CUSTOM_FUNCTIONS]
        if unknown:
            raise ValueError(f"a query calls <{min(unknown)}>, which is no sh:SPARQLFunction of these shapes")
        if _SHAPES_VARIABLE not in query_object:
            return super().query(prepared, initBindings=initBindings)
        return Dataset(self.store).query(
            prepared, initBindings={**(initBindings or {}), _SHAPES_VARIABLE: _SHAPES_GRAPH}
        )


class _TruthyLiteral(Literal):
    """A literal that is always true. pyshacl does not bind ``$value`` to 0, false or the empty string otherwise."""

    def __bool__(self) -> bool:
        return True


@lru_cache(1024)
def _prepare(text: str) -> tuple[Query, set[URIRef]]:
    """Return the parsed query and the IRIs of the functions that it calls."""
    query = prepareQuery(text, dict(Graph().namespaces()))
    called = set()

    def note_call(part: Any) -> None:
        if getattr(part, "name", "") == "Function":
            called.add(part.iri)

    traverse(query.algebra, note_call)
    return query, called


def validate(shapes: Shapes, data: Path, stated: Path | None = None) -> list[ShaclResult]:
    """Check an N-Triples file against the shapes. If ``stated`` is given, closed shapes see only its triples."""
    convert = _to_truthy_node if shapes.graph.values("sh:ask") else to_node
    graph = _fill(_Data(identifier=DATASET_DEFAULT_GRAPH_ID), read_lines(data), convert)
    graph.stated = _fill(Graph(), read_lines(stated)) if stated else None
    graph.functions = shapes.graph.subjects("rdf:type", term("sh:SPARQLFunction"))

    shapes = shapes.targeting_only(shapes.targeted)
    triples = [(deskolemize(s), p, deskolemize(o)) for s, p, o in _adapt_for_pyshacl(shapes)]
    if any(_SHAPES_VARIABLE in o for _, p, o in triples if p in _QUERIES):
        _fill(Graph(graph.store, _SHAPES_GRAPH), triples)
    is_advanced = bool(graph.functions) or any(map(shapes.graph.values, ("sh:target", "sh:rule", "sh:expression")))

    report = _run_pyshacl(graph, triples, is_advanced)
    return [_read_result(report, result) for result in report.objects(None, SH.result)]


def _run_pyshacl(data: Graph, shapes: list[Triple], is_advanced: bool) -> Graph:
    with _offline_and_quiet():
        try:
            _, report, text = pyshacl.validate(
                data, shacl_graph=_fill(Graph(), shapes), advanced=is_advanced, inplace=True
            )
        # pyshacl passes on whatever its SPARQL parser and regular expressions raise.
        except Exception as error:
            first_line = str(error).strip().partition("\n")[0]
            raise FrsadError(f"the shapes cannot be run: {first_line}") from None
    if not isinstance(report, Graph):
        raise FrsadError(f"the shapes cannot be run: {text.removeprefix('Validation Failure - ')}")
    return report


def _read_result(report: Graph, result: Node) -> ShaclResult:
    value = report.value(result, SH.value)
    path = report.value(result, SH.resultPath)
    return ShaclResult(
        shape=skolemize(to_term(next(report.objects(result, SH.sourceShape)))),
        component=str(report.value(result, SH.sourceConstraintComponent)),
        focus=to_term(next(report.objects(result, SH.focusNode))),
        value=None if value is None else to_term(value),
        path=to_term(path) if isinstance(path, URIRef) else None,
        message=min(map(str, report.objects(result, SH.resultMessage)), default=None),
    )


def _adapt_for_pyshacl(shapes: Shapes) -> Iterator[Triple]:
    """Yield the shapes' triples, rewritten where pyshacl would overlook or misread something.

    That is a shape marked only by ``sh:target``, imported prefixes, XPath's patterns, and a class given as a datatype.
    """
    graph = shapes.graph
    for s, p, o in graph:
        if p in _QUERIES:
            o = re.sub(r"(?<=[$?])shapesGraph\b", _SHAPES_VARIABLE, o)
        elif p == term("sh:pattern") and is_literal(o):
            o = quoted(for_python(text_and_tag(o)[0], graph.text(s, "sh:flags")))
        elif p == term("sh:datatype") and o in terms("rdfs:Literal rdfs:Datatype"):
            o = _NO_DATATYPE
        yield s, p, o
    for shape in graph.subjects("sh:target"):
        yield shape, term("rdf:type"), term("sh:PropertyShape" if graph.value(shape, "sh:path") else "sh:NodeShape")
    for holder in graph.values("sh:prefixes"):
        imported = [holder]
        for ontology in imported:
            imported += (other for other in graph.objects(ontology, "owl:imports") if other not in imported)
            for declaration in graph.objects(ontology, "sh:declare"):
                yield holder, term("sh:declare"), declaration


def _to_truthy_node(text: Term) -> Node:
    node = to_node(text)
    if isinstance(node, Literal) and not node:
        return _TruthyLiteral(str(node), node.language, node.datatype, normalize=False)
    return node


def _fill(graph: AnyGraph, triples: Iterable[Triple], convert: Callable[[Term], Node] = to_node) -> AnyGraph:
    node = cache(convert)
    for subject, predicate, value in triples:
        graph.add((node(subject), node(predicate), node(value)))
    return graph


@contextmanager
def _offline_and_quiet() -> Iterator[None]:
    """Keep rdflib from fetching the graph that a query names after FROM, and pyshacl from logging to standard error."""
    log = logging.getLogger("pyshacl-validate")
    was_disabled = log.disabled
    loaded_graphs = rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS
    log.disabled = True
    rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS = False
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    finally:
        log.disabled = was_disabled
        rdflib.plugins.sparql.SPARQL_LOAD_GRAPHS = loaded_graphs
