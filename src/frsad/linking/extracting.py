"""Writes the authority records that a catalogue uses, for the library system's cross-references."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import BinaryIO

from frsad.editing.authority_records import RecordBuilder
from frsad.errors import OutputError
from frsad.formats.marc import writing
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.records import Record
from frsad.matching.matcher import Matcher
from frsad.matching.questions import Decision, Sought
from frsad.messages import counted
from frsad.runtime.job import Job

_FORMS = {".mrc": "mrc", ".marc": "mrc", ".mrk": "mrk", ".xml": "marcxml", ".marcxml": "marcxml"}


def form_of(file: str) -> str:
    extension = PurePath(file.lower().removesuffix(".gz")).suffix
    if extension not in _FORMS:
        raise OutputError(f"the extension of {file} names no form of MARC; use .mrc, .mrk or .xml")
    return _FORMS[extension]


def write(job: Job, matcher: Matcher, decisions: dict[Sought, Decision], form: str, stream: BinaryIO) -> None:
    """Write each record as it came. A term that did not come as MARC gets the record that ``convert`` would write."""
    job.monitor.step("Extracting authority records")
    entries = {(entry.iri, entry.label()): entry for entry in matcher.entries_used(decisions)}
    in_order = [entries[key] for key in sorted(entries)]

    def records() -> Iterator[Record | KeptRecord]:
        yield from (entry.record for entry in in_order if entry.record)
        remaining = [f"<{entry.iri}>" for entry in in_order if not entry.record]
        for file in matcher.files.files:
            catalogue = file.lookup.catalogue()
            catalogue.graph.expect(remaining)
            own = [node for node in remaining if catalogue.graph.is_own(node)]
            if own:
                yield from RecordBuilder(catalogue, job.marc).records(own)
                remaining = sorted(set(remaining) - set(own))

    writing.write(records(), form, stream)
    job.monitor.note(f"the catalogue uses {counted(len(entries), 'authority record')}")
