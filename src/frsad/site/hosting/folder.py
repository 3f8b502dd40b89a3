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

    def __init__(self, target: Path, staging: Path) -> None:
        self.previous = Manifest.read(target)
        self.files: list[str] = []  # those that belong to no term
        self._target = target
        self._staging = staging
        self.path = staging / "new"
        self._prefix = os.path.join(self.path, "")  # noqa: PTH118 (a Path for each of a million files is slow)
        self.path.mkdir()

    def write(self, name: str, content: str | bytes) -> None:
        self.files.append(name)
        self.write_term_file(name, content)

    def write_term_file(self, name: str, content: str | bytes) -> None:
        """Write a file without listing it, since the manifest implies the files of each term."""
        data = content.encode() if isinstance(content, str) else content
        descriptor = self._create(name)  # a file object would double the cost
        try:
            while data:
                written = os.write(descriptor, data)
                data = data[written:]
        finally:
            os.close(descriptor)

    def open_term_file(self, name: str) -> BinaryIO:
        return os.fdopen(self._create(name), "wb")

    def _create(self, name: str) -> int:
        try:
            return os.open(self._prefix + name, _CREATE, 0o666)
        except FileNotFoundError:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            return os.open(self._prefix + name, _CREATE, 0o666)

    def commit(self, new_manifest: Manifest) -> None:
        """Move the site into place, and remove the files that only the old site had."""
        new_manifest = replace(new_manifest, files=sorted({*self.files, manifest.NAME}))
        is_new_folder = self._staging != self._target / _STAGING
        if is_new_folder:
            self.write_term_file(manifest.NAME, new_manifest.to_json())
            self.path.rename(self._target)
            return
        old_manifest = self.previous or Manifest()
        old = set(old_manifest.paths()) - {manifest.NAME}
        new = set(new_manifest.paths()) - {manifest.NAME}
        self._refuse_foreign_files(new, old)
        for name in old:
            guard.writes(self._target / name)
        with stopping.signals_deferred():
            self._save_manifest(replace(old_manifest, files=sorted({*old_manifest.files, *(new - old)})))
            self._swap(sorted(old - new), sorted(new))
            self._remove_empty_folders(old - new)
            self._save_manifest(new_manifest)

    def _save_manifest(self, content: Manifest) -> None:
        path = self._target / manifest.NAME
        temporary = self._staging / "manifest"
        with temporary.open("wb") as stream:
            stream.write(content.to_json().encode())
            stream.flush()
            os.fsync(stream.fileno())
        if path.exists():
            inherit_access(path.stat(), temporary)
        temporary.replace(path)

    def _refuse_foreign_files(self, new: set[str], old: set[str]) -> None:
        """Refuse to replace a file that frsad did not write, or to follow a symbolic link out of the site."""
        target = self._target
        obstacles = [folder.as_posix() for folder in _folders_of(new | old) if (target / folder).is_symlink()]
        stale = {name.casefold(): name for name in old - new}
        for name in new:
            try:
                status = (target / name).lstat()
            except (FileNotFoundError, NotADirectoryError):
                continue
            is_ours = name in old
            # On a file system that ignores case, an old file may answer to a new name.
            if not is_ours and name.casefold() in stale:
                is_ours = guard.identity(target / stale[name.casefold()]) == (status.st_dev, status.st_ino)
            if not is_ours or not stat.S_ISREG(status.st_mode):
                obstacles.append(name)
        if obstacles:
            raise OutputError(
                f"{target / min(obstacles)} is in the way, and frsad did not write it\n"
                "hint: move it, or publish to another folder"
            )

    def _swap(self, stale: list[str], new: list[str]) -> None:
        """Move the old files aside and the new ones in. Each move is undone if a later one fails."""
        moves: list[tuple[Path, Path]] = []
        aside = self._staging / "old"
        aside.mkdir()

        def move(source: Path, target: Path) -> None:
            source.replace(target)
            moves.append((source, target))

        try:
            for number, name in enumerate([*stale, *new]):
                path = self._target / name
                is_new = number >= len(stale)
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
            if self.previous:
                self._save_manifest(self.previous)
            else:
                (self._target / manifest.NAME).unlink()
            raise

    def _remove_empty_folders(self, removed: set[str]) -> None:
        for folder in sorted(_folders_of(removed), reverse=True):
            with suppress(OSError):  # it still holds something
                (self._target / folder).rmdir()


def _folders_of(names: set[str]) -> set[Path]:
    """Return every folder on the way to these files."""
    folders: set[Path] = set()
    for folder in map(Path, {name.rpartition("/")[0] for name in names}):
        folders.update([folder, *folder.parents])
    return folders - {Path()}


@contextmanager
def open_draft(target: Path, monitor: Monitor) -> Iterator[Draft]:
    """Start a new site for the folder, once no other build is writing to it."""

    def note_waiting() -> None:
        monitor.note(f"waiting for another build of {target}")

    with unwritable_as_error(target):
        if target.is_symlink() and not target.exists():
            target = Path(os.path.realpath(target))
        while True:
            with staging_dir(_staging_location(target), note_waiting) as staging:
                if staging != _staging_location(target):  # the build that was waited for has made the target
                    continue
                real_target = Path(os.path.realpath(target))
                if staging.parent == target and real_target.name:
                    clear_if_abandoned(staging_path(real_target))
                yield Draft(target, staging)
                return


def _staging_location(target: Path) -> Path:
    """Return where to build: inside the target if that exists, since a move works only within one file system."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        target.parent.mkdir(parents=True, exist_ok=True)
        return staging_path(target)
    if not stat.S_ISDIR(mode):
        raise OutputError(f"{target} is a file, and a site needs a folder")
    return target / _STAGING
