"""Records out of an ISO 2709 file. They are cut at their terminators, so that damage to one never takes the next."""

import logging
import re
import struct
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, islice
from pathlib import Path
from typing import Any

import pymarc
from pymarc.exceptions import PymarcException

from frsad.errors import InputError
from frsad.formats.decoding import CHUNK
from frsad.formats.marc import marc8
from frsad.formats.marc.records import Damage, Field, Record
from frsad.messages import clip
from frsad.runtime.monitor import Monitor

_END_OF_RECORD, _END_OF_FIELD = b"\x1d", 0x1E
_LEADER = re.compile(rb"(?=(\d{5})[a-z][a-z].{3}22\d{5}.{3}45)", re.DOTALL)
_HEAD = re.compile(rb"[ -~]{12}(\d{5})[ -~]{7}(?:\d{12})+\x1e")
_SUBFIELD = re.compile("\x1f([^\x1f])([^\x1f]*)")
_ODD_CODE = re.compile(rb"\x1f[\x80-\xff]")
_SURVEYED = 2_000  # records
_LONGEST = 100_000  # the leader has five digits for a record's length

# pymarc logs the indicators that it mends, which no mapping depends on.
logging.getLogger("pymarc").addHandler(logging.NullHandler())


def records(path: Path) -> Iterator[bytes]:
    for piece in _pieces(path):
        yield from separated(piece)


def check_encoding(path: Path, name: str, monitor: Monitor) -> None:
    """Refuse a file in Latin-1. Its leaders say MARC-8, since they can say only that or UTF-8."""
    first = islice(records(path), _SURVEYED)
    doubtful = [raw for raw in first if raw[9:10] != b"a" and not raw.isascii() and not is_utf8(raw)]
    sure, unlikely = marc8.evidence(doubtful)
    words = (re.search(rb"[^\0-\x1f]*[\x80-\xff][^\0-\x1f]*", raw) for raw in doubtful)
    word = next(filter(None, words), None)
    if sure > unlikely or not word:
        return
    sample = f"as Windows-1252 it has “{clip(word[0].decode('cp1252', 'replace')[1:], 60)}”"
    if unlikely:
        hint = "name its encoding, as in --encoding windows-1252, or insist with --encoding marc-8"
        raise InputError(name, f"does not seem to be MARC-8, as its leaders say; {sample}", hint=hint)
    monitor.warn(f"{name}: is read as MARC-8, as its leaders say; {sample}, and if that is right, use --encoding")


def decoded(raw: bytes, encoding: str | None) -> tuple[Record, int] | Damage:
    """Decode a record, and return it with its line, which here is 0."""
    try:
        if record := regular(raw):
            return record, 0
        remeasured = in_bytes(raw)
        record = Record.of(_decoded(_checked(remeasured or raw), encoding))
        if remeasured:
            record.remark = "lengths are counted in characters, and not in bytes"
        elif not is_utf8(raw) and "\ufffd" in record.text():
            record.remark = "a byte that is no character of MARC-8 is read as \ufffd; frsad validate shows where"
        return record, 0
    except UnicodeDecodeError as error:
        cause = f"byte 0x{error.object[error.start]:02X} is not valid {error.encoding.upper()}"
        return Damage(cause, hint="name the file's encoding, as in --encoding latin-1")
    except (ValueError, IndexError, PymarcException) as error:
        return Damage(str(error))


def regular(raw: bytes) -> Record | None:
    """Decode the usual record quickly: one in UTF-8 and with nothing to mend. Every other is left to pymarc."""
    head = _HEAD.match(raw)
    if not head or int(head[1]) != head.end() or _ODD_CODE.search(raw) or _has_marc8_escapes(raw):
        return None
    fields = []
    place = 24  # in the directory
    start = 0  # in the data
    try:
        directory = head[0].decode()
        for body in raw[head.end() : -1].split(b"\x1e")[:-1]:
            length = len(body) + 1
            if directory[place + 3 : place + 12] != "%04d%05d" % (length, start):  # noqa: UP031
                return None
            tag = directory[place : place + 3]
            text = body.decode()
            if tag < "010":
                fields.append(Field(tag, text))
            elif body.find(0x1F) == 2 == text.find("\x1f"):
                fields.append(Field(tag, "", text[0], text[1], _SUBFIELD.findall(text)))
            else:
                return None
            place += 12
            start += length
    except UnicodeDecodeError:
        return None
    return Record(directory[:24], fields) if place + 1 == len(directory) else None


