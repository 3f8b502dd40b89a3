"""Reads the MARC files of a run, a record at a time."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from pymarc import Record

from frsad.errors import InputError
from frsad.excerpts import counted
from frsad.formats.decoding import plain_text
from frsad.formats.documents import Document, ReadOptions
from frsad.formats.marc import classes, iso2709, works
from frsad.formats.marc.authorities import AuthorityRecord
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.iso2709 import Damage
from frsad.formats.marc.links import Register
from frsad.formats.recorder import Minter
from frsad.monitor import Monitor
from frsad.terms import Term

_KINDS = ("authority", "classification", "bibliographic")


class MarcRun:
    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor, minter: Minter) -> None:
        self._scratch, self._options, self._monitor, self._minter = scratch, options, monitor, minter
        self._register = Register()
        self._named: set[Term] = set()

    def read(self, path: Path, name: str, is_xml: bool) -> Callable[[], Document]:
        """What it returns finishes the document, once the other files have been read."""
        to = Conversion(self._scratch, self._register, self._minter, self._options.language or "")
        class_records = classes.ClassRecords(to)
        faults: list[InputError] = []
        for number, found in enumerate(self._records(path, name, is_xml), 1):
            if number % 2_000 == 0:
                self._monitor.step(f"Reading {name} ({number:,} records)")
            to.lines.append(found.line if isinstance(found, Damage) else found[1])
            if damage := found if isinstance(found, Damage) else _convert(to, class_records, found[0]):
                cause = f"record {number} is left out: {damage.cause}"
                faults.append(InputError(name, cause, line=to.lines[-1] or None, hint=damage.hint))
        if not any(to.counts[kind] for kind in _KINDS):
            raise (
                faults[0] if faults else InputError(name, "holds no authority, classification or bibliographic record")
            )
        for fault in faults:
            if self._options.repair:
                self._monitor.warn(str(fault).partition("\n")[0])
            else:
                self._monitor.skipped(fault)
        return partial(self._finish, to, name)

    def _records(self, path: Path, name: str, is_xml: bool) -> Iterator[tuple[Record, int] | Damage]:
        if not is_xml:
            return iso2709.records(path, self._options.encoding)
        from frsad.formats import rdfxml
        from frsad.formats.marc import marcxml

        text = plain_text(path, name, self._scratch, self._options.encoding)
        return marcxml.records(rdfxml.prepared(text, name, self._scratch), name)

    def _finish(self, to: Conversion, name: str) -> Document:
        to.resolve_links(self._named)
        for line in _summary(to):
            self._monitor.note(f"{name}: {line}")
        if to.repeats:
            self._monitor.warn(
                f"{name}: the number of an earlier record is repeated by {counted(len(to.repeats), 'record')}, "
                f"first by record {to.repeats[0]}; each is merged with the earlier one"
            )
        return to.out.document(name, self._minter.prefixes | to.prefixes)


def _convert(to: Conversion, class_records: classes.ClassRecords, record: Record) -> Damage | None:
    kind = record.leader[6]
    if kind == "z":
        main = next((field for field in record.fields if field.tag[0] == "1"), None)
        if main is None or not any(value.strip() for code, value in main.subfields if code in "atvxyz"):
            return Damage("it has no heading (1XX)")
        AuthorityRecord(to, record, main).convert()
    elif kind == "w":
        if (main := record.get("153")) is None or not classes.has_number(main):
            return Damage("it has no class number (153)")
        class_records.convert(record, main)
    elif kind in "quvxy":
        to.unmapped["holdings and community records"] += 1
        return None
    elif kind in "abcdefgijkmoprt":
        works.convert(to, record)
    else:
        return Damage("position 06 of its leader names no type of record")
    to.counts[_KINDS["zw".find(kind)]] += 1
    return None


def _summary(to: Conversion) -> Iterator[str]:
    counts = to.counts
    facts = [counted(counts[kind], f"{kind} record") for kind in _KINDS if counts[kind]]
    if counts["4XX"]:
        facts.append(f"{counted(counts['4XX'], 'variant')} (4XX)")
    if counts["5XX"]:
        facts.append(f"{counted(counts['5XX'], 'link')} (5XX), {counts['broader']:,} of them broader")
    if counts["6XX"]:
        facts.append(f"{counted(counts['6XX'], 'subject or genre', 'subjects and genres')} (6XX)")
    yield "; ".join(facts)
    kept = [f"{counts[key]:,} by {how}" for key, how in (("outside", "IRI"), ("unmatched", "heading")) if counts[key]]
    if kept:
        yield f"links to records that are not in the input are kept: {', '.join(kept)}"
    if to.unmapped:
        yield "not mapped: " + ", ".join(f"{tag} ({count:,})" for tag, count in sorted(to.unmapped.items()))
