"""Writes a job's data as MARC 21."""

from collections.abc import Iterator
from itertools import chain
from typing import BinaryIO

from frsad.editing.authority_records import RecordBuilder
from frsad.errors import OutputError
from frsad.formats.marc import writing
from frsad.formats.marc.kept import KeptRecord
from frsad.formats.marc.records import Record
from frsad.messages import counted
from frsad.model.answers.resources import Kind, own
from frsad.model.answers.status import own_themas
from frsad.model.catalogue import Catalogue
from frsad.model.opening import reading_of
from frsad.model.stored import StoredGraph
from frsad.rdf.terms import is_iri
from frsad.runtime.job import Job
from frsad.store import relative
from frsad.store.database import Purpose, Store
from frsad.store.records import kept_records, marc_sources, record_table


def write_marc(job: Job, store: Store, form: str, stream: BinaryIO) -> None:
    """Write the records that came as MARC as they are, and an authority record for every other term."""
    count = 0

    def records() -> Iterator[Record | KeptRecord]:
        nonlocal count
        as_they_came: Iterator[Record | KeptRecord] = (kept for _, kept in kept_records(store))
        for count, record in enumerate(chain(as_they_came, _built(job, store)), 1):
            if count % 1_000 == 0:
                job.monitor.step(f"Writing ({count:,} records)")
            yield record

    writing.write(records(), form, stream)
    if not count:
        raise OutputError("the input has no term with an IRI and a name, so there is no authority record to write")


def _built(job: Job, store: Store) -> Iterator[Record]:
    if all(source.document.records for source in store.sources if source.role is Purpose.DATA):
        return
    relative.refuse(store, "MARC")
    reading = reading_of(job, store)
    described = f"SELECT s FROM {store.data} WHERE NOT {marc_sources(store)}"
    terms = store.rows(f"""
        SELECT text, text IN (SELECT node FROM {record_table(store)}) FROM term
        WHERE id IN {own_themas(reading)} AND id IN ({described}) ORDER BY id
    """)
    nodes = [node for node, has_record in terms if is_iri(node) and not has_record]
    builder = RecordBuilder(Catalogue(StoredGraph(reading)), job.marc)
    written = 0
    for record in builder.records(nodes):
        written += 1
        yield record
    monitor = job.monitor
    if builder.language:
        monitor.note(f"the headings are in the language “{builder.language}”; --heading-language chooses another")
    if builder.uncoded:
        headings = counted(builder.uncoded, "heading")
        monitor.warn(f"the data gives no subfield codes, so the subdivisions of {headings} stay in $a, after dashes")
    if with_record := sum(has_record for _, has_record in terms):
        monitor.warn(f"MARC records are written as they came, without what other files say of {with_record:,} of them")
    if nameless := len(terms) - with_record - written:
        monitor.warn(f"no record is written for {counted(nameless, 'term')} without an IRI or without a name")
    if collections := store.value(f"SELECT count(*) FROM {own(reading, Kind.COLLECTION)}"):
        monitor.warn(f"no record is written for {counted(collections, 'collection')}")
