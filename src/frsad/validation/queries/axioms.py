"""Checks the hierarchy of an element set, as its axioms state it."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache

from frsad.rdf.algorithms import Ancestry, adjacency, strong_components
from frsad.rdf.prefixes import PREFIXES, term, terms
from frsad.store.database import among
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables


def _stated(tables: Tables, curies: str) -> list[tuple[int, int]]:
    store = tables.store
    axioms = f"(SELECT s, p, o FROM {store.data} UNION ALL FROM background)"
    return store.rows(f"SELECT DISTINCT s, o FROM {axioms} WHERE {among('p', store.ids(terms(curies)).values())}")


def axiom_cycle(tables: Tables, rule: Rule) -> Iterable[Result]:
    edges = _stated(tables, "rdfs:subClassOf rdfs:subPropertyOf")
    component_of = {}
    for number, nodes in enumerate(strong_components(adjacency(edges))):
        for node in nodes:
            component_of[node] = number
    rows = [{"focus": s, "value": o} for s, o in edges if s != o and component_of[s] == component_of[o]]
    return tables.decode(rule, rows)


def wider_than_parent(tables: Tables, rule: Rule) -> Iterable[Result]:
    is_wider = _width_test(tables)
    parents = adjacency(_stated(tables, "rdfs:subPropertyOf"))
    rows = []
    for axiom in ("rdfs:domain", "rdfs:range"):
        classes_of = adjacency(_stated(tables, axiom))
        for child, inherited in _inherited_classes(parents, classes_of):
            for own in classes_of.get(child, ()):
                if any(is_wider(own, limit) for limit in inherited):
                    rows.append({"focus": child, "path": tables.store.id(term(axiom)), "value": own})
    return tables.decode(rule, rows)


def _width_test(tables: Tables) -> Callable[[int, int], bool]:
    """Return a function that tells whether a property's own class goes beyond a class that it inherits."""
    store = tables.store
    edges = _stated(tables, "rdfs:subClassOf")
    equivalent = _stated(tables, "owl:equivalentClass")
    classes = Ancestry(adjacency(edges + equivalent + [(o, s) for s, o in equivalent]))
    universal = set(store.ids(terms("owl:Thing rdfs:Resource")).values())
    no_limit = universal | {store.id(term("rdfs:Literal"))}
    rda_entities = set(store.column("SELECT id FROM term WHERE starts_with(text, ?)", "<" + PREFIXES["rdac"]))

    @cache
    def is_wider(own: int, limit: int) -> bool:
        if limit == own or limit in no_limit or classes.is_above(limit, own):
            return False
        return own in universal or classes.is_above(own, limit) or {own, limit} <= rda_entities

    return is_wider


def _inherited_classes(
    parents: dict[int, list[int]], classes_of: dict[int, list[int]]
) -> Iterator[tuple[int, set[int]]]:
    """Yield each property with the classes that the properties above it state."""
    inherited_by: dict[int, set[int]] = {}
    for component in strong_components(parents):  # parents come before their children
        inherited: set[int] = set()
        for child in component:
            for parent in parents.get(child, ()):
                inherited.update(classes_of.get(parent, ()), inherited_by.get(parent, ()))
        for child in component:
            inherited_by[child] = inherited
            yield child, inherited


QUERIES: dict[str, Query] = {"axiom-cycle": axiom_cycle, "wider-than-parent": wider_than_parent}
