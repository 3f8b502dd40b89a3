"""ISO 2709."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from pathlib import Path

from frsad.formats.decoding import CHUNK
from frsad.formats.marc import iso2709, marc8
from frsad.formats.marc.records import Damage
from frsad.formats.marc.rewriting.edits import FieldEdit, Reviser

_END = b"\x1d"


def blocks(path: Path) -> Iterator[bytes]:
    """The whole file, cut between records."""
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
        if (body := iso2709.trimmed(piece)) not in (b"", _END):
            old = iso2709.separated(body)
            if (new := [_record(raw, encoding, revise) for raw in old]) != old:
                pieces[number] = piece[: -len(body)] + b"".join(new)
    return b"".join(pieces)


def _record(raw: bytes, encoding: str | None, revise: Reviser) -> bytes:
    found = iso2709.decoded(raw, encoding)
    if not (edits := revise(found if isinstance(found, Damage) else found[0])):
        return raw
    try:
        return _edited(iso2709.in_bytes(raw) or raw, edits, _encoding_of(raw, encoding))
    except UnicodeEncodeError:
        revise.withdraw(f"the authorized form cannot be written in {encoding}")
    except OverflowError:
        revise.withdraw("the record would be too long for ISO 2709")
    return raw


def _encoding_of(raw: bytes, named: str | None) -> str:
    """As it has been read. A record in ASCII is in what the user or else its leader says."""
    if raw.isascii() and raw[9:10] == b"a":
        return "utf-8" if named in (None, marc8.NAME) else named or ""
    if raw.isascii():
        return marc8.NAME if b"\x1b" in raw else named or marc8.NAME
    return "utf-8" if iso2709.is_utf8(raw) else named or marc8.NAME


def _edited(raw: bytes, edits: Sequence[FieldEdit], encoding: str) -> bytes:
    def spell(code: str, value: str) -> bytes:
        text = code + value
        return marc8.encode(text) if encoding == marc8.NAME and not text.isascii() else text.encode(codec)

    codec = "utf-8" if encoding == marc8.NAME else encoding
    base = int(raw[12:17])
    tags, bodies = [], []
    for place in range(24, base - 1, 12):
        start = base + int(raw[place + 7 : place + 12])
        tags.append(raw[place : place + 3])
        bodies.append(raw[start : start + int(raw[place + 3 : place + 7])])
    for edit in edits:
        old = list(filter(None, bodies[edit.index][:-1].split(b"\x1f")[1:]))
        tags[edit.index] = edit.tag.encode()
        bodies[edit.index] = b"\x1f".join([edit.indicators.encode(codec), *edit.pieces(old, spell)]) + b"\x1e"
    lengths = list(map(len, bodies))
    if (size := base + sum(lengths) + 1) > 99_999 or max(lengths) > 9_999:
        raise OverflowError
    entries = zip(tags, lengths, accumulate(lengths, initial=0), strict=False)
    return b"".join([b"%05d" % size, raw[5:24], *(b"%s%04d%05d" % entry for entry in entries), b"\x1e", *bodies, _END])
