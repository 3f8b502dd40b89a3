"""Reads the MARC files of a run, a batch of records at a time."""

from collections import Counter, deque
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice
from pathlib import Path
from typing import Literal

from frsad.errors import InputError
from frsad.formats.decoding import plain_text
from frsad.formats.marc import batches, iso2709, kept, versions
from frsad.formats.marc.batches import KINDS, RecordBatch, Unconverted
from frsad.formats.marc.conversion import Conversion
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.links import Register
from frsad.formats.marc.resolving import Resolver
from frsad.formats.recorder import Minter
from frsad.messages import counted
from frsad.rdf.documents import Document, KeptFile
from frsad.rdf.terms import Term
from frsad.runtime import guard, workers
from frsad.runtime.job import ReadOptions
from frsad.runtime.monitor import Monitor
from frsad.runtime.scratch import scratch_file

Form = Literal["iso2709", "xml", "mnemonics", "json"]


@dataclass(slots=True)
class _MarcFile:
    name: str
    options: ReadOptions
    minter: Minter
    kept: Path  # its records, once they have been read
    path: Path | None = None  # None if the records come from a saved store
    form: Form = "iso2709"


class MarcRun:
    """Files are added one by one, and read together, since a record may link to or replace one of another file."""

    def __init__(self, scratch: Path, options: ReadOptions, monitor: Monitor, minter: Minter) -> None:
        self._scratch = scratch
        self._options = options
        self._monitor = monitor
        self._minter = minter
        self._files: list[_MarcFile] = []
        self.describes = not options.only_records  # whether authority records are to become statements

    def add(self, path: Path, name: str, form: Form) -> Callable[[], Document]:
        """Add a file. Call the result for its document, once all the files have been added."""
        return self._add(_MarcFile(name, self._options, self._minter, scratch_file(self._scratch), path, form))

    def add_stored(self, stored: KeptFile) -> Callable[[], Document]:
        """Add records from a saved store. They are read with the options that they were saved with."""
        options = replace(self._options, namespace=stored.namespace, language=stored.language)
        return self._add(_MarcFile(stored.name, options, Minter(options, self._monitor), stored.path))

    def _add(self, file: _MarcFile) -> Callable[[], Document]:
        index = len(self._files)
        self._files.append(file)
        return lambda: self._documents[index]

    @cached_property
    def _documents(self) -> list[Document]:
        """Convert the files. If a record turns out to have a later version, convert what is left of them again."""
        stored = [file for file in self._files if file.path is None]
        if stored:
            self._inherit_options(stored[0])
        # New records beside a saved store will mostly replace some, so they are only identified at first.
        describes_at_once = self.describes and len(stored) in (0, len(self._files))
        register = Register()
        in_order = sorted(range(len(self._files)), key=lambda index: self._files[index].path is not None)
        conversions = {index: self._read(self._files[index], register, describes_at_once) for index in in_order}
        has_changed = bool(register.repeated) and self._settle(register.repeated)
        if self.describes and (has_changed or not describes_at_once):
            register = Register()
            for index, file in enumerate(self._files):
                conversions[index] = self._convert(file, _kept_records(file), register, describes=True)
        named: set[Term] = set()
        return [self._finish(file, conversions[index], named) for index, file in enumerate(self._files)]

    def _inherit_options(self, stored: _MarcFile) -> None:
        """Read new records as those in the store were read, so that a later version gets the same IRI."""
        namespace = self._options.namespace or stored.options.namespace
        options = replace(
            self._options, namespace=namespace, language=self._options.language or stored.options.language
        )
        minter = Minter(options, self._monitor) if namespace else self._minter
        for file in self._files:
            if file.path is not None:
                file.options = options
                file.minter = minter

    def _read(self, file: _MarcFile, register: Register, describes: bool) -> Conversion:
        if file.path is None:
            return self._convert(file, _kept_records(file), register, describes)
        self._monitor.step(f"Reading {file.name}")
        records = self._records(file.path, file.name, file.form)
        # Text is parsed in this process, which is most of the work.
        conversion = self._convert(file, records, register, describes, in_parallel=file.form == "iso2709")
        self._report(conversion, file.name)
        return conversion

    def _records(self, path: Path, name: str, form: Form) -> Iterator[Unconverted]:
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

    def _convert(
        self,
        file: _MarcFile,
        records: Iterator[Unconverted],
        register: Register,
        describes: bool,
        in_parallel: bool = True,
    ) -> Conversion:
        conversion = Conversion(self._scratch, register, file.minter, file.options)
        convert = partial(batches.convert, self._scratch, file.options, describes)
        in_hand: deque[RecordBatch] = deque()
        fed = _batched(records, in_hand)
        with workers.parallel_map(convert, fed) if in_parallel else nullcontext(map(convert, fed)) as parts:
            for part in parts:
                batch = in_hand.popleft()
                if conversion.bears_on(part):
                    part = convert(batch, conversion)
                conversion.extend(part)
                with file.kept.open("ab") as stream:
                    stream.writelines(part.kept)
                self._monitor.step(f"Reading {file.name} ({conversion.number:,} records)")
        return conversion

    def _report(self, conversion: Conversion, name: str) -> None:
        faults = [
            InputError(
                name,
                f"record {number} is left out: {damage.cause}",
                line=conversion.lines.get(number),
                hint=damage.hint,
            )
            for number, damage in conversion.faults
        ]
        if not any(conversion.counts[kind] for kind in KINDS):
            if faults:
                raise faults[0]
            raise InputError(name, "holds no authority, classification or bibliographic record")
        report_faults(faults, self._options, self._monitor)
        for text, (first, count) in conversion.remarks.items():
            self._monitor.warn(f"{name}: in {_record_and_more(first, count)}, {text}")

    def _settle(self, repeated: set[Term]) -> bool:
        """Keep only the latest version of each record, and tell whether that has changed anything."""
        settlement = versions.settle([file.kept for file in self._files], repeated, self._options.is_update)
        for index, count in Counter(index for index, _ in settlement.superseded).items():
            self._monitor.note(f"{self._files[index].name}: a later version replaces {counted(count, 'record')}")
        for index, count in Counter(index for index, _ in settlement.renamed).items():
            first = min(number for file, number in settlement.renamed if file == index)
            self._monitor.warn(
                f"{self._files[index].name}: in {_record_and_more(first, count)}, the number is that of an earlier "
                "record with another heading, so both are kept; frsad update makes the later replace the earlier"
            )
        return bool(settlement.superseded or settlement.renamed)

    def _finish(self, file: _MarcFile, conversion: Conversion, named: set[Term]) -> Document:
        Resolver(conversion, named).resolve()
        if file.path is not None:
            for line in islice(_summary(conversion), None if self.describes else 1):
                self._monitor.note(f"{file.name}: {line}")
        prefixes = file.minter.prefixes | conversion.prefixes
        document = conversion.out.document(file.name, prefixes, conversion.describe)
        records = KeptFile(file.name, file.kept, prefixes.get(""), file.options.language)
        return replace(document, records=records, may_be_empty=True)


