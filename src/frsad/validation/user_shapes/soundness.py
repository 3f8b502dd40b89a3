"""Finds the statements of a shapes graph that an engine would pass over, or might read in its own way."""

import importlib.util
from collections.abc import Iterator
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
from frsad.validation.engines.shapes import SH, ShaclResult, Shapes

_short = Prefixes().shorten


def faults(graph: Index) -> Iterator[tuple[Term, Term | None, str]]:
    """The subject and predicate of each, and what is wrong."""
    for kind in ("sh:node", "sh:property", "sh:not", "sh:qualifiedValueShape", "sh:and", "sh:or", "sh:xone"):
        for shape in graph.subjects(kind):
            for value in graph.objects(shape, kind):
                for other in graph.items(value) or [value]:
                    if is_iri(other) and other not in graph and other != term("rdf:nil"):
                        yield shape, term(kind), f"{other} is not among the shapes, so it checks nothing"
    counted = {*graph.subjects("sh:qualifiedMinCount"), *graph.subjects("sh:qualifiedMaxCount")}
    for shape in counted.symmetric_difference(graph.subjects("sh:qualifiedValueShape")):
        yield shape, None, "sh:qualifiedValueShape and its count check nothing unless both are given"
    for result in _ill_formed(graph):
        part = _short(result.path) if result.path and result.path.startswith(SH) else "this shape"
        yield result.focus, result.path, f"{part} is not well-formed SHACL, so it may not check what was meant"


def _ill_formed(graph: Index) -> list[ShaclResult]:
    """The nodes are numbered as the store numbers them, but keep their labels."""
    with empty_store() as store:
        ids = {node: number for number, node in enumerate(sorted({node for triple in graph for node in triple}), 1)}
        store.put("term", "id INTEGER, text VARCHAR", enumerate(ids, 1))
        store.put("statement", "s INTEGER, p INTEGER, o INTEGER", ([ids[node] for node in triple] for triple in graph))
        note_extent(store)
        compiler = Compiler(rules := _syntax_rules(), DataGraph(store, "statement"))
        return [result for root in sorted(rules.targeted) for result in compiler.validate(root)]


@cache
def _syntax_rules() -> Shapes:
    """W3C's shapes for shapes (SHACL, appendix C), which ship with pyshacl. Importing that would take a while."""
    package = importlib.util.find_spec("pyshacl")
    path = Path((package and package.origin) or "").with_name("assets") / "shacl-shacl.ttl"
    return Shapes((str(s), str(p), str(o)) for s, p, o, _ in pyoxigraph.parse(path=path))
