"""From a file's bytes to a plain UTF-8 file with line feeds."""

import codecs
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from frsad.errors import InputError
from frsad.runtime.scratch import scratch_file

CHUNK = 1 << 20

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w.:-]+)")


def opening_of(start: bytes, name: str) -> str:
    """The first bytes of a file as text, good enough to tell its kind."""
    text = start.decode(_marked_encoding(start, name) or "utf-8", "replace")
    return "".join(_with_line_feeds(iter([text])))


def plain_text(path: Path, name: str, scratch: Path, encoding: str | None) -> Path:
    """The unpacked file itself if it is already clean, otherwise a clean copy in ``scratch``."""
    with path.open("rb") as stream:
        opening = stream.read(4096)
    marked = _marked_encoding(opening, name)
    if marked in (None, "utf-8"):
        try:
            if not _has_carriage_returns(path, name):
                return path
            marked = "utf-8"
        except InputError:
            if encoding in (None, "marc-8"):
                raise
            marked = encoding
    copy = scratch_file(scratch)
    with copy.open("w", encoding="utf-8", newline="") as output:
        output.writelines(_with_line_feeds(_decoded(path, name, marked or "utf-8")))
    return copy


def exact_encoding(path: Path, name: str, named: str | None) -> str:
    """One that keeps the file's mark and byte order, so that its text gives the same bytes again."""
    with path.open("rb") as stream:
        opening = stream.read(4096)
    marked = (_marked_encoding(opening, name) or "utf-8").removesuffix("-sig")
    if marked in ("utf-16", "utf-32"):
        marked += "-le" if opening[0] == 0xFF else "-be"
    try:
        _has_carriage_returns(path, name, marked)
    except InputError:
        if marked != "utf-8" or named is None or named == "marc-8":
            raise
        _has_carriage_returns(path, name, marked := named)
    return marked


def verbatim(path: Path, name: str, encoding: str | None) -> tuple[str, str]:
    """The text with its mark and line ends, and its encoding."""
    encoding = exact_encoding(path, name, encoding)
    return path.read_bytes().decode(encoding), encoding


def escaping(text: str, encoding: str, escape: str) -> bytes:
    """A letter that the encoding lacks is written as its number, in the format ``escape``."""
    with suppress(UnicodeEncodeError):
        return text.encode(encoding)
    lacking = {ord(letter): escape.format(ord(letter)) for letter in set(text) if not letter.encode(encoding, "ignore")}
    return text.translate(lacking).encode(encoding)


def as_parsed(text: str) -> str:
    """A verbatim text as the parser gets it."""
    return "".join(_with_line_feeds(iter([text.removeprefix("\ufeff")])))


def _marked_encoding(opening: bytes, name: str) -> str | None:
    for mark, encoding in _MARKS:
        if opening.startswith(mark):
            return encoding
    # Every syntax opens with ASCII, so UTF-16 without a mark shows in where the zero bytes fall.
    if re.match(rb"([^\0]\0){2}", opening):
        return "utf-16-le"
    if re.match(rb"(\0[^\0]){2}", opening):
        return "utf-16-be"
    if not (declared := _DECLARED.match(opening)):
        return None
    try:
        encoding = codecs.lookup(text_encoding(declared[1].decode())).name
    except LookupError:
        raise InputError(name, f"declares the unknown encoding {declared[1].decode()}", line=1) from None
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return None if encoding.startswith(("utf-16", "utf-32")) else encoding


def text_encoding(label: str) -> str:
    """Python's name for a character encoding; ``LookupError`` if there is no such thing."""
    if re.fullmatch("marc[-_ ]?8", label, re.IGNORECASE):
        return "marc-8"
    b"a".decode(label, "ignore")
    return codecs.lookup(label).name


def _has_carriage_returns(path: Path, name: str, encoding: str = "utf-8") -> bool:
    """Reads to the end in any case, so that bytes which are not UTF-8 are found."""
    return sum("\r" in text for text in _decoded(path, name, encoding)) > 0


def _decoded(path: Path, name: str, encoding: str, counts_lines: bool = False) -> Iterator[str]:
    """Counting lines takes longer than decoding them, so it is left to a second pass after a fault."""
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    with path.open("rb") as stream:
        while True:
            chunk = stream.read(CHUNK)
            try:
                text = decoder.decode(chunk, final=not chunk)
            except UnicodeDecodeError as error:
                if not counts_lines:
                    deque(_decoded(path, name, encoding, counts_lines=True), maxlen=0)
                raise _not_in_encoding(name, encoding, line, error) from None
            line += counts_lines and text.count("\n")
            yield text
            if not chunk:
                return


def _not_in_encoding(name: str, encoding: str, first_line: int, error: UnicodeDecodeError) -> InputError:
    before = error.object[: error.start].decode(error.encoding, "replace")
    after = error.object[error.start : error.start + 200].decode(error.encoding, "replace")
    start = before.rpartition("\n")[2]
    return InputError(
        name,
        f"byte 0x{error.object[error.start]:02X} is not valid {encoding.removesuffix('-sig').upper()}",
        line=first_line + before.count("\n"),
        column=len(start) + 1,
        source_line=start + after.partition("\n")[0],
        hint="save the file as UTF-8, or name its encoding, as in --encoding windows-1252",
    )


def _with_line_feeds(chunks: Iterator[str]) -> Iterator[str]:
    """CRLF becomes LF. A lone CR ends a line only in a file that has shown no LF."""
    held, has_line_feeds = "", False
    for chunk in chunks:
        text = held + chunk
        held = "\r" if chunk.endswith("\r") else ""
        has_line_feeds = has_line_feeds or "\n" in text
        text = text.removesuffix(held).replace("\r\n", "\n")
        yield text if has_line_feeds else text.replace("\r", "\n")
