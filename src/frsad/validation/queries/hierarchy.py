"""The shape of the hierarchy: cycles, shortcuts, tops, and what hangs loose."""

from collections import defaultdict
from collections.abc import Iterable

from frsad.messages import counted
from frsad.model.answers.links import ASSOCIATION, LOOSE_LINK, PARENT
from frsad.model.answers.resources import entities
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.rdf.algorithms import Ancestry, adjacency, cluster_roots
from frsad.rdf.prefixes import term
from frsad.store.database import among
from frsad.store.relations import Rows
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables


def hierarchy_cycle(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broaderTransitive"):
        return ()
    return tables.decode(rule, [{"focus": node} for cycle in tables.all_steps.cycles for node in cycle])


def related_in_hierarchy(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broaderTransitive", "skos:related"):
        return ()
    found, path = set(tables.all_steps.leading_up(tables.pairs("skos:related"))), tables.store.id(term("skos:related"))
    return tables.decode(rule, [{"focus": s, "path": path, "value": o} for s, o in sorted(found)])


def redundant_broader(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not (shortcuts := tables.has("skos:broader") and tables.hierarchy.shortcuts()):
        return ()
    in_cycle = among("s", (node for cycle in tables.hierarchy.cycles for node in cycle))
    return tables.results(rule, f"SELECT s AS focus, o AS value, parent FROM {shortcuts} WHERE NOT ({in_cycle})")


def unsupported_transitive(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broaderTransitive") or tables.all_steps is tables.hierarchy:
        return ()
    reading = tables.reading
    links = tables.store.rows(f"""SELECT DISTINCT s, o FROM {reading.links("skos:broaderTransitive", "skos:broader")}
                                  WHERE o >= {tables.store.first_iri}""")
    ancestry = Ancestry(adjacency(tables.store.rows(f"FROM {tables.steps('skos:broader')}") if links else ()))
    return tables.decode(rule, [{"focus": s, "value": o} for s, o in links if not ancestry.is_above(o, s)])


def related_siblings(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader", "skos:related"):
        return ()
    return tables.results(
        rule,
        f"""SELECT r.s AS focus, r.o AS value, min(a.o) AS parent FROM {tables.reading[ASSOCIATION]} r
            JOIN {tables.broader} a ON a.s = r.s JOIN {tables.broader} b ON b.s = r.o AND b.o = a.o
            WHERE r.s < r.o GROUP BY ALL""",
    )


def _parents_in_scheme(tables: Tables) -> Rows:
    """(s, o, scheme)"""
    membership = tables.reading[MEMBERSHIP]
    return Rows(f"""(
        SELECT b.s, b.o, a.scheme FROM {tables.broader} b
        JOIN {membership} a ON a.s = b.s JOIN {membership} c ON c.s = b.o AND c.scheme = a.scheme WHERE a.scheme > 0
    )""")


def _tops(tables: Tables) -> Rows:
    """(s, o): each top concept with its scheme."""
    return tables.reading.pairs("skos:topConceptOf")


def missing_top_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader"):
        return ()
    store, reading = tables.store, tables.reading
    topless = store.column(f"""
        FROM (SELECT scheme FROM {_parents_in_scheme(tables)} EXCEPT SELECT o FROM {_tops(tables)})
        WHERE scheme IN (SELECT s FROM {store.data})
    """)
    if not topless:
        return ()
    return tables.results(
        rule,
        f"""SELECT scheme AS focus FROM {reading[MEMBERSHIP]} WHERE {among("scheme", topless)}
            GROUP BY scheme HAVING avg((s IN {entities(reading)})::INTEGER) <= 0.5""",
    )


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


def unreachable_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:topConceptOf"):
        return ()
    reading = tables.reading
    return tables.results(
        rule,
        f"""SELECT s AS focus, min(scheme) AS scheme FROM {tables.concepts} ANTI JOIN {reading[PARENT]} USING (s)
            ANTI JOIN {_tops(tables)} USING (s) WHERE scheme IN (SELECT o FROM {_tops(tables)})
            AND s IN (SELECT o FROM {reading[PARENT]} UNION ALL SELECT s FROM {reading[ASSOCIATION]}) GROUP BY s""",
    )


def orphan_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:semanticRelation"):
        return ()
    links = " UNION ALL ".join(f"FROM {tables.reading[relation]}" for relation in (PARENT, ASSOCIATION, LOOSE_LINK))
    return tables.results(
        rule,
        f"""SELECT DISTINCT s AS focus FROM (
                SELECT s, vocabulary, s IN (SELECT unnest([s, o]) FROM ({links})) AS linked FROM {tables.concepts}
            ) QUALIFY NOT linked AND avg(linked::INT) OVER (PARTITION BY vocabulary) > 0.5
            EXCEPT SELECT s FROM {_tops(tables)}""",
    )


def disconnected_cluster(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:semanticRelation"):
        return ()
    store, related = tables.store, f"SELECT s, o FROM {tables.reading[ASSOCIATION]} WHERE s < o"
    below = f"SELECT s FROM {tables.broader}"
    ends = f"SELECT o FROM {tables.broader} UNION ALL SELECT s FROM {tables.reading[ASSOCIATION]}"
    # Without a cycle, every cluster has a node without a parent.
    unanchored = store.column(f"{ends} EXCEPT {below} EXCEPT SELECT s FROM {_tops(tables)} LIMIT 1")
    if not unanchored and not tables.hierarchy.cycles:
        return ()
    roots = cluster_roots(store.stream(f"FROM {tables.broader} UNION {related}"))
    tops = store.column(f"SELECT s FROM {_tops(tables)}")
    anchored = {roots.get(top) for top in tops}
    if anchored.issuperset(roots.values()):
        return ()
    clusters: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for concept, scheme in store.rows(f"SELECT s, vocabulary FROM {tables.concepts} ORDER BY s"):
        if concept in roots:
            clusters[scheme][roots[concept]].append(concept)
    loose: dict[int, list[int]] = {}
    for groups in clusters.values():
        largest = max(groups.values(), key=len)
        # Where no cluster holds most of the scheme, it is a loose list by design and there is no "rest".
        if 2 * len(largest) >= sum(map(len, groups.values())) or not anchored.isdisjoint(groups):
            loose |= {root: g for root, g in groups.items() if g is not largest and root not in anchored and len(g) > 1}
    lower = set(store.column(f"{below} WHERE {among('s', (c for group in loose.values() for c in group))}"))
    rows = [
        {"focus": next((c for c in group if c not in lower), group[0]), "size": counted(len(group), "concept")}
        for group in loose.values()
    ]
    return tables.decode(rule, rows)


QUERIES: dict[str, Query] = {
    "hierarchy-cycle": hierarchy_cycle,
    "related-in-hierarchy": related_in_hierarchy,
    "redundant-broader": redundant_broader,
    "unsupported-transitive": unsupported_transitive,
    "related-siblings": related_siblings,
    "missing-top-concept": missing_top_concept,
    "top-concept-with-parent": top_concept_with_parent,
    "unreachable-concept": unreachable_concept,
    "orphan-concept": orphan_concept,
    "disconnected-cluster": disconnected_cluster,
}
