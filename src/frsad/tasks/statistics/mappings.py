"""Counts mappings by their target and their type."""

from collections import Counter

from frsad.model.answers.links import MAPPING
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.reading import Reading
from frsad.model.semantics import Semantics
from frsad.rdf.terms import Term
from frsad.store.relations import values
from frsad.tasks.statistics.figures import MappingTarget

# An exact match is a close match too, so the first that fits is a mapping's type.
MAPPING_TYPES = {
    "exact": "skos:exactMatch",
    "close": "skos:closeMatch",
    "broad": "skos:broadMatch",
    "narrow": "skos:narrowMatch",
    "related": "skos:relatedMatch",
    "other": "skos:mappingRelation",
}
# The namespace of an IRI's text, as a term. An IRI may end in a slash, as those of GeoNames do.
TARGET_NAMESPACE = "regexp_extract(rtrim(text, '/#>'), '^[^#]*#|^.*[^/]/|^[^:]*://.*|^.*:') || '>'"


def mapping_type(semantics: Semantics, predicate: Term) -> str | None:
    return next((name for name, curie in MAPPING_TYPES.items() if semantics.implies(predicate, curie)), None)


def count_mappings(reading: Reading, terms: str) -> tuple[int, list[MappingTarget]]:
    """Return how many of the terms have a mapping, and the targets. Two terms make one mapping, however it is said."""
    if not reading.uses("skos:mappingRelation"):
        return 0, []
    store = reading.store
    names = list(MAPPING_TYPES)
    types = []
    for predicate, number in store.ids(reading.semantics.predicates).items():
        if name := mapping_type(reading.semantics, predicate):
            types.append((number, names.index(name)))
    rows = store.rows(f"""
        WITH pair AS MATERIALIZED (
            SELECT s, o, min(type) AS type FROM {reading[MAPPING]} JOIN {values("p, type", types)} USING (p)
            SEMI JOIN {terms} USING (s) WHERE o < {store.first_blank} GROUP BY s, o
        ), home AS (
            SELECT s AS o, min(text) AS scheme_text FROM {reading[MEMBERSHIP]} JOIN term ON id = scheme
            WHERE scheme < {store.first_blank} AND s IN (SELECT o FROM pair) GROUP BY s
        )
        SELECT coalesce(scheme_text, {TARGET_NAMESPACE}) AS target, type, count(*), count(DISTINCT s)
        FROM pair JOIN term ON id = o LEFT JOIN home USING (o) GROUP BY ROLLUP (target, type)
    """)
    mapped = 0
    terms_by_target = {}
    counts: Counter[tuple[Term, str]] = Counter()
    for target, type_number, mappings, sources in rows:
        if target is None:
            mapped = sources
        elif type_number is None:
            terms_by_target[target] = sources
        else:
            counts[target, names[type_number]] = mappings
    targets = [
        MappingTarget(target, sources, {name: counts[target, name] for name in names})
        for target, sources in terms_by_target.items()
    ]
    return mapped, sorted(targets, key=lambda found: (-found.terms, found.target))
