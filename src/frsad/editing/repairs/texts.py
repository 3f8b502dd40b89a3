"""Repairs to the text and the language tags of labels and notes."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from frsad.editing.changes import Change
from frsad.editing.repairs.context import Context, NeedsJudgement
from frsad.editing.repairs.labels import (
    PREFERRED_PROPERTIES,
    StatedLabel,
    labels_of,
    labels_with,
    removing_label,
    role_rank,
)
from frsad.editing.repairs.tidying import Unclear, strip_control_characters, trim_name
from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import THEMAS, own
from frsad.model.answers.roles import Role
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED
from frsad.model.names import comparison_key
from frsad.rdf.terms import XSD, Literal, Statement, Term, composed, text_and_tag
from frsad.validation.findings import Result

_LABEL_RULES = ("unprintable-label", "padded-label", "missing-language-tag")
_TEXT_DATATYPES = ("", XSD + "string")


def _corrected(context: Context, finding: Result, old: Term) -> Term:
    """Return the literal without the fault that the finding reports."""
    literal = Literal.of(old)
    if (literal.datatype or "") not in _TEXT_DATATYPES:
        raise Unclear("it has a datatype, in which any character may mean something")
    match finding.rule.id:
        case "unprintable-label":
            text = strip_control_characters(literal.text, is_name=True)
        case "unprintable-text":
            text = strip_control_characters(literal.text, is_name=False)
        case "padded-label":
            text = trim_name(literal.text)
        case "padded-note":
            text = literal.text.strip()
        case _:
            return Literal(literal.text, _language(context)).term
    return replace(literal, text=text).term


def _language(context: Context) -> str:
    # validate names no language, and counts what would change under any.
    return context.policies.get("missing-language-tag") or "und"


def _with_correction(context: Context, finding: Result, statement: Statement) -> Statement:
    subject, predicate, value, graph = statement
    try:
        return subject, predicate, _corrected(context, finding, value), graph
    except Unclear as error:
        raise NeedsJudgement(statement, str(error)) from None


def correct_note(context: Context, finding: Result) -> Iterator[Change]:
    for old in context.statements.stating(finding.focus or "", finding.path or "", finding.value or ""):
        yield from context.statements.replacing(old, _with_correction(context, finding, old))


def correct_label(context: Context, finding: Result) -> Iterator[Change]:
    """Change the label's text or tag, wherever the term has it: plainly, or as a nomen."""
    node = finding.focus or ""
    for label in labels_with(context, node, finding.value or ""):
        if context.implies(label.link[1], "skos:notation"):
            continue
        if context.implies(label.link[1], "frsadx:hasIdentifier"):
            raise NeedsJudgement(label.form, "it is an identifier, in which any character may mean something")
        new = _with_correction(context, finding, label.form)
        if finding.rule.id == "missing-language-tag":
            _check_language(context, node, label)
        _check_own_labels(context, label, labels_with(context, node, composed(new[2])))
        _check_other_terms(context, node, label, composed(new[2]))
        yield from context.statements.replacing(label.form, new)


def _check_language(context: Context, node: Term, label: StatedLabel) -> None:
    if label.nomen and context.statements.links(label.nomen, "frsad:P3007"):
        raise NeedsJudgement(label.form, "the label states a language of its own")
    if "preferred-per-language" in context.policies or not context.implies(label.link[1], PREFERRED_PROPERTIES):
        return
    text, _ = text_and_tag(label.string)
    if any(other != text for other in context.shared(_preferred_in_language)[node]):
        advice = "add --rule preferred-per-language"
        raise NeedsJudgement(label.form, f"the term has a preferred label in {_language(context)}; {advice}")


def _preferred_in_language(context: Context) -> dict[Term, list[str]]:
    """Map each term that has an untagged label to its preferred labels in the language that this is to get."""
    language = _language(context).lower()
    preferred = {}
    for node in context.focus_nodes("missing-language-tag"):
        labels = [text_and_tag(one.string) for one in labels_of(context, node) if role_rank(context, one) == 0]
        preferred[node] = [text for text, tag in labels if tag == language]
    return preferred


def _check_own_labels(context: Context, label: StatedLabel, equal: list[StatedLabel]) -> None:
    """Decline if the term has the corrected text in another role, which the next round could not remove."""
    rank = role_rank(context, label)
    for other in equal:
        other_rank = role_rank(context, other)
        if rank is not None and other_rank is not None and rank != other_rank:
            lesser = label if rank > other_rank else other
            try:
                list(removing_label(context, lesser))  # only to see whether it raises
            except NeedsJudgement as obstacle:
                raise NeedsJudgement(label.form, f"the term has that label in another role, and {obstacle}") from None


class _NameHolder(NamedTuple):
    """A term in use that has a name, or gets it in this round."""

    node: Term
    string: Term
    corrected: Term


def _name_key(string: Term) -> tuple[str, str]:
    return comparison_key(*text_and_tag(string))


def _check_other_terms(context: Context, node: Term, label: StatedLabel, new: Term) -> None:
    """Decline if two terms would come to share a name that they did not share before."""
    vocabularies, holders = context.shared(_name_holders)
    for vocabulary in vocabularies.get(node, ()):
        for other in holders[vocabulary, _name_key(new)]:
            if other.node == node or other.string == label.string:
                continue
            if other.corrected == new or _name_key(other.string) != _name_key(label.string):
                raise NeedsJudgement(label.form, "another term has that name")
    for vocabulary in vocabularies.get(node, ()):
        holders[vocabulary, _name_key(new)].append(_NameHolder(node, label.string, new))


def _name_holders(
    context: Context,
) -> tuple[dict[Term, list[int]], dict[tuple[int, tuple[str, str]], list[_NameHolder]]]:
    """Return the vocabularies of the terms to correct, and the terms there that have one of the corrected names."""
    reading = context.reading
    store = reading.store
    wanted = set()
    for finding in context.findings:
        if finding.rule.id in _LABEL_RULES and finding.value:
            with suppress(Unclear):
                wanted.add(_corrected(context, finding, finding.value))
    store.put("corrected", "text VARCHAR", [(string,) for string in wanted])
    in_use = f"""(
        SELECT DISTINCT s, vocabulary FROM {reading[MEMBERSHIP]} SEMI JOIN {own(reading, *THEMAS)} USING (s)
        ANTI JOIN {reading[RETIRED]} USING (s)
    )"""
    # A rough key picks the few literals that are worth comparing.
    rough = """lower(trim(nfc_normalize(split_part(text, '"', 2))))"""
    alike = f"SELECT id FROM term WHERE id < {store.first_iri} AND {rough} IN (SELECT {rough} FROM corrected)"
    rows = store.rows(f"""
        SELECT s, vocabulary, text FROM {reading[NAMING]} JOIN {in_use} USING (s) JOIN term ON id = o
        WHERE o IN ({alike}) AND role NOT IN ({Role.PART}, {Role.IDENTIFIER})
    """)
    memberships = store.rows(f"FROM {in_use} WHERE {context.among('s', context.focus_nodes(*_LABEL_RULES))}")
    nodes = store.texts(row[0] for row in (*rows, *memberships))
    holders = defaultdict(list)
    for number, vocabulary, string in rows:
        holders[vocabulary, _name_key(string)].append(_NameHolder(nodes[number], composed(string), composed(string)))
    vocabularies = defaultdict(list)
    for number, vocabulary in memberships:
        vocabularies[nodes[number]].append(vocabulary)
    return vocabularies, holders
