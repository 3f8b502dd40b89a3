"""What the forms share: a change to a field, and the one who decides on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeVar

from frsad.formats.marc.records import Damage, Field, Record

Piece = TypeVar("Piece")


@dataclass(frozen=True, slots=True)
class FieldEdit:
    """Gives a control field new ``data``, or a data field new ``subfields``. With neither, it removes the field."""

    index: int  # among the record's fields
    tag: str
    indicators: str = ""
    subfields: Sequence[int | tuple[str, str]] = ()  # one that stays, by its index, or a new code and value
    data: str = ""

    @property
    def removes(self) -> bool:
        return not self.subfields and not self.data

    def pieces(self, old: Sequence[Piece], serialize: Callable[[str, str], Piece]) -> list[Piece]:
        return [old[one] if isinstance(one, int) else serialize(*one) for one in self.subfields]

    def applied_to(self, old: Field) -> Field:
        subfields = self.pieces(old.subfields, lambda code, value: (code, value))
        return Field(self.tag, self.data, self.indicators[:1], self.indicators[1:], subfields)


class Reviser(Protocol):
    def __call__(self, record: Record | Damage) -> Sequence[FieldEdit]:
        """Return the edits for a record, in the order of its fields. This is called once for each, in order."""

    def withdraw(self, reason: str) -> None:
        """Take note that the last record could not take its edits."""
