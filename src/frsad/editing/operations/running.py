"""Runs one operation: works out its changes, refuses them if they cause a violation, and writes them."""

from collections import Counter
from collections.abc import Callable, Iterable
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
from frsad.rdf.terms import is_blank
from frsad.runtime import clock
from frsad.runtime.job import Job
from frsad.runtime.monitor import SILENT
from frsad.runtime.workers import without_cycle_collection
from frsad.store.database import Purpose, Store
from frsad.validation.criteria import Criteria
from frsad.validation.findings import LocatedFinding
from frsad.validation.validator import Extent, Validation

Operation: TypeAlias = Callable[[Editor, EditedVocabulary], Iterable[Change]]


@without_cycle_collection()
def run(job: Job, name: str, operation: Operation, writer: Writer) -> tuple[Outcome, list[str]]:
    """Return what was changed, and the IRIs of the new terms."""
    with open_store(job) as store:
        documents = [source.document for source in store.sources if source.role is Purpose.DATA]
        if len(documents) > 1 or not (documents[0].origin or callable(job.files[0])):
            raise InputError(
                str(job.files[0]), "is not one RDF file, which is what edit changes", hint="convert it first"
            )
        changes = ChangeSet(all_statements(store))
        vocabulary = EditedVocabulary(reading_of(job, store), changes.stated)
        editor = Editor(vocabulary, clock.now())
        try:
            changes.apply([replace(change, rule=name) for change in operation(editor, vocabulary)])
        except NeedsJudgement as error:
            statement = " ".join(map(store.prefixes().shown, error.statement[:3]))
            raise FrsadError(f"{statement} would have to go, but {error.reason}; nothing was written") from None
        if changes.made:
            _refuse_new_violations(job, store, changes)
        return writer.write(store, changes), [node[1:-1] for node in editor.new_terms]


def _refuse_new_violations(job: Job, store: Store, changes: ChangeSet) -> None:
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
    for finding in after:
        if _identity(finding) in added and finding.rule in worse:
            raise FrsadError(
                f"this edit would cause a violation, so nothing was written\n"
                f"violation[{finding.rule}]: {finding.message}"
            )


def _violations(job: Job, store: Store) -> list[LocatedFinding]:
    return list(Validation(job, Criteria(), store, Extent(violations_only=True, lists_all=True)).report().findings)


def _identity(finding: LocatedFinding) -> tuple[str, str, str]:
    """Return what tells a finding from others in both stores, whose blank nodes have different labels."""
    focus, value = ("" if not node or is_blank(node) else node for node in (finding.focus, finding.value))
    return finding.rule, focus, value
