"""Runs ``fix``: validates, repairs, and validates the result, until nothing more can be mended."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from frsad.editing.changes import Change, ChangeSet
from frsad.editing.repairs.planning import Plan, plan_repairs
from frsad.editing.repairs.table import SELF_LINK_RULES, RepairChoice
from frsad.editing.statements import all_statements
from frsad.editing.writer import Outcome, Writer, as_input
from frsad.errors import FrsadError, InputError
from frsad.inference.workspace import open_store
from frsad.model.answers.naming import NAMING
from frsad.model.reading import Reading
from frsad.rdf.terms import Statement, Term, is_blank, text_and_tag
from frsad.runtime.job import Job
from frsad.runtime.monitor import SILENT
from frsad.runtime.workers import without_cycle_collection
from frsad.store import saved
from frsad.store.database import Purpose, Store
from frsad.validation.criteria import Criteria
from frsad.validation.profiles import rule_book
from frsad.validation.validator import Validation


@without_cycle_collection()
def fix(job: Job, choice: RepairChoice, writer: Writer) -> Outcome:
    [file] = job.files
    if saved.is_saved(file):
        raise InputError(str(file), "is a saved store", hint="fix the file that it was made from")
    with open_store(job) as store:
        _refuse_other_than_rdf(store, file)
        changes = ChangeSet(all_statements(store))
        rounds = _Rounds(job, choice, changes)
        is_changed = rounds.mend(store, job, {})
        while is_changed:
            job.monitor.step("Checking the result")
            statements = changes.result()
            next_job = replace(job, files=[as_input(store, statements)], monitor=SILENT)
            with open_store(next_job) as next_store:
                is_changed = rounds.mend(next_store, next_job, _original_blanks(next_store, statements))
        return writer.write(store, changes)


def _refuse_other_than_rdf(store: Store, file: object) -> None:
    first, *others = (source.document for source in store.sources if source.role is Purpose.DATA)
    if others:
        raise InputError(str(file), f"holds {len(others) + 1} files, and fix takes one", hint="unpack it first")
    if not (first.origin or callable(file)):
        raise InputError(first.name, "is not RDF, which is what fix mends", hint="convert it first")


def _original_blanks(store: Store, statements: list[Statement]) -> dict[Term, Term]:
    """Map the new labels that a store gives blank nodes back to those in the statements that it was made of."""
    if not any(is_blank(node) for statement in statements for node in statement if node):
        return {}
    originals = {}
    for stored, original in zip(all_statements(store), statements, strict=True):
        for new, old in zip(stored, original, strict=True):
            if new and is_blank(new):
                originals[new] = old
    return originals


class _Rounds:
    """Gathers the changes of every round of validating and repairing into one change set."""

    def __init__(self, job: Job, choice: RepairChoice, changes: ChangeSet) -> None:
        self._monitor = job.monitor
        self._names = choice.names
        self._policies = dict(choice.policies)
        self._changes = changes
        self._removed: set[Statement] = set()
        checked = {*choice.names, *SELF_LINK_RULES}
        self._criteria = Criteria(ignore=[rule.id for rule in rule_book().rules() if rule.id not in checked])

    def mend(self, store: Store, job: Job, blanks: Mapping[Term, Term]) -> bool:
        """Mend the store's findings, and return whether anything changed. If not, list what is left."""
        validation = Validation(job, self._criteria, store)
        findings = validation.results()
        if "untagged-note" in self._names or "missing-language-tag" in self._names:
            self._settle_language(validation.reading)
        planned = plan_repairs(validation.reading, findings, self._names, self._policies)
        plans = [_relabel_blanks(plan, blanks) for plan in planned]
        if self._apply(plans):
            return True
        for plan in plans:
            if plan.left:
                self._changes.apply([plan.left])
            elif plan.changes:
                first = plan.changes[0]
                reason = "mending it would undo another repair"
                self._changes.apply([Change(first.old or first.cause, None, rule=first.rule, reason=reason)])
        return False

    def _apply(self, plans: Iterable[Plan]) -> bool:
        """Carry out the plans, and return whether anything changed.

        A plan waits for the next round if an earlier one has changed its statements or moved terms.
        """
        touched: set[Statement | None] = set()
        count_before = len(self._changes.made)
        last_repair = None
        for plan in plans:
            if last_repair and last_repair.moves_terms and plan.repair is not last_repair:
                break
            needed = {change.old or change.cause for change in plan.changes}
            restores = any(change.new in self._removed for change in plan.changes)
            if not plan.changes or restores or not touched.isdisjoint(needed):
                continue
            self._changes.apply(plan.changes)
            touched.update(change.old for change in plan.changes)
            last_repair = plan.repair
        self._removed.update(filter(None, touched))
        return len(self._changes.made) > count_before

    def _settle_language(self, reading: Reading) -> None:
        """Without a tag from the user, take the only language that the labels have."""
        language = self._policies.get("missing-language-tag") or self._policies.get("untagged-note")
        if not language:
            strings = reading.store.column(f"SELECT text FROM term WHERE id IN (SELECT o FROM {reading[NAMING]})")
            tags = sorted({text_and_tag(string)[1] for string in strings} - {""})
            if len(tags) != 1:
                cause = f"has labels in {len(tags)} languages" if tags else "has no label with a language"
                example_tag = tags[0] if tags else "en"
                example = f"--rule missing-language-tag={example_tag}"
                raise FrsadError(f"the vocabulary {cause}; name one, as in {example}")
            language = tags[0]
            self._monitor.note(
                f"using the language {language}, as the other labels do; missing-language-tag=TAG names another"
            )
        self._policies["missing-language-tag"] = language


def _relabel_blanks(plan: Plan, blanks: Mapping[Term, Term]) -> Plan:
    def relabel(statement: Statement | None) -> Statement | None:
        if statement is None:
            return None
        subject, predicate, value, graph = (blanks.get(node, node) for node in statement)
        return subject, predicate, value, graph

    def relabel_change(change: Change) -> Change:
        return replace(change, old=relabel(change.old), new=relabel(change.new), cause=relabel(change.cause))

    if not blanks:
        return plan
    changes = [relabel_change(change) for change in plan.changes]
    left = relabel_change(plan.left) if plan.left else None
    return Plan(plan.repair, changes, left)
