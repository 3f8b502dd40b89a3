"""The hierarchy of an element set, as its axioms state it."""

from collections.abc import Iterable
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
    ring = {node: number for number, nodes in enumerate(strong_components(adjacency(edges))) for node in nodes}
    return tables.decode(rule, [{"focus": s, "value": o} for s, o in edges if s != o and ring[s] == ring[o]])


def wider_than_parent(tables: Tables, rule: Rule) -> Iterable[Result]:
    store = tables.store
    equivalent = _stated(tables, "owl:equivalentClass")
    classes = Ancestry(adjacency([*_stated(tables, "rdfs:subClassOf"), *equivalent, *((o, s) for s, o in equivalent)]))
    universal = set(store.ids(terms("owl:Thing rdfs:Resource")).values())
    no_limit = universal | {store.id(term("rdfs:Literal"))}
    entities = set(store.column("SELECT id FROM term WHERE starts_with(text, ?)", "<" + PREFIXES["rdac"]))

    @cache
    def is_wider(own: int, limit: int) -> bool:
        if limit == own or limit in no_limit or classes.is_above(limit, own):
            return False
        return own in universal or classes.is_above(own, limit) or {own, limit} <= entities

    parents = adjacency(_stated(tables, "rdfs:subPropertyOf"))
    rows = []
    for end in ("rdfs:domain", "rdfs:range"):
        stated = adjacency(_stated(tables, end))
        limits: dict[int, set[int]] = {}  # what the properties above each one state
        for ring in strong_components(parents):
            above = [parent for child in ring for parent in parents.get(child, ())]
            inherited = {c for parent in above for c in (*stated.get(parent, ()), *limits.get(parent, ()))}
            limits.update(dict.fromkeys(ring, inherited))
            rows += [
                {"focus": child, "path": store.id(term(end)), "value": own}
                for child in ring
                for own in stated.get(child, ())
                if any(is_wider(own, limit) for limit in inherited)
            ]
    return tables.decode(rule, rows)


QUERIES: dict[str, Query] = {"axiom-cycle": axiom_cycle, "wider-than-parent": wider_than_parent}
