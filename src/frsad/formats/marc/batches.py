"""Converts a batch of records without regard to the others, so that batches can be converted side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from frsad.formats.marc import classes, iso2709, works
from frsad.formats.marc.authorities import AuthorityRecord
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.iso2709 import Damage
from frsad.formats.marc.links import Register
from frsad.formats.marc.records import Record
from frsad.formats.recorder import Minter
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import SILENT

SIZE = 1_000
KINDS = ("authority", "classification", "bibliographic")


@dataclass(frozen=True, slots=True)
class RecordBatch:
    first: int  # the number of its first record
    records: Sequence[bytes | tuple[Record, int] | Damage]  # undecoded, or each with its line


def converted(scratch: Path, options: ReadOptions, batch: RecordBatch, earlier: Conversion | None = None) -> Conversion:
    """Converts one batch of records.

    ``earlier`` is for the rare batch that comes out differently in the light of what went before.
    """
    to = Conversion(scratch, Register(), Minter(options, SILENT), options.language or "", batch.first)
    if earlier:
        to.register.agencies, to.classification = earlier.register.agencies, earlier.classification
    for record in batch.records:
        found = iso2709.decoded(record, options.encoding) if isinstance(record, bytes) else record
        to.start_record(found.line if isinstance(found, Damage) else found[1])
        if damage := found if isinstance(found, Damage) else _convert(to, found[0]):
            to.faults.append((to.number, damage))
    to.out.flush()
    return to


def _convert(to: Conversion, record: Record) -> Damage | None:
    kind = record.leader[6]
    if kind == "z":
        main = next((field for field in record.fields if field.tag[0] == "1"), None)
        if main is None or not any(value.strip() for code, value in main.subfields if code in "atvxyz"):
            return Damage("it has no heading (1XX)")
        AuthorityRecord(to, record, main).convert()
    elif kind == "w":
        if (main := record.get("153")) is None or not classes.has_number(main):
            return Damage("it has no class number (153)")
        classes.ClassRecord(to, record).convert(main)
    elif kind in "quvxy":
        to.unmapped["holdings and community records"] += 1
        return None
    elif kind in "abcdefgijkmoprt":
        works.convert(to, record)
    else:
        return Damage("position 06 of its leader names no type of record")
    to.counts[KINDS["zw".find(kind)]] += 1
    return None
