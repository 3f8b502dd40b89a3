"""MARC-8, with pymarc's tables. Its own decoder loses spaces in other scripts, and says so only by printing."""

import re
import unicodedata
from collections.abc import Iterable

from pymarc.marc8_mapping import CODESETS, ODD_MAP

from frsad.formats.marc.fields import WHOLE_MARKS

NAME = "marc-8"
_LATIN, _ANSEL, _EAST_ASIAN = b"BE1"
_ESCAPE = re.compile(rb"\x1b(?:([gbps])|\$?([(,)-]?)!?([1-4BENQS]))")
_REFERENCE = re.compile(r"&#x(10[0-9A-Fa-f]{4}|0?[0-9A-Fa-f]{4,5});")
_CONTROLS = {0x88: "\x98", 0x89: "\x9c", 0x8D: "\u200d", 0x8E: "\u200c"}

# A mark goes before its letter. In Latin-1 these pairs would be áe, âe, ãe, èe, åa, ðc and the like, which words lack.
_SURE = re.compile(
    rb"\x1b|[\xe1\xe2\xe5\xe8][aeiouyAEIOUY]|\xe3[aiuAEIOU]|\xe2[cnszCNSZ](?![a-z])|\xf0[cCsS]|\xeb.\xec"
)
# And in MARC-8 these would be a mark on nothing, or on a letter that never has it.
_UNLIKELY = re.compile(
    rb"[\xe0-\xfe](?![\xa1-\xbd\xe0-\xfeA-Za-z&])|\xe8[b-df-gj-np-tv-xz]|\xe9[bfmpqvwxy]|\xe4[b-df-hj-mp-tv-xz]"
    rb"|[\xe1\xe2][bdfhjqtvx]|\xe7[aou]|\xea[b-df-tv-z]|[\xc9-\xdf\xfc\xfd\xff]|[a-z]\xf6[a-z]"
)


def decode(raw: bytes) -> str:
    """Decode one subfield. A byte that MARC-8 does not define becomes the replacement character."""
    sets = [_LATIN, _ANSEL]  # in the lower and the upper half of the code table
    place = 0
    letters: list[str] = []
    marks: list[str] = []
    while place < len(raw):
        escape = _ESCAPE.match(raw, place) if raw[place] == 0x1B else None
        if escape:
            final = (escape[1] or escape[3])[0]
            half = 1 if escape[2] in (b")", b"-") else 0
            sets[half] = _LATIN if final == ord("s") else final
            place = escape.end()
            continue
        letter, is_mark, size = _character(raw, place, sets)
        if letter == "&" and (reference := _REFERENCE.match(raw[place : place + 10].decode("latin-1"))):
            code = int(reference[1], 16)
            size = reference.end()
            letter = "\ufffd" if 0xD800 <= code <= 0xDFFF else chr(code)
        if is_mark:
            marks.append(letter)
        else:
            letters += [letter, *marks]
            marks = []
        place += size
    return unicodedata.normalize("NFC", "".join([*letters, *marks]).translate(WHOLE_MARKS))


def _character(raw: bytes, place: int, sets: list[int]) -> tuple[str, bool, int]:
    """Return the character at a place, whether it is a mark, and its size. A space is a space in every set."""
    byte = raw[place]
    if byte in _CONTROLS or (byte <= 0x20 and byte != 0x1B) or byte == 0x7F:
        return _CONTROLS.get(byte, chr(byte)), False, 1
    chosen = sets[byte >> 7]
    size = 3 if chosen == _EAST_ASIAN else 1
    code = int.from_bytes(raw[place : place + size])
    table = CODESETS[chosen]
    # A set may be called up into either half of the code table.
    found = byte & 0x7F > 0x20 and (table.get(code) or table.get(code ^ int.from_bytes(b"\x80" * size)))
    if not found and size == 3 and code in ODD_MAP:
        found = ODD_MAP[code], False
    if not found:
        return "\ufffd", False, size if byte & 0x7F > 0x20 else 1
    return chr(found[0]), bool(found[1]), size


def evidence(records: Iterable[bytes]) -> tuple[int, int]:
    """Count the signs of MARC-8, and those of a Western code page. Many byte sequences are valid in both."""
    for_marc8 = against = 0
    for raw in records:
        for_marc8 += len(_SURE.findall(raw))
        if b"\x1b" not in raw:
            against += len(_UNLIKELY.findall(raw))
    return for_marc8, against


_IN_ANSEL = {chr(code): byte for byte, (code, _) in CODESETS[_ANSEL].items() if byte > 0xA0}


def encode(text: str) -> bytes:
    """Encode text in ASCII and ANSEL. Any other letter becomes a reference, by MARC 21's lossless method."""
    encoded = bytearray()
    text = unicodedata.normalize("NFC", re.sub("\u0361(.)", "\ufe20\\1\ufe21", text))
    for cluster in re.findall(".[\u0300-\u036f\ufe20-\ufe23]*", text, re.DOTALL):
        letter, *marks = list(unicodedata.normalize("NFD", cluster))
        if "\u031b" in marks and len(horned := unicodedata.normalize("NFC", letter + "\u031b")) == 1:
            letter = horned
            marks = [mark for mark in marks if mark != "\u031b"]
        if (letter.isascii() or letter in _IN_ANSEL) and all(mark in _IN_ANSEL for mark in marks):
            encoded += bytes(_IN_ANSEL.get(part) or ord(part) for part in (*marks, letter))
        else:
            encoded += b"".join(b"&#x%04X;" % ord(part) for part in cluster)
    return bytes(encoded)
