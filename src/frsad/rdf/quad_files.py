"""Working files of N-Quads. The pieces of a large input are compressed, which is quicker than writing them plain."""

from io import BytesIO
from pathlib import Path
from typing import BinaryIO

PACKED = ".zst"  # DuckDB knows the extension
_LEVEL = -1
_LONGEST_FRAME_HEADER = 18  # bytes


def write_packed(path: Path, lines: bytes) -> None:
    import zstandard

    path.write_bytes(zstandard.compress(lines, _LEVEL))


def opened(path: Path) -> BinaryIO:
    if path.suffix != PACKED:
        return path.open("rb")
    import zstandard

    return BytesIO(zstandard.decompress(path.read_bytes()))


def size(path: Path) -> int:
    """Return the file's size in bytes once it is decompressed."""
    if path.suffix != PACKED:
        return path.stat().st_size
    import zstandard

    with path.open("rb") as stream:
        return zstandard.frame_content_size(stream.read(_LONGEST_FRAME_HEADER))
