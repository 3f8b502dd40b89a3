"""The table of repairs, in the order in which they are made, and the user's choice among them."""

import difflib
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from frsad.editing.changes import Change
from frsad.editing.repairs import hierarchy, labels, links, texts, tops
from frsad.editing.repairs.context import Context
from frsad.errors import FrsadError
from frsad.runtime import option_checks
from frsad.validation.findings import Result


@dataclass(frozen=True, slots=True)
class RepairDefinition:
    name: str  # for --rule and --ignore, and the id of the rule whose findings it mends
    changes: Callable[[Context, Result], Iterable[Change]]
    by_default: bool = False
    moves_terms: bool = False  # in the hierarchy, so that the later repairs must wait for fresh findings


REPAIRS = {
    repair.name: repair
    for repair in (
        RepairDefinition("unprintable-label", texts.correct_label, by_default=True),
        RepairDefinition("unprintable-text", texts.correct_note, by_default=True),
        RepairDefinition("padded-label", texts.correct_label, by_default=True),
        RepairDefinition("padded-note", texts.correct_note),
        RepairDefinition("missing-language-tag", texts.correct_label),
        RepairDefinition("untagged-note", texts.correct_note),
        RepairDefinition("label-role-clash", labels.label_role_clash, by_default=True),
        RepairDefinition("preferred-per-language", labels.preferred_per_language),
        RepairDefinition("self-relation", hierarchy.self_relation, by_default=True),
        RepairDefinition("link-to-deprecated", links.link_to_deprecated, by_default=True, moves_terms=True),
        RepairDefinition("hierarchy-cycle", hierarchy.hierarchy_cycle, moves_terms=True),
        RepairDefinition("related-in-hierarchy", hierarchy.related_in_hierarchy, by_default=True),
        RepairDefinition("redundant-broader", hierarchy.redundant_broader),
        RepairDefinition("top-concept-with-parent", tops.top_concept_with_parent),
        RepairDefinition("missing-top-concept", tops.missing_top_concept, by_default=True),
        RepairDefinition("unreachable-concept", tops.make_top_concept),
        RepairDefinition("orphan-concept", tops.make_top_concept),
        RepairDefinition("one-sided-link", links.one_sided_link, by_default=True),
    )
}
# A finding of these rules may be about a link from a term to itself.
SELF_LINK_RULES = ("hierarchy-cycle", "mapping-within-scheme")
# Asking for a repair asks for its companion too.
_COMPANIONS = {"missing-language-tag": "untagged-note", "orphan-concept": "unreachable-concept"}


def repair_for(finding: Result) -> RepairDefinition | None:
    if finding.rule.id in SELF_LINK_RULES and hierarchy.is_about_self_link(finding):
        return REPAIRS["self-relation"]
    return REPAIRS.get(finding.rule.id)


@dataclass(frozen=True, slots=True)
class RepairChoice:
    names: frozenset[str]  # of all the repairs to make
    policies: dict[str, str]  # for each repair that was asked for by name, its policy or ""


def choose(rules: Iterable[str], ignore: Collection[str], language: str | None) -> RepairChoice:
    """Work out which repairs to make, from the user's ``--rule`` and ``--ignore``.

    A rule is ``NAME`` or ``NAME=POLICY``. ``language`` serves missing-language-tag if that names none.
    """
    for name in ignore:  # frsad.toml may list rules here that only validate knows
        near = difflib.get_close_matches(name, REPAIRS, 1, 0.9)
        if name not in REPAIRS and near:
            raise FrsadError(f"there is no rule {name}; did you mean {near[0]}?")
    policies = {}
    for rule in rules:
        name, _, policy = rule.partition("=")
        policies[name] = _checked_policy(name, policy, language)
    names = {name for name, repair in REPAIRS.items() if repair.by_default}
    names.update(companion for name, companion in _COMPANIONS.items() if name in policies)
    return RepairChoice(frozenset(names.difference(ignore).union(policies)), policies)


def _checked_policy(name: str, policy: str, language: str | None) -> str:
    if name not in REPAIRS:
        near = difflib.get_close_matches(name, REPAIRS, 1)
        others = ", ".join(other for other, repair in REPAIRS.items() if not repair.by_default)
        hint = f"did you mean {near[0]}?" if near else f"try {others}"
        raise FrsadError(f"fix has no repair for {name}; {hint}")
    if name in ("missing-language-tag", "untagged-note"):
        if policy:
            return option_checks.language_tag(policy)
        return language or ""
    if name == "preferred-per-language":
        if policy and policy not in labels.POLICIES:
            raise FrsadError(f"the policy for {name} must be one of {', '.join(labels.POLICIES)}, not {policy}")
    elif policy:
        raise FrsadError(f"{name} takes no policy")
    return policy
