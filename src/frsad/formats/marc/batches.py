"""Converts a batch of records without regard to the others, so that batches can be converted side by side."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from frsad.formats.marc import classes, iso2709, kept
from frsad.formats.marc.authorities import AuthorityRecord
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.kept import KeptRecord, RecordFacts
from frsad.formats.marc.links import Register
from frsad.formats.marc.records import AUTHORITY, BIBLIOGRAPHIC, CLASSIFICATION, Damage, Field, Record
from frsad.formats.marc.works import WorkRecord
from frsad.formats.recorder import Minter
from frsad.rdf.terms import Term
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import SILENT

SIZE = 1_000
_UNIMARC_HEADINGS = ("210", "215", "216", "220", "230", "235", "240", "250", "260", "280")
UNIMARC = Damage("it is UNIMARC, and only MARC 21 is read", hint="convert it to MARC 21 first")
KINDS = ("authority", "classification", "bibliographic")

# A record in ISO 2709 that is still to be decoded, one from a text file with its line, or one that was read before.
Unconverted: TypeAlias = bytes | tuple[Record, int] | Damage | KeptRecord


@dataclass(frozen=True, slots=True)
class RecordBatch:
    first: int  # the number of its first record
    records: Sequence[Unconverted]


def convert(
    scratch: Path, options: ReadOptions, describes: bool, batch: RecordBatch, earlier: Conversion | None = None
) -> Conversion:
    """Convert one batch of records. Unless ``describes``, authority records are only identified and kept.

    ``earlier`` is for the rare batch that comes out differently in the light of what went before.
    """
    conversion = Conversion(scratch, Register(), Minter(options, SILENT), options, batch.first)
    if earlier:
        conversion.register.claims = earlier.register.claims
        conversion.classification = earlier.classification
    for number, item in enumerate(batch.records, batch.first):
        if isinstance(item, KeptRecord):
            conversion.start_record(item.number, item.line, item.node)
            _convert_record(conversion, item.record(), describes)
        else:
            _convert_and_keep(conversion, number, item, describes)
    conversion.out.flush()
    return conversion


def _convert_and_keep(
    conversion: Conversion, number: int, item: bytes | tuple[Record, int] | Damage, describes: bool
) -> None:
    encoding = conversion.options.encoding
    decoded = iso2709.decoded(item, encoding) if isinstance(item, bytes) else item
    if isinstance(decoded, Damage):
        conversion.start_record(number, decoded.line)
        conversion.faults.append((number, decoded))
        return
    record, line = decoded
    conversion.start_record(number, line)
    if record.remark:
        conversion.remark(record.remark)
    if damage := _damage_in(record):
        conversion.faults.append((number, damage))
    elif found := _convert_record(conversion, record, describes):
        node, facts = found
        # The bytes can be kept as they are if they can be read again without being told their encoding.
        content = item if isinstance(item, bytes) and encoding is None else kept.as_json(record)
        conversion.kept.append(KeptRecord(number, line, node, content, facts).as_line())


def _damage_in(record: Record) -> Damage | None:
    kind = record.leader[6]
    if is_unimarc(record):
        return UNIMARC
    if kind == AUTHORITY:
        heading = record.heading_field or Field("1__")
        has_heading = any(value.strip() for code, value in heading.subfields if code in "atvxyz")
        is_deletion = record.is_deleted and record.get_fields("001", "010", "035")
        return None if has_heading or is_deletion else Damage("it has no heading (1XX)")
    if kind == CLASSIFICATION:
        has_number = classes.has_number(record.get("153") or Field("153"))
        return None if has_number or _is_index_term(record) else Damage("it has no class number (153)")
    if kind in BIBLIOGRAPHIC or kind in "quvxy":
        return None
    return Damage("position 06 of its leader names no type of record")


def _is_index_term(record: Record) -> bool:
    return record.get("154") is not None and record.get("153") is None


def _convert_record(conversion: Conversion, record: Record, describes: bool) -> tuple[Term, RecordFacts] | None:
    """Convert a sound record. Return its IRI and facts, or ``None`` if its type is not mapped."""
    kind = record.leader[6]
    if kind == AUTHORITY:
        conversion.counts["authority"] += 1
        authority = AuthorityRecord(conversion, record)
        if describes:
            authority.convert()
        return authority.node, authority.facts()
    if kind in BIBLIOGRAPHIC:
        conversion.counts["bibliographic"] += 1
        return WorkRecord(conversion, record).convert(), RecordFacts(is_minted=True)
    if kind == CLASSIFICATION and not _is_index_term(record):
        conversion.counts["classification"] += 1
        return classes.ClassRecord(conversion, record).convert(), RecordFacts(is_minted=True)
    conversion.unmapped["index term records" if kind == CLASSIFICATION else "holdings and community records"] += 1
    return None


def is_unimarc(record: Record) -> bool:
    """Tell UNIMARC by its lack of 008. Its 100 is coded data that opens with a date, and its heading is in 2XX."""
    if record.get("008") or record.get("245"):
        return False
    is_coded = re.match(r"\d{8}[a-z|# ].{6}", record.subfield("100", "a"))
    return bool(is_coded or record.get("200") or (record.leader[6] in "xy" and record.get_fields(*_UNIMARC_HEADINGS)))
