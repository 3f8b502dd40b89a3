"""Says which triples a finding is about. These suspects are what its advice says to change."""

from collections.abc import Callable, Sequence

from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Term, is_iri
from frsad.validation.findings import Result, Suspect

_PREFERRED, _ALTERNATIVE, _HIDDEN = terms("skos:prefLabel skos:altLabel skos:hiddenLabel")


def _lesser_roles(focus: Term, result: Result) -> list[Suspect]:
    """Blame the label in its lesser roles. It stays in its best role, which is the result's path."""
    roles = (_ALTERNATIVE, _HIDDEN) if result.path == _PREFERRED else (_HIDDEN,)
    return [(focus, role, result.value) for role in roles]


def _link_to_itself(focus: Term, _result: Result) -> list[Suspect]:
    return [(focus, term("skos:related"), focus)]


def _top_statement(focus: Term, result: Result) -> list[Suspect]:
    return [(focus, term("skos:topConceptOf"), str((result.details or {})["scheme"]))]


def _uses_of_element(focus: Term, result: Result) -> list[Suspect]:
    return [(focus, result.value, None)] if result.value else []


_BY_RULE: dict[str, Callable[[Term, Result], list[Suspect]]] = {
    "deprecated-element": _uses_of_element,
    "misspelt-term": _uses_of_element,
    "label-role-clash": _lesser_roles,
    "self-relation": _link_to_itself,
    "top-concept-with-parent": _top_statement,
}


def suspects_of(result: Result) -> Sequence[Suspect]:
    """Return the result's suspects: by default, the focus and the value under each property that the rule blames."""
    if result.suspects is not None:
        return result.suspects
    if result.focus is None:
        return ()
    if result.shape is None and result.rule.id in _BY_RULE:
        return _BY_RULE[result.rule.id](result.focus, result)
    predicates = result.rule.blames
    if not predicates and result.path and is_iri(result.path):
        predicates = (result.path,)
    # A node shape reports its focus as the value.
    value = None if result.value == result.focus and result.path is None else result.value
    return [(result.focus, predicate, value) for predicate in predicates]


def is_about_role(result: Result) -> bool:
    """Return whether the line to change is the link to a SKOS-XL label, and not its text."""
    return result.rule.id in ("label-role-clash", "preferred-per-language")


def is_about_mentions(result: Result) -> bool:
    """Return whether the lines to change are those that link to the focus."""
    return result.rule.id in ("dangling-reference", "undefined-term")
