"""Writes MARC records as ISO 2709, as MarcEdit's text or as MARCXML, always in UTF-8."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import BinaryIO
from xml.sax.saxutils import escape, quoteattr

from frsad.errors import OutputError
from frsad.formats.marc import iso2709, transcriptions
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.records import Field, Record

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def write(records: Iterable[Record | KeptRecord], form: str, stream: BinaryIO) -> None:
    """Write records. One that was read from ISO 2709 and goes into it again keeps its bytes, and its encoding."""
    if form == "marcxml":
        stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="http://www.loc.gov/MARC21/slim">\n')
    for item in records:
        if form == "mrc" and isinstance(item, KeptRecord) and item.is_iso2709:
            stream.write(item.content)
            continue
        record = item.record() if isinstance(item, KeptRecord) else item
        if form == "mrc":
            stream.write(_checked_iso2709(record))
        else:
            text = _as_mnemonics(record) if form == "mrk" else _as_xml(record)
            stream.write(text.encode(errors="replace"))
    if form == "marcxml":
        stream.write(b"</collection>\n")


def as_iso2709(record: Record) -> bytes:
    """Serialize a record. Raise ``OverflowError`` if it is too long for the format."""
    leader = f"{record.leader[:9]}a22{record.leader[12:20]}4500".encode("ascii", "replace")
    fields = [(field.tag.encode(), _content(field).encode(errors="replace")) for field in record.fields]
    return iso2709.assembled(leader, fields)


def _content(field: Field) -> str:
    if field.tag < "010":
        return field.data
    return _indicators(field) + "".join(f"\x1f{code}{value}" for code, value in field.subfields)


def _indicators(field: Field) -> str:
    return (field.indicator1 or " ") + (field.indicator2 or " ")


def _checked_iso2709(record: Record) -> bytes:
    try:
        return as_iso2709(record)
    except OverflowError:
        raise OutputError(
            f"record {record.control('001')} is too long for ISO 2709, which allows 9,999 bytes in a field and 99,999 "
            "in a record\nhint: write MARCXML, with --to marcxml"
        ) from None


def _leader(record: Record) -> str:
    """Return the leader with true lengths, where the record is short enough to have them."""
    with suppress(OverflowError):
        return as_iso2709(record)[:24].decode()
    return f"00000{record.leader[5:9]}a2200000{record.leader[17:]}"


def _as_mnemonics(record: Record) -> str:
    lines = [f"=LDR  {_leader(record)}"]
    for field in record.fields:
        head = field.data if field.tag < "010" else _indicators(field)
        subfields = (f"${code}{transcriptions.in_mnemonics(value, True)}" for code, value in field.subfields)
        line = f"={field.tag}  " + head.replace(" ", "\\") + "".join(subfields)
        lines.append(" ".join(line.splitlines()))
    return "\n".join(lines) + "\n\n"


def _as_xml(record: Record) -> str:
    lines = ["<record>", f"  <leader>{escape(_leader(record))}</leader>"]
    for field in record.fields:
        tag = quoteattr(field.tag)
        if field.tag < "010":
            lines.append(f"  <controlfield tag={tag}>{escape(field.data)}</controlfield>")
            continue
        first, second = map(quoteattr, _indicators(field))
        lines.append(f"  <datafield tag={tag} ind1={first} ind2={second}>")
        lines += [f"    <subfield code={quoteattr(code)}>{escape(value)}</subfield>" for code, value in field.subfields]
        lines.append("  </datafield>")
    return _NOT_IN_XML.sub("\ufffd", "\n".join([*lines, "</record>\n"]))
