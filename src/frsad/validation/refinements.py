"""Turns the raw results of some rules into one result for each fault, with what its message needs.

Both engines' results pass through here.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise

from frsad.rdf.algorithms import adjacency, cycles, shortest_path
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, composed, is_literal
from frsad.store.database import among
from frsad.validation.findings import Listing, Phrase, Result
from frsad.validation.queries import Tables

EXCLUSIVE_CLASSES = terms("skos:Concept skos:ConceptScheme skos:Collection skosxl:Label")
_TYPE = term("rdf:type")
_SUSPECTS = 100  # of one finding
_ENTITIES = {
    term(f"lrmer:E{number}"): words
    for number, words in (
        *((2, "a work"), (3, "an expression"), (4, "a manifestation"), (5, "an item"), (6, "an agent")),
        *((7, "a person"), (8, "a collective agent"), (10, "a place"), (11, "a timespan")),
    )
}


def _values(tables: Tables, pairs: str, results: list[Result]) -> dict[Term, list[Term]]:
    """What each focus node has in a view."""
    store = tables.store
    foci = among("s", store.ids(result.focus for result in results if result.focus).values())
    rows = store.rows(f"SELECT s, list(o ORDER BY o) FROM {pairs} WHERE {foci} GROUP BY s ORDER BY s")
    texts = store.texts(set().union(*(values for _, values in rows), (s for s, _ in rows)))
    return {texts[s]: list(map(texts.__getitem__, values)) for s, values in rows}


def preferred_per_language(tables: Tables, results: list[Result]) -> Iterator[Result]:
    path = term("skos:prefLabel")
    rivals_among = cache(_rivals)  # resources that are the same have the same labels
    for focus, labels in _values(tables, tables.pairs("skos:prefLabel"), results).items():
        rivals = rivals_among(tuple(labels))
        suspects = [(focus, path, label) for label in rivals[:_SUSPECTS]]
        yield Result(results[0].rule, focus, None, path, {"values": Listing(rivals)}, suspects, premises=suspects)


def _rivals(labels: tuple[Term, ...]) -> list[Term]:
    by_language = adjacency((Literal.of(label).language, label) for label in labels if is_literal(label))
    clashes = (group for _, group in sorted(by_language.items()) if len(set(map(composed, group))) > 1)
    return [label for group in clashes for label in group]


def literal_form_count(tables: Tables, results: list[Result]) -> Iterator[Result]:
    forms = _values(tables, tables.pairs("lrmer:E9A2"), results)
    for result in results:
        found = forms.get(result.focus or "", [])
        suspects = [(result.focus or "", term("lrmer:E9A2"), form) for form in found]
        yield Result(result.rule, result.focus, details={"values": Listing(found, " and ")}, suspects=suspects)


def _classes(tables: Tables, names: Iterable[Term], results: list[Result]) -> dict[Term, list[Term]]:
    """Those of the classes that each focus node belongs to."""
    selects = (f"SELECT s, {tables.store.id(name)} AS o FROM {tables.closure.members(name)}" for name in names)
    return _values(tables, f"({' UNION ALL '.join(selects)})", results)


def class_clash(tables: Tables, results: list[Result]) -> Iterator[Result]:
    for focus, classes in _classes(tables, EXCLUSIVE_CLASSES, results).items():
        suspects = [(focus, _TYPE, name) for name in classes]
        yield Result(
            results[0].rule, focus, details={"values": Listing(classes, " and ")}, suspects=suspects, premises=suspects
        )


def subject_of_non_work(tables: Tables, results: list[Result]) -> Iterator[Result]:
    classes = _classes(tables, [*list(_ENTITIES)[1:], term("lrmer:E9")], results)
    for result in results:
        yield replace(
            result, premises=[(result.focus or "", _TYPE, name) for name in classes.get(result.focus or "", ())[:1]]
        )


def wrong_entity(tables: Tables, results: list[Result]) -> Iterator[Result]:
    citing = _values(tables, tables.pairs("frsadx:cites"), results)
    for focus, classes in _classes(tables, _ENTITIES, results).items():
        if len(classes) > 1 and not {*terms("lrmer:E7 lrmer:E8")}.isdisjoint(classes):
            classes.remove(term("lrmer:E6"))
        words, suspects = " and ".join(map(_ENTITIES.__getitem__, classes)), [(focus, _TYPE, name) for name in classes]
        if len(classes) > 1:
            yield Result(
                results[0].rule,
                focus,
                details={"values": Phrase(f"both {words}")},
                suspects=suspects,
                premises=suspects,
            )
            continue
        link, fault = ("frsadx:cites", "cite") if focus in citing else ("frsadx:isCitedIn", "be cited")
        details = {"values": Phrase(f"{words}, which cannot {fault}")}
        yield Result(results[0].rule, focus, details=details, suspects=[(focus, term(link), None)], premises=suspects)


def hierarchy_cycle(tables: Tables, results: list[Result]) -> Iterator[Result]:
    members = {result.focus for result in results}
    steps = _values(tables, tables.steps("skos:broaderTransitive"), results)
    parents = {node: [parent for parent in above if parent in members] for node, above in steps.items()}
    for cycle in map(set, cycles(parents)):
        members -= cycle
        within = {node: [parent for parent in parents[node] if parent in cycle] for node in cycle}
        path = shortest_path(min(cycle), min(cycle), within.__getitem__) or []
        suspects = [(lower, term("skos:broaderTransitive"), upper) for lower, upper in pairwise(path)]
        yield Result(results[0].rule, path[0], details={"cycle": Listing(path, " → ")}, suspects=suspects)
    # The reference engine does not tell steps from their closure, so a cycle that it derived has no path to show.
    for focus in sorted(filter(None, members)):
        yield Result(results[0].rule, focus, details={"cycle": Listing([focus, focus], " → … → ")})


def one_for_each_value(_tables: Tables, results: list[Result]) -> Iterator[Result]:
    """For a name, a notation or a match that several themas share. Those of one vocabulary have the same ``first``."""
    sharers: dict[tuple[Term, str], set[Term]] = defaultdict(set)
    for result in results:
        sharers[composed(result.value or ""), str((result.details or {})["first"])].add(result.focus or "")
    rule = results[0].rule
    for (value, _), foci in sharers.items():
        first, *others = sorted(foci)
        suspects = [(first, predicate, value) for predicate in rule.blames]
        further = [(other, predicate, value) for other in others[:_SUSPECTS] for predicate in rule.blames]
        yield Result(rule, first, value, None, {"others": Listing(others)}, suspects, further)


def one_for_each_pair(_tables: Tables, results: list[Result]) -> Iterable[Result]:
    """For a symmetric link, which shows the fault from both ends."""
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
