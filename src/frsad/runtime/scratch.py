"""The working files that exist right now, so that a process which must stop at once can still remove them."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PATHS: list[Path] = []


@contextmanager
def temporary(path: Path) -> Iterator[Path]:
    """Removes whatever is at the path when the block ends."""
    _PATHS.append(path)
    try:
        yield path
    finally:
        _remove(path)
        _PATHS.remove(path)


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with temporary(Path(tempfile.mkdtemp(prefix="frsad-"))) as folder:
        yield folder


def scratch_file(folder: Path, suffix: str = "") -> Path:
    with tempfile.NamedTemporaryFile(dir=folder, suffix=suffix, delete=False) as file:
        return Path(file.name)


def remove_all() -> None:
    for path in _PATHS:
        _remove(path)


def _remove(path: Path) -> None:
    with suppress(OSError):
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink()
