"""Decides who may ask a server that runs on the user's machine.

Any page in the user's browser can send it requests. The browser names that page in ``Origin`` or ``Referer``. A page
that has pointed its own domain at this machine shows in ``Host``.
"""

import ipaddress
import socket
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from urllib.parse import urlsplit


@dataclass(frozen=True, slots=True)
class Access:
    """Which pages and host names a server accepts. Those of this machine are always accepted."""

    origins: Collection[str] = ()
    hosts: Collection[str] = ()
    is_open: bool = False  # the server listens on more than loopback

    @staticmethod
    def of_server(host: str, origins: Collection[str], hosts: Collection[str]) -> "Access":
        """Allow the given origins and hosts, and the names of a server that listens on ``host``."""
        if _is_loopback(host.lower()):
            return Access(origins, [*hosts, host])
        return Access(origins, [*hosts, host, socket.gethostname()], is_open=True)

    def allows_host(self, header: str) -> bool:
        """Check a request's ``Host`` header."""
        name = _host_in(f"//{header}")
        if not header or _is_loopback(name):
            return True
        # An IP address is nobody's domain, so a server that is open to other machines answers to any.
        if self.is_open and _ip_address(name):
            return True
        return name in map(str.lower, self.hosts)

    def allows_page(self, url: str) -> bool:
        """Check a request's ``Origin`` or ``Referer`` header."""
        if _is_loopback(_host_in(url)):
            return True
        page = url.lower() + "/"
        return any(page.startswith(origin.lower().rstrip("/") + "/") for origin in self.origins)


def _is_loopback(name: str) -> bool:
    address = _ip_address(name)
    return name == "localhost" or (address is not None and address.is_loopback)


def _host_in(url: str) -> str:
    with suppress(ValueError):
        return urlsplit(url).hostname or ""
    return ""


def _ip_address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with suppress(ValueError):
        return ipaddress.ip_address(name)
    return None
