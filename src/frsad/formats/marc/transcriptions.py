"""Records out of MarcEdit's mnemonic text (.mrk) and out of MARC-in-JSON."""

import io
import json
import re
from collections.abc import Iterator
from html.entities import name2codepoint
from pathlib import Path
from typing import Any

import pymarc
from pymarc.exceptions import PymarcException

from frsad.errors import InputError
from frsad.formats import limits, long_terms
from frsad.formats.marc import marc8
from frsad.formats.marc.records import Damage, Record
from frsad.messages import clip

# MARCMaker's names for MARC-8's bytes, from the first of each run. A letter with its accent goes by its HTML name.
_RUNS = {
    0x1B: "esc",
    0x8D: "joiner nonjoin",
    0xA1: "Lstrok Ostrok Dstrok THORN AElig OElig softsign middot flat reg plusmn Ohorn Uhorn mlrhring",
    0xB0: "mllhring lstrok ostrok dstrok thorn aelig oelig hardsign inodot pound eth",
    0xBC: "ohorn uhorn",
    0xC0: "deg scriptl phono copy sharp iquest iexcl eszett euro",
    0xE0: """hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra cedil ogon dotb
        dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil""",
    0xFE: "commaa",
}
_BYTES = {name: bytes([first + n]) for first, names in _RUNS.items() for n, name in enumerate(names.split())}
_BYTES |= {"dollar": b"$", "lcub": b"{", "rcub": b"}", "bsol": b"\\", "alif": b"\xae", "ayn": b"\xb0"}
_NAMES = {byte: f"{{{name}}}" for name, byte in reversed(_BYTES.items())}
_MNEMONIC = re.compile(rb"\{(?:U\+([0-9A-Fa-f]{4,5})|([A-Za-z0-9]{2,10}))\}")
_FIELD = re.compile(r"=(LDR|00\d)  .*|=\w{3}  ..\$.*")
_BETWEEN = re.compile(r"[\s,\[\]\ufeff]*")

Found = tuple[Record, int] | Damage


def from_mnemonics(path: Path, name: str) -> Iterator[Found]:
    """Yield each record with its line. A leader starts a record, whether or not an empty line comes before it."""
    lines: list[tuple[int, str]] = []
    with path.open(encoding="utf-8", newline="\n") as stream:
        for number, line in enumerate(stream, 1):
            if len(line) > limits.TERM_BYTES:
                raise InputError(name, long_terms.TOO_LONG, line=number)
            line = tidy_line(line)
            if lines and line.startswith("=LDR"):
                yield transcribed(lines)
                lines = []
            if line:
                lines.append((number, line))
    if lines:
        yield transcribed(lines)


def tidy_line(line: str) -> str:
    return re.sub(r"^=(?i:LDR|000)[ \t]*", "=LDR  ", line.strip("\0\ufeff\x1a").lstrip().rstrip("\r\n"))


def in_mnemonics(text: str, is_unicode: bool) -> str:
    """Escape a subfield's value as MarcEdit does."""
    if is_unicode:
        return re.sub(r"[${}\\]", lambda match: _NAMES[match[0].encode()], text)
    return "".join(_NAMES.get(bytes([byte])) or chr(byte) for byte in marc8.encode(text))


def transcribed(lines: list[tuple[int, str]]) -> Found:
    first, leader = lines[0]
    for number, line in lines:
        if not _FIELD.fullmatch(line) or not leader.startswith("=LDR"):
            return Damage(f"“{clip(line, 40)}” is no field", number, "a field is written like =150  \\\\$aCats")
    # pymarc would divide a line at any of Unicode's breaks.
    texts = [leader.ljust(30)[:30], *(" ".join(line.splitlines()) for _, line in lines[1:])]
    source: Any = io.StringIO("\n".join(texts))
    try:
        record = Record.of(next(pymarc.MARCMakerReader(source)))  # type: ignore[arg-type]
        record.leader = record.leader.replace("\\", " ")
        for field in record.fields:
            field.data, field.indicator1, field.indicator2 = (
                text.replace("\\", " ") for text in (field.data, field.indicator1, field.indicator2)
            )
            field.subfields = [(code, _unescape(value, record)) for code, value in field.subfields if code]
    except PymarcException as error:
        return Damage(str(error), first)
    return record, first


def _unescape(text: str, record: Record) -> str:
    def meaning(match: re.Match[bytes]) -> bytes:
        name = (match[2] or b"").decode()
        if match[1] or (name in name2codepoint and name not in _BYTES):
            return b"&#x%04X;" % (int(match[1], 16) if match[1] else name2codepoint[name])
        if name in _BYTES or re.fullmatch("[0-9A-F]{2}", name):
            return _BYTES.get(name) or bytes.fromhex(name)
        record.remark = f"a mnemonic that is not known, such as {{{name}}}, is kept as it is written"
        return match[0]

    if "{" not in text and "&#x" not in text:
        return text
    escaped = re.sub("[^\n -~]", lambda match: f"&#x{ord(match[0]):04X};", text).encode()
    return marc8.decode(_MNEMONIC.sub(meaning, escaped))


def from_json(path: Path, name: str) -> Iterator[Found]:
    text = path.read_text(encoding="utf-8")
    return (from_object(text[start:end], line) for start, end, line in json_objects(text, name))


def json_objects(text: str, name: str) -> Iterator[tuple[int, int, int]]:
    """Yield the start, end and line of each record. There may be one, an array of them, or one to a line."""
    decoder = json.JSONDecoder(strict=False)
    line = 1
    start = end = 0
    while (gap := _BETWEEN.match(text, end)) and gap.end() < len(text):
        line += text.count("\n", start, gap.end())
        start = gap.end()
        try:
            end = decoder.raw_decode(text, start)[1]
        except (ValueError, RecursionError) as error:
            cause = getattr(error, "msg", "it nests too deeply").removesuffix(" at").lower()
            raise InputError(name, f"not valid JSON: {cause}", line=getattr(error, "lineno", line)) from None
        yield start, end, line
    if text.lstrip().startswith("[") and not text.rstrip().endswith("]"):
        raise InputError(name, "not valid JSON: its array is never closed", hint="was the file cut short?")


def from_object(text: str, line: int) -> Found:
    source: Any = io.StringIO(text)
    try:
        record = Record.of(next(iter(pymarc.JSONReader(source))))
        texts = [
            (f.data, f.indicator1, f.indicator2, *(t for pair in f.subfields for t in pair)) for f in record.fields
        ]
        if all(isinstance(one, str) for some in texts for one in some):
            for field in record.fields:  # some programs write a blank indicator as an empty string
                field.indicator1 = field.indicator1[:1] or " "
                field.indicator2 = field.indicator2[:1] or " "
            return record, line
    except (PymarcException, LookupError, TypeError, ValueError, AttributeError, StopIteration):
        pass
    return Damage("it is not MARC-in-JSON", line, 'it needs a "leader" of 24 characters, and "fields" of strings')
