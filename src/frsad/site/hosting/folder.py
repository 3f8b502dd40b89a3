"""The output folder. A site is built beside the old one and moved in only when it is whole.

Before the first file moves, the manifest is made to list the files of both sites. However the move then ends, the
next build knows which files are its own.
"""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from frsad.errors import OutputError
from frsad.runtime import guard, stopping
from frsad.runtime.monitor import Monitor
from frsad.runtime.output import inherit_access, unwritable_as_error
from frsad.runtime.staging import clear_if_abandoned, staging_dir, staging_path
from frsad.site.hosting import manifest
from frsad.site.hosting.manifest import Manifest

_STAGING = ".frsad.partial"
_CREATE = os.O_WRONLY | os.O_CREAT | os.O_TRUNC | getattr(os, "O_BINARY", 0)


class Draft:
    """The new site while it is being written."""

    def __init__(self, target: Path, workshop: Path) -> None:
        self.previous = Manifest.of(target)
        self.files: list[str] = []
        self._target, self._staging = target, workshop
        self.path = workshop / "new"
        self._prefix = os.path.join(self.path, "")  # noqa: PTH118 (a Path for each of a million files is slow)
        self.path.mkdir()

    def write(self, name: str, content: str | bytes) -> None:
        self.files.append(name)
        self.write_term_file(name, content)

    def write_term_file(self, name: str, content: str | bytes) -> None:
        """With the system's own calls, since a file object costs as much again."""
        data, descriptor = content.encode() if isinstance(content, str) else content, self._create(name)
        try:
            while data:
                data = data[os.write(descriptor, data) :]
        finally:
            os.close(descriptor)

    def open(self, name: str) -> BinaryIO:
        return os.fdopen(self._create(name), "wb")

    def _create(self, name: str) -> int:
        try:
            return os.open(self._prefix + name, _CREATE, 0o666)
        except FileNotFoundError:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            return os.open(self._prefix + name, _CREATE, 0o666)

    def commit(self, record: Manifest) -> None:
        record = replace(record, files=sorted({*self.files, manifest.NAME}))
        if self._staging != self._target / _STAGING:
            self.write_term_file(manifest.NAME, record.text())
            self.path.rename(self._target)
            return
        old = set(self.previous.paths() if self.previous else ()) - {manifest.NAME}
        new = set(record.paths()) - {manifest.NAME}
        self._refuse_foreign(new, old)
        for name in old:
            guard.writes(self._target / name)
        with stopping.signals_deferred():
            self._claim(new - old)
            self._swap(sorted(old - new), sorted(new))
            self._remove_empty_folders(old - new)
            self._record(record)

    def _claim(self, names: set[str]) -> None:
        known = self.previous or Manifest()
        self._record(replace(known, files=sorted({*known.files, *names})))

    def _record(self, record: Manifest | None) -> None:
        path, draft = self._target / manifest.NAME, self._staging / "manifest"
        if record is None:
            path.unlink()
            return
        with draft.open("wb") as stream:
            stream.write(record.text().encode())
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            inherit_access(path.stat(), draft)
        draft.replace(path)

    def _refuse_foreign(self, new: set[str], old: set[str]) -> None:
        target = self._target
        folders = {parent for name in {n.rpartition("/")[0] + "/x" for n in new | old} for parent in Path(name).parents}
        obstacles = [folder.as_posix() for folder in folders if folder.name and (target / folder).is_symlink()]
        stale = {name.casefold(): name for name in old - new}
        for name in new:
            try:
                found = (target / name).lstat()
            except (FileNotFoundError, NotADirectoryError):
                continue
            # On a file system that ignores case, an old file may answer to a new name.
            twin = stale.get(name.casefold())
            is_ours = name in old or (twin and guard.identity(target / twin) == (found.st_dev, found.st_ino))
            if not (is_ours and stat.S_ISREG(found.st_mode)):
                obstacles.append(name)
        if obstacles:
            raise OutputError(
                f"{target / min(obstacles)} is in the way, and frsad did not write it\n"
                "hint: move it, or publish to another folder"
            )

    def _swap(self, stale: list[str], new: list[str]) -> None:
        """Moves the new files into the site. Each move is undone if a later one fails."""
        moves: list[tuple[Path, Path]] = []
        aside = self._staging / "old"
        aside.mkdir()

        def move(source: Path, target: Path) -> None:
            source.replace(target)
            moves.append((source, target))

        try:
            for number, name in enumerate([*stale, *new]):
                path, is_new = self._target / name, number >= len(stale)
                if path.is_file() and not path.is_symlink():
                    if is_new:
                        inherit_access(path.stat(), self.path / name)
                    move(path, aside / str(number))
                if is_new:
                    path.parent.mkdir(parents=True, exist_ok=True)
                    move(self.path / name, path)
        except OSError:
            for source, target in reversed(moves):
                target.replace(source)
            self._record(self.previous)
            raise

    def _remove_empty_folders(self, gone: set[str]) -> None:
        for folder in sorted({parent for name in gone for parent in Path(name).parents if parent.name}, reverse=True):
            with suppress(OSError):  # it still holds something
                (self._target / folder).rmdir()


@contextmanager
def draft(target: Path, monitor: Monitor) -> Iterator[Draft]:
    """Waits until no other build is writing to the folder."""

    def place() -> Path:
        # Inside the target if there is one, since a move works only within one file system.
        with suppress(FileNotFoundError):
            if not stat.S_ISDIR(target.stat().st_mode):
                raise OutputError(f"{target} is a file, and a site needs a folder")
            return target / _STAGING
        target.parent.mkdir(parents=True, exist_ok=True)
        return staging_path(target)

    with unwritable_as_error(target):
        if target.is_symlink() and not target.exists():
            target = Path(os.path.realpath(target))
        while True:
            with staging_dir(place(), lambda: monitor.note(f"waiting for another build of {target}")) as folder:
                if folder != place():  # the build that was waited for has made the target
                    continue
                if folder.parent == target and (real := Path(os.path.realpath(target))).name:
                    clear_if_abandoned(staging_path(real))
                yield Draft(target, folder)
                return
