"""The one adapter to the ``shacl`` library, which keeps its weak spots from the rest of frsad."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import shacl

from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, Triple, is_blank, is_iri, is_literal
from frsad.store.export import read_lines
from frsad.validation.engines.shapes import TARGETS, ShaclResult, Shapes

# The library takes 15 KB for each result, so no single run may yield many more than this.
RESULTS = 50_000

_SLICE, _STATED = "<urn:frsad:slice", "<urn:frsad:stated:"
_IGNORED = term("sh:ignoredProperties")
_CLASS, _TYPE, _SUBCLASS, _NIL = terms("sh:class rdf:type rdfs:subClassOf rdf:nil")
_PATH, _PROPERTY, _HAS_VALUE, _FIRST, _REST = terms("sh:path sh:property sh:hasValue rdf:first rdf:rest")
_TARGETS = frozenset(map(term, TARGETS))


class UnsupportedError(Exception):
    """The library cannot run these shapes."""


def validate(shapes: Shapes, data: Path, stated: Path | None = None) -> list[ShaclResult]:
    """Runs SHACL Core. ``data`` is a working file in N-Triples, to which this may add.

    Closed shapes see only the triples of ``stated``, if that is given.
    """
    shapes = shapes.only(shapes.targeted)
    if stated:
        shapes = _closed_over(shapes, data, stated)
    triples = list(_with_quick_classes(shapes))
    results: list[ShaclResult] = []
    while len(found := _run(triples, data, RESULTS)) >= RESULTS:
        # Some shape fails over and over. It is set aside, and run on a slice of its focus nodes at a time.
        targeted = {s for s, p, _ in triples if p in _TARGETS}
        counts = Counter(result.shape for result in found)
        heavy = max(sorted(targeted), key=lambda root: sum(counts[shape] for shape in shapes.reporting(root)))
        triples = [triple for triple in triples if not (triple[0] == heavy and triple[1] in _TARGETS)]
        untargeted = [t for t in triples if t[1] not in _TARGETS]
        for marker in _mark_slices(shapes, heavy, data):
            results += _run([*untargeted, (heavy, term("sh:targetObjectsOf"), marker)], data)
    return _labelled(results + found, triples, data)


def _closed_over(shapes: Shapes, data: Path, stated: Path) -> Shapes:
    """Each stated triple gets a twin under a predicate of its own, and closed shapes ignore all but these twins."""
    graph, closed = shapes.graph, shapes.graph.subjects("sh:closed")
    predicates = {p for _, p, _ in read_lines(data)}
    _append(data, ((s, _STATED + p[1:], o) for s, p, o in read_lines(stated)))
    triples = [triple for triple in graph if triple[1] != _IGNORED]
    for number, shape in enumerate(closed):
        allowed = [path for child in graph.objects(shape, "sh:property") for path in graph.objects(child, "sh:path")]
        allowed += (item for cell in graph.objects(shape, "sh:ignoredProperties") for item in graph.items(cell))
        holder, link = shape, _IGNORED
        for index, item in enumerate([*predicates, *(_STATED + path[1:] for path in allowed if is_iri(path))]):
            triples += (holder, link, cell := f"_:ignored{number}n{index}"), (cell, _FIRST, item)
            holder, link = cell, _REST
        triples.append((holder, link, _NIL))
    return Shapes(triples)


def _with_quick_classes(shapes: Shapes) -> Iterator[Triple]:
    """Under sh:or, sh:node and the like, the library's sh:class is quadratic. The same test as a path is not."""
    reported = {shape for root in shapes.targeted for shape in shapes.reporting(root)}
    for number, (subject, predicate, value) in enumerate(shapes.graph):
        if predicate == _CLASS and subject not in reported:
            check, cell = f"_:check{number}", f"_:check{number}cell"
            yield from ((subject, _PROPERTY, check), (check, _HAS_VALUE, value), (check, _PATH, cell + "1"))
            yield from ((cell + "1", _FIRST, _TYPE), (cell + "1", _REST, cell + "2"), (cell + "2", _REST, _NIL))
            yield from ((cell + "2", _FIRST, cell + "3"), (cell + "3", term("sh:zeroOrMorePath"), _SUBCLASS))
        else:
            yield subject, predicate, value


def _mark_slices(shapes: Shapes, shape: Term, data: Path) -> list[Term]:
    """Makes the shape's focus nodes the objects of marker predicates, one for each slice."""
    classes, subjects, objects, nodes = (set(shapes.graph.objects(shape, kind)) for kind in TARGETS[:4])
    subclasses = adjacency((o, s) for s, p, o in read_lines(data) if p == _SUBCLASS)
    queue = list(classes)
    for name in queue:
        queue += set(subclasses.get(name, ())) - classes
        classes.update(subclasses.get(name, ()))
    for s, p, o in read_lines(data):
        if p in subjects or (p == _TYPE and o in classes):
            nodes.add(s)
        if p in objects:
            nodes.add(o)
    markers = [f"{_SLICE}:{data.stat().st_size}:{number}>" for number in range(0, len(nodes), RESULTS)]
    _append(data, ((_SLICE + ">", markers[n // RESULTS], node) for n, node in enumerate(sorted(nodes))))
    return markers


def _labelled(results: list[ShaclResult], shapes: list[Triple], data: Path) -> list[ShaclResult]:
    """The library numbers blank nodes as it meets them, those of the shapes first. This restores their labels."""
    if not any(is_blank(result.focus) or is_blank(result.value or " ") for result in results):
        return results
    blanks = dict.fromkeys(node for triple in read_lines(data) for node in triple if is_blank(node))
    first = len({node for triple in shapes for node in triple if is_blank(node)})
    labels = {f"_:0_b{number}": node for number, node in enumerate(blanks, first)}
    return [
        replace(
            result, focus=labels.get(result.focus, result.focus), value=labels.get(result.value or "", result.value)
        )
        for result in results
    ]


def _append(data: Path, triples: Iterable[Triple]) -> None:
    with data.open("a", encoding="utf-8", newline="\n") as output:
        output.writelines(f"{s} {p} {o} .\n" for s, p, o in triples)


def _run(shapes: list[Triple], data: Path, limit: int | None = None) -> list[ShaclResult]:
    try:
        compiled = shacl.Shapes.from_turtle("".join(f"{s} {p} {o} .\n" for s, p, o in shapes))
        report = compiled.validate_file(str(data), max_results=limit)
    except (ValueError, RuntimeError) as error:
        raise UnsupportedError(str(error)) from None
    return [
        ShaclResult(
            result.source_shape or "",
            result.component_iri,
            _spelled(result.focus_node),
            result.value and _spelled(result.value),
            _predicate(result.path),
            result.message,
        )
        for result in report.results
    ]


def _spelled(node: Term) -> Term:
    return Literal.of(node).term if is_literal(node) else node


def _predicate(path: str | None) -> Term | None:
    """The library gives a complex path in SPARQL's notation."""
    return path.replace(_STATED, "<") if path and re.fullmatch("<[^<>]*>", path) else None
