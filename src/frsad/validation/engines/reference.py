"""The reference SHACL engine: pyshacl."""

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
from frsad.validation.engines.shapes import ShaclResult, Shapes, named, unnamed

AnyGraph = TypeVar("AnyGraph", bound=Graph)

# pyshacl refuses $shapesGraph, so the variable gets past it under another name.
_SHAPES_VARIABLE, _SHAPES_GRAPH = "frsadShapes", URIRef("urn:frsad:shapes")
_NO_DATATYPE = "<urn:frsad:no-datatype>"  # SHACL §4.1.2 compares the datatype itself, and no literal has those
_QUERIES = terms("sh:select sh:ask sh:construct")


class _Data(Graph):
    """The data graph, with what pyshacl needs of it to be quick and to skip nothing."""

    stated: Graph | None = None
    functions: Collection[Term] = ()  # that the shapes declare

    def predicate_objects(self, subject: Any = None, unique: bool = False) -> Any:
        """This is how pyshacl reads a node for ``sh:closed``."""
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
        """pyshacl would have a query parsed anew for each focus node."""
        prepared, called = _prepared(query_object)
        # To SPARQL a call of an unknown function is an error, and a filter then passes over the fault in silence.
        if unknown := sorted(
            name for name in called if f"<{name}>" not in self.functions and name not in _CUSTOM_FUNCTIONS
        ):
            raise ValueError(f"a query calls <{unknown[0]}>, which is no sh:SPARQLFunction of these shapes")
        if _SHAPES_VARIABLE not in query_object:
            return super().query(prepared, initBindings=initBindings)
        return Dataset(self.store).query(
            prepared, initBindings={**(initBindings or {}), _SHAPES_VARIABLE: _SHAPES_GRAPH}
        )


class _Present(Literal):
    """pyshacl binds ``$value`` only if Python takes it for true, which leaves out 0, false and the empty string."""

    def __bool__(self) -> bool:
        return True


@lru_cache(1024)
def _prepared(text: str) -> tuple[Query, set[URIRef]]:
    query, called = prepareQuery(text, dict(Graph().namespaces())), set()
    traverse(query.algebra, lambda part: called.add(part.iri) if getattr(part, "name", "") == "Function" else None)
    return query, called


def validate(shapes: Shapes, data: Path, stated: Path | None = None) -> list[ShaclResult]:
    """Closed shapes see only the triples of ``stated``, if that is given."""
    graph = _filled(
        _Data(identifier=DATASET_DEFAULT_GRAPH_ID),
        read_lines(data),
        _present if shapes.graph.values("sh:ask") else to_node,
    )
    graph.stated = _filled(Graph(), read_lines(stated)) if stated else None
    graph.functions = shapes.graph.subjects("rdf:type", term("sh:SPARQLFunction"))
    shapes = shapes.only(shapes.targeted)
    triples = [(unnamed(s), p, unnamed(o)) for s, p, o in _spelled_out(shapes)]
    if any(_SHAPES_VARIABLE in o for _, p, o in triples if p in _QUERIES):
        _filled(Graph(graph.store, _SHAPES_GRAPH), triples)
    is_advanced = bool(graph.functions) or any(map(shapes.graph.values, ("sh:target", "sh:rule", "sh:expression")))
    with _offline_and_quiet():
        try:
            _, report, text = pyshacl.validate(
                graph, shacl_graph=_filled(Graph(), triples), advanced=is_advanced, inplace=True
            )
        # pyshacl passes on whatever its SPARQL parser and regular expressions raise.
        except Exception as error:
            raise FrsadError(f"the shapes cannot be run: {str(error).strip().partition(chr(10))[0]}") from None
    if not isinstance(report, Graph):
        raise FrsadError(f"the shapes cannot be run: {text.removeprefix('Validation Failure - ')}")
    return [
        ShaclResult(
            named(to_term(next(report.objects(result, SH.sourceShape)))),
            str(report.value(result, SH.sourceConstraintComponent)),
            to_term(next(report.objects(result, SH.focusNode))),
            None if (value := report.value(result, SH.value)) is None else to_term(value),
            to_term(path) if isinstance(path := report.value(result, SH.resultPath), URIRef) else None,
            min(map(str, report.objects(result, SH.resultMessage)), default=None),
        )
        for result in report.objects(None, SH.result)
    ]


def _spelled_out(shapes: Shapes) -> Iterator[Triple]:
    """The shapes with what pyshacl would overlook or misread.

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
            yield from ((holder, term("sh:declare"), found) for found in graph.objects(ontology, "sh:declare"))


def _present(text: Term) -> Node:
    if isinstance(node := to_node(text), Literal) and not node:
        return _Present(str(node), node.language, node.datatype, normalize=False)
    return node


def _filled(graph: AnyGraph, triples: Iterable[Triple], to_node: Callable[[Term], Node] = to_node) -> AnyGraph:
    node = cache(to_node)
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
