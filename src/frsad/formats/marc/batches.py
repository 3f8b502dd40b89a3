"""Converts a batch of records without regard to the others, so that batches can be converted side by side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from frsad.formats.marc import classes, fields, iso2709
from frsad.formats.marc.authorities import AuthorityRecord
from frsad.formats.marc.conversion import RETIRED, Conversion
from frsad.formats.marc.links import Register
from frsad.formats.marc.records import Damage, Field, Record
from frsad.formats.marc.works import WorkRecord
from frsad.formats.recorder import Minter
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import SILENT

SIZE = 1_000
_UNIMARC_HEADINGS = ("210", "215", "216", "220", "230", "235", "240", "250", "260", "280")
BIBLIOGRAPHIC = "abcdefgijkmoprt"  # in position 06 of the leader
UNIMARC = Damage("it is UNIMARC, and only MARC 21 is read", hint="convert it to MARC 21 first")
KINDS = ("authority", "classification", "bibliographic")


@dataclass(frozen=True, slots=True)
class RecordBatch:
    first: int  # the number of its first record
    records: Sequence[bytes | tuple[Record, int] | Damage]  # undecoded, or each with its line


def converted(scratch: Path, options: ReadOptions, batch: RecordBatch, earlier: Conversion | None = None) -> Conversion:
    """Converts one batch of records.

    ``earlier`` is for the rare batch that comes out differently in the light of what went before.
    """
    to = Conversion(scratch, Register(), Minter(options, SILENT), options, batch.first)
    if earlier:
        to.register.claims, to.classification = earlier.register.claims, earlier.classification
    for record in batch.records:
        found = iso2709.decoded(record, options.encoding) if isinstance(record, bytes) else record
        to.start_record(found.line if isinstance(found, Damage) else found[1])
        if damage := found if isinstance(found, Damage) else _convert(to, found[0]):
            to.faults.append((to.number, damage))
    to.out.flush()
    return to


def _convert(to: Conversion, record: Record) -> Damage | None:
    kind = record.leader[6]
    if is_unimarc(record):
        return UNIMARC
    if record.remark:
        to.remark(record.remark)
    if kind == "z":
        main = next((field for field in record.fields if field.tag[0] == "1"), None) or Field("1__")
        is_known_as_gone = record.leader[5] in RETIRED and record.get_fields("001", "010", "035")
        if not is_known_as_gone and not any(value.strip() for code, value in main.subfields if code in "atvxyz"):
            return Damage("it has no heading (1XX)")
        AuthorityRecord(to, record, main).convert()
    elif kind in "quvxy" or (kind == "w" and record.get("154") and not record.get("153")):
        to.unmapped["index term records" if kind == "w" else "holdings and community records"] += 1
        return None
    elif kind == "w":
        if (number := record.get("153")) is None or not classes.has_number(number):
            return Damage("it has no class number (153)")
        classes.ClassRecord(to, record).convert(number)
    elif kind in BIBLIOGRAPHIC:
        WorkRecord(to, record).convert()
    else:
        return Damage("position 06 of its leader names no type of record")
    to.counts[KINDS["zw".find(kind)]] += 1
    return None


def is_unimarc(record: Record) -> bool:
    """It has no 008. Its 100 is coded data that opens with a date, and its title or heading is in 200 to 280."""
    if record.get("008") or record.get("245"):
        return False
    is_coded = re.match(r"\d{8}[a-z|# ].{6}", fields.first(record, "100", "a"))
    return bool(is_coded or record.get("200") or (record.leader[6] in "xy" and record.get_fields(*_UNIMARC_HEADINGS)))
