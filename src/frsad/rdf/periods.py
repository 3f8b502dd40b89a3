"""Times of validity, written in the Extended Date/Time Format (ISO 8601-2)."""

import datetime
import re
from dataclasses import dataclass
from functools import cache

Day = tuple[int, int, int]  # year, month and day. Days are only compared, so they need not exist.
_EARLIEST: Day = (-(10**12), 1, 1)
_LATEST: Day = (10**12, 12, 31)
_OPEN_ENDS = ("", "..", "present", "date", "now")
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
    """Parse a date or an interval in EDTF, or in English words as in the FRSAD report. Other text gives ``None``."""
    text = " ".join(text.split())
    if match := re.fullmatch(r"(?i)(before|after) (.+)", text):
        return _before(match[2]) if match[1].lower() == "before" else _after(match[2])
    for pattern in _INTERVALS:
        if match := re.fullmatch(pattern, text, re.IGNORECASE):
            return _between(match["start"], match["end"])
    return _parse_date(text)


def _before(date: str) -> Period | None:
    limit = _parse_date(date)
    if limit is None:
        return None
    year, month, day = limit.first
    return Period(_EARLIEST, (year, month, day - 1))


def _after(date: str) -> Period | None:
    limit = _parse_date(date)
    if limit is None:
        return None
    year, month, day = limit.last
    return Period((year, month, day + 1), _LATEST)


def _between(start: str, end: str) -> Period | None:
    # An end that is open or unknown sets no bound. The library would guess ten years for an unknown one.
    always = Period(_EARLIEST, _LATEST)
    opening = always if start.lower() in _OPEN_ENDS else _parse_date(start)
    closing = always if end.lower() in _OPEN_ENDS else _parse_date(end)
    if opening is None or closing is None:
        return None
    return Period(opening.first, closing.last)


def _parse_date(date: str) -> Period | None:
    """Return the days that one date covers, which may be a whole month or year."""
    import edtf

    has_month_name = re.search("[A-Za-z]{3}", date)
    try:
        parsed = edtf.parse_edtf(_to_iso_date(date) if has_month_name else date)
        return Period(parsed.lower_strict()[:3], parsed.upper_strict()[:3])
    except (edtf.EDTFParseException, ValueError, TypeError, AttributeError, OverflowError):
        return None


def _to_iso_date(date: str) -> str:
    """Turn "5 May 1990" into 1990-05-05, and "May 1990" into 1990-05."""
    from dateutil import parser

    # The parser fills in missing parts from a default. So a part was given if it is the same under two defaults.
    first = parser.parse(date, default=datetime.datetime(1, 1, 1), ignoretz=True)
    second = parser.parse(date, default=datetime.datetime(3, 3, 3), ignoretz=True)
    if (first.year, first.month) != (second.year, second.month):
        raise ValueError(date)
    if first.day != second.day:
        return f"{first.year:04}-{first.month:02}"
    return first.date().isoformat()
