"""Turns findings into changes. ``fix`` makes them, and ``validate`` only counts them."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from frsad.editing.changes import Change
from frsad.editing.repairs.context import Context, NeedsJudgement
from frsad.editing.repairs.table import REPAIRS, RepairDefinition, repair_for
from frsad.model.reading import Reading
from frsad.validation.findings import FindingKey, Mendable, Result

# The most findings of one rule on which validate tries the repair.
MOST_TRIED = 20_000
MOST_TRIED_ON_REQUEST = 200


@dataclass(frozen=True, slots=True)
class Plan:
    """The changes that mend one finding, or else the statement that is left, with the reason."""

    repair: RepairDefinition
    changes: Sequence[Change] = ()
    left: Change | None = None
    key: FindingKey | None = None  # of the finding


def plan_repairs(
    reading: Reading, findings: Sequence[Result], names: Collection[str], policies: Mapping[str, str]
) -> Iterator[Plan]:
    """Yield a plan for each finding that one of the named repairs is for, in the order of the repairs."""
    order = {name: index for index, name in enumerate(REPAIRS)}
    pairs = []
    for finding in findings:
        repair = repair_for(finding)
        if repair and repair.name in names and finding.shape is None:
            pairs.append((repair, finding))
    if not pairs:
        return
    pairs.sort(key=lambda pair: (order[pair[0].name], pair[1].focus, pair[1].value or "", pair[1].path or ""))
    context = Context(reading, [finding for _, finding in pairs], policies)
    for repair, finding in pairs:
        try:
            yield Plan(repair, _changes(context, repair, finding), key=finding.key)
        except NeedsJudgement as obstacle:
            yield Plan(repair, left=Change(obstacle.statement, None, rule=repair.name, reason=obstacle.reason))


def _changes(context: Context, repair: RepairDefinition, finding: Result) -> list[Change]:
    if not finding.equalities:
        changes = [replace(change, rule=repair.name) for change in repair.changes(context, finding)]
        if changes:
            return list(dict.fromkeys(changes))
    node = finding.focus or ""
    nearby = [*context.statements.of(node), *context.statements.to(node)]
    if not nearby:
        return []
    with_value = [statement for statement in nearby if finding.value in (statement[0], statement[2])]
    shown = with_value[0] if with_value else nearby[0]
    if finding.equalities:
        raise NeedsJudgement(shown, "the fault arises through owl:sameAs")
    raise NeedsJudgement(shown, "the fault follows from other statements, and is not stated itself")


def count_mendable(reading: Reading, findings: Sequence[Result]) -> Mendable:
    """Count the findings that ``fix`` would mend, by trying each. Where a rule has too many to try, count them all."""
    totals: Counter[str] = Counter()
    estimated = set()
    for finding in findings:
        repair = repair_for(finding)
        if repair and finding.shape is None:
            totals[repair.name] += finding.weight
            limit = MOST_TRIED if repair.by_default else MOST_TRIED_ON_REQUEST
            if finding.sample_of or totals[repair.name] > limit:
                estimated.add(repair.name)
    mendable = Counter({name: totals[name] for name in estimated})
    repairs = {}
    for plan in plan_repairs(reading, findings, totals.keys() - estimated, {}):
        if plan.changes and plan.key:
            repairs[plan.key] = plan.repair.name
            mendable[plan.repair.name] += 1
    on_request = {name: count for name, count in sorted(mendable.items()) if not REPAIRS[name].by_default}
    return Mendable(mendable.total() - sum(on_request.values()), on_request, frozenset(estimated), repairs)
