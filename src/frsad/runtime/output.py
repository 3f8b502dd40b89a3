"""Output that appears whole or not at all."""

import gzip
import os
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, cast

from frsad.errors import OutputError
from frsad.runtime import guard
from frsad.runtime.monitor import SILENT, Monitor
from frsad.runtime.staging import staging_dir, staging_path


@contextmanager
def destination(file: str | Path | None, monitor: Monitor = SILENT) -> Iterator[BinaryIO]:
    """Open a stream to ``file``, gzipped if its name says so; ``None`` or ``-`` is standard output."""
    if file is None or file == "-":
        if sys.stdout is None:
            raise OutputError("standard output is closed; -o names a file to write")
        guard.writes(None)
        monitor.uses_standard_output()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with _open_file(file, monitor) as stream:
        if not os.fspath(file).lower().endswith(".gz"):
            yield stream
            return
        # No name and no time in the header, so that the same input gives the same bytes.
        with gzip.GzipFile("", "wb", compresslevel=4, fileobj=stream, mtime=0) as compressed:
            yield cast(BinaryIO, compressed)


def write_text(text: str | Iterable[str], file: str | None, monitor: Monitor = SILENT) -> None:
    """Write a text, or its pieces, in UTF-8 whatever the locale."""
    pieces = [text] if isinstance(text, str) else text
    with destination(file, monitor) as stream:
        stream.writelines(piece.encode("utf-8", "replace") for piece in pieces)


@contextmanager
def _open_file(file: str | Path, monitor: Monitor) -> Iterator[BinaryIO]:
    # A device or a pipe has no content to protect. Nor may /dev/stdout replace the log that the shell appends it to.
    is_stream = os.fspath(file).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
    if is_stream or (os.path.exists(file) and not os.path.isfile(file)):  # noqa: PTH110, PTH113 (these never raise)
        guard.writes(file)
        with unwritable_as_error(file), Path(file).open("ab") as stream:
            yield stream
    else:
        with replacing(file, monitor) as draft, draft.open("wb") as stream:
            yield stream


@contextmanager
def replacing(file: str | Path, monitor: Monitor = SILENT) -> Iterator[Path]:
    """Yield a path to write to, which takes the place of ``file`` if the block ends without an error."""

    def on_wait() -> None:
        monitor.note(f"waiting for another run that writes {file}")

    guard.writes(file)
    target = Path(os.path.realpath(file))
    with unwritable_as_error(file):
        old = _stat_if_exists(target)
        if old and not stat.S_ISREG(old.st_mode):
            raise OutputError(f"{file}: cannot be written: it is not a regular file")
        target.parent.mkdir(parents=True, exist_ok=True)
        with staging_dir(staging_path(target), on_wait) as folder:
            if old and not old.st_mode & stat.S_IROTH:  # a private file stays private while it is being written
                with suppress(OSError):
                    folder.chmod(folder.stat().st_mode & ~0o077)
            draft = folder / "new"
            yield draft
            _move_into_place(draft, target, file, monitor)


def _move_into_place(draft: Path, target: Path, name: str | Path, monitor: Monitor) -> None:
    """Replace the target with the draft, unless the guard objects. ``name`` is the target as the user gave it."""
    if old := _stat_if_exists(target):
        if old.st_size:
            guard.refuse_if_damaged(name)
        with draft.open("ab") as stream:
            os.fsync(stream.fileno())
        inherit_access(old, draft)
    guard.refuse_if_changed(name)
    if guard.keeps_original(target):
        backup = _back_up(target, draft.parent)
        monitor.warn(f"{name} is replaced; the original is kept as {backup.name}")
    draft.replace(target)


def inherit_access(old: os.stat_result, new: Path) -> None:
    """Give a file the mode, group and owner of the one that it replaces, as far as this user may."""
    status = new.stat()
    if sys.platform != "win32":
        # One at a time, since a user may be allowed to set the group but not the owner.
        if old.st_gid != status.st_gid:
            with suppress(OSError):
                os.chown(new, -1, old.st_gid)
        if old.st_uid != status.st_uid:
            with suppress(OSError):
                os.chown(new, old.st_uid, -1)
    if old.st_mode != status.st_mode:
        with suppress(PermissionError):  # from a file system that has no modes
            new.chmod(stat.S_IMODE(old.st_mode))


@contextmanager
def unwritable_as_error(file: str | Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{file}: cannot be written: {(error.strerror or str(error)).lower()}") from None


def _stat_if_exists(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _back_up(original: Path, staging: Path) -> Path:
    """Copy a file to the first free name of NAME.orig, NAME.orig2 and so on.

    The shell pattern that found the original does not match such a name.
    """
    backup = original.with_name(f"{original.name}.orig")
    number = 1
    while os.path.lexists(backup):
        number += 1
        backup = original.with_name(f"{original.name}.orig{number}")
    copy = staging / "original"
    shutil.copy2(original, copy)
    inherit_access(original.stat(), copy)
    return copy.rename(backup)
