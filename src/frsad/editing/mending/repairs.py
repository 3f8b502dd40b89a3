"""The repairs, the choice among them, and the order in which they are made."""

import difflib
from collections.abc import Callable, Collection, Iterable, Mapping

from frsad.editing.mending import hierarchy, labels, links
from frsad.editing.mending.draft import RepairDraft
from frsad.errors import FrsadError
from frsad.model.answers.naming import FORMS
from frsad.model.answers.roles import NAMING_PROPERTIES
from frsad.model.reading import Reading
from frsad.rdf.terms import conventional_case, is_literal, text_and_tag
from frsad.runtime import option_checks
from frsad.runtime.job import Job
from frsad.validation.mendable import BY_DEFAULT

_Repairs = Mapping[str, Callable[[RepairDraft, str, str], None]]

# Each sees what those before it have done.
_OF_NAMES: _Repairs = {
    "unprintable-label": labels.unprintable_label,
    "unprintable-text": labels.unprintable_text,
    "padded-label": labels.padded_label,
    "padded-note": labels.padded_note,
    "missing-language-tag": labels.missing_language_tag,
    "preferred-per-language": labels.preferred_per_language,
    "label-role-clash": labels.label_role_clash,
}
_OF_LINKS: _Repairs = {
    "self-relation": hierarchy.self_relation,
    "link-to-deprecated": links.link_to_deprecated,
    "hierarchy-cycle": hierarchy.hierarchy_cycle,
    "related-in-hierarchy": hierarchy.related_in_hierarchy,
    "redundant-broader": hierarchy.redundant_broader,
    "top-concept-with-parent": hierarchy.top_concept_with_parent,
    "missing-top-concept": hierarchy.missing_top_concept,
    "unreachable-concept": hierarchy.unreachable_concept,
    "orphan-concept": hierarchy.orphan_concept,
    "one-sided-link": links.one_sided_link,
}
REPAIRS = {**_OF_NAMES, **_OF_LINKS}


def choose(job: Job, rules: Iterable[str], ignore: Collection[str]) -> dict[str, str]:
    """Each repair to make, with its policy. A rule is ``NAME`` or ``NAME=POLICY``."""
    chosen = {rule: "" for rule in BY_DEFAULT if rule not in ignore}
    for name in ignore:  # frsad.toml may list rules here that only validate knows
        if name not in REPAIRS and (near := difflib.get_close_matches(name, REPAIRS, 1, 0.9)):
            raise FrsadError(f"there is no rule {name}; did you mean {near[0]}?")
    for name, _, policy in (rule.strip().partition("=") for listed in rules for rule in listed.split(",")):
        if name not in REPAIRS:
            near = difflib.get_close_matches(name, REPAIRS, 1)
            others = ", ".join(rule for rule in REPAIRS if rule not in BY_DEFAULT)
            raise FrsadError(
                f"fix has no repair for {name}; " + (f"did you mean {near[0]}?" if near else f"try {others}")
            )
        if name == "missing-language-tag":
            policy = conventional_case(option_checks.language_tag(policy or job.reading.language) or "")
        elif name == "preferred-per-language":
            if (policy := policy or "shortest") not in labels.POLICIES:
                raise FrsadError(f"the policy for {name} must be one of {', '.join(labels.POLICIES)}, not {policy}")
        elif policy:
            raise FrsadError(f"{name} takes no policy")
        chosen[name] = policy
    return chosen


def mend(job: Job, reading: Reading, chosen: dict[str, str]) -> RepairDraft:
    draft = RepairDraft(reading, chosen)
    if chosen.get("missing-language-tag") == "":
        chosen["missing-language-tag"] = _only_language(job, draft)
    for group in (_OF_NAMES, _OF_LINKS):  # neither bears on the other
        _settle(draft, {rule: repair for rule, repair in group.items() if rule in chosen})
    return draft


def _settle(draft: RepairDraft, repairs: _Repairs) -> None:
    """No repair makes work for an earlier one, but it may clear the way for what that one has left."""
    shortcuts, due = hierarchy.supported_shortcuts(draft), set(repairs)
    while due:
        start = len(draft.steps)
        for rule, repair in repairs.items():
            if rule not in due and len(draft.steps) == start:
                continue
            before, draft.left = len(draft.steps), [step for step in draft.left if step.rule != rule]
            repair(draft, rule, draft.chosen[rule])
            if shortcuts and len(draft.steps) > before:
                supported = hierarchy.supported_shortcuts(draft)
                for statement in sorted(shortcuts - supported):
                    draft.remove(rule, statement)
                shortcuts = supported
        due = {step.rule for step in draft.left if len(draft.steps) > start} & repairs.keys()


def _only_language(job: Job, draft: RepairDraft) -> str:
    names = (o for _, _, o, _ in draft.under(f"{NAMING_PROPERTIES} {FORMS}") if is_literal(o))
    tags = sorted({text_and_tag(name)[1] for name in names} - {""})
    if len(tags) != 1:
        cause = f"has labels in {len(tags)} languages" if tags else "has no label with a language"
        raise FrsadError(f"the vocabulary {cause}; name one, as in --rule missing-language-tag={(tags or ['en'])[0]}")
    job.monitor.note(f"took {tags[0]}, as the other labels have it; --rule missing-language-tag=TAG names another")
    return tags[0]
