"""Annif's vocabulary files: CSV with a label in each language, or TSV in one.

Annif suggests every term in such a file, and fails on a row without a label, so deprecated terms are left out.
"""

import csv
import io
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from frsad.editing.exports.source import ExportSource, covers, identifiers, preferred_labels
from frsad.errors import FrsadError, OutputError
from frsad.messages import counted
from frsad.model.names import choose
from frsad.rdf.terms import bare


class _AnnifSubject(NamedTuple):
    iri: str
    notation: str
    labels: dict[str, str]

    def label(self, language: str) -> str:
        return self.labels[choose(self.labels, language)]


def as_csv(source: ExportSource) -> Iterator[str]:
    subjects, languages = _read(source)
    if not languages:
        raise FrsadError("Annif needs to know the labels' language, and they have none; add --language TAG")
    _note_borrowed_labels(source, subjects, languages)
    yield _csv_line(["uri", "notation", *(f"label_{tag}" for tag in languages)])
    for subject in subjects:
        yield _csv_line([subject.iri, subject.notation, *map(subject.label, languages)])


def as_tsv(source: ExportSource) -> Iterator[str]:
    subjects, languages = _read(source)
    if len(languages) > 1:
        raise FrsadError(
            f"Annif's TSV file has one language; choose among {', '.join(languages)} with --language, or use --to annif"
        )
    _note_borrowed_labels(source, subjects, languages)
    language = next(iter(languages), "")
    for subject in subjects:
        yield f"<{subject.iri}>\t{subject.label(language)}\t{subject.notation}".removesuffix("\t") + "\n"


def _csv_line(cells: Iterable[str]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()


def _read(source: ExportSource) -> tuple[list[_AnnifSubject], Sequence[str]]:
    """Return the subjects, and the languages to write."""
    source.require_themas()
    subjects = []
    for catalogue, node in source.each(source.in_use):
        if labels := preferred_labels(catalogue, node):
            notations, _ = identifiers(catalogue, node)
            subjects.append(_AnnifSubject(bare(node), next(iter(notations), ""), labels))
    if not subjects:
        raise OutputError("the input has no term that is in use and has a name, so there is nothing to write")
    if source.retired:
        source.monitor.note(f"left out {counted(len(source.retired), 'deprecated term')}")
    if nameless := len(source.in_use) - len(subjects):
        source.monitor.warn(f"left out {counted(nameless, 'term')} without a name")
    present = {tag for subject in subjects for tag in subject.labels}
    source.check_languages(present)
    return subjects, source.languages or sorted(filter(None, present))


def _note_borrowed_labels(source: ExportSource, subjects: Sequence[_AnnifSubject], languages: Sequence[str]) -> None:
    """Tell of the labels that come from another language. Of an empty cell, Annif would make the label "None"."""
    borrowed: Counter[str] = Counter()
    for subject in subjects:
        for wanted in languages:
            chosen = choose(subject.labels, wanted)
            if chosen and not covers(wanted, chosen):
                borrowed[wanted] += 1
    if borrowed:
        listed = ", ".join(f"{tag} ({count:,})" for tag, count in sorted(borrowed.items()))
        source.monitor.note(f"where a term has no label in a language, it gets one in another: {listed}")
