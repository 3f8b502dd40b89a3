"""``link``, ``Linker`` and ``update``."""

import os
import threading
import weakref
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Literal, Self, Unpack

import pymarc

from frsad.api.inputs import Data, File, file_name, inputs, prepare
from frsad.api.keywords import JobKeywords, LinkCommandKeywords, LinkerKeywords
from frsad.api.options import CommandOptions, LinkCommandOptions, LinkerOptions
from frsad.errors import InputError
from frsad.formats.marc.records import Record
from frsad.linking import linker, opening, records
from frsad.linking.identifiers import Identifiers
from frsad.runtime import guard


@dataclass(frozen=True, slots=True)
class LinkedHeading:
    """What ``link`` made of one heading. It has the fields of the JSON report."""

    record: str | None
    field: str
    text: str
    outcome: Literal["linked", "updated", "partial", "ambiguous", "unmatched", "kept"]
    thema: str | None
    candidates: tuple[str, ...]
    authorized: str | None
    thesaurus: str | None
    note: str | None
    part: str | None = None
    title: str | None = None


@guard.run()
def link(
    catalogue: File, authority: Data, output: "File | None" = None, **keywords: Unpack[LinkCommandKeywords]
) -> tuple[LinkedHeading, ...]:
    """Match the headings of MARC records or of a spreadsheet's column, and tell what became of each."""
    job, options = prepare(authority, LinkCommandOptions, keywords)
    headings = linker.link(job, os.fspath(catalogue), file_name(output), options.linking, options.catalogue)
    return tuple(LinkedHeading(*heading) for heading in headings)


class Linker:
    """Authority data that is open for linking pymarc records one at a time. Threads may share it."""

    def __init__(self, authority: Data, **keywords: Unpack[LinkerKeywords]) -> None:
        job, options = prepare(authority, LinkerOptions, keywords)
        self._options = options.linking
        self._identifiers = Identifiers(self._options.identifier, job.read_options.namespace)
        self._lock = threading.Lock()
        with ExitStack() as stack:
            decided = opening.decided_rows(job, self._options)
            self._matcher = stack.enter_context(opening.open_matcher(job, self._options, decided))
            self._identifiers.check(self._matcher.files.samples)
            self._close = weakref.finalize(self, stack.pop_all().close)

    def link(self, record: pymarc.Record) -> tuple[LinkedHeading, ...]:
        """Change the record in place, as ``link`` would, and tell what became of each heading."""
        ours = Record.of(record)
        collector = records.HeadingCollector(self._options)
        collector(ours)
        with self._lock:
            decisions = records.decide_all(self._matcher, collector.headings)
        reviser = records.RecordLinker(decisions, self._options, self._identifiers, records.time_stamp())
        edits = reviser(ours)
        for _, damage in reviser.tally.faults:
            raise InputError("the record", damage.cause, hint=damage.hint)
        for edit in reversed(edits):
            field = record.fields[edit.index]
            if edit.removes:
                del record.fields[edit.index]
            elif edit.data:
                field.data = edit.data
            else:
                field.tag = edit.tag
                field.indicators = pymarc.Indicators(*edit.indicators)
                field.subfields = edit.pieces(field.subfields, pymarc.Subfield)
        return tuple(LinkedHeading(*heading) for heading in reviser.tally.headings)

    def close(self) -> None:
        """Free its memory and working files now."""
        self._close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()


@guard.run()
def update(store: File, records: Data, **keywords: Unpack[JobKeywords]) -> None:
    """Fold MARC records into a saved store. Each replaces its earlier version, and a deleted one is deleted."""
    from frsad.editing import updating

    job, _ = prepare(store, CommandOptions, keywords)
    updating.update(job, os.fspath(store), inputs(records))
