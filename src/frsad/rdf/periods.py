"""Times of validity, written in the Extended Date/Time Format (ISO 8601-2)."""

import datetime
import re
from dataclasses import dataclass
from functools import cache

Day = tuple[int, int, int]
_EARLIEST: Day = (-(10**12), 1, 1)
_LATEST: Day = (10**12, 12, 31)
_OPEN = ("", "..", "present", "date", "now")
_INTERVALS = (
    r"(?P<start>[^/]*)/(?P<end>[^/]*)",
    r"(?P<start>\d{4}) ?[-–] ?(?P<end>\d{4}|present|)",
    r"(?P<start>)(?:until|till|to|up to|through|–) ?(?P<end>.+)",
    r"(?:from |between )?(?P<start>.+?) (?:to|until|till|through|and|[-–]) (?P<end>.+)",
    r"(?:from|since) (?P<start>.+?)(?: on| onwards?)?(?P<end>)",
)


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
    """A date or an interval in EDTF, or in English words as the FRSAD report has them. ``None`` for other text."""
    text = " ".join(text.split())
    if match := re.fullmatch(r"(?i)(before|after) (.+)", text):
        if not (bounds := _bounds(match[2])):
            return None
        (year, month, day), after = bounds[0], (*bounds[1][:2], bounds[1][2] + 1)
        # Days are only compared, so they need not exist.
        before = year, month, day - 1
        return Period(_EARLIEST, before) if match[1].lower() == "before" else Period(after, _LATEST)
    match = next(filter(None, (re.fullmatch(form, text, re.IGNORECASE) for form in _INTERVALS)), None)
    start, end = (match["start"], match["end"]) if match else (text, text)
    # An end that is open or unknown sets no bound. The library would guess ten years for an unknown one.
    first = (_EARLIEST,) if match and start.lower() in _OPEN else _bounds(start)
    last = (_LATEST,) if match and end.lower() in _OPEN else _bounds(end)
    return Period(first[0], last[-1]) if first and last else None


def _bounds(date: str) -> tuple[Day, Day] | None:
    import edtf

    try:
        parsed = edtf.parse_edtf(_in_digits(date) if re.search("[A-Za-z]{3}", date) else date)
        return parsed.lower_strict()[:3], parsed.upper_strict()[:3]
    except (edtf.EDTFParseException, ValueError, TypeError, AttributeError, OverflowError):
        return None


def _in_digits(date: str) -> str:
    """A date with the name of its month, as far as it goes: what two defaults agree on was given."""
    from dateutil import parser

    one, other = (parser.parse(date, default=datetime.datetime(n, n, n), ignoretz=True) for n in (1, 3))
    if (one.year, one.month) != (other.year, other.month):
        raise ValueError(date)
    return one.isoformat()[: 10 if one.day == other.day else 7]