def assembled(leader: bytes, fields: Sequence[tuple[bytes, bytes]]) -> bytes:
    """Make a record of tags and their contents. Raise ``OverflowError`` if it is too long for the format."""
    lengths = [len(body) + 1 for _, body in fields]
    base = 24 + 12 * len(fields) + 1
    size = base + sum(lengths) + 1
    if size >= _LONGEST or max(lengths, default=0) > 9_999:
        raise OverflowError
    entries = zip(fields, lengths, accumulate(lengths, initial=0), strict=False)
    directory = b"".join(b"%s%04d%05d" % (tag, length, start) for (tag, _), length, start in entries)
    head = b"%05d%s%05d%s" % (size, leader[5:12], base, leader[17:24])
    return b"\x1e".join([head + directory, *(body for _, body in fields), _END_OF_RECORD])


def _pieces(path: Path) -> Iterator[bytes]:
    """Cut a file at its record terminators. Some systems put a line break after each record, or padding at the end."""
    rest = b""
    with path.open("rb") as stream:
        while chunk := stream.read(CHUNK):
            *whole, rest = (rest[-2 * _LONGEST :] + chunk).split(_END_OF_RECORD)
            yield from (piece + _END_OF_RECORD for piece in map(trimmed, whole) if piece)
    if rest := trimmed(rest).rstrip(b"\r\n"):
        yield rest + _END_OF_RECORD


def trimmed(piece: bytes) -> bytes:
    return piece.lstrip(b"\r\n\t \0\x1a\xef\xbb\xbf")


def separated(piece: bytes) -> list[bytes]:
    """Divide a piece at its leaders, since a record that has lost its end runs into the next."""
    if piece[:5] == b"%05d" % len(piece):
        return [piece]
    starts = [0, *(match.start() for match in _LEADER.finditer(piece, 1))]
    parts = (piece[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True))
    return [part.removesuffix(_END_OF_RECORD) + _END_OF_RECORD for part in parts]


def in_bytes(raw: bytes) -> bytes | None:
    """Return the record with a true directory, if the one that it has counts the characters of its UTF-8."""
    head = _HEAD.match(raw)
    if not head or raw.isascii() or not is_utf8(raw):
        return None
    bodies = raw[head.end() : -1].split(b"\x1e")[:-1]
    tags = [raw[place : place + 3] for place in range(24, head.end() - 1, 12)]

    def directory(lengths: list[int]) -> bytes:
        starts = accumulate(lengths, initial=0)
        return b"".join(b"%s%04d%05d" % entry for entry in zip(tags, lengths, starts, strict=False))

    stated = raw[24 : head.end() - 1]
    true = directory([len(body) + 1 for body in bodies])
    is_miscounted = stated != true and stated == directory([len(body.decode()) + 1 for body in bodies])
    return raw[:24] + true + raw[head.end() - 1 :] if is_miscounted else None


def _checked(raw: bytes) -> bytes:
    """Check the directory, which pymarc would trust, and mend the record's length."""
    if not raw[12:17].isdigit():
        raise ValueError("it has no proper leader")
    base = int(raw[12:17])
    directory = raw[24 : base - 1]
    if base >= len(raw):
        raise ValueError("it is cut short")
    if len(directory) % 12 or not directory.isalnum():
        raise ValueError("its directory is damaged")
    for tag, length, start in struct.iter_unpack("3s4s5s", directory):
        if not (length + start).isdigit():
            raise ValueError("its directory is damaged")
        end = base + int(start) + int(length) - 1
        if end >= len(raw):
            raise ValueError("it is cut short")
        if raw[end] != _END_OF_FIELD:
            raise ValueError(f"field {tag.decode()} does not end where the directory says")
    return b"%05d" % min(len(raw), _LONGEST - 1) + raw[5:]


def _decoded(raw: bytes, encoding: str | None) -> pymarc.Record:
    """Decode as UTF-8 whatever the leader says, if that works. MARC-8 beyond ASCII is almost never valid UTF-8."""
    is_marc8 = raw[9:10] != b"a"
    if raw.isascii() and not _has_marc8_escapes(raw):
        return pymarc.Record(raw, force_utf8=True)
    with warnings.catch_warnings(action="ignore"):
        if not raw.isascii() and (is_utf8(raw) or not (is_marc8 or encoding)):
            return pymarc.Record(raw, force_utf8=True)
        is_named = encoding not in (None, marc8.NAME) and not raw.isascii()
        decode = partial(bytes.decode, encoding=encoding or "") if is_named else marc8.decode
        return _recoded(pymarc.Record(raw, to_unicode=False), decode)


def _has_marc8_escapes(raw: bytes) -> bool:
    """Tell whether even a record in ASCII needs decoding."""
    return raw[9:10] != b"a" and (b"\x1b" in raw or b"&#x" in raw)


def is_utf8(raw: bytes) -> bool:
    return raw.decode(errors="ignore").encode() == raw


def _recoded(raw: pymarc.Record, decode: Callable[[Any], str]) -> pymarc.Record:
    for field in raw.fields:
        field.data = field.data and decode(field.data)
        field.subfields = [pymarc.Subfield(code, decode(value)) for code, value in field.subfields]
    return raw
