"""Finds the pairs of terms whose parents or children are mapped."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from itertools import product

from frsad.aligning.evidence import PairEvidence
from frsad.aligning.terms import Pair, TermSet
from frsad.rdf.algorithms import adjacency

_FEWEST_CHILDREN = 2  # that make a candidate of a pair for which nothing else speaks
_BRANCH_LEVELS = 10
_FEW_SIBLINGS = 3  # so few that all are worth listing


def add_agreement(
    source: TermSet, target: TermSet, mapped: Collection[Pair], evidence: dict[Pair, PairEvidence]
) -> None:
    """Note for each pair whether its parents, and how many of its children, are among the ``mapped`` pairs."""
    shared_children = Counter(above for pair in mapped for above in _parents_of(source, target, pair))
    for pair in [pair for pair, count in shared_children.items() if count >= _FEWEST_CHILDREN]:
        evidence.setdefault(pair, PairEvidence())
    targets_of = adjacency(mapped)
    sources_of = adjacency((other, iri) for iri, other in mapped)
    for pair, found in evidence.items():
        found.children = shared_children.get(pair, 0)
        found.parents = next((above for above in _parents_of(source, target, pair) if above in mapped), None)
        if found.names and not found.parents:
            is_source_elsewhere = _is_elsewhere(source.parents.get(pair[0], ()), targets_of, target, pair[1])
            is_target_elsewhere = _is_elsewhere(target.parents.get(pair[1], ()), sources_of, source, pair[0])
            found.stands_apart = is_source_elsewhere and is_target_elsewhere


def _is_elsewhere(parents: Sequence[str], matches: Mapping[str, Sequence[str]], others: TermSet, other: str) -> bool:
    """Tell whether a term's parents are mapped, and to nothing that lies above its counterpart."""
    counterparts = {match for parent in parents for match in matches.get(parent, ())}
    return bool(counterparts) and counterparts.isdisjoint(others.ancestors(other, _BRANCH_LEVELS))


def _parents_of(source: TermSet, target: TermSet, pair: Pair) -> "product[Pair]":
    return product(source.parents.get(pair[0], ()), target.parents.get(pair[1], ()))


def add_neighbours(
    source: TermSet, target: TermSet, mapped: Mapping[Pair, object], evidence: dict[Pair, PairEvidence]
) -> None:
    """Offer each unmapped term what its parent is mapped to, and the few unmapped terms under that."""
    targets_of = adjacency(mapped)
    taken = {other for _, other in mapped}
    for parent, other_parent in mapped:
        free = [other for other in target.children.get(other_parent, ()) if other not in taken]
        for iri in source.children.get(parent, ()):
            if iri in targets_of:
                continue
            evidence[iri, other_parent].is_above = True
            for other in free if len(free) <= _FEW_SIBLINGS else ():
                evidence[iri, other].parents = parent, other_parent
