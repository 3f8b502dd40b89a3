"""``stats``."""

import io
import json
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from pathlib import PurePath
from typing import Any, Unpack

from frsad.api.inputs import Data, File, file_name, prepare
from frsad.api.keywords import StatsKeywords
from frsad.api.options import STATS_FORMATS, StatsOptions
from frsad.errors import FrsadError, OutputError
from frsad.formats.outputs import FORMATS, require_file
from frsad.inference.workspace import open_store
from frsad.model.answers.resources import guess_in_words
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.catalogue import Catalogue
from frsad.model.opening import reading_of
from frsad.model.reading import Reading
from frsad.model.stored import StoredGraph
from frsad.rdf.folding import fold
from frsad.rdf.terms import Term, bare
from frsad.runtime import guard
from frsad.runtime.job import Job
from frsad.runtime.options import one_of
from frsad.runtime.output import destination, write_text
from frsad.tasks.statistics import writing
from frsad.tasks.statistics.counting import Census
from frsad.tasks.statistics.labelling import labels_of
from frsad.tasks.statistics.report import FigureReport, named_terms
from frsad.tasks.statistics.usage import SubjectIndex, count_use


class Statistics:
    """The result of ``stats``."""

    def __init__(self, report: FigureReport, limit: int | None) -> None:
        self._report = report
        self._limit = limit

    @cached_property
    def figures(self) -> Mapping[str, Any]:
        """Return the figures, with the fields of the JSON report."""
        return self._report.as_json()

    def render(self, format: str = "text") -> str:
        """Return the report as ``frsad stats`` writes it: as text, json, csv or tsv."""
        one_of("format", format, ("text", "json", "csv", "tsv"))
        if format == "json":
            return json.dumps(self.figures, ensure_ascii=False, indent=2) + "\n"
        if format == "text":
            return writing.as_text(self._report.tables(), self._limit)
        content = io.BytesIO()
        writing.write_delimited(self._report.tables(), format, content)
        return content.getvalue().decode()

    def __str__(self) -> str:
        return self.render()


@guard.run()
def stats(data: Data, output: "File | None" = None, **keywords: Unpack[StatsKeywords]) -> Statistics:
    """Count a vocabulary's terms, labels, levels and mappings, and with a catalogue their use."""
    job, options = prepare(data, StatsOptions, keywords)
    file = file_name(output)
    report_format = options.format or _format_of(file)
    if file is not None:
        guard.writes(file)
        if report_format == "xlsx":
            require_file(FORMATS["xlsx"], file)
    report = _count(job, options)
    statistics = Statistics(report, options.limit or None)
    if file is not None and report_format == "xlsx":
        with destination(file, job.monitor) as stream:
            writing.write_workbook(report.tables(), stream)
    elif file is not None:
        write_text(statistics.render(report_format), file, job.monitor)
    return statistics


def _format_of(file: str | None) -> str:
    extension = PurePath((file or "").lower().removesuffix(".gz")).suffix[1:]
    if extension in ("", "txt"):
        return "text"
    if extension not in STATS_FORMATS:
        raise OutputError(
            f"the extension of {file} names no report; add --format with one of {', '.join(STATS_FORMATS)}"
        )
    return extension


def _count(job: Job, options: StatsOptions) -> FigureReport:
    index = SubjectIndex()
    if options.catalogues:
        from frsad.api.catalogue_subjects import MessagesOnce, add_catalogues

        job = replace(job, monitor=MessagesOnce(job.monitor))
        add_catalogues(index, job, options)
    with open_store(job) as store:
        reading = reading_of(job, store)
        job.monitor.step("Counting")
        if guess := guess_in_words(reading):
            job.monitor.note(guess)
        census = Census(reading, _scheme(reading, options.scheme) if options.scheme else None)
        figures = census.figures()
        if not options.catalogues:
            index.add_statements(reading, source=None)
        use = count_use(reading, census.terms, index) if options.catalogues or index.works else None
        if use and not use.used and options.catalogues:
            job.monitor.warn("the catalogue uses none of the terms; frsad link --report tells why for each heading")
        elif use and not use.used:  # these works are the vocabulary, and not a catalogue
            use = None
        labels = labels_of(reading, named_terms(figures, use), options.language)
        return FigureReport(figures, use, labels, store.prefixes())


def _scheme(reading: Reading, name: str) -> Term:
    """Return the scheme that has this IRI, CURIE, name or code."""
    catalogue = Catalogue(StoredGraph(reading))
    schemes = reading.store.column(f"SELECT text FROM term WHERE id IN (SELECT scheme FROM {reading[MEMBERSHIP]})")
    catalogue.graph.expect(schemes)
    found = [node for node in schemes if name in (bare(node), node, catalogue.prefixes.shorten(node))]
    found = found or [node for node in schemes if fold(name) in catalogue.spellings(node)]
    if len(found) == 1:
        return str(found[0])
    listed = ", ".join(sorted(map(bare, found or schemes))[:10])
    if found:
        raise FrsadError(f"--scheme {name}: several schemes are called so; give one of {listed}")
    raise FrsadError(f"--scheme {name}: no term is in this scheme; the input has {listed or 'none'}")
