"""A change set: what is added, removed, replaced or moved to another subject, and why."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from frsad.rdf.terms import Statement

Action = Literal["added", "changed", "moved", "removed", "left"]


@dataclass(frozen=True, slots=True)
class Change:
    """Puts ``new`` in the place of ``old``. Without ``old`` it adds, and without ``new`` it removes."""

    old: Statement | None
    new: Statement | None
    cause: Statement | None = None  # the statement that calls for an addition, whose line is shown
    rule: str = ""  # the repair or operation that makes it
    reason: str = ""  # why ``old`` is left as it is

    @property
    def action(self) -> Action:
        if self.reason:
            return "left"
        if self.old is None:
            return "added"
        if self.new is None:
            return "removed"
        return "changed" if self.old[0] == self.new[0] else "moved"


class ChangeSet:
    """The changes to a list of statements. A position is an index to that list."""

    def __init__(self, stated: Sequence[Statement]) -> None:
        self.stated = stated
        self.replacements: dict[int, Statement | None] = {}  # by position
        self.made: list[tuple[int | None, Change]] = []  # each with the position to show
        self.left: list[tuple[int | None, Change]] = []
        # Each statement that holds now, with its positions. A file may repeat one, and an added one has none.
        self._positions: dict[Statement, list[int]] = {}
        for position, statement in enumerate(stated):
            self._positions.setdefault(statement, []).append(position)
        self._shown_at: dict[Statement, int | None] = {}  # for statements that the file does not have

    def apply(self, changes: Iterable[Change]) -> None:
        """Make the changes. One that gives a reason is only listed as left."""
        for change in changes:
            if change.reason:
                self.left.append((self._position_of(change.old or change.cause), change))
            elif change.old:
                self._replace(change.old, change)
            elif change.new and change.new not in self._positions:
                self._shown_at[change.new] = self._position_of(change.cause)
                self._positions[change.new] = []
                self.made.append((self._shown_at[change.new], change))

    def _replace(self, old: Statement, change: Change) -> None:
        if old not in self._positions:
            return
        shown_at = self._position_of(old)
        positions = self._positions.pop(old)
        if change.new in self._positions:  # it is stated already, so the old statement only goes
            change = Change(old, None, rule=change.rule)
        elif change.new:
            self._positions[change.new] = positions
            self._shown_at[change.new] = shown_at
        self.replacements.update(dict.fromkeys(positions, change.new))
        if positions:
            self.made += [(position, change) for position in positions]
        else:
            self.made.append((shown_at, change))

    def _position_of(self, statement: Statement | None) -> int | None:
        if statement is None:
            return None
        if positions := self._positions.get(statement):
            return min(positions)
        return self._shown_at.get(statement)

    @property
    def added(self) -> list[Statement]:
        return [statement for statement in self._shown_at if self._positions.get(statement) == []]

    def result(self) -> list[Statement]:
        """Return the statements with the changes made, the added ones last."""
        kept = (self.replacements.get(position, statement) for position, statement in enumerate(self.stated))
        return [*filter(None, kept), *self.added]
