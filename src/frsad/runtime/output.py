"""Output that appears whole or not at all."""

import gzip
import os
import shutil
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, count
from pathlib import Path
from typing import BinaryIO, cast

from frsad.errors import OutputError
from frsad.runtime import guard
from frsad.runtime.monitor import SILENT, Monitor
from frsad.runtime.staging import staging_dir, staging_path


@contextmanager
def destination(file: str | Path | None, monitor: Monitor = SILENT) -> Iterator[BinaryIO]:
    """A stream to ``file``, gzipped if its name says so; ``None`` or ``-`` is standard output."""
    if file is None or file == "-":
        if sys.stdout is None:
            raise OutputError("standard output is closed; -o names a file to write")
        guard.writes(None)
        monitor.uses_standard_output()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    with _opened(file, monitor) as stream:
        if not os.fspath(file).lower().endswith(".gz"):
            yield stream
            return
        # No name and no time in the header, so that the same input gives the same bytes.
        with gzip.GzipFile("", "wb", compresslevel=4, fileobj=stream, mtime=0) as packed:
            yield cast(BinaryIO, packed)


def write_text(text: str | Iterable[str], file: str | None, monitor: Monitor = SILENT) -> None:
    """Write a text, or its pieces, in UTF-8 whatever the locale."""
    pieces = [text] if isinstance(text, str) else text
    with destination(file, monitor) as stream:
        stream.writelines(piece.encode("utf-8", "replace") for piece in pieces)


@contextmanager
def _opened(file: str | Path, monitor: Monitor) -> Iterator[BinaryIO]:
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
    """Yields a path to write to, which takes the place of ``file`` if the block ends well."""
    guard.writes(file)
    target = Path(os.path.realpath(file))
    with unwritable_as_error(file):
        if (old := _status(target)) and not stat.S_ISREG(old.st_mode):
            raise OutputError(f"{file}: cannot be written: it is not a regular file")
        target.parent.mkdir(parents=True, exist_ok=True)
        with staging_dir(
            staging_path(target), lambda: monitor.note(f"waiting for another run that writes {file}")
        ) as folder:
            if old and not old.st_mode & stat.S_IROTH:  # what is private stays so while it is being written
                with suppress(OSError):
                    folder.chmod(folder.stat().st_mode & ~0o077)
            yield (draft := folder / "new")
            if old := _status(target):
                if old.st_size:
                    guard.refuse_if_damaged(file)
                with draft.open("ab") as stream:
                    os.fsync(stream.fileno())
                inherit_access(old, draft)
            guard.refuse_if_changed(file)
            if guard.keeps_original(target):
                monitor.warn(f"{file} is replaced; the original is kept as {_keep_copy(target, folder).name}")
            draft.replace(target)


def inherit_access(old: os.stat_result, new: Path) -> None:
    """Gives a file the mode, group and owner of the one that it replaces, as far as this user may."""
    status = new.stat()
    if sys.platform != "win32":
        for owner, group in ((-1, old.st_gid), (old.st_uid, -1)):
            if owner not in (-1, status.st_uid) or group not in (-1, status.st_gid):
                with suppress(OSError):
                    os.chown(new, owner, group)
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


def _status(path: Path) -> os.stat_result | None:
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def _keep_copy(original: Path, folder: Path) -> Path:
    """The copy takes a name that is free, and that the pattern which found the original does not match."""
    names = (f"{original.name}.orig{number}" for number in chain([""], count(2)))
    kept = next(path for path in map(original.with_name, names) if not os.path.lexists(path))
    inherit_access(original.stat(), copy := Path(shutil.copy2(original, folder / "original")))
    return copy.rename(kept)
