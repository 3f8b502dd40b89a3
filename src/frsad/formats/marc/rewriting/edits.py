"""What the forms share: a change to a field, and the one who decides on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from frsad.formats.marc.records import Damage, Record

Piece = TypeVar("Piece")


@dataclass(frozen=True, slots=True)
class FieldEdit:
    index: int  # among the record's fields
    tag: str
    indicators: str
    subfields: Sequence[int | tuple[str, str]]  # one that stays, by its index, or a new code and value

    def pieces(self, old: Sequence[Piece], spell: Callable[[str, str], Piece]) -> list[Piece]:
        return [old[one] if isinstance(one, int) else spell(*one) for one in self.subfields]


class Reviser(Protocol):
    def __call__(self, record: Record | Damage) -> Sequence[FieldEdit]:
        """Is called once for each record, in order."""

    def withdraw(self, reason: str) -> None:
        """The last record cannot take its edits."""
