"""The HTTP server behind ``serve`` and ``reconcile``."""

import logging
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from wsgiref.types import WSGIApplication

import waitress.server

from frsad.errors import FrsadError

MOST_BYTES = 1 << 20  # in the body of a request


@dataclass(frozen=True, slots=True)
class Server:
    address: str
    run: Callable[[], None]  # answers requests until the process is interrupted


@contextmanager
def listening(application: WSGIApplication, host: str, port: int) -> Iterator[Server]:
    is_ipv6 = ":" in host
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if is_ipv6 else socket.AF_INET)
    except OSError as error:
        cause = (error.strerror or str(error)).partition(" (")[0].lower()
        raise FrsadError(f"cannot listen on {host}, port {port}: {cause}; choose another with --port") from None
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with listener:
        # One thread, since the store answers one question at a time. Files and slow clients are served outside it.
        server = waitress.server.create_server(
            application, sockets=[listener], threads=1, max_request_body_size=MOST_BYTES, ident="frsad"
        )
        name = f"[{host}]" if is_ipv6 else host
        try:
            yield Server(f"http://{name}:{listener.getsockname()[1]}/", server.run)
        finally:
            server.close()
