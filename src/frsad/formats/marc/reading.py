"""Reads the MARC files of a run, a batch of records at a time."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Literal

from frsad.errors import InputError
from frsad.formats.decoding import plain_text
from frsad.formats.marc import batches, iso2709
from frsad.formats.marc.batches import KINDS, RecordBatch
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.links import Register
from frsad.formats.marc.records import Damage, Record
from frsad.formats.marc.resolving import Resolver
from frsad.formats.recorder import Minter
from frsad.messages import counted
from frsad.rdf.documents import Document
from frsad.rdf.terms import Term
from frsad.runtime import guard, workers
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor

Form = Literal["iso2709", "xml", "mnemonics", "json"]


class MarcRun:
    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor, minter: Minter) -> None:
        self._scratch, self._options, self._monitor, self._minter = scratch, options, monitor, minter
        self._register = Register()
        self._named: set[Term] = set()

    def read(self, path: Path, name: str, form: Form) -> Callable[[], Document]:
        """What it returns finishes the document, once the other files have been read."""
        to = Conversion(self._scratch, self._register, self._minter, self._options)
        convert = partial(batches.converted, self._scratch, self._options)
        in_hand: deque[RecordBatch] = deque()
        fed = _batched(self._records(path, name, form), in_hand)
        # Text has been parsed by now, which is most of the work.
        with workers.parallel_map(convert, fed) if form == "iso2709" else nullcontext(map(convert, fed)) as parts:
            for part in parts:
                batch = in_hand.popleft()
                to.extend(convert(batch, to) if to.bears_on(part) else part)
                self._monitor.step(f"Reading {name} ({len(to.lines):,} records)")
        self._report(to, name)
        return partial(self._finish, to, name)

    def _records(self, path: Path, name: str, form: Form) -> Iterator[bytes | tuple[Record, int] | Damage]:
        if form == "iso2709":
            if self._options.encoding is None:
                iso2709.check_encoding(path, name, self._monitor)
            return iso2709.records(path)
        text = plain_text(path, name, self._scratch, self._options.encoding)
        if form == "xml":
            from frsad.formats.marc import marcxml

            return marcxml.records(text, name)
        from frsad.formats.marc import transcriptions

        return transcriptions.from_json(text, name) if form == "json" else transcriptions.from_mnemonics(text, name)

    def _report(self, to: Conversion, name: str) -> None:
        faults = [
            InputError(name, f"record {n} is left out: {damage.cause}", line=to.lines[n - 1] or None, hint=damage.hint)
            for n, damage in to.faults
        ]
        if not any(to.counts[kind] for kind in KINDS):
            raise (
                faults[0] if faults else InputError(name, "holds no authority, classification or bibliographic record")
            )
        report_faults(faults, self._options, self._monitor)
        for text, (first, count) in to.remarks.items():
            self._monitor.warn(f"{name}: in record {first}" + f" and {count - 1:,} more" * (count > 1) + f", {text}")
        if repeats := self._register.repeats:
            self._monitor.warn(
                f"{name}: the number of an earlier record is repeated by {counted(len(repeats), 'record')}, "
                f"first by record {min(repeats)}; each is merged with the earlier one"
            )
            repeats.clear()

    def _finish(self, to: Conversion, name: str) -> Document:
        Resolver(to, self._named).resolve()
        for line in islice(_summary(to), 1 if self._options.only_headings else None):
            self._monitor.note(f"{name}: {line}")
        return to.out.document(name, self._minter.prefixes | to.prefixes, to.describe)


def report_faults(faults: list[InputError], options: ReadOptions, monitor: Monitor) -> None:
    """A record that cannot be read fails the run, unless the user has asked to read past it."""
    for fault in faults:
        if options.repair:
            monitor.warn(str(fault).partition("\n")[0])
        else:
            guard.mark_damaged(fault.file)
            monitor.skipped(fault)


def _batched(
    records: Iterator[bytes | tuple[Record, int] | Damage], in_hand: deque[RecordBatch]
) -> Iterator[RecordBatch]:
    first = 1
    while some := list(islice(records, batches.SIZE)):
        in_hand.append(RecordBatch(first, some))
        yield in_hand[-1]
        first += len(some)


def _summary(to: Conversion) -> Iterator[str]:
    counts = to.counts
    facts = [counted(counts[kind], f"{kind} record") for kind in KINDS if counts[kind]]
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
