"""Gives the text, the language and the order of terms, as SHACL defines them."""

import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

from frsad.inference.datatypes import is_well_formed, value_of
from frsad.rdf.terms import XSD, Literal, Term, is_literal

# These SQL expressions read a column ``text`` with a term's N-Triples form, whose escapes are also JSON's.
_QUOTED = """regexp_extract(text, '^".*"')"""
STRING = f"""CASE WHEN text < '<' AND contains(text, '\\') THEN json_extract_string({_QUOTED}, '$')
                  WHEN text < '<' THEN {_QUOTED}[2:-2] ELSE text[2:-2] END"""
LANGUAGE = """lower(regexp_extract(text, '"@([^"]*)$', 1))"""

# How a value of each datatype is completed to a date and time.
_DATETIME_TEMPLATES = {
    "date": "{}T00:00:00",
    "gYear": "{}-01-01T00:00:00",
    "gYearMonth": "{}-01T00:00:00",
    "time": "1972-12-31T{}",
    "dateTime": "{}",
    "dateTimeStamp": "{}",
}
_MAX_ZONE_OFFSET = timedelta(hours=14)


class UnsupportedError(Exception):
    """Raised for shapes that cannot be compiled to SQL. The message tells the user why."""


def compare(first: Term, second: Term) -> int | None:
    """Return -1, 0 or 1 as SPARQL's operators order the terms, or ``None`` if they cannot be compared."""
    left_space, left = _comparable_value(first)
    right_space, right = _comparable_value(second)
    if not left_space or left_space != right_space:
        return None
    if isinstance(left, float) or isinstance(right, float):
        left = float(left)
        right = float(right)
    elif isinstance(left, datetime) and (left.tzinfo is None) != (right.tzinfo is None):
        # XML Schema: a time without a zone may be in any.
        left = left.replace(tzinfo=left.tzinfo or UTC)
        right = right.replace(tzinfo=right.tzinfo or UTC)
        if abs(left - right) <= _MAX_ZONE_OFFSET:
            return None
    if left < right:
        return -1
    if left > right:
        return 1
    return 0 if left == right else None  # NaN equals nothing


def _comparable_value(node: Term) -> tuple[str, Any]:
    """Return the term's value space and value. The space is empty for a term that has no order."""
    if not is_literal(node):
        return "", None
    literal = Literal.of(node)
    if not is_well_formed(literal):
        return "", None
    datatype = literal.datatype.removeprefix(XSD)
    if datatype in _DATETIME_TEMPLATES:
        return datatype.removesuffix("Stamp"), _to_datetime(literal.text, datatype)
    if datatype.lower().endswith("duration"):
        raise UnsupportedError("they compare durations")
    if datatype in ("float", "double"):
        return "decimal", float(literal.text)
    parsed = value_of(literal)
    if parsed and isinstance(parsed.value, Decimal | str | bool):
        return parsed.space, parsed.value
    return "", None


def _to_datetime(lexical_form: str, datatype: str) -> datetime:
    text, zone = re.findall(r"^(.*?)(Z|[+-]\d\d:\d\d|)$", lexical_form)[0]
    text = _DATETIME_TEMPLATES[datatype].format(text)
    try:
        if "T24:" in text:  # the midnight that ends the day
            return datetime.fromisoformat(text.replace("T24:", "T00:") + zone) + timedelta(days=1)
        return datetime.fromisoformat(text + zone)
    except (ValueError, OverflowError):
        raise UnsupportedError("they compare a year outside 1 to 9999") from None
