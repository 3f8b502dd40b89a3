"""Keeps a run from replacing a file that it reads, or earlier output with what it made of damaged input.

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
    read: set[Identity] = field(default_factory=set)
    written: dict[Identity, str] = field(default_factory=dict)
    replaceable: set[Identity] = field(default_factory=set)
    kept: set[Identity] = field(default_factory=set)
    versions: dict[str, tuple[int, ...]] = field(default_factory=dict)  # of the watched files, by name
    damaged: list[str] = field(default_factory=list)  # the inputs that were not read whole


_LEDGER: ContextVar[_Ledger | None] = ContextVar("ledger", default=None)


@contextmanager
def run() -> Iterator[None]:
    """The extent of one command or call. A run inside another is part of that one."""
    token = _LEDGER.set(_LEDGER.get() or _Ledger())
    try:
        yield
    finally:
        _LEDGER.reset(token)


def identity(file: FileName | int) -> Identity | None:
    """What tells a file from all others, under any of its names.

    ``None`` for what has no content to lose: a device, a pipe, a folder, or nothing at all.
    """
    try:
        status = os.stat(file)  # noqa: PTH116 (it may be a descriptor)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) and status.st_ino else None


def reads(file: FileName) -> None:
    if (ledger := _LEDGER.get()) and (found := identity(STANDARD_INPUT if file == "-" else file)):
        ledger.read.add(found)
        _refuse_clash(ledger, found)


def writes(file: FileName | None) -> None:
    is_stream = file in (None, "-")
    if (ledger := _LEDGER.get()) and (found := identity(STANDARD_OUTPUT if is_stream else str(file))):
        if is_stream and not os.fstat(STANDARD_OUTPUT).st_size:  # the shell has emptied it already
            return
        ledger.written[found] = "the file behind standard output" if is_stream else str(file)
        _refuse_clash(ledger, found)


def may_replace(file: FileName) -> None:
    """Lets the run write over this file even though it reads it."""
    watch(file)
    if (ledger := _LEDGER.get()) and (found := identity(file)):
        ledger.replaceable.add(found)


def watch(file: FileName) -> None:
    """Call this before reading a file. If it changes from then on, the run replaces no output."""
    ledger = _LEDGER.get()
    if ledger and identity(file):
        ledger.versions.setdefault(os.fspath(file), _version(file))


def refuse_if_changed(output: FileName) -> None:
    """Call this just before output is put in place."""
    ledger = _LEDGER.get()
    for file, version in ledger.versions.items() if ledger else ():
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
    """If the run replaces this file, it leaves a copy beside it."""
    if (ledger := _LEDGER.get()) and (found := identity(file)):
        ledger.kept.add(found)


def keeps_original(file: FileName) -> bool:
    return bool((ledger := _LEDGER.get()) and identity(file) in ledger.kept)


def mark_damaged(name: str) -> None:
    """Notes that part of an input could not be read, and that the user has not asked to read past that."""
    if ledger := _LEDGER.get():
        ledger.damaged.append(name)


def refuse_if_damaged(output: FileName) -> None:
    """To be called before earlier output is replaced."""
    if (ledger := _LEDGER.get()) and ledger.damaged:
        raise OutputError(
            f"{output} is left as it was, because {ledger.damaged[0]} could not be read whole\n"
            "hint: mend the input, or add --repair to replace it with what could be read"
        )


def _refuse_clash(ledger: _Ledger, found: Identity) -> None:
    if found in ledger.read and found in ledger.written and found not in ledger.replaceable:
        raise OutputError(
            f"{ledger.written[found]} is an input, and would be overwritten\n"
            "hint: write somewhere else, or give frsad a copy to read"
        )
