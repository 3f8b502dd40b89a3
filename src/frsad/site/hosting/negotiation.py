"""Content negotiation, once in Python for the preview and once as patterns for Apache and nginx.

Each format takes the q-value of the most specific range that matches it. The highest wins, and a tie goes to the
format that comes first: HTML, Turtle, JSON-LD, RDF/XML, N-Triples. No ``Accept`` means ``*/*``.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from urllib.parse import unquote

import mimeparse

from frsad.site.addresses import digest
from frsad.site.hosting.manifest import Manifest
from frsad.site.settings import FORMATS

MEDIA_TYPES = {"html": "text/html", **{syntax.extensions[0]: syntax.media_type for syntax in FORMATS}}

# Matches "A:B" where the digits of A, read as a decimal fraction, are less than those of B.
LESS = r"^(\d*)(?:" + "|".join(rf"{digit}\d*:\1[{digit + 1}-9]" for digit in range(9)) + ")"


def negotiate(accept: str | None, extensions: Sequence[str]) -> str | None:
    ranges = []
    for part in (accept or "").lower().split(",") if (accept or "").strip() else ["*/*"]:
        try:
            kind, subtype, parameters = mimeparse.parse_media_range(part)
            ranges.append((kind, subtype, {"q": parameters["q"]}))
        except ValueError:
            continue
    qualities = {extension: mimeparse.quality_parsed(MEDIA_TYPES[extension], ranges) for extension in extensions}
    best = max(qualities, key=qualities.__getitem__)
    return best if qualities[best] > 0 else None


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

    @staticmethod
    def of(manifest: Manifest) -> "ServerRules":
        formats = [Format(e, MEDIA_TYPES[e], list(_tests(MEDIA_TYPES[e]))) for e in manifest.extensions]
        aliases = [(_pattern(path), stem) for path, stem in sorted(manifest.aliases.items())]
        mount_pattern = _pattern(unquote(manifest.mount).rstrip("/"))
        return ServerRules(f"frsad_{digest(manifest.mount)[:6]}", manifest.mount, mount_pattern, formats, aliases)


def _tests(media_type: str) -> Iterator[tuple[str, bool]]:
    for media_range in (media_type, media_type.partition("/")[0] + "/*", "*/*"):
        start = r"(?:^|,)\s*" + re.sub(r"[+*]", r"[\g<0>]", media_range) + r"\s*"
        yield start + r"(?:;[^,]*)?;\s*q=([01])[.]?(\d{0,3})", True
        yield start + "(?:;|,|$)", False


def _pattern(path: str) -> str:
    return re.sub(rb"[^A-Za-z0-9/]", lambda match: b"\\x%02x" % match[0][0], path.encode()).decode()
