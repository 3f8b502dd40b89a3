"""Repairs to names and notes."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from frsad.editing.mending.draft import RepairDraft
from frsad.model.answers.naming import FORMS
from frsad.model.answers.roles import NAMING_PROPERTIES
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import term
from frsad.rdf.terms import Literal, Statement, Term, composed, is_literal, text_and_tag
from frsad.rdf.tidying import printed, trimmed

_ROLES = [f"skos:{role}Label skosxl:{role}Label" for role in ("pref", "alt", "hidden")]
_NAMES = f"{NAMING_PROPERTIES} {FORMS}"
_CODES = "skos:notation frsadx:hasIdentifier"
# Terms that may have a fault: an escape, a control character or stray space.
_SUSPECT = re.compile(r'\\|[\x7f-\x9f\ufeff\ufffd]|"\s|\s"|  ')
# Which of several preferred labels stays: the least by one of these, and then by its text.
POLICIES: Mapping[str, Callable[[str, int], object]] = {
    "shortest": lambda text, _: len(text),
    "longest": lambda text, _: -len(text),
    "uppercase": lambda text, _: text[:1].islower(),
    "lowercase": lambda text, _: text[:1].isupper(),
    "first": lambda _, position: position,
}


def _strings(statements: list[Statement]) -> list[Statement]:
    return [statement for statement in statements if statement[2][0] == '"']


def _names(draft: RepairDraft, curies: str, without: str = "") -> Iterator[tuple[Term, Term, Statement, Statement]]:
    """A resource, a name of it, the statement that gives it that name, and the one that has the string."""
    yield from ((t[0], t[2], t, t) for t in _strings(draft.under(curies, without)))
    forms = _forms(draft)
    for s, nomen, link in draft.links(curies, without) if forms else ():
        if len(found := forms.get(nomen, ())) and len({form[2] for form in found}) == 1:
            yield from ((s, form[2], link, form) for form in found)


def _forms(draft: RepairDraft) -> dict[Term, list[Statement]]:
    forms = defaultdict(list)
    for statement in _strings(draft.under(FORMS)):
        forms[statement[0]].append(statement)
    return forms


def _restring(draft: RepairDraft, rule: str, wanted: dict[Statement, Term]) -> None:
    if any(draft.semantics.implies(predicate, _NAMES) for predicate in {statement[1] for statement in wanted}):
        _keep_names_apart(draft, rule, wanted)
    for old, new in wanted.items():
        draft.replace(rule, old, (old[0], old[1], new, old[3]))


def _keep_names_apart(draft: RepairDraft, rule: str, wanted: dict[Statement, Term]) -> None:
    """Takes out the changes by which two themas would come to share a name."""
    folds, bearers = {composed(new).lower() for new in wanted.values()}, defaultdict(list)
    for is_code, names in ((False, _names(draft, NAMING_PROPERTIES, _CODES)), (True, _names(draft, _CODES))):
        for s, name, link, form in names:
            if (fold := composed(wanted.get(form, name)).lower()) in folds and s not in draft.retired:
                for vocabulary in draft.vocabularies.get(s, ()):
                    bearers[is_code, vocabulary, fold].append((s, composed(name), link, form))
    coded = {statement[0] for statement in draft.under("skos:notation")}
    for (is_code, _, _), group in bearers.items():
        are_told_apart = not is_code and all(
            s in coded or (s in draft.entities and not draft.semantics.implies(link[1], _ROLES[0]))
            for s, _, link, _ in group
        )
        for _, name, _, form in () if are_told_apart else group:
            others = {other for other, *_ in group} - {other for other, theirs, *_ in group if theirs == name}
            if others and form in wanted:
                del wanted[form]
                draft.leave(rule, form, "another term has that name")


def _tidy(draft: RepairDraft, rule: str, statements: list[Statement], tidy: Callable[[str], str | None]) -> None:
    wanted = {}
    for statement in _strings(statements):
        if _SUSPECT.search(statement[2]):
            literal = Literal.of(statement[2])
            if (text := tidy(literal.text)) is None:
                draft.leave(rule, statement, "a character is lost, and must be typed again")
            elif text != literal.text:
                wanted[statement] = replace(literal, text=text).term
    _restring(draft, rule, wanted)


def unprintable_label(draft: RepairDraft, rule: str, _policy: str) -> None:
    _tidy(draft, rule, draft.under(_NAMES), lambda text: printed(text, is_name=True))


def unprintable_text(draft: RepairDraft, rule: str, _policy: str) -> None:
    _tidy(draft, rule, draft.apart_from(_NAMES), lambda text: printed(text, is_name=False))


def padded_label(draft: RepairDraft, rule: str, _policy: str) -> None:
    _tidy(draft, rule, draft.under(_NAMES), trimmed)


def padded_note(draft: RepairDraft, rule: str, _policy: str) -> None:
    _tidy(draft, rule, draft.under("skos:note rdfs:label", _NAMES), lambda text: text.strip() or text)


def missing_language_tag(draft: RepairDraft, rule: str, language: str) -> None:
    names = list(_names(draft, " ".join(_ROLES)))
    untagged = dict.fromkeys(t for t in (*(form for *_, form in names), *draft.under("skos:note")) if t[2][-1] == '"')
    wanted = {statement: Literal(Literal.of(statement[2]).text, language).term for statement in untagged}
    stating = {statement[0] for statement in draft.under("frsad:P3007")}
    preferred = list(_names(draft, _ROLES[0])) if wanted else []
    taken = adjacency((s, composed(name)) for s, name, _, _ in preferred if text_and_tag(name)[1] == language)
    for s, _, _, form in preferred:
        if (
            form in wanted
            and s in taken
            and composed(wanted[form]) not in taken[s]
            and "preferred-per-language" not in draft.chosen
        ):
            del wanted[form]
            draft.leave(rule, form, f"the term has a preferred label in {language}; add --rule preferred-per-language")
    for form in [form for form in wanted if form[0] in stating]:
        del wanted[form]
        draft.leave(rule, form, "the nomen states a language of its own")
    _restring(draft, rule, wanted)


def label_role_clash(draft: RepairDraft, rule: str, _policy: str) -> None:
    taken: set[tuple[Term, Term]] = set()
    for curies in _ROLES:
        names = [(s, composed(name), link) for s, name, link, _ in _names(draft, curies)]
        for s, name, link in names:
            if (s, name) in taken and not draft.semantics.implies(link[1], _ROLES[0]):
                draft.remove(rule, link)
        taken.update((s, name) for s, name, _ in names)


def preferred_per_language(draft: RepairDraft, rule: str, policy: str) -> None:
    rivals = defaultdict(list)
    for s, name, link, _ in _names(draft, _ROLES[0]):
        text, tag = text_and_tag(name)
        rivals[s, tag].append((text, name, link))
    for (s, _), group in rivals.items():
        if len(group) == 1:
            continue
        _, best, _ = min(group, key=lambda one: (POLICIES[policy](one[0], draft.position(one[2])), one[0]))
        for link in dict.fromkeys(link for _, name, link in group if composed(name) != composed(best)):
            variant = term("skos:altLabel" if is_literal(link[2]) else "skosxl:altLabel")
            if link[0] == s:
                draft.replace(rule, link, (s, variant, link[2], link[3]))
            else:
                draft.leave(rule, link, "it is stated from the nomen's side")
