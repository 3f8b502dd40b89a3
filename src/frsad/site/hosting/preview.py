"""Answers requests for a site on one's own machine, as the Apache and nginx rules do."""

import mimetypes
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from http import HTTPStatus
from pathlib import Path
from urllib.parse import quote, unquote
from wsgiref.types import StartResponse, WSGIEnvironment

from frsad.errors import InputError
from frsad.runtime.local_access import Access
from frsad.site.addresses import HOME
from frsad.site.hosting import manifest
from frsad.site.hosting.aliases import aliased_file, with_server_spellings
from frsad.site.hosting.manifest import Manifest
from frsad.site.hosting.negotiation import FILE_TYPES, LANGUAGE, negotiate

_HEADERS = (
    ("Vary", "Accept"),
    ("Access-Control-Allow-Origin", "*"),
    ("Access-Control-Allow-Headers", "Accept"),
    ("X-Content-Type-Options", "nosniff"),
    ("Cache-Control", "no-cache"),
)


@dataclass(frozen=True, slots=True)
class _Response:
    status: HTTPStatus
    file: Path | None = None
    location: str | None = None


class Preview:
    """A WSGI application. The site is at the root, and also at the path that it will have on its own server."""

    def __init__(self, folder: str | Path) -> None:
        self._folder = Path(os.path.realpath(folder))
        self._manifest = Manifest()
        self._aliases: dict[str, str] = {}
        self._manifest_time = 0
        if not (self._folder / manifest.NAME).is_file():
            raise InputError(str(folder), "is not a site", hint="make one with frsad publish")
        self._refresh_manifest()

    def __call__(self, request: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        response = self._respond(request)
        file = response.file
        headers = list(_HEADERS)
        if response.status is not HTTPStatus.NO_CONTENT:
            headers.append(("Content-Length", str(file.stat().st_size if file else 0)))
        if response.location:
            headers.append(("Location", response.location))
        if file:
            headers.append(("Content-Type", _content_type(file)))
        start(f"{response.status.value} {response.status.phrase}", headers)
        if file is None or request["REQUEST_METHOD"] == "HEAD":
            return []
        content: Iterable[bytes] = request["wsgi.file_wrapper"](file.open("rb"))
        return content

    def _respond(self, request: WSGIEnvironment) -> _Response:
        if request["REQUEST_METHOD"] == "OPTIONS":
            return _Response(HTTPStatus.NO_CONTENT)
        if request["REQUEST_METHOD"] not in ("GET", "HEAD"):
            return _Response(HTTPStatus.NOT_IMPLEMENTED)
        origin = request.get("HTTP_ORIGIN")
        if not Access().allows_host(request.get("HTTP_HOST", "")) or (origin and not Access().allows_page(origin)):
            return _Response(HTTPStatus.FORBIDDEN)  # the site may not be public yet
        self._refresh_manifest()
        asked = request["PATH_INFO"].encode("latin-1").decode(errors="replace")  # as WSGI hands over UTF-8
        for mount in dict.fromkeys((self._manifest.mount, "/")):
            start = unquote(mount)
            if not (asked + "/").startswith(start):
                continue
            path = asked[len(start) :]
            if file := self._public_file(path):
                return _Response(HTTPStatus.OK, file)
            stem = self._aliases.get(path, path or HOME)
            if self._public_file(stem + ".html"):
                return self._negotiate(request, mount + quote(stem))
            name = aliased_file(self._aliases, path)
            if name and self._public_file(name):
                return _redirect(request, mount + quote(name))
        return _Response(HTTPStatus.NOT_FOUND, self._public_file("404.html"))

    def _negotiate(self, request: WSGIEnvironment, address: str) -> _Response:
        extension = negotiate(request.get("HTTP_ACCEPT"), self._manifest.extensions)
        if extension is None:
            return _Response(HTTPStatus.NOT_ACCEPTABLE)
        return _redirect(request, f"{address}.{extension}")

    def _refresh_manifest(self) -> None:
        """Read the manifest again if the site has been rebuilt."""
        try:
            written = (self._folder / manifest.NAME).stat().st_mtime_ns
        except OSError:
            return
        if written != self._manifest_time:
            self._manifest = Manifest.read(self._folder) or Manifest()
            self._aliases = with_server_spellings(self._manifest)
            self._manifest_time = written

    def _public_file(self, path: str) -> Path | None:
        """Return the file at a path, but never a hidden one, nor one outside the site."""
        if path.endswith("/") or any(part.startswith(".") for part in path.split("/")):
            return None
        try:
            found = (self._folder / path).resolve()
            return found if found.is_relative_to(self._folder) and found.is_file() else None
        except (OSError, ValueError):
            return None


def _redirect(request: WSGIEnvironment, location: str) -> _Response:
    if language := re.search(LANGUAGE, request.get("QUERY_STRING", "")):
        location += f"?{language[1]}"
    return _Response(HTTPStatus.SEE_OTHER, location=location)


def _content_type(file: Path) -> str:
    media_type = FILE_TYPES.get(file.suffix[1:]) or mimetypes.guess_type(file.name)[0] or "application/octet-stream"
    if media_type.startswith("text/"):
        return f"{media_type}; charset=utf-8"
    return media_type
