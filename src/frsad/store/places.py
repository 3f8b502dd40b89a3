"""From a statement's position in the store to its file and line."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from frsad.formats.positions import source_lines
from frsad.store.database import Source, Store


@dataclass(frozen=True, slots=True)
class Place:
    file: str
    line: int | None = None
    source_line: str | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


def source_at(store: Store, position: int) -> Source:
    return next(source for source in store.sources if 0 <= position - source.first_position < source.statements)


def places(store: Store, positions: Iterable[int]) -> dict[int, Place]:
    """Reads each file once, and only as far as the last of its statements that is asked for."""
    by_source: dict[int, set[int]] = defaultdict(set)
    for position in positions:
        first = source_at(store, position).first_position
        by_source[first].add(position - first)
    found = {}
    for first, ordinals in by_source.items():
        document = source_at(store, first).document
        lines = document.lines(ordinals)
        texts = source_lines(document.text, set(lines.values())) if lines else {}
        for ordinal in ordinals:
            line = lines.get(ordinal)
            found[first + ordinal] = Place(document.name, line, texts.get(line or 0))
    return found
