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
    """Pages and names of this machine are allowed, and these further ones."""

    origins: Collection[str] = ()
    hosts: Collection[str] = ()
    is_open: bool = False  # the server listens on more than loopback

    @staticmethod
    def of_server(host: str, origins: Collection[str], hosts: Collection[str]) -> "Access":
        """Also allow the names of a server that listens on ``host``."""
        address = _address(host)
        if host.lower() == "localhost" or (address and address.is_loopback):
            return Access(origins, [*hosts, host])
        return Access(origins, [*hosts, host, socket.gethostname()], is_open=True)

    def allows_host(self, header: str) -> bool:
        """An address in numbers is nobody's domain, so a server that is open to others answers to any."""
        name = _host_in(f"//{header}")
        address = _address(name)
        is_ours = name == "localhost" or bool(address and (self.is_open or address.is_loopback))
        return not header or is_ours or name in map(str.lower, self.hosts)

    def allows_page(self, url: str) -> bool:
        name = _host_in(url)
        is_local = name == "localhost" or bool((address := _address(name)) and address.is_loopback)
        return is_local or any(f"{url}/".lower().startswith(f"{one.rstrip('/')}/".lower()) for one in self.origins)


def _host_in(url: str) -> str:
    with suppress(ValueError):
        return urlsplit(url).hostname or ""
    return ""


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    with suppress(ValueError):
        return ipaddress.ip_address(name)
    return None
