"""Leads a server from an address that has no file of its name to the term's files.

Apache reads a folder's ``.htaccess`` anew for each request, so the aliases are not in the site's own. They are dealt
out to many small ones by the MD5 of the path, which Apache can work out too.
"""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from urllib.parse import unquote

from frsad.site.addresses import SUPPORT, url_of
from frsad.site.hosting.manifest import Manifest

APACHE_FOLDER = f"{SUPPORT}/apache"
_MOST_FOR_TWO_DIGITS = 20_000  # about 80 to a file


def with_server_spellings(manifest: Manifest) -> dict[str, str]:
    """Return the aliases, adding the forms that they have once a server has decoded %2F and merged slashes."""
    aliases = dict(manifest.aliases)
    stems = set(manifest.terms.values())
    for path, stem in manifest.aliases.items():
        for spelling in (path, re.sub("%2[Ff]", "/", path)):
            merged = re.sub("/+", "/", spelling).removeprefix("/")
            if merged == stem or (merged and merged not in stems):
                aliases.setdefault(merged, stem)
    return aliases


def aliased_file(aliases: Mapping[str, str], path: str) -> str | None:
    """Return the file that an alias with an extension, such as ``title.ttl``, stands for."""
    name, _, extension = path.rpartition(".")
    if name not in aliases:
        return None
    return f"{aliases[name]}.{extension}"


def patterns(manifest: Manifest) -> Iterator[tuple[str, str, str]]:
    """Yield each alias's whole path, a pattern that matches it and captures any extension, and its encoded stem.

    An alias that itself ends in an extension comes before the one that does not.
    """
    mount = unquote(manifest.mount)
    extension = extension_pattern(manifest)
    for path, stem in sorted(with_server_spellings(manifest).items(), reverse=True):
        yield mount + path, f"^{escape(mount + path)}({extension})?$", url_of(stem)


def extension_pattern(manifest: Manifest) -> str:
    return f"[.](?:{'|'.join(manifest.extensions)})"


def escape(path: str) -> str:
    """Return a regular expression that matches the path, and is safe in a server's configuration."""
    return re.sub(rb"[^A-Za-z0-9/]", lambda match: b"\\x%02x" % match[0][0], path.encode()).decode()


def apache_digits(manifest: Manifest) -> int:
    """Return how many digits of a path's MD5 name the folder that has its alias."""
    return 2 if len(manifest.aliases) <= _MOST_FOR_TWO_DIGITS else 3


def apache_files(manifest: Manifest) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each ``.htaccess`` that lists aliases."""
    digits = apache_digits(manifest)
    extensions = re.compile(rf"(?:{extension_pattern(manifest)})+\Z")
    lines: dict[str, list[str]] = defaultdict(list)
    for path, pattern, stem in patterns(manifest):
        key = hashlib.md5(extensions.sub("", path).encode(), usedforsecurity=False).hexdigest()
        lines[key[:digits]].append(f'SetEnvIf REDIRECT_ASKED "{pattern}" ALIAS={stem}$1\n')
    for folder, rules in lines.items():
        yield f"{APACHE_FOLDER}/{folder}/.htaccess", "".join(reversed(rules))  # the last line that matches counts
