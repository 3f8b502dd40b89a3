"""The counts of ``stats`` against Oxigraph's, in SPARQL over the files as they are."""

import gzip
import re
from collections import Counter

import pyoxigraph
import pytest

import frsad
from frsad.rdf.prefixes import PREFIXES

FILES = {"coar": "releases/coar-new.ttl.gz", "unesco": "skos/unesco-thesaurus.nt.gz", "stw": "skos/stw-skos.ttl"}
STATUS = "<http://art.uniroma2.it/ontologies/vocbench#hasStatus>"
# These mark the concepts in use and the links between them, so that the queries stay short.
# STW's deprecated terms have only a sub-class of skos:Concept, and only an rdfs:label.
MARKS = f"""
    INSERT {{ ?c a skos:Concept }} WHERE {{ ?c a/rdfs:subClassOf skos:Concept }} ;
    INSERT {{ ?c skos:prefLabel ?text }} WHERE {{
        ?c a skos:Concept ; rdfs:label ?text FILTER NOT EXISTS {{ ?c skos:prefLabel|skosxl:prefLabel [] }}
    }} ;
    INSERT {{ ?c <x:inUse> true }} WHERE {{
        ?c a skos:Concept FILTER NOT EXISTS {{ ?c owl:deprecated true }}
        FILTER NOT EXISTS {{ ?c {STATUS} "Deprecated" }}
    }} ;
    INSERT {{ ?c <x:up> ?parent }} WHERE {{
        ?c skos:broader|^skos:narrower ?parent
        FILTER (EXISTS {{ ?c <x:inUse> true }} && EXISTS {{ ?parent <x:inUse> true }})
    }} ;
    INSERT {{ ?c <x:level> 1 ; <x:chain> 1 }} WHERE {{ ?c <x:inUse> true FILTER NOT EXISTS {{ ?c <x:up> [] }} }}
"""
MAPPINGS = {"exact": "exact", "close": "close", "broad": "narrow", "narrow": "broad", "related": "related"}


class Sparql:
    def __init__(self, path):
        self.store = pyoxigraph.Store()
        content = path.read_bytes()
        self.store.load(gzip.decompress(content) if path.suffix == ".gz" else content, pyoxigraph.RdfFormat.TURTLE)
        self.update(MARKS)

    def update(self, text):
        self.store.update(text, prefixes=PREFIXES)

    def rows(self, query):
        return [[value.value for value in row] for row in self.store.query(query, prefixes=PREFIXES)]

    def count(self, pattern, variables="?c"):
        return int(self.rows(f"SELECT (COUNT(*) AS ?n) {{ SELECT DISTINCT {variables} {{ {pattern} }} }}")[0][0])

    def by_key(self, pattern, variables="?c"):
        distinct = f"SELECT DISTINCT ?key {variables} {{ {pattern} }}"
        return {key: int(n) for key, n in self.rows(f"SELECT ?key (COUNT(*) AS ?n) {{ {distinct} }} GROUP BY ?key")}


@pytest.fixture(scope="module", params=FILES)
def both(request, corpus):
    path = corpus / FILES[request.param]
    return frsad.stats(path).figures, Sparql(path)


def column(rows, key, measure):
    return {row[key] or "": row[measure] for row in rows if row[measure]}


def test_terms(both):
    found, sparql = both
    assert (found["terms"], found["in_use"]) == (sparql.count("?c a skos:Concept"), sparql.count("?c <x:inUse> true"))
    assert column(found["kinds"], "kind", "terms").get("collection", 0) == sparql.count("?c a skos:Collection")
    # Each file has one scheme, and a concept that does not name it is in it all the same.
    [[scheme]] = sparql.rows("SELECT ?scheme { ?scheme a skos:ConceptScheme }")
    assert column(found["schemes"], "iri", "terms") == {scheme: sparql.count("?c a skos:Concept")}
    types = sparql.by_key("?c a skos:Concept, ?key FILTER (?key != skos:Concept)")
    assert column(found["types"], "iri", "terms") == types
    statuses = {row["label"]: row["terms"] for row in found["statuses"] if row["label"]}
    assert statuses == sparql.by_key(f"?c a skos:Concept ; {STATUS} ?key")


