"""Turns the raw results of some rules into one result for each fault, with the details that its message needs.

Both engines' results pass through here.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

from frsad.rdf.algorithms import adjacency, cycles
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, composed, is_literal
from frsad.store.database import among
from frsad.validation.findings import Listing, MessagePart, Result, Suspect
from frsad.validation.queries import Tables
from frsad.validation.queries.steps import shortest_cycle

EXCLUSIVE_CLASSES = terms("skos:Concept skos:ConceptScheme skos:Collection skosxl:Label")
_TYPE = term("rdf:type")
_MAX_SUSPECTS = 100  # for one finding
_WORK, _AGENT, _PERSON, _COLLECTIVE_AGENT, _NOMEN = terms("lrmer:E2 lrmer:E6 lrmer:E7 lrmer:E8 lrmer:E9")
_ENTITY_NAMES = {
    _WORK: "a work",
    term("lrmer:E3"): "an expression",
    term("lrmer:E4"): "a manifestation",
    term("lrmer:E5"): "an item",
    _AGENT: "an agent",
    _PERSON: "a person",
    _COLLECTIVE_AGENT: "a collective agent",
    term("lrmer:E10"): "a place",
    term("lrmer:E11"): "a timespan",
}
_NON_WORKS = [*(entity for entity in _ENTITY_NAMES if entity != _WORK), _NOMEN]


def _values(tables: Tables, pairs: str, results: list[Result]) -> dict[Term, list[Term]]:
    """Map each focus node of the results to its values in ``pairs``, which is SQL for rows (s, o)."""
    store = tables.store
    is_focus = among("s", store.ids(result.focus for result in results if result.focus).values())
    rows = store.rows(f"SELECT s, list(o ORDER BY o) FROM {pairs} WHERE {is_focus} GROUP BY s ORDER BY s")
    ids = {s for s, _ in rows}
    for _, values in rows:
        ids.update(values)
    texts = store.texts(ids)
    return {texts[s]: list(map(texts.__getitem__, values)) for s, values in rows}


def preferred_per_language(tables: Tables, results: list[Result]) -> Iterator[Result]:
    rule = results[0].rule
    path = term("skos:prefLabel")
    rivals_among = cache(_rival_labels)  # resources that owl:sameAs joins have the same labels
    for focus, labels in _values(tables, tables.pairs("skos:prefLabel"), results).items():
        rivals = rivals_among(tuple(labels))
        suspects = [(focus, path, label) for label in rivals[:_MAX_SUSPECTS]]
        yield Result(rule, focus, path=path, details={"values": Listing(rivals)}, suspects=suspects, premises=suspects)


def _rival_labels(labels: tuple[Term, ...]) -> list[Term]:
    """Return the labels that share their language with a different one."""
    by_language = adjacency((Literal.of(label).language, label) for label in labels if is_literal(label))
    rivals = []
    for _, group in sorted(by_language.items()):
        if len(set(map(composed, group))) > 1:
            rivals += group
    return rivals


def literal_form_count(tables: Tables, results: list[Result]) -> Iterator[Result]:
    forms_of = _values(tables, tables.pairs("lrmer:E9A2"), results)
    for result in results:
        nomen = result.focus or ""
        forms = forms_of.get(nomen, [])
        suspects = [(nomen, term("lrmer:E9A2"), form) for form in forms]
        yield Result(result.rule, result.focus, details={"values": Listing(forms, " and ")}, suspects=suspects)


def _classes(tables: Tables, names: Iterable[Term], results: list[Result]) -> dict[Term, list[Term]]:
    """Map each focus node of the results to the classes among ``names`` that it belongs to."""
    selects = (f"SELECT s, {tables.store.id(name)} AS o FROM {tables.closure.members(name)}" for name in names)
    return _values(tables, f"({' UNION ALL '.join(selects)})", results)


def class_clash(tables: Tables, results: list[Result]) -> Iterator[Result]:
    rule = results[0].rule
    for focus, classes in _classes(tables, EXCLUSIVE_CLASSES, results).items():
        types = [(focus, _TYPE, name) for name in classes]
        yield Result(rule, focus, details={"values": Listing(classes, " and ")}, suspects=types, premises=types)


def subject_of_non_work(tables: Tables, results: list[Result]) -> Iterator[Result]:
    classes_of = _classes(tables, _NON_WORKS, results)
    for result in results:
        focus = result.focus or ""
        premises = [(focus, _TYPE, classes_of[focus][0])] if focus in classes_of else []
        yield replace(result, premises=premises)


def wrong_entity(tables: Tables, results: list[Result]) -> Iterator[Result]:
    rule = results[0].rule
    citing = _values(tables, tables.pairs("frsadx:cites"), results)
    for focus, classes in _classes(tables, _ENTITY_NAMES, results).items():
        if len(classes) > 1 and (_PERSON in classes or _COLLECTIVE_AGENT in classes):
            classes.remove(_AGENT)  # it goes without saying
        names = " and ".join(_ENTITY_NAMES[name] for name in classes)
        types: list[Suspect] = [(focus, _TYPE, name) for name in classes]
        if len(classes) > 1:
            fault = f"both {names}"
            suspects = types
        elif focus in citing:
            fault = f"{names}, which cannot cite"
            suspects = [(focus, term("frsadx:cites"), None)]
        else:
            fault = f"{names}, which cannot be cited"
            suspects = [(focus, term("frsadx:isCitedIn"), None)]
        yield Result(rule, focus, details={"values": MessagePart(fault)}, suspects=suspects, premises=types)


def hierarchy_cycle(tables: Tables, results: list[Result]) -> Iterator[Result]:
    rule = results[0].rule
    unexplained = {result.focus for result in results if result.focus}
    parents = {}
    for node, above in _values(tables, tables.steps("skos:broaderTransitive"), results).items():
        parents[node] = [parent for parent in above if parent in unexplained]
    for members in map(set, cycles(parents)):
        unexplained -= members
        path = shortest_cycle(members, parents)
        suspects = [(lower, term("skos:broaderTransitive"), upper) for lower, upper in pairwise(path)]
        yield Result(rule, path[0], details={"cycle": Listing(path, " → ")}, suspects=suspects)
    # The reference engine does not tell steps from their closure, so a cycle that it derived has no path to show.
    for focus in sorted(unexplained):
        yield Result(rule, focus, details={"cycle": Listing([focus, focus], " → … → ")})


def one_for_each_value(_tables: Tables, results: list[Result]) -> Iterator[Result]:
    """Yield one result for each name, notation or match that several themas of one vocabulary share."""
    rule = results[0].rule
    sharers: dict[tuple[Term, str], set[Term]] = defaultdict(set)
    for result in results:
        first_in_vocabulary = str((result.details or {})["first"])
        sharers[composed(result.value or ""), first_in_vocabulary].add(result.focus or "")
    for (value, _), themas in sharers.items():
        first, *others = sorted(themas)
        suspects = [(first, predicate, value) for predicate in rule.blames]
        further = [(other, predicate, value) for other in others[:_MAX_SUSPECTS] for predicate in rule.blames]
        details = {"others": Listing(others)}
        yield Result(rule, first, value, details=details, suspects=suspects, further_suspects=further)


def one_for_each_pair(_tables: Tables, results: list[Result]) -> Iterable[Result]:
    """Return one result for each symmetric link, which shows its fault from both ends."""
    ordered = sorted(results, key=lambda result: (result.focus, result.value), reverse=True)
    return {frozenset((result.focus, result.value)): result for result in ordered}.values()


REFINEMENTS: dict[str, Callable[[Tables, list[Result]], Iterable[Result]]] = {
    "preferred-per-language": preferred_per_language,
    "literal-form-count": literal_form_count,
    "class-clash": class_clash,
    "subject-of-non-work": subject_of_non_work,
    "wrong-entity": wrong_entity,
    "hierarchy-cycle": hierarchy_cycle,
    "repeated-identifier": one_for_each_value,
    "ambiguous-nomen": one_for_each_value,
    "repeated-notation": one_for_each_value,
    "shared-exact-match": one_for_each_value,
    "related-in-hierarchy": one_for_each_pair,
    "exact-match-clash": one_for_each_pair,
    "close-match-clash": one_for_each_pair,
}
