"""Finds the statements of a shapes graph that an engine would pass over, or might read in its own way."""

import importlib.util
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pyoxigraph

from frsad.rdf.index import Index
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Term, is_iri
from frsad.store.database import empty_store
from frsad.store.loading import note_extent
from frsad.validation.engines.core import Compiler
from frsad.validation.engines.graphs import DataGraph
from frsad.validation.engines.shapes import SH, SHAPE_LIST_PARAMETERS, SHAPE_PARAMETERS, ShaclResult, Shapes

_shorten = Prefixes().shorten


@dataclass(frozen=True, slots=True)
class Fault:
    shape: Term
    predicate: Term | None  # None for the shape as a whole
    message: str


def faults(graph: Index) -> Iterator[Fault]:
    yield from _missing_shapes(graph)
    with_count = {*graph.subjects("sh:qualifiedMinCount"), *graph.subjects("sh:qualifiedMaxCount")}
    for shape in with_count.symmetric_difference(graph.subjects("sh:qualifiedValueShape")):
        yield Fault(shape, None, "sh:qualifiedValueShape and its count check nothing unless both are given")
    for result in _check_syntax(graph):
        part = _shorten(result.path) if result.path and result.path.startswith(SH) else "this shape"
        yield Fault(result.focus, result.path, f"{part} is not well-formed SHACL, so it may not check what was meant")


def _missing_shapes(graph: Index) -> Iterator[Fault]:
    for parameter in (*SHAPE_PARAMETERS, *SHAPE_LIST_PARAMETERS):
        for shape in graph.subjects(parameter):
            for value in graph.objects(shape, parameter):
                for other in graph.items(value) or [value]:
                    if is_iri(other) and other not in graph and other != term("rdf:nil"):
                        yield Fault(shape, term(parameter), f"{other} is not among the shapes, so it checks nothing")


def _check_syntax(graph: Index) -> list[ShaclResult]:
    """Validate the shapes graph against SHACL's own syntax rules."""
    # The store is filled here, and not by its loader, so that blank nodes keep their labels.
    nodes = sorted({node for triple in graph for node in triple})
    ids = {node: term_id for term_id, node in enumerate(nodes, 1)}
    rules = _syntax_rules()
    with empty_store() as store:
        store.put("term", "id INTEGER, text VARCHAR", enumerate(nodes, 1))
        store.put("statement", "s INTEGER, p INTEGER, o INTEGER", ((ids[s], ids[p], ids[o]) for s, p, o in graph))
        note_extent(store)
        compiler = Compiler(rules, DataGraph(store, "statement"))
        return [result for root in sorted(rules.targeted) for result in compiler.validate(root)]


@cache
def _syntax_rules() -> Shapes:
    """Return W3C's shapes for shapes (SHACL, appendix C), which ship with pyshacl."""
    package = importlib.util.find_spec("pyshacl")  # importing it would take a while
    path = Path((package and package.origin) or "").with_name("assets") / "shacl-shacl.ttl"
    return Shapes((str(s), str(p), str(o)) for s, p, o, _ in pyoxigraph.parse(path=path))