@pytest.mark.parametrize(
    ("measure", "path", "variables"),
    [
        ("labelled", "skos:prefLabel|skosxl:prefLabel/skosxl:literalForm", "?c"),
        ("labelled_in_use", "<x:inUse> true ; skos:prefLabel|skosxl:prefLabel/skosxl:literalForm", "?c"),
        ("variants", "skos:altLabel|skosxl:altLabel/skosxl:literalForm", "?c ?text"),
        ("hidden", "skos:hiddenLabel|skosxl:hiddenLabel/skosxl:literalForm", "?c ?text"),
        ("defined", "skos:definition|skos:definition/rdf:value", "?c"),
        ("scope_noted", "skos:scopeNote|skos:scopeNote/rdf:value", "?c"),
    ],
)
def test_languages(both, measure, path, variables):
    found, sparql = both
    pattern = f"""?c {path} ?text FILTER EXISTS {{ ?c a skos:Concept }}
        FILTER (isLiteral(?text) && REGEX(?text, "\\\\S")) BIND (LANG(?text) AS ?key)"""
    assert column(found["languages"], "language", measure) == sparql.by_key(pattern, variables)


def test_hierarchy(both):
    found, sparql = both
    shape = found["hierarchy"]
    is_leaf = "?c <x:inUse> true FILTER NOT EXISTS { [] <x:up> ?c }"
    assert shape["links"] == sparql.count("?c <x:up> ?parent", "?c ?parent")
    assert shape["top_terms"] == sparql.count("?c <x:level> 1")
    assert shape["leaves"] == sparql.count(is_leaf)
    assert shape["isolated"] == sparql.count(f"?c <x:level> 1 . {is_leaf}")
    assert shape["polyhierarchical"] == sparql.count("?c <x:up> ?one, ?other FILTER (?one != ?other)")
    widths = sparql.by_key("?c <x:up> ?key")
    assert (shape["most_narrower"], widths[shape["widest"]["iri"]]) == (max(widths.values()),) * 2
    for band in shape["breadth"][1:]:
        assert band["terms"] == sum(band["least"] <= n <= (band["most"] or n) for n in widths.values())
    level = 1
    while sparql.count(f"?c <x:chain> {level}"):
        sparql.update(f"""
            INSERT {{ ?c <x:level> {level + 1} }}
            WHERE {{ ?parent <x:level> {level} . ?c <x:up> ?parent FILTER NOT EXISTS {{ ?c <x:level> [] }} }} ;
            INSERT {{ ?c <x:chain> {level + 1} }} WHERE {{ ?parent <x:chain> {level} . ?c <x:up> ?parent }}
        """)
        level += 1
    assert shape["longest_chain"] == level - 1
    assert {str(n): size for n, size in enumerate(shape["levels"], 1)} == sparql.by_key("?c <x:level> ?key")


def test_mappings(both):
    found, sparql = both
    types = {}
    for name, inverse in MAPPINGS.items():
        query = f"SELECT ?c ?other {{ ?c a skos:Concept ; skos:{name}Match|^skos:{inverse}Match ?other }}"
        for pair in sparql.rows(query):
            types.setdefault(tuple(pair), name)

    def namespace(iri):
        return re.match("[^#]*#|.*/", iri.rstrip("/"))[0]

    targets = found["mappings"]["targets"]
    assert found["mappings"]["terms"] == len({concept for concept, _ in types})
    for name in MAPPINGS:
        assert column(targets, "iri", name) == Counter(namespace(o) for (_, o), kind in types.items() if kind == name)
    assert column(targets, "iri", "terms") == Counter(start for _, start in {(s, namespace(o)) for s, o in types})


def test_coars_arabic_labels_cover_53_of_71_concepts(corpus):
    found = frsad.stats(corpus / FILES["coar"]).figures
    assert (column(found["languages"], "language", "labelled")["ar"], found["terms"]) == (53, 71)
