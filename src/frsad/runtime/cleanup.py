"""Keeps a list of the working files that exist, so that a process which must stop at once can still remove them."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PENDING: list[Callable[[], None]] = []


@contextmanager
def cleaned_up(clean_up: Callable[[], None]) -> Iterator[None]:
    """Call the function when the block ends or the process is stopped, but never in a forked child."""
    owner = os.getpid()
    _PENDING.append(clean_up)
    try:
        yield
    finally:
        if os.getpid() == owner:
            try:
                clean_up()
            finally:
                _PENDING.remove(clean_up)


def remove_all() -> None:
    for clean_up in _PENDING[::-1]:
        with suppress(OSError):
            clean_up()


def remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink()
