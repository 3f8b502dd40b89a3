"""Statements grouped by subject, which is how every syntax lays them out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from frsad.rdf.terms import Term, Triple, is_blank

Properties: TypeAlias = Mapping[Term, Sequence[Term]]
Nested: TypeAlias = Mapping[Term, Properties]

# Deeper blank nodes get labels, so that no reader's stack is at risk.
DEPTH = 20
_REST = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#rest>"
_FIRST = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#first>"
NIL = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#nil>"


class Description(NamedTuple):
    subject: Term
    properties: Properties
    graph: Term | None = None


def describe(triples: Iterable[Triple], graph: Term | None = None) -> Iterator[Description]:
    """Yield a description for each run of triples with the same subject."""
    for subject, run in groupby(triples, itemgetter(0)):
        properties: dict[Term, list[Term]] = {}
        for _, predicate, value in run:
            properties.setdefault(predicate, []).append(value)
        yield Description(subject, properties, graph)


def nestable(triples: Iterable[Triple]) -> Nested:
    """Return the blank nodes that can be written in place, because they are used once and are not in a cycle.

    ``triples`` must hold every statement that has a blank node.
    """
    blanks: dict[Term, dict[Term, list[Term]]] = {}
    uses: Counter[Term] = Counter()
    parents: dict[Term, Term] = {}
    for subject, predicate, value in triples:
        if is_blank(subject):
            blanks.setdefault(subject, {}).setdefault(predicate, []).append(value)
        if is_blank(value):
            uses[value] += 1
            parents[value] = subject
    used_once = {node: blanks.get(node, {}) for node, count in uses.items() if count == 1}
    nested: dict[Term, Properties] = {}
    pending = [(node, 1) for node in used_once if parents[node] not in used_once]
    while pending:
        node, depth = pending.pop()
        if depth > DEPTH:
            continue
        if cells := list_cells(node, used_once):
            nested.update((cell, used_once[cell]) for cell in cells)
            children = [used_once[cell][_FIRST][0] for cell in cells]
        else:
            nested[node] = used_once[node]
            children = [value for values in used_once[node].values() for value in values]
        pending += [(child, depth + 1) for child in children if child in used_once]
    return nested


def list_cells(head: Term, nodes: Nested) -> list[Term] | None:
    """Return the cells of a list, or ``None`` unless each is in ``nodes`` and has just one first and one rest."""
    cells = []
    while head != NIL:
        cell = nodes.get(head)
        if cell is None or cell.keys() != {_FIRST, _REST} or len(cell[_FIRST]) + len(cell[_REST]) != 2:
            return None
        cells.append(head)
        head = cell[_REST][0]
    return cells


def list_members(head: Term, nodes: Nested) -> list[Term] | None:
    cells = list_cells(head, nodes)
    return None if cells is None else [nodes[cell][_FIRST][0] for cell in cells]
