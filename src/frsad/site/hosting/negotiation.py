"""Content negotiation, once in Python for the preview and once as patterns for Apache and nginx.

Each format takes the q-value of the most specific range that matches it. The highest wins, and a tie goes to the
format that comes first: HTML, Turtle, JSON-LD, RDF/XML, N-Triples. No ``Accept`` means ``*/*``.

``application/json`` is a range that matches JSON-LD. A client that names it with no q-value gets no format that it
takes only by a wildcard, since scripts commonly send ``application/json, text/plain, */*``.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import unquote

import mimeparse

from frsad.site.addresses import digest
from frsad.site.hosting.manifest import Manifest
from frsad.site.settings import FORMATS

MEDIA_TYPES = {"html": "text/html", **{syntax.extensions[0]: syntax.media_type for syntax in FORMATS}}

# Matches "A:B" where the digits of A, read as a decimal fraction, are less than those of B.
LESS = r"^(\d*)(?:" + "|".join(rf"{digit}\d*:\1[{digit + 1}-9]" for digit in range(9)) + ")"


_JSON = "application/json"
_WANTS_JSON = rf"(?:^|,)\s*{_JSON}\s*(?:,|$)"
# The one part of a query that a redirect passes on.
LANGUAGE = r"(?:^|&)(lang=[A-Za-z0-9-]+)(?:&|$)"


def negotiate(accept: str | None, extensions: Sequence[str]) -> str | None:
    accept = (accept or "").strip().lower() or "*/*"
    weights: dict[str, float] = {}
    for part in accept.split(","):
        with suppress(ValueError):
            kind, subtype, parameters = mimeparse.parse_media_range(part)
            weights.setdefault(f"{kind}/{subtype}", float(parameters["q"]))
    if "jsonld" in extensions and re.search(_WANTS_JSON, accept):
        weights = {name: weight for name, weight in weights.items() if "*" not in name}
    qualities = {e: next((weights[name] for name in _ranges(e) if name in weights), 0) for e in extensions}
    best = max(qualities, key=qualities.__getitem__)
    return best if qualities[best] > 0 else None


def _ranges(extension: str) -> list[str]:
    """Those that match a format, the most specific first."""
    media_type = MEDIA_TYPES[extension]
    return [media_type, *[_JSON] * (extension == "jsonld"), media_type.partition("/")[0] + "/*", "*/*"]


@dataclass(frozen=True, slots=True)
class Format:
    extension: str
    media_type: str
    tests: Sequence[tuple[str, bool]]  # patterns for Accept, most specific first, and whether each captures a q-value


@dataclass(frozen=True, slots=True)
class ServerRules:
    """What the server templates receive. Users' text is in it only as hexadecimal escapes."""

    name: str  # keeps the variables of two sites on one server apart
    mount: str  # percent-encoded
    mount_pattern: str
    formats: Sequence[Format]
    aliases: Sequence[tuple[str, str]]  # a pattern for the path, and the stem
    less: str = LESS
    language: str = LANGUAGE

    @staticmethod
    def of(manifest: Manifest) -> "ServerRules":
        formats = [
            Format(e, MEDIA_TYPES[e], list(_tests(e, "jsonld" in manifest.extensions))) for e in manifest.extensions
        ]
        aliases = [(_pattern(path), stem) for path, stem in sorted(manifest.aliases.items())]
        mount_pattern = _pattern(unquote(manifest.mount).rstrip("/"))
        return ServerRules(f"frsad_{digest(manifest.mount)[:6]}", manifest.mount, mount_pattern, formats, aliases)


def _tests(extension: str, has_json: bool) -> Iterator[tuple[str, bool]]:
    for media_range in _ranges(extension):
        start = r"(?:^|,)\s*" + re.sub(r"[+*]", r"[\g<0>]", media_range) + r"\s*"
        if has_json and "*" in media_range:
            start = f"^(?!.*{_WANTS_JSON}).*?{start}"
        yield start + r"(?:;[^,]*)?;\s*q=([01])[.]?(\d{0,3})", True
        yield start + "(?:;|,|$)", False


def _pattern(path: str) -> str:
    return re.sub(rb"[^A-Za-z0-9/]", lambda match: b"\\x%02x" % match[0][0], path.encode()).decode()
