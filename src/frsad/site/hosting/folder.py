"""The output folder. A site is built beside the old one and moved in only when it is whole."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

from frsad.errors import OutputError
from frsad.runtime.scratch import temporary
from frsad.site.hosting import manifest
from frsad.site.hosting.manifest import Manifest


class Draft:
    """The new site while it is being written."""

    def __init__(self, target: Path, path: Path) -> None:
        self.previous = Manifest.of(target)
        self.files: list[str] = []
        self._target, self._workshop = target, path
        self.path = path / "new"
        self._prefix = os.path.join(self.path, "")  # noqa: PTH118 (a Path for each of a million files is slow)
        self.path.mkdir(parents=True)

    def write(self, name: str, content: str | bytes) -> None:
        self.files.append(name)
        self.write_term_file(name, content)

    def write_term_file(self, name: str, content: str | bytes) -> None:
        data = content.encode() if isinstance(content, str) else content
        try:
            file = open(self._prefix + name, "wb")  # noqa: PTH123, SIM115
        except FileNotFoundError:
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            file = (self.path / name).open("wb")
        with file:
            file.write(data)

    def commit(self, record: Manifest) -> None:
        record = replace(record, files=sorted({*self.files, manifest.NAME}))
        self.write_term_file(manifest.NAME, record.text())
        if not self._target.exists():
            self.path.rename(self._target)
            return
        old = set(self.previous.paths()) if self.previous else set()
        new = set(record.paths())
        self._refuse_foreign(new, old)
        with _uninterrupted():
            self._swap(sorted(old - {manifest.NAME}), sorted(new - {manifest.NAME}))
        folders = {parent for name in old - new for parent in Path(name).parents if parent.name}
        for folder in sorted(folders, reverse=True):
            with suppress(OSError):  # it still holds something
                (self._target / folder).rmdir()

    def _refuse_foreign(self, new: set[str], old: set[str]) -> None:
        folders = {
            parent.as_posix()
            for name in {n.rpartition("/")[0] + "/x" for n in new | old}
            for parent in Path(name).parents
        }
        links = [name for name in folders - {"."} if (self._target / name).is_symlink()]
        # On a file system that ignores case, an old file may answer to a new name.
        folded = {name.casefold() for name in old}
        taken = (name for name in new - old if os.path.lexists(self._target / name) and name.casefold() not in folded)
        if obstacle := min([*links, *taken], default=None):
            raise OutputError(
                f"{self._target / obstacle} is in the way, and frsad did not write it\n"
                "hint: move it, or publish to another folder"
            )

    def _swap(self, old: list[str], new: list[str]) -> None:
        """Each move is undone if a later one fails. The manifest goes last."""
        moves: list[tuple[Path, Path]] = []
        aside = self._workshop / "old"
        aside.mkdir()
        current = set(new)

        def move(source: Path, target: Path) -> None:
            source.replace(target)
            moves.append((source, target))

        try:
            for number, name in enumerate([*(n for n in old if n not in current), *new, manifest.NAME]):
                path = self._target / name
                if path.is_file():
                    move(path, aside / str(number))
                if name in current or name == manifest.NAME:
                    path.parent.mkdir(parents=True, exist_ok=True)
                    move(self.path / name, path)
        except OSError:
            for source, target in reversed(moves):
                target.replace(source)
            raise


@contextmanager
def draft(target: Path) -> Iterator[Draft]:
    if target.exists() and not target.is_dir():
        raise OutputError(f"{target} is a file, and a site needs a folder")
    # Inside the target if there is one, since a move works only within one file system.
    parent = target if target.exists() else target.parent
    try:
        with temporary(parent / f".frsad-{os.getpid()}.partial") as path:
            yield Draft(target, path)
    except OSError as error:
        raise OutputError(f"{target}: cannot be written: {(error.strerror or str(error)).lower()}") from None


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Holds a stop signal back until the block has ended."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    held: list[int] = []
    before = {n: signal.signal(n, lambda number, _: held.append(number)) for n in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
        for stop in held[:1]:
            signal.raise_signal(stop)
