"""Working files in the temporary folder. What a killed run left there is removed by the next."""

import errno
import secrets
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from frsad.errors import OutputError
from frsad.runtime.staging import clear_if_abandoned, staging_dir

_PREFIX = "frsad-scratch-"
_NAME_BYTES = 8
_MIN_FREE_BYTES = 1 << 20  # a disk with less counts as full


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """Yield a private folder, which is locked for as long as it is in use."""
    parent = Path(tempfile.gettempdir())
    _remove_abandoned(parent)
    with staging_dir(parent / f"{_PREFIX}{secrets.token_hex(_NAME_BYTES)}", mode=0o700) as folder:
        try:
            yield folder
        except OSError as error:
            # The error of a failed write names no file, so ask the disk while the working files are still on it.
            # pyoxigraph's error has no errno either.
            if error.errno in (errno.ENOSPC, errno.EDQUOT, None) and shutil.disk_usage(folder).free < _MIN_FREE_BYTES:
                raise no_room("it is full") from error
            raise


def scratch_file(folder: Path, suffix: str = "") -> Path:
    with tempfile.NamedTemporaryFile(dir=folder, suffix=suffix, delete=False) as file:
        return Path(file.name)


def no_room(cause: str) -> OutputError:
    return OutputError(f"cannot write working files in {tempfile.gettempdir()}: {cause}; set TMPDIR to another folder")


@cache
def _remove_abandoned(parent: Path) -> None:
    for folder in parent.glob(_PREFIX + "[0-9a-f]" * 2 * _NAME_BYTES):
        clear_if_abandoned(folder)
