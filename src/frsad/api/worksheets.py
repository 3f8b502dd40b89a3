"""``sheet`` and ``apply``: a vocabulary goes out as a spreadsheet, and the edits come back."""

import os
from collections.abc import Iterable
from pathlib import PurePath
from typing import TYPE_CHECKING, Unpack

from frsad.api.editing import writer_for
from frsad.api.inputs import File, prepare
from frsad.api.keywords import CommandKeywords, EditKeywords
from frsad.api.operations import listed
from frsad.api.options import CommandOptions, EditOptions
from frsad.api.repairs import Repairs
from frsad.editing.changes import Change
from frsad.editing.operations import running
from frsad.editing.operations.editor import Editor
from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.editing.worksheets.applying import SheetChanges
from frsad.editing.worksheets.contents import SheetContents
from frsad.editing.worksheets.exporting import SheetExport
from frsad.errors import FrsadError, OutputError
from frsad.formats import review_sheets
from frsad.messages import counted
from frsad.rdf import languages
from frsad.rdf.terms import conventional_case
from frsad.runtime import guard
from frsad.runtime.output import destination
from frsad.runtime.workers import without_cycle_collection

if TYPE_CHECKING:
    from rdflib import Graph


@guard.run()
def sheet(
    data: "File | Graph",
    output: File,
    *,
    under: str | Iterable[str] = (),
    translate: str | Iterable[str] = (),
    show: str | Iterable[str] = (),
    **keywords: Unpack[CommandKeywords],
) -> int:
    """Write a sheet to edit, as .xlsx, .csv or .tsv, and return how many terms it has.

    ``under`` cuts it to branches, ``translate`` to the terms that lack a language, and ``show`` to some languages.
    """
    job, _ = prepare(data, CommandOptions, keywords)
    file = os.fspath(output)
    kind = "csv" if file == "-" else PurePath(file.lower().removesuffix(".gz")).suffix[1:]
    if kind not in ("xlsx", "csv", "tsv"):
        raise OutputError(f"the extension of {file} names no sheet; use .xlsx, .csv or .tsv")
    guard.writes(file)
    with without_cycle_collection(), running.opened(job) as vocabulary:
        contents = SheetContents(vocabulary)
        tops = list(map(vocabulary.branch, listed(under)))
        export = SheetExport(contents, tops, show=_tags(show, contents), translate=_tags(translate, contents))
        rows = list(export.rows(is_workbook=kind == "xlsx"))
    with destination(file, job.monitor) as stream:
        review_sheets.write(rows, kind, stream, "Terms", hidden=[len(rows[0]) - 1])
    job.monitor.sum_up(f"Wrote {counted(len(export.terms), 'term')}")
    return len(export.terms)


@guard.run()
def apply(
    data: "File | Graph", edited: File, output: "File | None" = None, **keywords: Unpack[EditKeywords]
) -> Repairs:
    """Make the changes that were made in a sheet. ``passes`` is false if a cell is left, as a conflict is."""
    job, options = prepare(data, EditOptions, keywords)
    file = os.fspath(edited)
    guard.reads(file)
    writer = writer_for(job, output, options)

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        return SheetChanges(file, job, SheetContents(vocabulary), editor).changes()

    outcome, new_terms = running.run(job, "apply", operation, writer)
    summary = "Nothing to change"
    if outcome.made:
        summary = f"{'Would make' if writer.dry_run else 'Made'} {counted(len(outcome.made), 'change')}"
    if new_terms:
        summary += f", with {counted(len(new_terms), 'new term')}"
    if outcome.left:
        summary += f"; left {counted(len(outcome.left), 'edit')} to your judgement"
    job.monitor.sum_up(summary)
    return Repairs(outcome, passes=not outcome.left)


def _tags(given: str | Iterable[str], contents: SheetContents) -> list[str]:
    """Read languages that are given by tag or by name. A tag that the file has is taken as it is."""
    tags = []
    for text in (part.strip() for item in listed(given) for part in item.split(",")):
        tag = conventional_case(text) if conventional_case(text) in contents.tags else languages.tag_for(text)
        if not tag:
            raise FrsadError(f"“{text}” is not a language; give a tag, such as fr or pt-BR")
        tags.append(tag)
    return tags
