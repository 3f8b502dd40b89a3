"""What SHACL asks of a single term: its text, its language and its order."""

import re
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

from frsad.inference.datatypes import is_well_formed, value_of
from frsad.rdf.terms import XSD, Literal, Term, is_literal

# Of a term's N-Triples form ``text``. Its escapes are also JSON's.
_QUOTED = """regexp_extract(text, '^".*"')"""
STRING = f"""CASE WHEN text < '<' AND contains(text, '\\') THEN json_extract_string({_QUOTED}, '$')
                  WHEN text < '<' THEN {_QUOTED}[2:-2] ELSE text[2:-2] END"""
LANGUAGE = """lower(regexp_extract(text, '"@([^"]*)$', 1))"""

_MOMENTS = {
    "date": "{}T00:00:00",
    "gYear": "{}-01-01T00:00:00",
    "gYearMonth": "{}-01T00:00:00",
    "time": "1972-12-31T{}",
    "dateTime": "{}",
    "dateTimeStamp": "{}",
}
_ZONES = timedelta(hours=14)


class UnsupportedError(Exception):
    """The store cannot run these shapes."""


def order(first: Term, second: Term) -> int | None:
    """-1, 0 or 1, as SPARQL's operators compare; ``None`` where they cannot."""
    (space, one), (other_space, other) = _ordered(first), _ordered(second)
    if not space or space != other_space:
        return None
    if isinstance(one, float) or isinstance(other, float):
        one, other = float(one), float(other)
    elif isinstance(one, datetime) and (one.tzinfo is None) != (other.tzinfo is None):
        # XML Schema: a time without a zone may be in any.
        one, other = (moment.replace(tzinfo=moment.tzinfo or UTC) for moment in (one, other))
        if abs(one - other) <= _ZONES:
            return None
    return -1 if one < other else 1 if one > other else 0 if one == other else None


def _ordered(node: Term) -> tuple[str, Any]:
    if not is_literal(node) or not is_well_formed(literal := Literal.of(node)):
        return "", None
    name = literal.datatype.removeprefix(XSD)
    if name in _MOMENTS:
        text, zone = re.findall(r"^(.*?)(Z|[+-]\d\d:\d\d|)$", literal.text)[0]
        text = _MOMENTS[name].format(text)
        try:
            moment = datetime.fromisoformat(text.replace("T24:", "T00:") + zone) + timedelta(days="T24:" in text)
        except (ValueError, OverflowError):
            raise UnsupportedError("they compare a year outside 1 to 9999") from None
        return name.removesuffix("Stamp"), moment
    if name.lower().endswith("duration"):
        raise UnsupportedError("they compare durations")
    if name in ("float", "double"):
        return "decimal", float(literal.text)
    found = value_of(literal)
    return (found.space, found.value) if found and isinstance(found.value, Decimal | str | bool) else ("", None)
