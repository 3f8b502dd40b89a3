"""Times of validity, written in the Extended Date/Time Format (ISO 8601-2)."""

import re
from dataclasses import dataclass
from functools import cache

Day = tuple[int, int, int]
_EARLIEST: Day = (-(10**12), 1, 1)
_LATEST: Day = (10**12, 12, 31)


@dataclass(frozen=True, slots=True)
class Period:
    first: Day
    last: Day

    @property
    def is_backwards(self) -> bool:
        return self.last < self.first

    def overlaps(self, other: "Period") -> bool:
        return self.first <= other.last and other.first <= self.last


@cache
def period(text: str) -> Period | None:
    """A date or an interval; also two years with a dash, as the FRSAD report has them. ``None`` for other text."""
    text = re.sub(r"^(\d{4})\s*[-–]\s*(\d{4}|)$", r"\1/\2", text.strip())
    start, slash, end = text.partition("/")
    # An end that is open or unknown sets no bound. The library would guess ten years for an unknown one.
    first = (_EARLIEST,) if slash and start in ("", "..") else _bounds(start)
    last = (_LATEST,) if slash and end in ("", "..") else _bounds(end if slash else start)
    return Period(first[0], last[-1]) if first and last else None


def _bounds(date: str) -> tuple[Day, Day] | None:
    import edtf

    try:
        parsed = edtf.parse_edtf(date)
        return parsed.lower_strict()[:3], parsed.upper_strict()[:3]
    except (edtf.EDTFParseException, ValueError, TypeError, AttributeError, OverflowError):
        return None
