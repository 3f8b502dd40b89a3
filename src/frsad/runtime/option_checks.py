"""Checks on the values of options. Each returns the value to keep, or raises ``FrsadError``."""

import codecs
import re
from collections.abc import Iterable, Mapping

from frsad.errors import FrsadError
from frsad.rdf.terms import conventional_case


def absolute_iri(value: str) -> str:
    import pyoxigraph

    try:
        return pyoxigraph.NamedNode(value).value
    except ValueError as error:
        raise FrsadError(f"{value} is not an absolute IRI: {error}") from None


def absolute_iris(values: Iterable[str]) -> list[str]:
    return [absolute_iri(value) for value in values]


def namespace(value: str) -> str:
    iri = absolute_iri(value)
    if iri.endswith(("/", "#", ":")):
        return iri
    return iri + "/"


def encoding(label: str) -> str:
    """Return Python's name for a character encoding."""
    if re.fullmatch("marc[-_ ]?8", label, re.IGNORECASE):
        return "marc-8"
    try:
        b"a".decode(label, "ignore")  # refuses codecs that are not for text, such as rot13
    except LookupError:
        raise FrsadError(f"{label} is not a known character encoding") from None
    return codecs.lookup(label).name


def colour(value: str) -> str:
    return _require_match(value, r"#([0-9a-fA-F]{3}){1,2}", "write a colour like #1d5c87")


def web_address(value: str) -> str:
    pattern = r"https?://[^\s\"'<>\\^`{|}?#/]+(/[^\s\"<>\\^`{|}?#]*)?"
    return _require_match(value, pattern, "write a URL like https://example.org/terms/")


def language_tag(value: str) -> str:
    return conventional_case(_require_match(value, r"[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*", "write a tag like de"))


def language_tags(tags: Mapping[str, str]) -> dict[str, str]:
    return {key: language_tag(tag) for key, tag in tags.items()}


def header_row(value: str | int) -> int:
    """Return the row's number, or 0 for "none"."""
    text = _require_match(str(value).lower(), r"[1-9]\d{0,6}|none", "write a row's number, or none")
    return 0 if text == "none" else int(text)


def split_at_commas(lists: Iterable[str]) -> list[str]:
    """Return the names that were given one by one, or with commas between them."""
    return [name.strip() for names in lists for name in names.split(",")]


def _require_match(value: str, pattern: str, advice: str) -> str:
    if not re.fullmatch(pattern, value):
        raise FrsadError(f"{value} is not valid; {advice}")
    return value
