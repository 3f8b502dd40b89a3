"""Repairs to the roles of labels: preferred, alternative and hidden."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from frsad.editing.changes import Change
from frsad.editing.repairs.context import TYPE, Context, NeedsJudgement
from frsad.model.answers.roles import NAMING_PROPERTIES
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Statement, Term, composed, is_literal
from frsad.validation.findings import Result

PREFERRED_PROPERTIES = "skos:prefLabel skosxl:prefLabel"
# The properties of each role, the best role first.
_ROLE_PROPERTIES = (PREFERRED_PROPERTIES, "skos:altLabel skosxl:altLabel", "skos:hiddenLabel skosxl:hiddenLabel")
_SKOS_LABELS = frozenset(terms(" ".join(_ROLE_PROPERTIES)))
_NOMEN_CLASSES = frozenset(terms("skosxl:Label frsad:C1002 lrmer:E9 rdac:C10012"))
# Which of several preferred labels stays: the least by one of these, given its text and its place among the others.
POLICIES: Mapping[str, Callable[[str, int], object]] = {
    "shortest": lambda text, _: len(text),
    "longest": lambda text, _: -len(text),
    "uppercase": lambda text, _: text[:1].islower(),
    "lowercase": lambda text, _: text[:1].isupper(),
    "first": lambda _, place: place,
}


class StatedLabel(NamedTuple):
    """A label as the file states it. For a plain label, ``link`` and ``form`` are the same statement."""

    link: Statement  # gives it to its resource
    form: Statement  # has its text

    @property
    def string(self) -> Term:
        return composed(self.form[2])

    @property
    def nomen(self) -> Term | None:
        return None if self.link == self.form else self.form[0]


def labels_of(context: Context, node: Term, curies: str = NAMING_PROPERTIES) -> list[StatedLabel]:
    labels = []
    for value, link in context.statements.links(node, curies):
        if is_literal(value):
            labels.append(StatedLabel(link, link))
        else:
            labels += [StatedLabel(link, form) for form in context.statements.forms(value)]
    return labels


def labels_with(context: Context, node: Term, string: Term, curies: str = NAMING_PROPERTIES) -> list[StatedLabel]:
    """Return the node's labels that have this text and tag. Each of very many labels may have a finding."""
    indexes = context.shared(_label_indexes)
    if (node, curies) not in indexes:
        by_string = indexes[node, curies] = {}
        for label in labels_of(context, node, curies):
            by_string.setdefault(label.string, []).append(label)
    return indexes[node, curies].get(string, [])


def _label_indexes(_: Context) -> dict[tuple[Term, str], dict[Term, list[StatedLabel]]]:
    return {}


def role_rank(context: Context, label: StatedLabel) -> int | None:
    """Return 0 for a preferred label, 1 for an alternative one, 2 for a hidden one, and ``None`` for any other."""
    for rank, curies in enumerate(_ROLE_PROPERTIES):
        if context.implies(label.link[1], curies):
            return rank
    return None


def removing_label(context: Context, label: StatedLabel) -> Iterator[Change]:
    """Yield the changes that remove a label.

    A nomen goes with its last link. A label that says more than its text is left.
    """
    if label.link[1] not in _SKOS_LABELS:
        raise NeedsJudgement(label.link, "its property says more than its role")
    yield from context.removing(label.link)
    if label.nomen is None:
        return
    other_links = [link for link in context.statements.to(label.nomen) if link != label.link]
    if any(context.implies(link[1], NAMING_PROPERTIES) for link in other_links):
        return
    details = context.statements.of(label.nomen)
    is_bare = all(detail == label.form or (detail[1] == TYPE and detail[2] in _NOMEN_CLASSES) for detail in details)
    if other_links or not is_bare:
        raise NeedsJudgement(label.link, "the label has notes or links of its own, which would be lost")
    yield from (Change(statement, None) for statement in details)


def label_role_clash(context: Context, finding: Result) -> Iterator[Change]:
    """Keep the label in its best role, and remove it from the others."""
    by_role = []
    for curies in _ROLE_PROPERTIES:
        labels = labels_with(context, finding.focus or "", finding.value or "", curies)
        if labels:
            by_role.append(labels)
    for lesser in by_role[1:]:
        for label in lesser:
            yield from removing_label(context, label)


def preferred_per_language(context: Context, finding: Result) -> Iterator[Change]:
    """Keep one label in each language. An empty one goes, and the others become alternative labels."""
    rank = POLICIES[context.policies.get("preferred-per-language") or "shortest"]
    by_language: dict[str, list[tuple[str, StatedLabel]]] = defaultdict(list)
    for label in labels_of(context, finding.focus or "", PREFERRED_PROPERTIES):
        literal = Literal.of(label.string)
        by_language[literal.language].append((literal.text, label))
    for rivals in by_language.values():
        _, _, best = min((not text.strip(), rank(text, place), text) for place, (text, _) in enumerate(rivals))
        for text, label in rivals:
            if text == best:
                continue
            subject, _, value, graph = label.link
            if not text.strip():
                yield from removing_label(context, label)
            elif subject != finding.focus:
                raise NeedsJudgement(label.link, "it is stated from the label's side")
            else:
                alternative = term("skosxl:altLabel" if label.nomen else "skos:altLabel")
                yield from context.statements.replacing(label.link, (subject, alternative, value, graph))
