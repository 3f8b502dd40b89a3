"""Output that appears whole or not at all."""

import gzip
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, cast

from frsad.errors import OutputError
from frsad.runtime.scratch import temporary


@contextmanager
def destination(file: str | Path | None) -> Iterator[BinaryIO]:
    """A stream to ``file``, gzipped if its name says so; ``None`` or ``-`` is standard output."""
    if file is None or file == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        with _replacing(Path(file)) as stream:
            if not os.fspath(file).lower().endswith(".gz"):
                yield stream
                return
            # No name and no time in the header, so that the same input gives the same bytes.
            with gzip.GzipFile("", "wb", compresslevel=4, fileobj=stream, mtime=0) as packed:
                yield cast(BinaryIO, packed)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{file}: cannot be written: {(error.strerror or str(error)).lower()}") from None


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    if path.exists() and not path.is_file():  # a device or a pipe has no earlier content to protect
        with path.open("wb") as stream:
            yield stream
        return
    path = path.resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    with temporary(path.with_name(f".{path.name[:50]}.{os.getpid()}.partial")) as partial:
        with partial.open("wb") as stream:
            yield stream
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
