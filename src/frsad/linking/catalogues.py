"""Takes a MARC file, in any of its forms, through the linker."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import BinaryIO

from frsad.errors import InputError
from frsad.formats.decoding import encode_with_escapes, encoding_of
from frsad.formats.marc import iso2709
from frsad.formats.marc.reading import Form, report_faults
from frsad.formats.marc.records import Damage
from frsad.formats.marc.rewriting import binary, transcribed
from frsad.formats.marc.rewriting.xml import XmlRewriter
from frsad.formats.unpacking import Member
from frsad.linking.matcher import Matcher
from frsad.linking.outcomes import HeadingOutcome
from frsad.linking.records import RecordLinker
from frsad.runtime import workers
from frsad.runtime.job import Job


@dataclass(slots=True)
class _Tally:
    headings: list[HeadingOutcome]
    faults: list[tuple[int, Damage]]
    records: int = 0
    bibliographic: int = 0
    changed: int = 0

    def add(self, later: "_Tally") -> None:
        self.headings += later.headings
        self.faults += ((self.records + number, damage) for number, damage in later.faults)
        self.records += later.records
        self.bibliographic += later.bibliographic
        self.changed += later.changed


def link_records(
    job: Job, file: Member, form: Form, language: str, matcher: Matcher, stream: BinaryIO
) -> tuple[list[HeadingOutcome], int]:
    """The headings, and the number of records that have changed."""
    named, name = job.read_options.encoding, file.name

    def linker() -> RecordLinker:
        return RecordLinker(matcher, language)

    def tally(done: RecordLinker) -> _Tally:
        return _Tally(done.headings, done.faults, done.records, done.bibliographic, done.changed)

    def revised(block: bytes) -> tuple[bytes, _Tally]:
        return binary.rewritten(block, named, revise := linker()), tally(revise)

    if form == "iso2709":
        if named is None:
            iso2709.check_encoding(file.path, name, job.monitor)
        total = _Tally([], [])
        with workers.parallel_map(revised, binary.blocks(file.path)) as parts:
            for block, part in parts:
                stream.write(block)
                total.add(part)
                job.monitor.step(f"Linking {name} ({total.records:,} records)")
    else:
        job.monitor.step(f"Linking {name}")
        _rewrite_text(file, form, named, revise := linker(), stream.write)
        total = tally(revise)
    faults = [
        InputError(
            name, f"record {number} is copied as it is: {damage.cause}", line=damage.line or None, hint=damage.hint
        )
        for number, damage in total.faults
    ]
    if not total.bibliographic:
        hint = "the catalogue comes first, and authority files after --authority"
        raise faults[0] if faults else InputError(name, "holds no bibliographic record", hint=hint)
    report_faults(faults, job.read_options, job.monitor)
    return total.headings, total.changed


def _rewrite_text(
    file: Member, form: Form, named: str | None, revise: RecordLinker, write: Callable[[bytes], object]
) -> None:
    """A letter that the file's encoding lacks is written as an escape."""
    encoding = encoding_of(file.path, file.name, named)
    with file.path.open(encoding=encoding, newline="") as source:
        pieces: Iterable[str]
        if form == "xml":
            pieces = XmlRewriter(file.name, revise).rewritten(source)
        elif form == "mnemonics":
            pieces = transcribed.mnemonics(source, revise)
        else:
            pieces = transcribed.in_json(source.read(), file.name, revise)
        for piece in pieces:
            write(encode_with_escapes(piece, encoding, "\\u{:04X}" if form == "json" else "&#x{:04X};"))
