"""The files inside compressed files and archives, which is how dumps are published."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import IO

from xopen import xopen

from frsad.errors import FrsadError, InputError
from frsad.formats import limits
from frsad.formats.decoding import CHUNK
from frsad.formats.syntaxes import by_name
from frsad.runtime import guard
from frsad.runtime.monitor import SILENT, Monitor
from frsad.runtime.scratch import scratch_file

_UNSUPPORTED = {b"7z\xbc\xaf": "7z", b"Rar!\x1a": "RAR"}
_COMPRESSION_EXTENSION = re.compile(r"\.(gz|bz2|xz|zst)$", re.IGNORECASE)
_DATA_EXTENSION = re.compile(r"\.(mrc|marc|marcxml|mrk|jsonl|csv|tsv|tab|xls[xm]?|ods|zip|tar|tgz)$", re.IGNORECASE)
_HIDDEN = re.compile(r"(^|/)(\.[^./]|__MACOSX/)")
_MAX_DEPTH = 4


@dataclass(frozen=True, slots=True)
class Member:
    path: Path  # where its bytes can be read again and again
    name: str  # for messages
    inner_name: str  # without .gz and the like, so that its extension tells the format


def members(file: str, name: str, scratch: Path, monitor: Monitor = SILENT) -> list[Member]:
    """Return the files that are packed in this one, or the file itself if it is not packed."""
    path = _regular_file(file, name, scratch)
    return list(_Unpacker(name, path.stat().st_size, scratch, monitor).contents(Member(path, name, file), 0))


def unpacked(file: str, name: str, scratch: Path) -> Member:
    """Return the content of a file that must be a single document."""
    first, *others = members(file, name, scratch)
    if others:
        raise InputError(name, f"holds {len(others) + 1} files, but only one can be read here", hint="unpack it first")
    return first


class _Unpacker:
    """Unpacks one file. All that comes out of it counts against one limit on size."""

    def __init__(self, name: str, size: int, scratch: Path, monitor: Monitor) -> None:
        self._name = name
        self._scratch = scratch
        self._monitor = monitor
        self._allowed = max(limits.UNPACKED_BYTES, limits.UNPACKED_RATIO * size)
        self._written = [0] * _MAX_DEPTH  # at each depth, so that a .tar.gz does not count twice

    def contents(self, member: Member, depth: int) -> Iterator[Member]:
        try:
            inside = self._unpack(member, depth)
        except (FrsadError, MemoryError):
            raise
        except RuntimeError as error:  # a password, or a method that Python lacks
            cause = "it has a password" if "password" in str(error) else str(error).lower()
            raise InputError(member.name, f"cannot be unpacked: {cause}", hint="unpack it first") from None
        except Exception as error:  # each decompressor has errors of its own
            if getattr(error, "errno", None):  # the disk's fault, and not the file's
                raise
            raise InputError(member.name, f"damaged packed data: {error}", hint="fetch or compress it again") from None
        if inside is None:
            yield member
            return
        for inner in inside:
            yield from self.contents(inner, depth + 1)

    def _unpack(self, member: Member, depth: int) -> list[Member] | None:
        """Return the files inside, or ``None`` if this one is not packed."""
        # Opened by its descriptor, the file has no name, so xopen goes by its content and not by its extension.
        with member.path.open("rb") as named, open(named.fileno(), "rb", closefd=False) as stream:
            start = stream.peek(512)
            decompressed = xopen(stream, "rb", threads=0)
            if decompressed is not stream:
                inner_name = _COMPRESSION_EXTENSION.sub("", member.inner_name)
                return [Member(self._extract(decompressed, depth), member.name, inner_name)]
        for signature, title in _UNSUPPORTED.items():
            if start.startswith(signature):
                hint = "unpack it; gzip, bzip2, xz, zstd, zip and tar are read"
                raise InputError(member.name, f"is a {title} archive", hint=hint)
        if start[257:262] == b"ustar":
            copies = self._from_tar(member, depth)
        elif _is_plain_zip(member, start):
            copies = self._from_zip(member, depth)
        else:
            return None
        return [Member(copy, f"{member.name}/{name.removeprefix('./')}", name) for name, copy in copies.items()]

    def _from_zip(self, member: Member, depth: int) -> dict[str, Path]:
        import zipfile

        with zipfile.ZipFile(member.path) as archive:
            names = [item.filename for item in archive.infolist() if not item.is_dir()]
            return {name: self._extract(archive.open(name), depth) for name in self._data_files(member, names)}

    def _from_tar(self, member: Member, depth: int) -> dict[str, Path]:
        import tarfile

        with tarfile.open(member.path, "r:") as archive:
            items = {item.name: item for item in archive if item.isfile()}
            copies = {}
            for name in self._data_files(member, list(items)):
                if stream := archive.extractfile(items[name]):
                    copies[name] = self._extract(stream, depth)
            return copies

    def _data_files(self, archive: Member, names: list[str]) -> list[str]:
        """Return the names that have the extension of a format. A file that is alone in its archive needs none."""
        visible = sorted({name for name in names if not _HIDDEN.search(name)})
        if len(visible) == 1:
            return visible
        chosen = [name for name in visible if _has_data_extension(name)]
        hint = "unpack it, and name the files to read"
        if not chosen:
            raise InputError(archive.name, "holds no file with the extension of a format", hint=hint)
        if len(chosen) > limits.MEMBERS:
            raise InputError(archive.name, f"holds over {limits.MEMBERS:,} files", hint=hint)
        skipped = sorted(set(visible) - set(chosen))
        if skipped:
            listed = ", ".join(skipped[:5])
            if len(skipped) > 5:
                listed += f" and {len(skipped) - 5:,} more"
            self._monitor.note(f"{archive.name}: left out, since their extensions name no format: {listed}")
        return chosen

    def _extract(self, packed: IO[bytes], depth: int) -> Path:
        if depth == _MAX_DEPTH:
            raise InputError(self._name, f"is packed more than {_MAX_DEPTH} times over")
        copy = scratch_file(self._scratch)
        with packed, copy.open("wb") as output:
            while chunk := packed.read(CHUNK):
                self._written[depth] += output.write(chunk)
                if self._written[depth] > self._allowed:
                    cause = f"unpacks to over {limits.UNPACKED_RATIO} times its size, which is past the limit"
                    raise InputError(self._name, cause, hint="if you trust the file, unpack it first")
        return copy


def _has_data_extension(name: str) -> bool:
    name = _COMPRESSION_EXTENSION.sub("", name)
    return bool(_DATA_EXTENSION.search(name) or by_name(PurePosixPath(name).suffix))


def _is_plain_zip(member: Member, start: bytes) -> bool:
    """Tell whether the file is a zip archive and not a workbook, which is a zip file too."""
    if not start.startswith((b"PK\x03\x04", b"PK\x05\x06")) or re.search(r"(?i)\.(xls[xmb]|ods)$", member.inner_name):
        return False
    import zipfile

    try:
        with zipfile.ZipFile(member.path) as archive:
            return {"[Content_Types].xml", "mimetype"}.isdisjoint(archive.namelist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return True


def _regular_file(file: str, name: str, scratch: Path) -> Path:
    """Return a path that can be read more than once. A pipe is copied to a file for that."""
    guard.reads(file)
    if file == "-":
        if sys.stdin is None:
            raise InputError(name, "is closed")
        return _copy_to_scratch(sys.stdin.buffer, scratch)
    path = Path(file)
    if os.path.isdir(path):  # noqa: PTH112 (never raises)
        raise InputError(name, "is a folder", hint="name the files in it")
    try:
        stream = path.open("rb")
    except OSError as error:
        hint = "frsad fetches nothing; download the file first" if re.match(r"https?:/", file) else None
        raise InputError(name, (error.strerror or str(error)).lower(), hint=hint) from None
    with stream:
        return path if path.is_file() else _copy_to_scratch(stream, scratch)


def _copy_to_scratch(stream: IO[bytes], scratch: Path) -> Path:
    copy = scratch_file(scratch)
    with copy.open("wb") as output:
        shutil.copyfileobj(stream, output, CHUNK)
    return copy
