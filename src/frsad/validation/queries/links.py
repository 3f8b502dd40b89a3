"""Checks single links: mappings, reciprocals, and what links point at."""

from collections.abc import Iterable

from frsad.model.answers.resources import RESOURCE, THEMAS, Kind, Standing, is_kind
from frsad.model.answers.schemes import MEMBERSHIP, Basis
from frsad.model.answers.status import LINKS_TO_TERMS, RETIRED, SUCCESSOR, leads_down
from frsad.rdf.algorithms import cluster_roots
from frsad.rdf.prefixes import term
from frsad.store.relations import Rows
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables

_INEXACT = "skos:broadMatch skos:relatedMatch"
_RECIPROCALS = (("skos:broader", "skos:narrower"), ("skos:narrower", "skos:broader"), ("skos:related", "skos:related"))


def _has_inexact(tables: Tables) -> bool:
    return any(map(tables.has, _INEXACT.split()))


def exact_match_clash(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not (tables.has("skos:exactMatch") and _has_inexact(tables)):
        return ()
    roots = cluster_roots(tables.store.stream(f"FROM {tables.steps('skos:exactMatch')}"))
    pairs = tables.store.rows(f"FROM {tables.pairs(_INEXACT)}")
    return tables.decode(rule, [{"focus": s, "value": o} for s, o in pairs if s in roots and roots[s] == roots.get(o)])


def close_match_clash(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not (tables.has("skos:closeMatch") and _has_inexact(tables)):
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, o AS value FROM {tables.pairs(_INEXACT)}
            SEMI JOIN {tables.steps("skos:closeMatch")} USING (s, o)
            ANTI JOIN {tables.steps("skos:exactMatch")} USING (s, o)""",
    )


def shared_exact_match(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Find concepts with the same exact match. A match in their own scheme is ``mapping-within-scheme``."""
    if not tables.has("skos:exactMatch"):
        return ()
    return tables.results(
        rule,
        f"""SELECT s AS focus, o AS value, min(s) OVER sharing AS first FROM (
                SELECT DISTINCT s, o, identity, vocabulary FROM {tables.reading.pairs("skos:exactMatch")}
                JOIN {tables.themas} USING (s) WHERE {is_kind(Kind.CONCEPT)} AND o >= {tables.store.first_iri}
            ) m ANTI JOIN {tables.in_use} t ON t.s = m.o AND t.vocabulary = m.vocabulary
            WINDOW sharing AS (PARTITION BY m.vocabulary, o)
            QUALIFY min(identity) OVER sharing < max(identity) OVER sharing""",
    )


def mapping_within_scheme(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Find mappings within a scheme. They pass if each concept is also in a scheme that the other is not in."""
    if not tables.has("skos:mappingRelation"):
        return ()
    return tables.results(
        rule,
        f"""WITH home AS (SELECT s, list(scheme) AS schemes FROM {tables.reading[MEMBERSHIP]}
                          WHERE basis <= {Basis.ANCESTOR} GROUP BY s)
            SELECT DISTINCT m.s AS focus, m.o AS value FROM {tables.reading.pairs("skos:mappingRelation")} m
            LEFT JOIN home a ON a.s = m.s LEFT JOIN home b ON b.s = m.o
            WHERE m.s = m.o OR m.s < m.o AND (list_has_all(a.schemes, b.schemes)
            OR list_has_all(b.schemes, a.schemes))""",
    )


def _one_sided_links(tables: Tables) -> Rows:
    """Return (s, p, o, position, parent) for each link without a reciprocal, where most of its kind have one.

    For a link down to a concept that names other parents, ``parent`` is one of those.
    """
    store = tables.store
    if "lone_link" in tables.created:
        return Rows("lone_link")
    described = f"(SELECT s FROM {tables.reading[RESOURCE]} WHERE standing = {Standing.OWN})"
    kinds = ", ".join(f"({store.id(term(link))}, {store.id(term(reverse))})" for link, reverse in _RECIPROCALS)
    return tables.create(
        "lone_link",
        f"""WITH link AS MATERIALIZED (
                SELECT s, p, o, reverse, min(position) AS position FROM {store.data}
                JOIN (VALUES {kinds}) kind(p, reverse) USING (p) WHERE s IN {described} AND o IN {described}
                GROUP BY ALL
            ), lone AS (
                SELECT a.* FROM link a LEFT JOIN link b ON b.s = a.o AND b.p = a.reverse AND b.o = a.s
                QUALIFY b.s IS NULL AND avg((b.s IS NOT NULL)::INT) OVER (PARTITION BY a.p = a.reverse) > 0.5
            )
            SELECT a.s, a.p, a.o, a.position, min(b.o) AS parent FROM lone a
            LEFT JOIN (FROM link WHERE p = {store.id(term("skos:broader"))}) b ON b.s = a.o AND b.p = a.reverse
            GROUP BY ALL""",
    )


def _states_reciprocals(tables: Tables) -> bool:
    return tables.store.id(term("skos:narrower")) in tables.predicates or tables.has("skos:related")


def ends_disagree(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not _states_reciprocals(tables):
        return ()
    return tables.results(
        rule,
        f"SELECT s AS focus, o AS value, parent, position FROM {_one_sided_links(tables)} WHERE parent IS NOT NULL",
    )


def one_sided_link(tables: Tables, rule: Rule) -> Iterable[Result]:
    """Find links without a reciprocal, apart from both links of a case that ``ends-disagree`` reports."""
    if not _states_reciprocals(tables):
        return ()
    lone = _one_sided_links(tables)
    is_upward = f"p = {tables.store.id(term('skos:broader'))}"
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, position FROM {lone} WHERE parent IS NULL
            AND NOT ({is_upward} AND s IN (SELECT o FROM {lone} WHERE parent IS NOT NULL))""",
    )


def link_to_deprecated(tables: Tables, rule: Rule) -> Iterable[Result]:
    retired = tables.reading[RETIRED]
    if not tables.store.rows(f"FROM {retired} LIMIT 1"):
        return ()
    data = tables.store.data
    semantics = tables.reading.semantics
    is_downward = tables.reading.one_of("p", (p for p in semantics.predicates if leads_down(semantics, p)))
    is_link = tables.predicates_implying(LINKS_TO_TERMS)
    # A link down the hierarchy is read from its lower end: a retired term may have a parent, but no child in use.
    links = f"""SELECT s, o, position FROM {data} WHERE {is_link} AND NOT {is_downward}
        UNION ALL SELECT o, s, position FROM {data} WHERE {is_downward} AND o >= {tables.store.first_iri}"""
    return tables.results(
        rule,
        f"""SELECT s AS focus, o AS value, min(position) AS position FROM ({links})
            WHERE o IN (FROM {retired}) AND s NOT IN (FROM {retired}) GROUP BY ALL""",
    )


def link_as_string(tables: Tables, rule: Rule) -> Iterable[Result]:
    predicates = tables.predicates_implying("skos:semanticRelation skos:inScheme skos:member")
    return tables.results(
        rule,
        f"""SELECT s AS focus, p AS path, o AS value, min(position) AS position FROM {tables.store.data}
            WHERE o < {tables.store.first_iri} AND {predicates} GROUP BY ALL""",
    )


def dangling_reference(tables: Tables, rule: Rule) -> Iterable[Result]:
    reading = tables.reading
    kinds = is_kind(*THEMAS, Kind.NOMEN, Kind.SCHEME, Kind.COLLECTION)
    named = f"SELECT o FROM {reading.pairs('skos:member frsadx:isAbout')} UNION ALL SELECT o FROM {reading[SUCCESSOR]}"
    return tables.results(
        rule,
        f"""SELECT o AS focus, min(position) AS position FROM {tables.store.data} WHERE o IN (
                SELECT s FROM {reading[RESOURCE]} WHERE standing = {Standing.DANGLING} AND ({kinds} OR s IN ({named}))
            ) GROUP BY o""",
    )


def swapped_subject(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("frsad:P2001"):
        return ()
    concepts = f"(SELECT s FROM {tables.reading[RESOURCE]} WHERE {is_kind(Kind.CONCEPT)})"
    works = f"(SELECT s FROM {tables.reading[RESOURCE]} WHERE {is_kind(Kind.WORK)})"
    links = tables.reading.links("frsad:P2001")
    return tables.results(
        rule, f"SELECT DISTINCT s AS focus, o AS value FROM {links} WHERE s IN {concepts} AND o IN {works}"
    )


QUERIES: dict[str, Query] = {
    "dangling-reference": dangling_reference,
    "swapped-subject": swapped_subject,
    "exact-match-clash": exact_match_clash,
    "close-match-clash": close_match_clash,
    "mapping-within-scheme": mapping_within_scheme,
    "shared-exact-match": shared_exact_match,
    "ends-disagree": ends_disagree,
    "one-sided-link": one_sided_link,
    "link-to-deprecated": link_to_deprecated,
    "link-as-string": link_as_string,
}
