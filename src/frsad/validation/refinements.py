"""Turns the raw results of some rules into one result for each fault, with what its message needs.

Both engines' results pass through here.
"""

import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

from frsad.rdf.algorithms import adjacency, cycles, shortest_path
from frsad.rdf.prefixes import term, terms
from frsad.rdf.terms import Literal, Term, is_literal
from frsad.store.database import among
from frsad.validation.findings import Listing, Result
from frsad.validation.queries import Tables

EXCLUSIVE_CLASSES = terms("skos:Concept skos:ConceptScheme skos:Collection skosxl:Label")


def _values(tables: Tables, pairs: str, results: list[Result]) -> dict[Term, list[Term]]:
    """What each focus node has in a view."""
    store = tables.store
    foci = among("s", store.ids(result.focus for result in results if result.focus).values())
    rows = store.rows(f"SELECT s, o FROM {pairs} WHERE {foci} ORDER BY ALL")
    texts = store.texts(number for row in rows for number in row)
    return adjacency((texts[s], texts[o]) for s, o in rows)


def _composed(node: Term) -> Term:
    return unicodedata.normalize("NFC", node)


def preferred_per_language(tables: Tables, results: list[Result]) -> Iterator[Result]:
    path = term("skos:prefLabel")
    for focus, labels in _values(tables, tables.pairs("skos:prefLabel"), results).items():
        by_language = adjacency((Literal.of(label).language, label) for label in labels if is_literal(label))
        clashes = (group for _, group in sorted(by_language.items()) if len(set(map(_composed, group))) > 1)
        rivals = [label for group in clashes for label in group]
        suspects = [(focus, path, label) for label in rivals]
        yield Result(results[0].rule, focus, None, path, {"values": Listing(rivals)}, suspects)


def literal_form_count(tables: Tables, results: list[Result]) -> Iterator[Result]:
    forms = _values(tables, tables.pairs("lrmer:E9A2"), results)
    for result in results:
        found = forms.get(result.focus or "", [])
        suspects = [(result.focus or "", term("lrmer:E9A2"), form) for form in found]
        yield Result(result.rule, result.focus, details={"values": Listing(found, " and ")}, suspects=suspects)


def class_clash(tables: Tables, results: list[Result]) -> Iterator[Result]:
    closure, store = tables.closure, tables.store
    selects = (f"SELECT s, {store.id(name)} AS o FROM {closure.members(name)}" for name in EXCLUSIVE_CLASSES)
    for focus, classes in _values(tables, f"({' UNION ALL '.join(selects)})", results).items():
        suspects = [(focus, term("rdf:type"), name) for name in classes]
        yield Result(results[0].rule, focus, details={"values": Listing(classes, " and ")}, suspects=suspects)


def hierarchy_cycle(tables: Tables, results: list[Result]) -> Iterator[Result]:
    members = {result.focus for result in results}
    steps = _values(tables, tables.steps("skos:broaderTransitive"), results)
    parents = {node: [parent for parent in above if parent in members] for node, above in steps.items()}
    for tangle in map(set, cycles(parents)):
        members -= tangle
        within = {node: [parent for parent in parents[node] if parent in tangle] for node in tangle}
        path = shortest_path(min(tangle), min(tangle), within.__getitem__) or []
        suspects = [(lower, term("skos:broaderTransitive"), upper) for lower, upper in pairwise(path)]
        yield Result(results[0].rule, path[0], details={"cycle": Listing(path, " → ")}, suspects=suspects)
    # The reference engine does not tell steps from their closure, so a cycle that it derived has no path to show.
    for focus in sorted(filter(None, members)):
        yield Result(results[0].rule, focus, details={"cycle": Listing([focus, focus], " → … → ")})


def one_for_each_value(_tables: Tables, results: list[Result]) -> Iterator[Result]:
    """For a name or notation that several themas share."""
    sharers: dict[Term, set[Term]] = defaultdict(set)
    for result in results:
        sharers[_composed(result.value or "")].add(result.focus or "")
    rule = results[0].rule
    for value, foci in sharers.items():
        first, *others = sorted(foci)
        suspects = [(first, predicate, value) for predicate in rule.blames]
        yield Result(rule, first, value, details={"others": Listing(others)}, suspects=suspects)


def one_for_each_pair(_tables: Tables, results: list[Result]) -> Iterable[Result]:
    """For a symmetric link, which shows the fault from both ends."""
    ordered = sorted(results, key=lambda result: (result.focus, result.value), reverse=True)
    return {frozenset((result.focus, result.value)): result for result in ordered}.values()


REFINEMENTS: dict[str, Callable[[Tables, list[Result]], Iterable[Result]]] = {
    "preferred-per-language": preferred_per_language,
    "literal-form-count": literal_form_count,
    "class-clash": class_clash,
    "hierarchy-cycle": hierarchy_cycle,
    "ambiguous-nomen": one_for_each_value,
    "repeated-notation": one_for_each_value,
    "related-in-hierarchy": one_for_each_pair,
    "exact-match-clash": one_for_each_pair,
    "close-match-clash": one_for_each_pair,
}
