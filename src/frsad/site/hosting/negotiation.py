"""Content negotiation, once in Python for the preview and once as patterns for Apache and nginx.

Each format takes the q-value of the most specific range that matches it. The highest wins, and a tie goes to the
format that comes first: HTML, Turtle, JSON-LD, RDF/XML, N-Triples. No ``Accept`` means ``*/*``.

``application/json`` is a range that matches JSON-LD. A client that names it with no q-value gets no format that it
takes only by a wildcard, since scripts commonly send ``application/json, text/plain, */*``.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import unquote

import mimeparse

from frsad.site.addresses import digest
from frsad.site.hosting import aliases
from frsad.site.hosting.manifest import Manifest
from frsad.site.settings import FORMATS

MEDIA_TYPES = {"html": "text/html", **{syntax.extensions[0]: syntax.media_type for syntax in FORMATS}}
# The types that a site does not leave to its server: those of the files that frsad writes, and CSV, which nginx lacks.
FILE_TYPES = {
    **MEDIA_TYPES,
    "atom": "application/atom+xml",
    "css": "text/css",
    "csv": "text/csv",
    "js": "text/javascript",
    "json": "application/json",
    "svg": "image/svg+xml",
    "xml": "application/xml",
}

# Matches "A:B" where the digits of A, read as a decimal fraction, are less than those of B.
_LESS = r"^(\d*)(?:" + "|".join(rf"{digit}\d*:\1[{digit + 1}-9]" for digit in range(9)) + ")"

_LANGUAGE_EXTENSION = re.compile(r"[.][a-z]{2}(?:-[a-z]{2})?(?=[.]|$)", re.ASCII | re.IGNORECASE | re.MULTILINE)

_JSON = "application/json"
_WANTS_JSON = rf"(?:^|,)\s*{_JSON}\s*(?:,|$)"
# The one part of a query that a redirect passes on.
LANGUAGE = r"(?:^|&)(lang=[A-Za-z0-9-]+)(?:&|$)"


def negotiate(accept: str | None, extensions: Sequence[str]) -> str | None:
    """Return the extension of the format to serve, or ``None`` if none is acceptable."""
    accept = (accept or "").strip().lower() or "*/*"
    q_values: dict[str, float] = {}
    for part in accept.split(","):
        with suppress(ValueError):
            kind, subtype, parameters = mimeparse.parse_media_range(part)
            q_values.setdefault(f"{kind}/{subtype}", float(parameters["q"]))
    if "jsonld" in extensions and re.search(_WANTS_JSON, accept):
        q_values = {media_range: q for media_range, q in q_values.items() if "*" not in media_range}

    def quality(extension: str) -> float:
        for media_range in _media_ranges(extension):
            if media_range in q_values:
                return q_values[media_range]
        return 0

    best = max(extensions, key=quality)
    return best if quality(best) > 0 else None


def _media_ranges(extension: str) -> list[str]:
    """Return the ranges that match a format, the most specific first."""
    media_type = MEDIA_TYPES[extension]
    exact = [media_type, _JSON] if extension == "jsonld" else [media_type]
    return [*exact, media_type.partition("/")[0] + "/*", "*/*"]


class AcceptTest(NamedTuple):
    pattern: str
    captures_q_value: bool


@dataclass(frozen=True, slots=True)
class Format:
    extension: str
    media_type: str
    tests: Sequence[AcceptTest]  # the most specific first


@dataclass(frozen=True, slots=True)
class ServerRules:
    """What the server templates receive. Users' text is in it only in escaped forms."""

    name: str  # keeps the variables of two sites on one server apart
    mount: str  # percent-encoded
    mount_pattern: str
    formats: Sequence[Format]
    file_types: Mapping[str, str]  # by extension
    extension_pattern: str  # matches the extension of any of a term's files, with its dot
    language_extensions: Sequence[str]  # those inside terms' names that Apache may take for a language
    aliases: Sequence[tuple[str, str]]  # a pattern for the whole path, and the percent-encoded stem
    alias_digits: int
    alias_folder: str
    less: str = _LESS
    language: str = LANGUAGE

    @staticmethod
    def of(manifest: Manifest) -> "ServerRules":
        has_jsonld = "jsonld" in manifest.extensions
        return ServerRules(
            name=f"frsad_{digest(manifest.mount)[:6]}",
            mount=manifest.mount,
            mount_pattern=aliases.escape(unquote(manifest.mount).rstrip("/")),
            formats=[
                Format(extension, MEDIA_TYPES[extension], list(_accept_tests(extension, has_jsonld)))
                for extension in manifest.extensions
            ],
            file_types=FILE_TYPES,
            extension_pattern=aliases.extension_pattern(manifest),
            language_extensions=sorted(set(_LANGUAGE_EXTENSION.findall("\n".join(manifest.terms.values())))),
            aliases=[(pattern, stem) for _, pattern, stem in aliases.patterns(manifest)],
            alias_folder=aliases.APACHE_FOLDER,
            alias_digits=aliases.apache_digits(manifest),
        )


def _accept_tests(extension: str, has_jsonld: bool) -> Iterator[AcceptTest]:
    for media_range in _media_ranges(extension):
        start = r"(?:^|,)\s*" + re.sub(r"[+*]", r"[\g<0>]", media_range) + r"\s*"
        if has_jsonld and "*" in media_range:
            start = f"^(?!.*{_WANTS_JSON}).*?{start}"
        yield AcceptTest(start + r"(?:;[^,]*)?;\s*q=([01])[.]?(\d{0,3})", captures_q_value=True)
        yield AcceptTest(start + "(?:;|,|$)", captures_q_value=False)
