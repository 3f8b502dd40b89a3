"""Dates as people type them and as spreadsheet programs save them."""

import datetime
import re
from collections.abc import Iterable

from frsad.formats.sheets.columns import Column
from frsad.rdf.prefixes import terms

_DATE, _DATE_TIME = terms("xsd:date xsd:dateTime")
_DATED = frozenset(terms("dcterms:created dcterms:modified dcterms:issued dcterms:date"))
_TIME = r"(?:,? \d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?)?"
_YEAR = r"(?:[12]\d{3}|\d\d)"
_IN_NUMBERS = re.compile(rf"(\d\d?)([/.-]) ?(\d\d?)\2 ?{_YEAR}{_TIME}")
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_UNMISTAKABLE = re.compile(
    rf"(?:[12]\d{{3}}([/.-])\d\d?\1\d\d?|[12]\d{{7}}|\d\d?\.?[ -]{_MONTH},?[ -]{_YEAR}|{_MONTH} \d\d?,? {_YEAR}){_TIME}"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_SERIAL = re.compile(r"[1-6]\d{4}(\.\d+)?")  # days, from 1927 to 2091
_DAY_ZERO = datetime.datetime(1899, 12, 30)


def has_dates(column: Column) -> bool:
    return column.datatype in (_DATE, _DATE_TIME) or (column.predicate in _DATED and not column.is_text)


def readings(text: str, column: Column) -> dict[str, str]:
    """The date in ISO 8601, by each order of day and month in which it is one. Nothing for any other text."""
    if _SERIAL.fullmatch(text):
        moment = _DAY_ZERO + datetime.timedelta(seconds=round(float(text) * 86_400))
        return dict.fromkeys(("dmy", "mdy"), _written(moment, column))
    if match := _IN_NUMBERS.fullmatch(text):
        months = {"dmy": match[3]} if match[2] == "." else {"dmy": match[3], "mdy": match[1]}
        possible = (order for order, month in months.items() if int(month) <= 12)
        found = {order: _parsed(text, column, is_day_first=order == "dmy") for order in possible}
    elif _UNMISTAKABLE.fullmatch(text) and not _ISO.fullmatch(text):
        found = dict.fromkeys(("dmy", "mdy"), _parsed(text, column, is_day_first=False))
    else:
        return {}
    return {order: date for order, date in found.items() if date}


def order_of(dates: Iterable[dict[str, str]]) -> str:
    """The order that a sheet's dates show, if they agree."""
    shown = {order for date in dates if len(date) == 1 for order in date}
    return shown.pop() if len(shown) == 1 else ""


def _parsed(text: str, column: Column, is_day_first: bool) -> str:
    from dateutil import parser

    try:
        return _written(parser.parse(text, dayfirst=is_day_first), column)
    except ValueError:
        return ""


def _written(moment: datetime.datetime, column: Column) -> str:
    is_day = column.datatype != _DATE_TIME and (column.datatype == _DATE or moment.time() == datetime.time())
    return (moment.date() if is_day else moment).isoformat()
