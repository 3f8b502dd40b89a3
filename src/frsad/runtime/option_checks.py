"""Checks on the values of options, which the command line and the library share. Each passes ``None`` through."""

import re
from collections.abc import Iterable

from frsad.errors import FrsadError
from frsad.rdf.terms import conventional_case


def absolute_iri(value: str | None) -> str | None:
    import pyoxigraph

    try:
        return value and pyoxigraph.NamedNode(value).value
    except ValueError as error:
        raise FrsadError(f"{value} is not an absolute IRI: {error}") from None


def namespace(value: str | None) -> str | None:
    iri = absolute_iri(value)
    return iri + "/" * (iri[-1] not in "/#:") if iri else None


def own_namespaces(values: Iterable[str]) -> list[str]:
    return [iri for value in values if (iri := absolute_iri(value))]


def colour(value: str | None) -> str | None:
    return _matching(value, r"#([0-9a-fA-F]{3}){1,2}", "write a colour like #1d5c87")


def web_address(value: str | None) -> str | None:
    pattern = r"https?://[^\s\"'<>\\^`{|}?#/]+(/[^\s\"<>\\^`{|}?#]*)?"
    return _matching(value, pattern, "write a URL like https://example.org/terms/")


def language_tag(value: str | None) -> str | None:
    tag = _matching(value, r"[A-Za-z]{2,8}(-[A-Za-z0-9]{1,8})*", "write a tag like de")
    return tag and conventional_case(tag)


def header_row(value: str | int | None) -> int | None:
    """0 for none."""
    text = _matching(
        None if value is None else str(value).lower(), r"[1-9]\d{0,6}|none", "write a row's number, or none"
    )
    return None if text is None else 0 if text == "none" else int(text)


def sheet_languages(pairs: Iterable[tuple[str, str]]) -> dict[str, str]:
    return {title: language_tag(tag) or "" for title, tag in pairs}


def _matching(value: str | None, pattern: str, advice: str) -> str | None:
    if value is not None and not re.fullmatch(pattern, value):
        raise FrsadError(f"{value} will not do; {advice}")
    return value


def names(lists: str | Iterable[str]) -> list[str]:
    """Names that are given one by one, or with commas between them."""
    listed = [lists] if isinstance(lists, str) else lists
    return [name.strip() for some in listed for name in some.split(",")]
