"""A server for looking at a site on one's own machine. It answers as the Apache and nginx rules do."""

import mimetypes
import os
import re
import shutil
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import quote, unquote

from frsad.errors import FrsadError, InputError
from frsad.runtime.local_access import Access
from frsad.site.addresses import HOME
from frsad.site.hosting import manifest
from frsad.site.hosting.manifest import Manifest
from frsad.site.hosting.negotiation import LANGUAGE, MEDIA_TYPES, negotiate

_TYPES = {**MEDIA_TYPES, "js": "text/javascript", "css": "text/css", "xml": "application/xml", "svg": "image/svg+xml"}


class Preview(ThreadingHTTPServer):
    """Serves a site on this machine.

    The site is at the root, and also at the path that it will have on its own server.
    """

    def __init__(self, folder: str | Path, port: int) -> None:
        self.folder = Path(os.path.realpath(folder))
        self._known: tuple[int, Manifest] | None = None
        if not (self.folder / manifest.NAME).is_file():
            raise InputError(str(folder), "is not a site", hint="make one with frsad publish")
        self.manifest()
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise FrsadError(f"port {port}: {(error.strerror or '').lower()}; choose another with --port") from None

    def manifest(self) -> Manifest:
        """Read again after each rebuild."""
        try:
            written = (self.folder / manifest.NAME).stat().st_mtime_ns
        except OSError:
            written = self._known[0] if self._known else 0
        if self._known is None or self._known[0] != written:
            self._known = written, Manifest.of(self.folder) or Manifest()
        return self._known[1]

    def file(self, path: str) -> Path | None:
        """Never a hidden file, nor one outside the site."""
        try:
            found = (self.folder / path).resolve()
            is_public = found.is_relative_to(self.folder) and not any(part[:1] == "." for part in path.split("/"))
            return found if is_public and not path.endswith("/") and found.is_file() else None
        except (OSError, ValueError):
            return None

    def handle_error(self, request: object, client_address: object) -> None:
        """A browser that hangs up is no news."""


class _Handler(BaseHTTPRequestHandler):
    server: Preview
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        origin = self.headers.get("Origin")
        if not Access().allows_host(self.headers.get("Host", "")) or (origin and not Access().allows_page(origin)):
            self._send(HTTPStatus.FORBIDDEN, None)  # the site may not be public yet
            return
        site, asked = self.server.manifest(), unquote(self.path.partition("?")[0])
        for mount in dict.fromkeys((site.mount, "/")):
            start = unquote(mount)
            if not (asked + "/").startswith(start):
                continue
            path = asked[len(start) :]
            if file := self.server.file(path):
                self._send(HTTPStatus.OK, file)
                return
            stem = site.aliases.get(path, path or HOME)
            if self.server.file(stem + ".html"):
                self._redirect(mount + quote(stem), site)
                return
        self._send(HTTPStatus.NOT_FOUND, self.server.file("404.html"))

    do_HEAD = do_GET

    def do_OPTIONS(self) -> None:
        self._send(HTTPStatus.NO_CONTENT, None)

    def _redirect(self, address: str, site: Manifest) -> None:
        if extension := negotiate(", ".join(self.headers.get_all("Accept", [])), site.extensions):
            language = re.search(LANGUAGE, self.path.partition("?")[2])
            self._send(HTTPStatus.SEE_OTHER, None, f"{address}.{extension}" + (f"?{language[1]}" if language else ""))
        else:
            self._send(HTTPStatus.NOT_ACCEPTABLE, None)

    def _send(self, status: HTTPStatus, file: Path | None, location: str | None = None) -> None:
        self.send_response(status)
        self.send_header("Vary", "Accept")
        self.send_header("Access-Control-Allow-Origin", "*")
        self.send_header("Access-Control-Allow-Headers", "Accept")
        self.send_header("X-Content-Type-Options", "nosniff")
        self.send_header("Cache-Control", "no-cache")
        self.send_header("Content-Length", str(file.stat().st_size if file else 0))
        if location:
            self.send_header("Location", location)
        if file:
            kind = _TYPES.get(file.suffix[1:]) or mimetypes.guess_type(file.name)[0] or "application/octet-stream"
            self.send_header("Content-Type", kind + "; charset=utf-8" * kind.startswith("text/"))
        self.end_headers()
        if file and self.command == "GET":
            with file.open("rb") as content:
                shutil.copyfileobj(content, self.wfile)

    def log_message(self, format: str, *args: object) -> None:
        """The library prints nothing."""
