"""The operations of ``frsad edit``.

A term is named as for ``find``. A label may end in its language, as in ``Katzen@de``.
Each writes only to ``output`` or in place, and returns what it changed and what it left to the editor.
"""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Unpack

from frsad.api.editing import writer_for
from frsad.api.inputs import File, prepare
from frsad.api.keywords import EditKeywords
from frsad.api.options import EditOptions
from frsad.api.repairs import Repairs
from frsad.editing import reports
from frsad.editing.changes import Change
from frsad.editing.operations import running
from frsad.editing.operations.editor import Editor
from frsad.editing.operations.names import typed_label
from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.runtime import guard

if TYPE_CHECKING:
    from rdflib import Graph


@guard.run()
def add(
    data: "File | Graph",
    label: str,
    output: "File | None" = None,
    *,
    under: str | Iterable[str] = (),
    **keywords: Unpack[EditKeywords],
) -> Repairs:
    """Add a term under others, or else at the top."""

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        return editor.add(typed_label(label, vocabulary.language), list(map(vocabulary.term, listed(under))))

    return _run("add", operation, data, output, keywords)


@guard.run()
def rename(
    data: "File | Graph", term: str, label: str, output: "File | None" = None, **keywords: Unpack[EditKeywords]
) -> Repairs:
    """Give a term a new preferred label. The old one stays as a variant."""

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        return editor.rename(vocabulary.term(term), typed_label(label, vocabulary.language))

    return _run("rename", operation, data, output, keywords)


@guard.run()
def move(
    data: "File | Graph",
    term: str,
    output: "File | None" = None,
    *,
    under: str,
    old_parent: str | None = None,
    **keywords: Unpack[EditKeywords],
) -> Repairs:
    """Put a term under another. If it has several broader terms, ``old_parent`` says which one it leaves."""

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        leaves = vocabulary.term(old_parent, may_be_retired=True) if old_parent else None
        return editor.move(vocabulary.term(term), vocabulary.term(under), leaves)

    return _run("move", operation, data, output, keywords)


@guard.run()
def merge(
    data: "File | Graph", term: str, output: "File | None" = None, *, into: str, **keywords: Unpack[EditKeywords]
) -> Repairs:
    """Hand a term's names, notes, narrower terms, links, mappings and works on to another, and deprecate it."""

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        return editor.merge(vocabulary.term(term), vocabulary.term(into))

    return _run("merge", operation, data, output, keywords)


@guard.run()
def split(
    data: "File | Graph",
    term: str,
    labels: Iterable[str],
    output: "File | None" = None,
    **keywords: Unpack[EditKeywords],
) -> Repairs:
    """Put new terms in the place of one, which is deprecated. What they cannot share out is listed as left."""

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        return editor.split(vocabulary.term(term), [typed_label(text, vocabulary.language) for text in listed(labels)])

    return _run("split", operation, data, output, keywords)


@guard.run()
def deprecate(
    data: "File | Graph",
    term: str,
    output: "File | None" = None,
    *,
    successor: str | Iterable[str] = (),
    **keywords: Unpack[EditKeywords],
) -> Repairs:
    """Mark a term as no longer used. The links that still lead to it are listed as left."""

    def operation(editor: Editor, vocabulary: EditedVocabulary) -> Iterable[Change]:
        node = vocabulary.term(term, may_be_retired=True)
        return editor.deprecate(node, list(map(vocabulary.term, listed(successor))))

    return _run("deprecate", operation, data, output, keywords)


def listed(given: str | Iterable[str]) -> list[str]:
    return [given] if isinstance(given, str) else list(given)


def _run(
    name: str, operation: running.Operation, data: "File | Graph", output: "File | None", keywords: Mapping[str, Any]
) -> Repairs:
    job, options = prepare(data, EditOptions, keywords)
    writer = writer_for(job, output, options)
    outcome, new_terms = running.run(job, name, operation, writer)
    for iri in new_terms:
        job.monitor.note(f"the new term is {iri}")
    job.monitor.sum_up(reports.summary(outcome, is_written=not writer.dry_run))
    return Repairs(outcome)
