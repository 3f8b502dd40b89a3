"""Records as they were read, each with its IRI.

Linking, updating and writing MARC need the records themselves, and not only the statements made of them. They are kept
in a scratch file, a line for each, and from there go into a saved store.
"""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypedDict

from frsad.formats.marc import iso2709, keys
from frsad.formats.marc.records import Damage, Field, Record
from frsad.rdf.terms import Term


class RecordFacts(TypedDict, total=False):
    """What the reader worked out about a record, and what its earlier versions said."""

    is_minted: bool  # its IRI was made by frsad
    thesaurus: str
    language: str
    former: list[str]  # the heading fields of earlier versions, the oldest first, as ``keys`` writes them


@dataclass(slots=True)
class KeptRecord:
    number: int  # in its file, from 1
    line: int  # 0 in ISO 2709
    node: Term
    content: bytes  # ISO 2709, or else JSON
    facts: RecordFacts = field(default_factory=RecordFacts)

    @property
    def is_iso2709(self) -> bool:
        return not self.content.startswith(b"[")

    def record(self) -> Record:
        """Decode the record. A deletion that came without a heading gets that of the version before it."""
        if self.is_iso2709:
            decoded = iso2709.decoded(self.content, None)
            if isinstance(decoded, Damage):
                raise ValueError(decoded.cause)  # it was read once already
            record = decoded[0]
        else:
            leader, rows = json.loads(self.content)
            record = Record(
                leader, [Field(tag, data, one, two, list(map(tuple, pairs))) for tag, data, one, two, pairs in rows]
            )
        former = [key for key in self.facts.get("former", ()) if key.startswith("1")]
        if former and record.heading_field is None:
            return Record(record.leader, [*record.fields, keys.field_of(former[-1])])
        return record

    def as_line(self) -> bytes:
        head = f"{self.number}\t{self.line}\t{self.node}\t{json.dumps(self.facts)}\t"
        return head.encode() + b64encode(self.content) + b"\n"

    @staticmethod
    def from_line(text: bytes) -> "KeptRecord":
        number, line, node, facts, content = text.split(b"\t")
        return KeptRecord(int(number), int(line), node.decode(), b64decode(content), json.loads(facts))


def as_json(record: Record) -> bytes:
    """Serialize a record that did not come as ISO 2709, and may be too long for it."""
    rows = [(f.tag, f.data, f.indicator1, f.indicator2, f.subfields) for f in record.fields]
    return json.dumps([record.leader, rows], ensure_ascii=False, separators=(",", ":")).encode(errors="replace")


def lines_of(path: Path) -> Iterator[bytes]:
    with path.open("rb") as stream:
        yield from stream


def node_in(line: bytes) -> Term:
    """Return the IRI of a kept record without decoding the rest."""
    return line.split(b"\t", 3)[2].decode()
