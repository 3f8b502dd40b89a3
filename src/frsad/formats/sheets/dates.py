"""Reads dates as people type them and as spreadsheet programs save them."""

import datetime
import re
from collections.abc import Iterable
from typing import TypeAlias

from frsad.formats.sheets.columns import Column
from frsad.rdf.prefixes import term, terms

Readings: TypeAlias = dict[str, str]  # a date in ISO 8601, under each order ("dmy", "mdy") in which it is valid

DATE = term("xsd:date")
DATE_TIME = term("xsd:dateTime")
_DATE_PROPERTIES = frozenset(terms("dcterms:created dcterms:modified dcterms:issued dcterms:date"))
_ORDERS = ("dmy", "mdy")
_TIME = r"(?:,? \d\d?:\d\d(?::\d\d)?(?: ?[AaPp][Mm])?)?"
_YEAR = r"(?:[12]\d{3}|\d\d)"
_YEAR_LAST = re.compile(rf"(\d\d?)([/.-]) ?(\d\d?)\2 ?{_YEAR}{_TIME}")
_MONTH = r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_UNAMBIGUOUS = re.compile(
    rf"(?:[12]\d{{3}}([/.-])\d\d?\1\d\d?|[12]\d{{7}}|\d\d?\.?[ -]{_MONTH},?[ -]{_YEAR}|{_MONTH} \d\d?,? {_YEAR}){_TIME}"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d")
_DAY_NUMBER = re.compile(r"[1-6]\d{4}(\.\d+)?")  # from 1927 to 2091
_DAY_ZERO = datetime.datetime(1899, 12, 30)


def has_dates(column: Column) -> bool:
    return column.datatype in (DATE, DATE_TIME) or (column.predicate in _DATE_PROPERTIES and not column.is_text)


def readings(text: str, column: Column) -> Readings:
    """Return the dates that the text may mean. There are none if it is not a date, or is in ISO 8601 already."""
    if _DAY_NUMBER.fullmatch(text):
        moment = _DAY_ZERO + datetime.timedelta(seconds=round(float(text) * 86_400))
        return dict.fromkeys(_ORDERS, _format(moment, column))
    dates = {}
    if match := _YEAR_LAST.fullmatch(text):
        first, separator, second = match.groups()
        if int(second) <= 12:
            dates["dmy"] = _parse(text, column, is_day_first=True)
        if int(first) <= 12 and separator != ".":  # with full stops, the day always comes first
            dates["mdy"] = _parse(text, column, is_day_first=False)
    elif _UNAMBIGUOUS.fullmatch(text) and not _ISO.fullmatch(text):
        dates = dict.fromkeys(_ORDERS, _parse(text, column, is_day_first=False))
    return {order: date for order, date in dates.items() if date}


def common_order(dates: Iterable[Readings]) -> str:
    """Return the order of day and month that a sheet's dates show, or "" if they show none or disagree."""
    orders: set[str] = set()
    for date in dates:
        if len(date) == 1:
            orders.update(date)
    return orders.pop() if len(orders) == 1 else ""


def _parse(text: str, column: Column, is_day_first: bool) -> str:
    from dateutil import parser

    try:
        return _format(parser.parse(text, dayfirst=is_day_first), column)
    except ValueError:
        return ""


def _format(moment: datetime.datetime, column: Column) -> str:
    is_midnight = moment.time() == datetime.time()
    if column.datatype == DATE or (is_midnight and column.datatype != DATE_TIME):
        return moment.date().isoformat()
    return moment.isoformat()
