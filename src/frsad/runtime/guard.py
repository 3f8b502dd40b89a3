"""Keeps a run from replacing a file that it reads, and from replacing earlier output when its input was damaged.

Every reader of a user's file calls ``reads``, and every writer calls ``writes``. Whichever comes second finds the
clash, so the order does not matter. Files are known by their identity on disk, whatever link or spelling names them.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from frsad.errors import OutputError

FileName: TypeAlias = str | Path
Identity: TypeAlias = tuple[int, int]  # device and inode

STANDARD_INPUT, STANDARD_OUTPUT, STANDARD_ERROR = range(3)


@dataclass(slots=True)
class _Ledger:
    """What one run has done with files so far."""

    read: set[Identity] = field(default_factory=set)
    written: dict[Identity, str] = field(default_factory=dict)  # with the name for messages
    replaceable: set[Identity] = field(default_factory=set)  # inputs that may be overwritten
    to_back_up: set[Identity] = field(default_factory=set)
    versions: dict[str, tuple[int, ...]] = field(default_factory=dict)  # of the watched files, by name
    damaged: list[str] = field(default_factory=list)  # the inputs that were not read whole


_LEDGER: ContextVar[_Ledger | None] = ContextVar("ledger", default=None)


@contextmanager
def run() -> Iterator[None]:
    """Track the files of one command or call. A run inside another is part of the outer one."""
    token = _LEDGER.set(_LEDGER.get() or _Ledger())
    try:
        yield
    finally:
        _LEDGER.reset(token)


@contextmanager
def unrecorded() -> Iterator[None]:
    """Read a file without making it an input, to see what would be lost if it were replaced."""
    token = _LEDGER.set(None)
    try:
        yield
    finally:
        _LEDGER.reset(token)


def identity(file: FileName | int) -> Identity | None:
    """Return what tells a file from all others, under any of its names.

    Return ``None`` for what has no content to lose: a device, a pipe, a folder, or a file that does not exist.
    """
    try:
        status = os.stat(file)  # noqa: PTH116 (it may be a descriptor)
    except (OSError, ValueError):
        return None
    if stat.S_ISREG(status.st_mode) and status.st_ino:
        return status.st_dev, status.st_ino
    return None


def reads(file: FileName) -> None:
    """Record that the run reads the file. Raise ``OutputError`` if it writes it too."""
    ledger = _LEDGER.get()
    file_id = identity(STANDARD_INPUT if file == "-" else file)
    if ledger and file_id:
        ledger.read.add(file_id)
        _refuse_clash(ledger, file_id)


def writes(file: FileName | None) -> None:
    """Record that the run writes the file. Raise ``OutputError`` if it reads it too."""
    ledger = _LEDGER.get()
    is_stdout = file in (None, "-")
    file_id = identity(STANDARD_OUTPUT if is_stdout else str(file))
    if not ledger or not file_id:
        return
    if is_stdout and not os.fstat(STANDARD_OUTPUT).st_size:  # the shell has emptied it already
        return
    ledger.written[file_id] = "the file that standard output goes to" if is_stdout else str(file)
    _refuse_clash(ledger, file_id)


def may_replace(file: FileName) -> None:
    """Let the run write over this file even though it reads it."""
    watch(file)
    ledger = _LEDGER.get()
    file_id = identity(file)
    if ledger and file_id:
        ledger.replaceable.add(file_id)


def watch(file: FileName) -> None:
    """Note a file's state before it is read. If the file changes from then on, the run replaces no output."""
    ledger = _LEDGER.get()
    if ledger and identity(file):
        ledger.versions.setdefault(os.fspath(file), _version(file))


def refuse_if_changed(output: FileName) -> None:
    """Raise ``OutputError`` if a watched file has changed. Call this just before output is put in place."""
    ledger = _LEDGER.get()
    if ledger is None:
        return
    for file, version in ledger.versions.items():
        if _version(file) != version:
            raise OutputError(
                f"{file} has changed since it was read, so {output} is left as it was\n"
                "hint: run the command again when nothing else is writing the file"
            )


def _version(file: FileName) -> tuple[int, ...]:
    try:
        status = Path(file).stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns


def keep_original(file: FileName) -> None:
    """Make the run leave a copy of this file beside it, if it replaces the file."""
    ledger = _LEDGER.get()
    file_id = identity(file)
    if ledger and file_id:
        ledger.to_back_up.add(file_id)


def keeps_original(file: FileName) -> bool:
    ledger = _LEDGER.get()
    return ledger is not None and identity(file) in ledger.to_back_up


def mark_damaged(name: str) -> None:
    """Record that part of an input could not be read, and that the user has not asked to read past that."""
    if ledger := _LEDGER.get():
        ledger.damaged.append(name)


def refuse_if_damaged(output: FileName) -> None:
    """Raise ``OutputError`` if an input was damaged. Call this before earlier output is replaced."""
    ledger = _LEDGER.get()
    if ledger and ledger.damaged:
        raise OutputError(
            f"{output} is left as it was, because {ledger.damaged[0]} could not be read whole\n"
            "hint: mend the input, or add --repair to replace it with what could be read"
        )


def _refuse_clash(ledger: _Ledger, file_id: Identity) -> None:
    if file_id in ledger.read and file_id in ledger.written and file_id not in ledger.replaceable:
        raise OutputError(
            f"{ledger.written[file_id]} is an input, and would be overwritten\n"
            "hint: write somewhere else, or give frsad a copy to read"
        )
