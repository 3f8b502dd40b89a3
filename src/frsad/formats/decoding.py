"""Turns a file's bytes into UTF-8 text with line feeds."""

import codecs
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from xml.parsers import expat

from frsad.errors import FrsadError, InputError
from frsad.runtime import option_checks
from frsad.runtime.scratch import scratch_file

CHUNK = 1 << 20
BYTE_ORDER_MARK = "\ufeff"

# Stands in for bytes that cannot be decoded. No decoder gives a lone surrogate otherwise.
_UNDECODABLE = "\ud800"
codecs.register_error("frsad-fault", lambda error: (_UNDECODABLE, getattr(error, "end", 0)))


def opening_of(start: bytes, name: str) -> str:
    """Return the first bytes of a file as text, good enough to tell its kind."""
    return as_parsed(start.decode(_own_encoding(start, name), "replace"))


def plain_text(path: Path, name: str, scratch: Path, fallback: str | None) -> Path:
    """Return the file itself if it is UTF-8 with line feeds, or else such a copy of it in ``scratch``."""
    encoding, is_plain = _examine(path, name, fallback)
    if is_plain:
        return path
    copy = scratch_file(scratch)
    with copy.open("w", encoding="utf-8", newline="") as output:
        blocks = _blocks(path, encoding)
        first = next(blocks, "")
        output.write(as_parsed(first))
        line_end = "\r" if _has_only_carriage_returns(first) else "\r\n"
        output.writelines(block.replace("\r\n", "\n").replace(line_end, "\n") for block in blocks)
    return copy


def encoding_of(path: Path, name: str, fallback: str | None) -> str:
    """Return the encoding in which the file's text, with its byte order mark, gives the same bytes again.

    ``fallback`` is the value of ``--encoding``. It applies only to a file that is not valid UTF-8, because one run
    may read files of both kinds.
    """
    return _examine(path, name, fallback)[0]


def verbatim(path: Path, name: str, fallback: str | None) -> tuple[str, str]:
    """Return the text with its byte order mark and its line ends, and its encoding."""
    encoding = encoding_of(path, name, fallback)
    return path.read_bytes().decode(encoding), encoding


def encode_with_escapes(text: str, encoding: str, escape: str) -> bytes:
    """Encode the text. A letter that the encoding lacks is written as its number, in the format ``escape``."""
    with suppress(UnicodeEncodeError):
        return text.encode(encoding)
    lacking = {ord(letter): escape.format(ord(letter)) for letter in set(text) if not letter.encode(encoding, "ignore")}
    return text.translate(lacking).encode(encoding)


def as_parsed(text: str) -> str:
    """Return a verbatim text as a parser gets it. A lone CR ends a line only in a file without LF."""
    line_end = "\r" if _has_only_carriage_returns(text) else "\r\n"
    return text.removeprefix(BYTE_ORDER_MARK).replace(line_end, "\n")


def _has_only_carriage_returns(text: str) -> bool:
    return "\r" in text and "\n" not in text


def _examine(path: Path, name: str, fallback: str | None) -> tuple[str, bool]:
    """Return the file's encoding, and whether a parser can take the file as it is. This reads it to the end."""
    with path.open("rb") as stream:
        start = stream.read(4096)
    encoding = _own_encoding(start, name)
    has_mark = start.startswith(codecs.BOM_UTF8)
    candidates = [encoding]
    if encoding == "utf-8" and not has_mark and fallback not in (None, "marc-8"):
        candidates.append(str(fallback))
    for encoding in candidates:
        try:
            carriage_returns = sum("\r" in block for block in _blocks(path, encoding))
        except UnicodeDecodeError as error:
            byte = error.object[error.start]
        else:
            return encoding, encoding == "utf-8" and not has_mark and not carriage_returns
    raise _decoding_error(path, name, encoding, byte)


def _own_encoding(start: bytes, name: str) -> str:
    """Return the encoding that a file shows by its first bytes or its XML declaration. It is UTF-8 by default."""
    encoding = json.detect_encoding(start)  # by the byte order mark or the zero bytes; it serves any text
    if encoding == "utf-8":
        return _declared_encoding(start, name)
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if start.startswith(codecs.BOM_LE) else "-be")
    return encoding.removesuffix("-sig")


def _declared_encoding(start: bytes, name: str) -> str:
    declared: list[str | None] = []
    parser = expat.ParserCreate("utf-8")
    parser.XmlDeclHandler = lambda _version, label, _standalone: declared.append(label)
    with suppress(expat.ExpatError):
        parser.Parse(start.lstrip().partition(b">")[0] + b">")
    if not declared or not declared[0]:
        return "utf-8"
    try:
        encoding = option_checks.encoding(declared[0])
    except FrsadError:
        raise InputError(name, f"declares the unknown encoding {declared[0]}", line=1) from None
    # A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return "utf-8" if encoding.startswith(("utf-16", "utf-32", "marc-8")) else encoding


def _blocks(path: Path, encoding: str, errors: str = "strict") -> Iterator[str]:
    """Yield the text in blocks, none of which ends in the middle of a CRLF."""
    with path.open(encoding=encoding, errors=errors, newline="") as stream:
        while block := stream.read(CHUNK):
            if block.endswith("\r"):
                block += stream.read(1)
            yield block


def _decoding_error(path: Path, name: str, encoding: str, byte: int) -> InputError:
    """Return an error that points at the first byte that cannot be decoded."""
    line = 1
    line_start = ""
    for block in _blocks(path, encoding, errors="frsad-fault"):
        before, fault, after = block.partition(_UNDECODABLE)
        line += before.count("\n")
        line_start = (line_start + before).rpartition("\n")[2].removeprefix(BYTE_ORDER_MARK)
        if fault:
            break
    return InputError(
        name,
        f"byte 0x{byte:02X} is not valid {encoding.upper()}",
        line=line,
        column=len(line_start) + 1,
        source_line=(line_start + fault + after[:200].partition("\n")[0]).replace(_UNDECODABLE, "\ufffd"),
        hint="save the file as UTF-8, or name its encoding, as in --encoding windows-1252",
    )
