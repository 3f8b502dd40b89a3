"""A folder in which one process at a time prepares a file or a site, or keeps its working files.

The next run finds it by its name, and clears what a killed one left. The operating system holds the lock, and releases
it when the process ends. The lock file is removed with the folder, so that it is never published with a site.
"""

import errno
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

from frsad.runtime import cleanup

_LOCK = "lock"
_POLL_SECONDS = 0.05


def staging_path(target: Path) -> Path:
    """Name a target's staging folder. It is on the same file system, so that the result can be renamed into place."""
    return target.with_name(f".{target.name[:50]}.partial")


@contextmanager
def staging_dir(folder: Path, on_wait: Callable[[], None] = lambda: None, mode: int = 0o777) -> Iterator[Path]:
    """Wait until no other process is using the folder, yield it empty, and remove it afterwards."""
    descriptor = _acquire(folder, mode)
    if descriptor is None:
        on_wait()
    while descriptor is None:
        time.sleep(_POLL_SECONDS)
        descriptor = _acquire(folder, mode)
    with cleanup.cleaned_up(lambda: _release(folder, descriptor)):
        _empty(folder)
        yield folder


def clear_if_abandoned(folder: Path) -> None:
    with suppress(OSError):
        if not folder.is_dir():
            return
        descriptor = _acquire(folder)
        if descriptor is not None:
            _release(folder, descriptor)


def _acquire(folder: Path, mode: int = 0o777) -> int | None:
    """Return a descriptor that holds the folder's lock, or ``None`` if another process holds it."""
    lock = folder / _LOCK
    while True:
        with suppress(FileExistsError):
            folder.mkdir(mode)
        if folder.is_symlink():  # emptying it would empty whatever it points to
            raise OSError(errno.EEXIST, f"{folder.name} is in the way")
        try:
            descriptor = os.open(lock, os.O_RDWR | os.O_CREAT, 0o666)
        except FileNotFoundError:  # its last holder has just removed the folder
            continue
        has_lock = _try_lock(descriptor)
        # The last holder may have removed the file since we opened it. Then the lock is worthless, and we try again.
        with suppress(FileNotFoundError):
            if has_lock and os.path.samestat(os.fstat(descriptor), lock.stat()):
                return descriptor
        os.close(descriptor)
        if not has_lock:
            return None


def _try_lock(descriptor: int) -> bool:
    try:
        return filelock.lock_descriptor(descriptor, blocking=False)
    except OSError:  # the file system has no locks, and the work must go on without
        return True


def _release(folder: Path, descriptor: int) -> None:
    _empty(folder)
    # Windows cannot remove an open file. Elsewhere the lock must be held until the file is gone.
    if sys.platform == "win32":
        os.close(descriptor)
    with suppress(OSError):
        (folder / _LOCK).unlink()
        folder.rmdir()
    if sys.platform != "win32":
        os.close(descriptor)


def _empty(folder: Path) -> None:
    with suppress(OSError):
        for path in list(folder.iterdir()):
            if path.name != _LOCK:
                cleanup.remove(path)