def report_faults(faults: list[InputError], options: ReadOptions, monitor: Monitor) -> None:
    """Report records that cannot be read. They fail the run, unless the user has asked to read past them."""
    for fault in faults:
        if options.repair:
            monitor.warn(str(fault).partition("\n")[0])
        else:
            guard.mark_damaged(fault.file)
            monitor.skipped(fault)


def _kept_records(file: _MarcFile) -> Iterator[KeptRecord]:
    return map(KeptRecord.from_line, kept.lines_of(file.kept))


def _batched(records: Iterator[Unconverted], in_hand: deque[RecordBatch]) -> Iterator[RecordBatch]:
    first = 1
    while some := list(islice(records, batches.SIZE)):
        in_hand.append(RecordBatch(first, some))
        yield in_hand[-1]
        first += len(some)


def _record_and_more(first: int, count: int) -> str:
    return f"record {first} and {count - 1:,} more" if count > 1 else f"record {first}"


def _summary(conversion: Conversion) -> Iterator[str]:
    counts = conversion.counts
    facts = [counted(counts[kind], f"{kind} record") for kind in KINDS if counts[kind]]
    if counts["4XX"]:
        facts.append(f"{counted(counts['4XX'], 'variant')} (4XX)")
    if counts["5XX"]:
        facts.append(f"{counted(counts['5XX'], 'link')} (5XX), {counts['broader']:,} of them broader")
    if counts["6XX"]:
        facts.append(f"{counted(counts['6XX'], 'subject or genre', 'subjects and genres')} (6XX)")
    if facts:
        yield "; ".join(facts)
    ways = {"outside": "IRI", "unmatched": "heading"}
    if outside := [f"{counts[key]:,} by {way}" for key, way in ways.items() if counts[key]]:
        yield f"links to records that are not in the input are kept: {', '.join(outside)}"
    if conversion.unmapped:
        yield "not mapped: " + ", ".join(f"{tag} ({count:,})" for tag, count in sorted(conversion.unmapped.items()))
