"""Checks the hierarchy for cycles, shortcuts, wrong top concepts and concepts that are cut off."""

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
    pairs = set(tables.all_steps.leading_up(tables.pairs("skos:related")))
    related = tables.store.id(term("skos:related"))
    return tables.decode(rule, [{"focus": s, "path": related, "value": o} for s, o in sorted(pairs)])


def redundant_broader(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader"):
        return ()
    shortcuts = tables.hierarchy.shortcuts()
    if not shortcuts:
        return ()
    in_cycle = among("s", (node for cycle in tables.hierarchy.cycles for node in cycle))
    return tables.results(rule, f"SELECT s AS focus, o AS value, parent FROM {shortcuts} WHERE NOT ({in_cycle})")


def unsupported_transitive(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broaderTransitive") or tables.all_steps is tables.hierarchy:
        return ()
    store = tables.store
    stated = tables.reading.links("skos:broaderTransitive", "skos:broader")
    links = store.rows(f"SELECT DISTINCT s, o FROM {stated} WHERE o >= {store.first_iri}")
    if not links:
        return ()
    ancestry = Ancestry(adjacency(store.rows(f"FROM {tables.steps('skos:broader')}")))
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
    """Return (s, o, scheme) for each concept and parent that share a scheme."""
    membership = tables.reading[MEMBERSHIP]
    return Rows(f"""(
        SELECT b.s, b.o, a.scheme FROM {tables.broader} b
        JOIN {membership} a ON a.s = b.s JOIN {membership} c ON c.s = b.o AND c.scheme = a.scheme WHERE a.scheme > 0
    )""")


def _top_concepts(tables: Tables) -> Rows:
    """Return each top concept (s) with its scheme (o)."""
    return tables.reading.pairs("skos:topConceptOf")


def missing_top_concept(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:broader"):
        return ()
    store = tables.store
    reading = tables.reading
    without_top = store.column(f"""
        FROM (SELECT scheme FROM {_parents_in_scheme(tables)} EXCEPT SELECT o FROM {_top_concepts(tables)})
        WHERE scheme IN (SELECT s FROM {store.data})
    """)
    if not without_top:
        return ()
    return tables.results(
        rule,
        f"""SELECT scheme AS focus FROM {reading[MEMBERSHIP]} WHERE {among("scheme", without_top)}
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
            ANTI JOIN {_top_concepts(tables)} USING (s) WHERE scheme IN (SELECT o FROM {_top_concepts(tables)})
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
            EXCEPT SELECT s FROM {_top_concepts(tables)}""",
    )


def disconnected_cluster(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:semanticRelation") or not _may_have_cluster_without_top(tables):
        return ()
    store = tables.store
    related = f"SELECT s, o FROM {tables.reading[ASSOCIATION]} WHERE s < o"
    roots = cluster_roots(store.stream(f"FROM {tables.broader} UNION {related}"))
    roots_with_top = {roots[top] for top in store.column(f"SELECT s FROM {_top_concepts(tables)}") if top in roots}
    if roots_with_top.issuperset(roots.values()):
        return ()

    cut_off: dict[int, list[int]] = {}
    for clusters in _clusters_by_vocabulary(tables, roots):
        cut_off |= _cut_off_clusters(clusters, roots_with_top)

    is_member = among("s", (concept for cluster in cut_off.values() for concept in cluster))
    with_parent = set(store.column(f"SELECT s FROM {tables.broader} WHERE {is_member}"))
    rows = []
    for cluster in cut_off.values():
        highest = next((concept for concept in cluster if concept not in with_parent), cluster[0])
        rows.append({"focus": highest, "size": counted(len(cluster), "concept")})
    return tables.decode(rule, rows)


def _may_have_cluster_without_top(tables: Tables) -> bool:
    """Test cheaply whether clusters are worth computing. Without a cycle, each has a concept with no parent."""
    parentless_non_top = tables.store.column(f"""
        SELECT o FROM {tables.broader} UNION ALL SELECT s FROM {tables.reading[ASSOCIATION]}
        EXCEPT SELECT s FROM {tables.broader} EXCEPT SELECT s FROM {_top_concepts(tables)} LIMIT 1
    """)
    return bool(parentless_non_top or tables.hierarchy.cycles)


def _clusters_by_vocabulary(tables: Tables, roots: dict[int, int]) -> Iterable[dict[int, list[int]]]:
    """Return a map for each vocabulary, from the root of each cluster to its concepts."""
    clusters: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for concept, vocabulary in tables.store.rows(f"SELECT s, vocabulary FROM {tables.concepts} ORDER BY s"):
        if concept in roots:
            clusters[vocabulary][roots[concept]].append(concept)
    return clusters.values()


def _cut_off_clusters(clusters: dict[int, list[int]], roots_with_top: set[int]) -> dict[int, list[int]]:
    """Return the clusters of one vocabulary that have no top concept and are not its largest."""
    largest = max(clusters.values(), key=len)
    has_main_cluster = 2 * len(largest) >= sum(map(len, clusters.values()))
    if not has_main_cluster and roots_with_top.isdisjoint(clusters):
        return {}  # it is a loose list by design, with nothing to be cut off from
    return {
        root: cluster
        for root, cluster in clusters.items()
        if cluster is not largest and root not in roots_with_top and len(cluster) > 1
    }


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
