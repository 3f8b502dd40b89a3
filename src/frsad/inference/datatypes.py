"""The datatypes of OWL 2 RL (Profiles §4.2): which literals are well formed, and what values they have."""

import re
import struct
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from frsad.rdf.prefixes import term
from frsad.rdf.terms import XSD, Literal, Term

_INTEGERS: dict[str, tuple[int | None, int | None]] = {
    "integer": (None, None),
    "nonNegativeInteger": (0, None),
    "positiveInteger": (1, None),
    "nonPositiveInteger": (None, 0),
    "negativeInteger": (None, -1),
    **{name: (-(1 << bits), (1 << bits) - 1) for name, bits in (("long", 63), ("int", 31), ("short", 15), ("byte", 7))},
    **{
        f"unsigned{name}": (0, (1 << bits) - 1)
        for name, bits in (("Long", 64), ("Int", 32), ("Short", 16), ("Byte", 8))
    },
}
_STRINGS = {
    "string": r"(?s:.*)",
    "normalizedString": r"[^\t\n\r]*",
    "token": r"([^\t\n\r ]+( [^\t\n\r ]+)*)?",
    "language": r"[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*",
    "Name": r"([^\W\d]|:)[\w.:\xb7-]*",
    "NCName": r"[^\W\d][\w.\xb7-]*",
    "NMTOKEN": r"[\w.:\xb7-]+",
}
_DECIMAL = r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)"
_FLOAT = _DECIMAL + r"([eE][+-]?[0-9]+)?|[+-]?INF|NaN"
_YEAR, _MONTH, _DAY = r"-?([1-9][0-9]{3,}|0[0-9]{3})", r"(0[1-9]|1[0-2])", r"(0[1-9]|[12][0-9]|3[01])"
_TIME = r"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)"
_ZONE = r"(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_SPELLINGS = {
    **dict.fromkeys(_INTEGERS, r"[+-]?[0-9]+"),
    **_STRINGS,
    "decimal": _DECIMAL,
    "float": _FLOAT,
    "double": _FLOAT,
    "boolean": "true|false|1|0",
    "hexBinary": r"([0-9a-fA-F]{2})*",
    "base64Binary": r"(([A-Za-z0-9+/] ?){4})*(([A-Za-z0-9+/] ?){3}=|([A-Za-z0-9+/] ?){2}= ?=)?",
    "anyURI": r"(?s:.*)",
    "dateTime": f"{_YEAR}-{_MONTH}-{_DAY}T{_TIME}{_ZONE}?",
    "dateTimeStamp": f"{_YEAR}-{_MONTH}-{_DAY}T{_TIME}{_ZONE}",
}
DATATYPES = ("rdfs:Literal", "rdf:PlainLiteral", "rdf:XMLLiteral", *(f"xsd:{name}" for name in _SPELLINGS))

# Outside OWL 2, but common in authority data, so their spelling is checked too.
_SPELLINGS |= {
    "date": f"{_YEAR}-{_MONTH}-{_DAY}{_ZONE}?",
    "time": f"{_TIME}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "duration": r"-?P(?=.)([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?",
}


class DataValue(NamedTuple):
    space: str
    value: object


def is_well_formed(literal: Literal) -> bool:
    """True also where the datatype is not known."""
    name = literal.datatype.removeprefix(XSD)
    if name not in _SPELLINGS:
        return True
    if not re.fullmatch(_SPELLINGS[name], literal.text):
        return False
    if name in _INTEGERS:
        return _in_range(Decimal(literal.text), name)
    if name.startswith("date"):
        year, month, day = re.split(r"(?<=[0-9])\D", literal.text)[:3]
        try:
            datetime(2000 + int(year[-4:]) % 400, int(month), int(day))
        except ValueError:
            return False
    return True


def value_of(literal: Literal) -> DataValue | None:
    """The value, or ``None`` where the literal is ill typed or its datatype is not known."""
    name, text = literal.datatype.removeprefix(XSD) or "string", literal.text
    if literal.language:
        return DataValue("tagged", (text, literal.language.lower()))
    if name not in _SPELLINGS or not is_well_formed(literal):
        return None
    if name in _STRINGS:
        return DataValue("string", text)
    if name in _INTEGERS or name == "decimal":
        return DataValue("decimal", Decimal(text))
    if name in ("float", "double"):
        return DataValue(name, _bits(text, name))
    if name == "boolean":
        return DataValue(name, text in ("true", "1"))
    if name.startswith("dateTime"):
        return _instant(text)
    return DataValue(
        name, text.lower() if name == "hexBinary" else text.replace("+00:00", "Z") if "date" in name else text
    )


def belongs(literal: Literal, datatype: Term) -> bool | None:
    """Whether the literal's value lies in the datatype; ``None`` where that cannot be told."""
    if datatype == term("rdfs:Literal") or datatype == f"<{literal.datatype}>":
        return True if is_well_formed(literal) else None
    value, name = value_of(literal), datatype[1:-1].removeprefix(XSD)
    if value is None:
        return None
    if datatype == term("rdf:PlainLiteral"):
        return value.space in ("string", "tagged")
    if name in _STRINGS:
        return value.space == "string" and re.fullmatch(_STRINGS[name], literal.text) is not None
    if name in _INTEGERS:
        number = value.value
        return isinstance(number, Decimal) and number == number.to_integral_value() and _in_range(number, name)
    if name == "dateTimeStamp":
        return value.space == "dateTime" and re.search(_ZONE + "$", literal.text) is not None
    return value.space == name


def _in_range(number: Decimal, name: str) -> bool:
    lowest, highest = _INTEGERS[name]
    return (lowest is None or number >= lowest) and (highest is None or number <= highest)


def _bits(text: str, name: str) -> bytes:
    """OWL tells +0 from -0, and takes NaN as one value."""
    try:
        return struct.pack("<f" if name == "float" else "<d", float(text))
    except OverflowError:
        return _bits("-INF" if text.startswith("-") else "INF", name)


def _instant(text: str) -> DataValue | None:
    try:
        instant = datetime.fromisoformat(text.replace("T24:", "T00:")) + timedelta(days="T24:" in text)
    except (ValueError, OverflowError):  # a year outside 1 to 9999
        return None
    return DataValue("dateTime", instant)
