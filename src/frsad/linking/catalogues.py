"""Takes a MARC file, in any of its forms, through the linker: once for its headings, and once to write it."""

from collections.abc import Callable, Iterable, Iterator
from typing import BinaryIO, TypeVar

from frsad.errors import InputError
from frsad.formats.decoding import encode_with_escapes, encoding_of
from frsad.formats.marc import iso2709
from frsad.formats.marc.reading import Form, report_faults
from frsad.formats.marc.rewriting import binary, transcribed
from frsad.formats.marc.rewriting.edits import Reviser
from frsad.formats.marc.rewriting.xml import XmlRewriter
from frsad.formats.unpacking import Member
from frsad.linking import records
from frsad.linking.identifiers import Identifiers
from frsad.linking.options import LinkOptions
from frsad.linking.outcomes import Tally
from frsad.linking.records import HeadingCollector, RecordLinker
from frsad.matching.matcher import Matcher
from frsad.matching.questions import Decision, Sought
from frsad.runtime import workers
from frsad.runtime.job import Job

SomeReviser = TypeVar("SomeReviser", bound=Reviser)
Result = TypeVar("Result")


class MarcCatalogue:
    unit = "record"

    def __init__(self, job: Job, file: Member, form: Form, options: LinkOptions) -> None:
        self._job = job
        self._file = file
        self._form = form
        self._options = options
        if form == "iso2709" and job.read_options.encoding is None:
            iso2709.check_encoding(file.path, file.name, job.monitor)

    def decide(self, matcher: Matcher) -> dict[Sought, Decision]:
        headings: dict[Sought, None] = {}
        self._job.monitor.step(f"Reading {self._file.name}")
        for found in self._revised(lambda: HeadingCollector(self._options), lambda collector: collector.headings):
            headings |= found
        return records.decide_all(matcher, headings, self._job.monitor)

    def write(self, decisions: dict[Sought, Decision], identifiers: Identifiers, stream: BinaryIO) -> Tally:
        name = self._file.name
        stamp = records.time_stamp()
        total = Tally()
        self._job.monitor.step(f"Linking {name}")
        for part in self._revised(
            lambda: RecordLinker(decisions, self._options, identifiers, stamp), lambda linker: linker.tally, stream
        ):
            total.add(part)
            self._job.monitor.step(f"Linking {name} ({total.records:,} records)")
        faults = [
            InputError(
                name, f"record {number} is copied as it is: {damage.cause}", line=damage.line or None, hint=damage.hint
            )
            for number, damage in total.faults
        ]
        if not total.bibliographic:
            hint = "the catalogue comes first, and authority files after --authority"
            raise faults[0] if faults else InputError(name, "holds no bibliographic record", hint=hint)
        report_faults(faults, self._job.read_options, self._job.monitor)
        return total

    def _revised(
        self,
        new_reviser: Callable[[], SomeReviser],
        result_of: Callable[[SomeReviser], Result],
        stream: BinaryIO | None = None,
    ) -> Iterator[Result]:
        """Show each record to a reviser, and yield what each reviser has found. ISO 2709 is shared among several."""
        if self._form != "iso2709":
            reviser = new_reviser()
            for piece in self._revised_text(reviser):
                if stream:
                    stream.write(piece)
            yield result_of(reviser)
            return

        def revise(block: bytes) -> tuple[bytes, Result]:
            reviser = new_reviser()
            new = binary.rewritten(block, self._job.read_options.encoding, reviser)
            return new if stream else b"", result_of(reviser)

        with workers.parallel_map(revise, binary.blocks(self._file.path)) as parts:
            for block, result in parts:
                if stream:
                    stream.write(block)
                yield result

    def _revised_text(self, reviser: Reviser) -> Iterator[bytes]:
        """Yield the new file. A letter that its encoding lacks is written as an escape."""
        file = self._file
        encoding = encoding_of(file.path, file.name, self._job.read_options.encoding)
        escape = "\\u{:04X}" if self._form == "json" else "&#x{:04X};"
        with file.path.open(encoding=encoding, newline="") as source:
            pieces: Iterable[str]
            if self._form == "xml":
                pieces = XmlRewriter(file.name, reviser).rewritten(source)
            elif self._form == "mnemonics":
                pieces = transcribed.mnemonics(source, reviser)
            else:
                pieces = transcribed.in_json(source.read(), file.name, reviser)
            for piece in pieces:
                yield encode_with_escapes(piece, encoding, escape)
