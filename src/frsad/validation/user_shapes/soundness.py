"""Finds the statements of a shapes graph that an engine would pass over, or might read in its own way."""

import importlib.util
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import pyoxigraph

from frsad.rdf.index import Index
from frsad.rdf.prefixes import Prefixes, term
from frsad.rdf.terms import Term, is_iri
from frsad.runtime.scratch import scratch_file
from frsad.validation.engines import native
from frsad.validation.engines.shapes import SH, Shapes

_short = Prefixes().shorten


def faults(graph: Index, scratch: Path) -> Iterator[tuple[Term, Term | None, str]]:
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
    data = scratch_file(scratch, ".nt")
    data.write_text("".join(f"{s} {p} {o} .\n" for s, p, o in graph), encoding="utf-8")
    for result in native.validate(_syntax_rules(), data):
        part = _short(result.path) if result.path and result.path.startswith(SH) else "this shape"
        yield result.focus, result.path, f"{part} is not well-formed SHACL, so it may not check what was meant"


@cache
def _syntax_rules() -> Shapes:
    """W3C's shapes for shapes (SHACL, appendix C), which ship with pyshacl. Importing that would take a while."""
    package = importlib.util.find_spec("pyshacl")
    path = Path((package and package.origin) or "").with_name("assets") / "shacl-shacl.ttl"
    return Shapes((str(s), str(p), str(o)) for s, p, o, _ in pyoxigraph.parse(path=path))
