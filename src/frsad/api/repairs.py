"""What the functions that change data return."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from frsad.editing import reports
from frsad.editing.writer import Outcome
from frsad.runtime.options import one_of

_RENDERERS = {"text": reports.as_text, "json": reports.as_json}


@dataclass(frozen=True, slots=True)
class Repair:
    """A change to one statement, or one that is left. Statements are in N-Quads."""

    rule: str
    action: Literal["added", "changed", "moved", "removed", "left"]
    file: str
    line: int | None
    old: str | None
    new: str | None
    reason: str | None


class Repairs:
    """What was changed, and what was left to the user's judgement. ``passes`` is false if the command would exit 1."""

    def __init__(self, outcome: Outcome, passes: bool = True) -> None:
        self._outcome = outcome
        self.passes = passes

    @cached_property
    def changes(self) -> tuple[Repair, ...]:
        return tuple(Repair(**reports.fields(place, change)) for place, change in self._outcome.made)

    @cached_property
    def left(self) -> tuple[Repair, ...]:
        return tuple(Repair(**reports.fields(place, change)) for place, change in self._outcome.left)

    @cached_property
    def diff(self) -> str:
        return reports.as_diff(self._outcome)

    def render(self, format: Literal["text", "json"] = "text") -> str:
        """Return the list of changes as the command prints it."""
        one_of("format", format, _RENDERERS)
        return _RENDERERS[format](self._outcome)

    def __repr__(self) -> str:
        return f"<Repairs: {len(self._outcome.made)} changes, {len(self._outcome.left)} left>"
