"""ISO 2709."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from frsad.formats.decoding import CHUNK
from frsad.formats.marc import iso2709, marc8
from frsad.formats.marc.records import Damage
from frsad.formats.marc.rewriting.edits import FieldEdit, Reviser

_END = b"\x1d"


def blocks(path: Path) -> Iterator[bytes]:
    """Yield the whole file, cut between records."""
    rest = bytearray()
    with path.open("rb") as stream:
        while chunk := stream.read(CHUNK):
            whole, end, tail = chunk.rpartition(_END)
            if end:
                yield bytes(rest + whole + end)
                rest.clear()
            rest += tail
    yield bytes(rest)


def rewritten(block: bytes, encoding: str | None, revise: Reviser) -> bytes:
    *whole, rest = block.split(_END)
    pieces = [*(piece + _END for piece in whole), rest]
    for number, piece in enumerate(pieces):
        body = iso2709.trimmed(piece)
        if body in (b"", _END):
            continue
        old = iso2709.separated(body)
        new = [_record(raw, encoding, revise) for raw in old]
        if new != old:
            pieces[number] = piece[: -len(body)] + b"".join(new)
    return b"".join(pieces)


def _record(raw: bytes, encoding: str | None, revise: Reviser) -> bytes:
    found = iso2709.decoded(raw, encoding)
    edits = revise(found if isinstance(found, Damage) else found[0])
    if not edits:
        return raw
    try:
        return _edited(iso2709.in_bytes(raw) or raw, edits, _encoding_of(raw, encoding))
    except UnicodeEncodeError:
        revise.withdraw(f"the authorized form cannot be written in {encoding}")
    except OverflowError:
        revise.withdraw("the record would be too long for ISO 2709")
    return raw


def _encoding_of(raw: bytes, named: str | None) -> str:
    """Return the encoding in which a record was read. One in ASCII is in what the user or else its leader says."""
    if not raw.isascii():
        return "utf-8" if iso2709.is_utf8(raw) else named or marc8.NAME
    if raw[9:10] == b"a":
        return named if named and named != marc8.NAME else "utf-8"
    return marc8.NAME if b"\x1b" in raw else named or marc8.NAME


def _edited(raw: bytes, edits: Sequence[FieldEdit], encoding: str) -> bytes:
    def encode(code: str, value: str = "") -> bytes:
        text = code + value
        if encoding == marc8.NAME:
            return text.encode() if text.isascii() else marc8.encode(text)
        return text.encode(encoding)

    base = int(raw[12:17])
    fields = []
    for place in range(24, base - 1, 12):
        start = base + int(raw[place + 7 : place + 12])
        length = int(raw[place + 3 : place + 7])
        fields.append((raw[place : place + 3], raw[start : start + length - 1]))
    for edit in reversed(edits):
        if edit.removes:
            del fields[edit.index]
            continue
        old = list(filter(None, fields[edit.index][1].split(b"\x1f")[1:]))
        body = b"\x1f".join([encode(edit.data or edit.indicators), *edit.pieces(old, encode)])
        fields[edit.index] = edit.tag.encode(), body
    return iso2709.assembled(raw[:24], fields)
