"""Checks mappings against the vocabularies at their two ends."""

from collections.abc import Iterable

from frsad.model.answers.links import PARENT
from frsad.model.answers.naming import NAMING
from frsad.model.answers.resources import NAMESPACE, THEMAS, own
from frsad.model.answers.schemes import MEMBERSHIP
from frsad.model.answers.status import RETIRED
from frsad.rdf.algorithms import adjacency
from frsad.rdf.prefixes import term
from frsad.store.relations import Rows
from frsad.validation.crossings import blamed, crossings
from frsad.validation.findings import Result, Rule
from frsad.validation.queries.tables import Query, Tables

_MAPPING = term("skos:mappingRelation")


def _stated(tables: Tables) -> Rows:
    """Return (s, o, position) for each mapping, the way round that its file has it."""
    store = tables.store
    is_mapping = tables.reading.under("skos:mappingRelation")
    return Rows(f"(SELECT s, o, position FROM {store.data} WHERE {is_mapping} AND o >= {store.first_iri} AND s <> o)")


def mapping_against_hierarchy(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:closeMatch", "skos:broader"):
        return
    store = tables.store
    reading = tables.reading
    # Each of the two mappings has an end in each of the two hierarchies, unless they meet in one term.
    placed = f"(SELECT unnest([s, o]) FROM {reading[PARENT]})"
    meeting = f"(SELECT unnest([s, o]) FROM {reading.pairs('skos:broadMatch')})"
    may_cross = f"s <> o AND s IN (FROM {placed} UNION FROM {meeting}) AND o IN (FROM {placed} UNION FROM {meeting})"
    equivalent = store.rows(f"SELECT DISTINCT s, o FROM {reading.pairs('skos:closeMatch')} WHERE {may_cross}")
    if not equivalent:
        return
    upward = store.rows(f"SELECT DISTINCT s, o FROM {reading.pairs('skos:broadMatch')} WHERE {may_cross}")
    parents = adjacency(store.stream(f"FROM {tables.broader} ORDER BY ALL"))
    found = [(first, second) for first, second, _ in blamed(crossings(parents, equivalent, upward))]
    texts = store.texts(node for steps in found for step in steps for node in step)
    for (x, a), (b, y) in found:
        yield Result(
            rule,
            texts[x],
            texts[a],
            details={"other": texts[y], "match": texts[b]},
            further_suspects=[(texts[y], _MAPPING, texts[b])],
        )


def mapping_of_deprecated_term(tables: Tables, rule: Rule) -> Iterable[Result]:
    retired = tables.reading[RETIRED]
    if not tables.has("skos:mappingRelation") or not tables.store.rows(f"FROM {retired} LIMIT 1"):
        return ()
    stated = _stated(tables)
    return tables.results(
        rule,
        f"""SELECT m.s AS focus, m.o AS value, min(position) AS position FROM {stated} m
            ANTI JOIN {stated} back ON back.s = m.o AND back.o = m.s
            JOIN {tables.in_use} other ON other.s = m.o
            ANTI JOIN {tables.reading[MEMBERSHIP]} home ON home.s = m.s AND home.vocabulary = other.vocabulary
            WHERE m.s IN (FROM {retired}) AND m.o IN (SELECT s FROM {tables.reading[NAMING]}) GROUP BY ALL""",
    )


def mapping_of_missing_term(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not tables.has("skos:mappingRelation"):
        return ()
    store = tables.store
    reading = tables.reading
    themas = own(reading, *THEMAS)
    is_mapping = reading.under("skos:mappingRelation")
    bare = tables.create(
        "only_mapped",
        f"""SELECT s FROM {store.data} WHERE s IN (SELECT s FROM {_stated(tables)}) AND s IN (SELECT s FROM {themas})
            GROUP BY s HAVING bool_and({is_mapping})""",
    )
    if not store.rows(f"FROM {bare} LIMIT 1"):
        return ()
    named = f"SELECT s FROM {themas} SEMI JOIN {reading[NAMING]} USING (s)"
    return tables.results(
        rule,
        f"""SELECT s AS focus, arg_min(o, position) AS value, min(position) AS position FROM {_stated(tables)}
            SEMI JOIN {bare} USING (s) JOIN term ON id = s
            WHERE {NAMESPACE} IN (SELECT DISTINCT {NAMESPACE} FROM term WHERE id IN ({named})) GROUP BY s""",
    )


QUERIES: dict[str, Query] = {
    "mapping-against-hierarchy": mapping_against_hierarchy,
    "mapping-of-deprecated-term": mapping_of_deprecated_term,
    "mapping-of-missing-term": mapping_of_missing_term,
}
