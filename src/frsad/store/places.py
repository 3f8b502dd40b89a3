"""Finds the file and line of a statement from its position in the store."""

from collections import defaultdict
from collections.abc import Iterable

from frsad.rdf.documents import Place
from frsad.store.database import Source, Store


def source_at(store: Store, position: int) -> Source:
    return next(source for source in store.sources if 0 <= position - source.first_position < source.statements)


def places(store: Store, positions: Iterable[int]) -> dict[int, Place]:
    """Map positions to their places.

    Each file is read once, and only as far as the last of its statements that is asked for.
    """
    by_source: dict[int, set[int]] = defaultdict(set)  # ordinals, keyed by the source's first position
    for position in positions:
        first = source_at(store, position).first_position
        by_source[first].add(position - first)
    return {
        first + ordinal: place
        for first, ordinals in by_source.items()
        for ordinal, place in source_at(store, first).document.places(ordinals).items()
    }
