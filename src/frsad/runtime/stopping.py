"""Ends the command promptly on Ctrl-C or a stop signal, whatever it is doing."""

import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn

from frsad.runtime import cleanup

_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_CLEANUP_SECONDS = 1.0  # how long the command waits for its working files to go

# Held while files are moved into place, and by the thread that ends the process.
_BUSY = threading.Lock()


def end_process_on_signal() -> None:
    """Make a stop signal remove the working files and end the process. This is for the command line only.

    Unwinding the stack instead would wait for DuckDB, which does not always cancel a query. Python runs a signal's
    handler only when the main thread comes back from such a query. It writes the signal's number to the wakeup socket
    at once, though, so a thread waits there.
    """
    receiver, sender = socket.socketpair()
    sender.setblocking(False)
    signal.set_wakeup_fd(sender.detach())
    owner = os.getpid()

    def on_signal(_number: int, _frame: object) -> None:
        """Keep the main thread from going on, or from printing errors, while its files are removed."""
        if os.getpid() == owner:
            watcher.join()

    def watch() -> None:
        number = receiver.recv(1)[0]
        _BUSY.acquire()
        _clean_up_and_exit(number)

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    for number in _SIGNALS:
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, on_signal)


def _clean_up_and_exit(number: int) -> NoReturn:
    if multiprocessing := sys.modules.get("multiprocessing"):
        for worker in multiprocessing.active_children():
            worker.kill()
    clean_up = _clean_up_in_child if hasattr(os, "fork") else cleanup.remove_all
    cleaner = threading.Thread(target=clean_up, daemon=True)
    cleaner.start()
    cleaner.join(_CLEANUP_SECONDS)
    with suppress(OSError):
        show_cursor = b"\x1b[?25h\n" if os.isatty(2) else b""
        os.write(2, show_cursor + b"frsad: interrupted\n")
    os._exit(128 + number)


def _clean_up_in_child() -> None:
    """Remove the working files in a child process, which inherits the open files and outlives this process.

    A disk takes seconds to free gigabytes, and the last process that has them open waits for that.
    """
    parent = os.getpid()
    receiver, sender = os.pipe()
    if os.fork():
        os.read(receiver, 1)
        return
    try:
        os.closerange(0, 3)
        cleanup.remove_all()
        os.write(sender, b".")
        while os.getppid() == parent:
            time.sleep(0.01)
    finally:
        os._exit(0)


@contextmanager
def signals_deferred() -> Iterator[None]:
    """Hold a stop signal back until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    received: list[int] = []

    def hold_back(number: int, _frame: object) -> None:
        received.append(number)

    old_handlers = {number: signal.signal(number, hold_back) for number in _SIGNALS}
    try:
        with _BUSY:
            yield
    finally:
        for number, handler in old_handlers.items():
            signal.signal(number, handler)
        if received:
            signal.raise_signal(received[0])
