"""Runs one operation: works out its changes, refuses them if they cause a violation, and writes them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeAlias

from frsad.editing.changes import Change, ChangeSet
from frsad.editing.operations.editor import Editor
from frsad.editing.operations.vocabulary import EditedVocabulary
from frsad.editing.repairs.context import NeedsJudgement
from frsad.editing.statements import all_statements
from frsad.editing.writer import Outcome, Writer, as_input
from frsad.errors import FrsadError, InputError
from frsad.inference.workspace import open_store
from frsad.model.opening import reading_of
from frsad.rdf.terms import Term, is_blank
from frsad.runtime import clock
from frsad.runtime.job import Job
from frsad.runtime.monitor import SILENT
from frsad.runtime.workers import without_cycle_collection
from frsad.store.database import Purpose, Store
from frsad.validation.criteria import Criteria
from frsad.validation.findings import LocatedFinding
from frsad.validation.validator import Extent, Validation

Operation: TypeAlias = Callable[[Editor, EditedVocabulary], Iterable[Change]]

_MOST_SHOWN = 10


@contextmanager
def opened(job: Job) -> Iterator[EditedVocabulary]:
    """Read the one RDF file that is to be edited."""
    with open_store(job) as store:
        documents = [source.document for source in store.sources if source.role is Purpose.DATA]
        if len(documents) > 1 or not (documents[0].origin or callable(job.files[0])):
            raise InputError(
                str(job.files[0]), "is not one RDF file, which is what edit changes", hint="convert it first"
            )
        yield EditedVocabulary(reading_of(job, store), all_statements(store))


@without_cycle_collection()
def run(job: Job, name: str, operation: Operation, writer: Writer) -> tuple[Outcome, list[str]]:
    """Return what was changed, and the IRIs of the new terms."""
    with opened(job) as vocabulary:
        store = vocabulary.reading.store
        changes = ChangeSet(vocabulary.stated)
        editor = Editor(vocabulary, clock.now())
        try:
            changes.apply([replace(change, rule=name) for change in operation(editor, vocabulary)])
        except NeedsJudgement as error:
            statement = " ".join(map(store.prefixes().shown, error.statement[:3]))
            raise FrsadError(f"{statement} would have to go, but {error.reason}; nothing was written") from None
        if changes.made:
            _refuse_new_violations(job, store, changes, editor.origins)
        return writer.write(store, changes), [node[1:-1] for node in editor.new_terms]


def _refuse_new_violations(job: Job, store: Store, changes: ChangeSet, origins: Mapping[Term, str]) -> None:
    job.monitor.step("Checking the result")
    edited_job = replace(job, files=[as_input(store, changes.result())], monitor=SILENT)
    with open_store(edited_job) as edited:
        after = _violations(edited_job, edited)
    if not after:
        return
    before = Counter(map(_identity, _violations(replace(job, monitor=SILENT), store)))
    added = Counter(map(_identity, after)) - before
    # A fault that was there may now be another term's, as when a faulty label is handed on.
    worse = Counter(finding.rule for finding in after) - Counter(rule for rule, _, _ in before.elements())
    caused = [finding for finding in after if _identity(finding) in added and finding.rule in worse]
    if not caused:
        return
    lines = ["this edit would cause a violation, so nothing was written"]
    for finding in caused[:_MOST_SHOWN]:
        origin = origins.get(finding.focus or "") or origins.get(finding.value or "")
        lines.append(f"violation[{finding.rule}]: {finding.message}" + (f" ({origin})" if origin else ""))
    if len(caused) > _MOST_SHOWN:
        lines.append(f"and {len(caused) - _MOST_SHOWN:,} more")
    raise FrsadError("\n".join(lines))


def _violations(job: Job, store: Store) -> list[LocatedFinding]:
    return list(Validation(job, Criteria(), store, Extent(violations_only=True, lists_all=True)).report().findings)


def _identity(finding: LocatedFinding) -> tuple[str, str, str]:
    """Return what tells a finding from others in both stores, whose blank nodes have different labels."""
    focus, value = ("" if not node or is_blank(node) else node for node in (finding.focus, finding.value))
    return finding.rule, focus, value
