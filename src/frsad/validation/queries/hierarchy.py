"""The shape of the hierarchy: cycles, shortcuts, tops, and what hangs loose."""

from collections import defaultdict
from collections.abc import Iterable

from frsad.messages import counted
from frsad.rdf.algorithms import Ancestry, adjacency, cluster_roots, cycles
from frsad.rdf.prefixes import term
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables


def _transitive_only(tables: Tables) -> list[tuple[int, int]]:
    """Steps of skos:broaderTransitive that are no steps of skos:broader."""
    name = "transitive_only"
    if name not in tables.made:
        tables.make(name, f"FROM {tables.steps('skos:broaderTransitive')} EXCEPT FROM {tables.broader}")
    return tables.store.rows(f"FROM {name} ORDER BY ALL")


def _all_parents(tables: Tables) -> dict[int, list[int]]:
    extra = adjacency(_transitive_only(tables))
    if not extra:
        return tables.parents
    return tables.parents | {node: [*tables.parents.get(node, ()), *parents] for node, parents in extra.items()}


def hierarchy_cycle(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broaderTransitive"):
        return ()
    return tables.spelled(rule, [{"focus": node} for tangle in cycles(_all_parents(tables)) for node in tangle])


def related_in_hierarchy(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broaderTransitive", "skos:related"):
        return ()
    parents = _all_parents(tables)
    ancestry = tables.ancestry if parents is tables.parents else Ancestry(parents)
    related = tables.store.rows(f"FROM {tables.pairs('skos:related')}")
    path = tables.store.id(term("skos:related"))
    return tables.spelled(rule, [{"focus": s, "path": path, "value": o} for s, o in related if ancestry.is_above(o, s)])


def redundant_broader(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Mappings are left out: to map a concept and also its parent is common practice."""
    if not tables.has("skos:broader"):
        return ()
    rows = [
        {"focus": node, "value": upper, "parent": lower}
        for node, parents in tables.parents.items()
        if len(parents) > 1 and not tables.ancestry.in_cycle(node)
        for upper, lower in tables.ancestry.covered(parents)
    ]
    mapped = set(tables.store.rows(f"FROM {tables.pairs('skos:broadMatch')}")) if rows else set()
    return tables.spelled(rule, [row for row in rows if (row["focus"], row["value"]) not in mapped])


def unsupported_transitive(tables: Tables, rule: Rule) -> Iterable[Result]:
    links = _transitive_only(tables) if tables.has("skos:broaderTransitive") else []
    return tables.spelled(rule, [{"focus": s, "value": o} for s, o in links if not tables.ancestry.is_above(o, s)])


def related_siblings(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader", "skos:related"):
        return ()
    related = f"FROM {tables.pairs('skos:related')} WHERE s < o EXCEPT FROM {tables.pairs('skos:relatedMatch')}"
    parents = tables.parents
    shared = ((s, o, set(parents.get(s, ())).intersection(parents.get(o, ()))) for s, o in tables.store.rows(related))
    return tables.spelled(rule, [{"focus": s, "value": o, "parent": min(both)} for s, o, both in shared if both])


def _parents_in_scheme(tables: Tables) -> str:
    """(s, o, scheme)"""
    return f"""(
        SELECT b.s, b.o, a.scheme FROM {tables.broader} b
        JOIN {tables.schemes} a ON a.s = b.s JOIN {tables.schemes} c ON c.s = b.o AND c.scheme = a.scheme
    )"""


def missing_top_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader", "skos:inScheme"):
        return ()
    topless = f"""SELECT scheme AS focus FROM {_parents_in_scheme(tables)}
                  EXCEPT SELECT o FROM {tables.pairs("skos:topConceptOf")}"""
    return tables.results(rule, f"FROM ({topless}) WHERE focus IN (SELECT s FROM {tables.store.data})")


def top_concept_with_parent(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader", "skos:topConceptOf"):
        return ()
    return tables.results(
        rule,
        f"""SELECT p.s AS focus, min(p.o) AS value, scheme, min(position) AS position
            FROM {_parents_in_scheme(tables)} p
            JOIN {tables.stated("skos:topConceptOf")} t ON t.s = p.s AND t.o = scheme
            GROUP BY ALL""",
    )


def orphan_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:semanticRelation"):
        return ()
    return tables.results(
        rule,
        f"""SELECT DISTINCT s AS focus FROM (
                SELECT s, scheme, s IN (SELECT unnest([s, o]) FROM {tables.steps("skos:semanticRelation")}) AS linked
                FROM {tables.concepts}
            ) QUALIFY NOT linked AND avg(linked::INT) OVER (PARTITION BY scheme) > 0.5
            EXCEPT SELECT s FROM {tables.pairs("skos:topConceptOf")}""",
    )


def disconnected_cluster(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:semanticRelation"):
        return ()
    store = tables.store
    roots = cluster_roots(store.stream(f"FROM {tables.broader} UNION FROM {tables.steps('skos:related')} WHERE s < o"))
    tops = store.column(f"SELECT s FROM {tables.pairs('skos:topConceptOf')}")
    anchored = {roots.get(top) for top in tops}
    if anchored.issuperset(roots.values()):
        return ()
    clusters: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for concept, scheme in store.rows(f"FROM {tables.concepts} ORDER BY s"):
        if concept in roots:
            clusters[scheme][roots[concept]].append(concept)
    loose: dict[int, list[int]] = {}
    for groups in clusters.values():
        largest = max(groups.values(), key=len)
        # Where no cluster holds most of the scheme, it is a loose list by design and there is no "rest".
        if 2 * len(largest) >= sum(map(len, groups.values())) or not anchored.isdisjoint(groups):
            loose |= {root: g for root, g in groups.items() if g is not largest and root not in anchored and len(g) > 1}
    rows = [
        {"focus": next((c for c in group if c not in tables.parents), group[0]), "size": counted(len(group), "concept")}
        for group in loose.values()
    ]
    return tables.spelled(rule, rows)


QUERIES: dict[str, Query] = {
    "hierarchy-cycle": hierarchy_cycle,
    "related-in-hierarchy": related_in_hierarchy,
    "redundant-broader": redundant_broader,
    "unsupported-transitive": unsupported_transitive,
    "related-siblings": related_siblings,
    "missing-top-concept": missing_top_concept,
    "top-concept-with-parent": top_concept_with_parent,
    "orphan-concept": orphan_concept,
    "disconnected-cluster": disconnected_cluster,
}
