"""Working files, and the list of those that exist, so that a process which must stop at once can still remove them."""

import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PENDING: list[Callable[[], None]] = []


@contextmanager
def cleaned_up(clean_up: Callable[[], None]) -> Iterator[None]:
    """Calls the function when the block ends or the process is stopped, but never in a forked child."""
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


@contextmanager
def scratch_folder() -> Iterator[Path]:
    folder = Path(tempfile.mkdtemp(prefix="frsad-"))
    with cleaned_up(lambda: remove(folder)):
        yield folder


def scratch_file(folder: Path, suffix: str = "") -> Path:
    with tempfile.NamedTemporaryFile(dir=folder, suffix=suffix, delete=False) as file:
        return Path(file.name)


def remove_all() -> None:
    for clean_up in reversed(_PENDING):
        with suppress(OSError):
            clean_up()


def remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink()
