"""Checks the links from terms to the terms that replace them."""

from collections.abc import Iterable
from itertools import pairwise

from frsad.model.answers.links import ASSOCIATION
from frsad.model.answers.resources import entities
from frsad.model.answers.status import RETIRED, SUCCESSOR
from frsad.rdf.algorithms import adjacency, cycles
from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Term
from frsad.validation.findings import Listing, Result, Rule, Suspect
from frsad.validation.queries.steps import shortest_cycle
from frsad.validation.queries.tables import Query, Tables

_REPLACED_BY, _REPLACES = terms("dcterms:isReplacedBy dcterms:replaces")


def _both_ways(old: Term, new: Term) -> list[Suspect]:
    return [(old, _REPLACED_BY, new), (new, _REPLACES, old)]


def _has_successors(tables: Tables) -> bool:
    return tables.reading.uses("dcterms:isReplacedBy dcterms:replaces")


def successor_of_live_term(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not _has_successors(tables):
        return
    reading = tables.reading
    # A body's earlier name stays in use beside its later one. Such headings are entities, or are also related.
    rows = tables.store.records(f"""
        SELECT DISTINCT s AS focus, o AS value FROM {reading[SUCCESSOR]} SEMI JOIN {tables.concepts} USING (s)
        ANTI JOIN {reading[ASSOCIATION]} USING (s, o) WHERE s NOT IN {entities(reading)} ORDER BY ALL
    """)
    for result in tables.decode(rule, rows):
        result.suspects = _both_ways(result.focus or "", result.value or "")
        yield result


def successor_cycle(tables: Tables, rule: Rule) -> Iterable[Result]:
    if not _has_successors(tables):
        return
    store = tables.store
    reading = tables.reading
    successors = adjacency(store.rows(f"FROM {reading[SUCCESSOR]} WHERE s IN (FROM {reading[RETIRED]}) ORDER BY ALL"))
    for members in map(set, cycles(successors)):
        ids = shortest_cycle(members, successors)
        texts = store.texts(ids)
        path = [texts[term_id] for term_id in ids]
        suspects = [suspect for old, new in pairwise(path) for suspect in _both_ways(old, new)]
        yield Result(rule, path[0], details={"cycle": Listing(path, " → ")}, suspects=suspects)


QUERIES: dict[str, Query] = {"successor-of-live-term": successor_of_live_term, "successor-cycle": successor_cycle}
