"""Lays out an overview of classes: one box to a row, and an arrow from each of its links to the class that it leads to.

The arrows run in lanes beside the boxes, one lane for each class that they lead to, so the picture fits a phone.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from frsad.rdf.terms import Term
from frsad.site.pages.models import ClassBox, ClassDiagram, ClassLine
from frsad.site.signatures import End
from frsad.site.vocabulary import Vocabulary

_MAX_CLASSES = 12
_MAX_LINES_PER_PAIR = 3
_MAX_PAIRS_PER_PROPERTY = 4
_MAX_LINES = 30
# In pixels. site.css has the same heights.
_HEADING_HEIGHT = 36
_LINE_HEIGHT = 26
_GAP = 14
_LANE_WIDTH = 12

# From a class, by a property, to a class. The property is None for a link to a parent.
_Edge = tuple[Term, Term | None, Term]


def overview(vocabulary: Vocabulary, classes: Sequence[Term]) -> ClassDiagram | None:
    """Return a picture of the classes that are linked, or else of the main ones. It is ``None`` if none are."""
    classes = [node for node in vocabulary.order.by_label(classes) if not vocabulary.graph.is_deprecated(node)]
    edges = list(_edges(vocabulary, classes))
    if len(_linked(edges)) > _MAX_CLASSES:
        classes = vocabulary.signatures.main_classes(classes)
        edges = list(_edges(vocabulary, classes))
    edges = _thinned(edges)
    if all(predicate is None for _, predicate, _ in edges):  # the tree shows that much
        return None
    linked = _linked(edges)
    classes.sort(key=lambda node: len(linked.intersection(vocabulary.ontology.lineage(node))))  # parents first
    return _lay_out(vocabulary, [node for node in classes if node in linked], edges)


def _edges(vocabulary: Vocabulary, classes: Sequence[Term]) -> Iterator[_Edge]:
    """Yield the links among the classes. Sub-properties come after the properties above them."""
    signatures = vocabulary.signatures
    among = set(classes)
    for node in classes:
        yield from ((node, None, parent) for parent in vocabulary.ontology.parents(node) if parent in among)
        properties = vocabulary.order.by_label(signatures.by_class.get((node, End.DOMAIN), ()))
        properties.sort(key=lambda predicate: len(vocabulary.ontology.ancestors(predicate)))
        for predicate in properties:
            if not vocabulary.graph.is_deprecated(predicate):
                targets = signatures.classes(predicate, End.RANGE)
                yield from ((node, predicate, target) for target in targets if target in among)


def _linked(edges: Sequence[_Edge]) -> set[Term]:
    return {node for source, _, target in edges for node in (source, target)}


def _thinned(edges: Sequence[_Edge]) -> list[_Edge]:
    """Keep the first few links between each pair of classes, and fewer if the picture would be long.

    A property that links very many pairs tells little about any, and is left out.
    """
    pairs = Counter(predicate for _, predicate, _ in edges)
    edges = [edge for edge in edges if edge[1] is None or pairs[edge[1]] <= _MAX_PAIRS_PER_PROPERTY]
    for limit in range(_MAX_LINES_PER_PAIR, 0, -1):
        counts: Counter[tuple[Term, Term]] = Counter()
        kept = []
        for source, predicate, target in edges:
            counts[source, target] += 1
            if counts[source, target] <= limit:
                kept.append((source, predicate, target))
        if len(kept) <= _MAX_LINES:
            break
    return kept


def _lay_out(vocabulary: Vocabulary, classes: Sequence[Term], edges: Sequence[_Edge]) -> ClassDiagram:
    link = vocabulary.link
    heading_y = {}
    starts = []  # where each arrow starts, and the class that it leads to
    boxes = []
    y = 0
    for node in classes:
        heading_y[node] = y + _HEADING_HEIGHT // 2
        y += _HEADING_HEIGHT
        lines = []
        for source, predicate, target in edges:
            if source == node:
                lines.append(ClassLine(link(predicate) if predicate else None, link(target)))
                starts.append((y + _LINE_HEIGHT // 2, target))
                y += _LINE_HEIGHT
        boxes.append(ClassBox(link(node), lines))
        y += _GAP

    targets = [node for node in classes if any(target == node for _, target in starts)]
    lane_x = {node: _LANE_WIDTH * (lane + 2) for lane, node in enumerate(targets)}
    return ClassDiagram(
        width=_LANE_WIDTH * (len(targets) + 2),
        height=y - _GAP,
        boxes=boxes,
        path="".join(_arrow(start, lane_x[target], heading_y[target]) for start, target in starts),
        heads="".join(f"M0 {heading_y[node]}l9 -5v10z" for node in targets),
    )


def _arrow(start: int, x: int, end: int) -> str:
    """Return an SVG path that goes out to a lane, along it and back, with round corners."""
    bend = 8 if end > start else -8
    return f"M0 {start}H{x - 8}q8 0 8 {bend}V{end - bend}q0 {bend} -8 {bend}H8"
