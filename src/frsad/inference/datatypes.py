"""The datatypes of OWL 2 RL (Profiles §4.2): which literals are well formed, and what values they have."""

import re
import struct
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from frsad.rdf.prefixes import term
from frsad.rdf.terms import XSD, Literal, Term

# The least and the greatest value of each integer type.
_INTEGERS: dict[str, tuple[int | None, int | None]] = {
    "integer": (None, None),
    "nonNegativeInteger": (0, None),
    "positiveInteger": (1, None),
    "nonPositiveInteger": (None, 0),
    "negativeInteger": (None, -1),
    "long": (-(2**63), 2**63 - 1),
    "int": (-(2**31), 2**31 - 1),
    "short": (-(2**15), 2**15 - 1),
    "byte": (-(2**7), 2**7 - 1),
    "unsignedLong": (0, 2**64 - 1),
    "unsignedInt": (0, 2**32 - 1),
    "unsignedShort": (0, 2**16 - 1),
    "unsignedByte": (0, 2**8 - 1),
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
_YEAR = r"-?([1-9][0-9]{3,}|0[0-9]{3})"
_MONTH = r"(0[1-9]|1[0-2])"
_DAY = r"(0[1-9]|[12][0-9]|3[01])"
_TIME = r"(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\.[0-9]+)?|24:00:00(\.0+)?)"
_ZONE = r"(Z|[+-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))"
_LEXICAL_FORMS = {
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
DATATYPES = ("rdfs:Literal", "rdf:PlainLiteral", "rdf:XMLLiteral", *(f"xsd:{name}" for name in _LEXICAL_FORMS))

# These are outside OWL 2, but common in authority data, so their form is checked too.
_LEXICAL_FORMS |= {
    "date": f"{_YEAR}-{_MONTH}-{_DAY}{_ZONE}?",
    "time": f"{_TIME}{_ZONE}?",
    "gYear": f"{_YEAR}{_ZONE}?",
    "gYearMonth": f"{_YEAR}-{_MONTH}{_ZONE}?",
    "duration": r"-?P(?=.)([0-9]+Y)?([0-9]+M)?([0-9]+D)?(T(?=.)([0-9]+H)?([0-9]+M)?([0-9]+(\.[0-9]+)?S)?)?",
}


class DataValue(NamedTuple):
    """What a literal means. Two literals have the same value if these are equal."""

    space: str
    value: object


def is_well_formed(literal: Literal) -> bool:
    """Tell whether the literal's text is valid for its datatype. Any text is, if the datatype is not known."""
    name = literal.datatype.removeprefix(XSD)
    if name not in _LEXICAL_FORMS:
        return True
    if not re.fullmatch(_LEXICAL_FORMS[name], literal.text):
        return False
    if name in _INTEGERS:
        return _in_range(Decimal(literal.text), name)
    if name.startswith("date"):
        year, month, day = re.split(r"(?<=[0-9])\D", literal.text)[:3]
        try:
            # The calendar repeats every 400 years, so any year has a like one that datetime can hold.
            datetime(2000 + int(year[-4:]) % 400, int(month), int(day))
        except ValueError:
            return False
    return True


def value_of(literal: Literal) -> DataValue | None:
    """Return the literal's value, or ``None`` if it is ill typed or its datatype is not known."""
    name = literal.datatype.removeprefix(XSD) or "string"
    text = literal.text
    if literal.language:
        return DataValue("tagged", (text, literal.language.lower()))
    if name not in _LEXICAL_FORMS or not is_well_formed(literal):
        return None
    if name in _STRINGS:
        return DataValue("string", text)
    if name in _INTEGERS or name == "decimal":
        return DataValue("decimal", Decimal(text))
    if name in ("float", "double"):
        return DataValue(name, _float_bits(text, name))
    if name == "boolean":
        return DataValue(name, text in ("true", "1"))
    if name.startswith("dateTime"):
        return _date_time_value(text)
    if name == "hexBinary":
        return DataValue(name, text.lower())
    if name == "date":
        return DataValue(name, text.replace("+00:00", "Z"))
    return DataValue(name, text)


def is_in_datatype(literal: Literal, datatype: Term) -> bool | None:
    """Tell whether the literal's value lies in the datatype. Return ``None`` if that cannot be told."""
    if datatype == term("rdfs:Literal") or datatype == f"<{literal.datatype}>":
        return True if is_well_formed(literal) else None
    value = value_of(literal)
    name = datatype[1:-1].removeprefix(XSD)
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


def _float_bits(text: str, name: str) -> bytes:
    """Return a number's bytes. They compare as OWL does, which tells +0 from -0 and takes NaN as one value."""
    try:
        return struct.pack("<f" if name == "float" else "<d", float(text))
    except OverflowError:
        return _float_bits("-INF" if text.startswith("-") else "INF", name)


def _date_time_value(text: str) -> DataValue | None:
    try:
        instant = datetime.fromisoformat(text.replace("T24:", "T00:"))
        if "T24:" in text:
            instant += timedelta(days=1)
    except (ValueError, OverflowError):  # a year outside 1 to 9999
        return None
    return DataValue("dateTime", instant)
