"""The bundled ontology against what IFLA, the RDA Steering Committee and W3C publish. Each difference is listed."""

import csv
import json
import subprocess
import sys

import pytest
import rdflib
from rdflib import OWL, RDF, RDFS, SKOS, URIRef

from frsad.rdf.prefixes import PREFIXES, RDA
from frsad.runtime import bundle
from frsad.validation.queries.spelling import RDA_NUMBERS
from support import ROOT

AXIOMS = (RDFS.subPropertyOf, RDFS.subClassOf, RDFS.domain, RDFS.range, OWL.inverseOf)


def iri(curie):
    prefix, _, name = curie.partition(":")
    return URIRef(PREFIXES[prefix] + name)


def parse(paths):
    graph = rdflib.Graph()
    for path in paths:
        graph.parse(path)
    return graph


@pytest.fixture(scope="module")
def everything():
    return parse(bundle.turtle_files(bundle.ONTOLOGY))


@pytest.fixture(scope="module")
def ours():
    """All but the project's own axioms."""
    return parse(path for path in bundle.turtle_files(bundle.ONTOLOGY) if not path.name.startswith("alignments"))


def axioms(graph, subjects):
    return {(s, p, o) for s in subjects for p in AXIOMS for o in graph.objects(s, p)}


def in_namespace(graph, namespace):
    return {s for s in graph.subjects(RDF.type) if s.startswith(namespace) and s != URIRef(namespace)}


@pytest.fixture(scope="module")
def registry(corpus):
    graph = rdflib.Graph()
    for path in (corpus / "rda" / "2026" / "csv").glob("rda*.csv"):
        for row in csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines(keepends=True)):
            subject = iri(row["*uri"])
            graph.add((subject, RDFS.label, rdflib.Literal(row["*label_en"].removesuffix(" (Deprecated)"), "en")))
            if row["*status"] != "Published":
                graph.add((subject, OWL.deprecated, rdflib.Literal(True)))
            for column, value in row.items():
                for predicate in AXIOMS:
                    if value and column.partition("[")[0] == predicate.fragment:
                        graph.add((subject, predicate, iri(value)))
    return graph


def test_every_term_has_a_label_and_a_definition(everything):
    terms = {s for s in everything.subjects(RDF.type) if (s, RDF.type, OWL.Ontology) not in everything}
    assert len(terms) > 1000
    assert [s for s in terms if not everything.value(s, RDFS.label | SKOS.prefLabel)] == []
    assert [s for s in terms if not everything.value(s, SKOS.definition)] == []


def test_the_ontology_passes_its_own_profile_and_is_consistent(frsad):
    files = bundle.turtle_files(bundle.ONTOLOGY)
    assert frsad("validate", *files, "--profile", "ontology", "--format", "json").json["findings"] == []
    assert frsad("explain", *files).status == 0


def test_the_twins_are_up_to_date():
    derived = subprocess.run([sys.executable, ROOT / "scripts" / "derive_twins.py"], capture_output=True, check=True)
    assert derived.stdout == (bundle.ONTOLOGY / "rda-twins.ttl").read_bytes()


@pytest.mark.parametrize(("root", "descendants"), [("rdaw:P10256", 67), ("rdax:P00014", 66), ("rdax:P00017", 119)])
def test_each_rda_hierarchy_is_whole_with_its_twins(ours, registry, root, descendants):
    expected = set(registry.transitive_subjects(RDFS.subPropertyOf, iri(root)))
    assert set(ours.transitive_subjects(RDFS.subPropertyOf, iri(root))) == expected
    assert len(expected) == 3 * (descendants + 1)


@pytest.mark.parametrize("root", ["rdau:P60805", "rdau:P60806"])
def test_the_unconstrained_subject_hierarchies_are_whole(ours, registry, root):
    expected = set(registry.transitive_subjects(RDFS.subPropertyOf, iri(root)))
    assert set(ours.transitive_subjects(RDFS.subPropertyOf, iri(root))) == expected
    assert len(expected) == 13


def test_rda_labels_and_deprecations_are_the_registrys(ours, registry):
    terms = in_namespace(ours, RDA)
    for predicate in (RDFS.label, OWL.deprecated):
        assert {s: ours.value(s, predicate) for s in terms} == {s: registry.value(s, predicate) for s in terms}


def test_rda_axioms_differ_only_where_listed(ours, registry, corpus):
    terms = in_namespace(ours, RDA)
    mine, theirs = axioms(ours, terms), axioms(registry, terms)
    maps = set(parse((corpus / "rda" / "maps").glob("*.ttl")))
    # Tables 5 and 6 of the subject paper, which the Registry dropped along with P10230.
    descriptive = iri("rdaw:P10230")
    assert mine - theirs - maps == {
        (iri("rdaw:P10100"), RDFS.subPropertyOf, descriptive),
        (iri("rdaw:P10118"), RDFS.subPropertyOf, descriptive),
        (descriptive, RDFS.range, iri("rdac:C10001")),
        (descriptive, OWL.inverseOf, descriptive),
    }
    # Left out: axioms that lead to elements which are not bundled, and these.
    left_out = {axiom for axiom in theirs - mine if axiom[2] in terms}
    cross_entity = [f"rdam:P300{n}" for n in (23, 32, 34, 41, 42, 44)] + [
        f"rdai:P400{n}" for n in (30, 33, 37, 40, 41, 43)
    ]
    assert left_out == {
        *((iri(name), RDFS.domain, registry.value(iri(name), RDFS.domain)) for name in cross_entity),
        (iri("rdam:P30023"), RDFS.subPropertyOf, iri("rdam:P30211")),
        (iri("rdai:P40030"), RDFS.subPropertyOf, iri("rdai:P40052")),
    }


def test_the_canonical_inverses_are_those_of_the_object_twins(registry):
    pairs = list(parse([bundle.ONTOLOGY / "alignments-inverses.ttl"]).subject_objects(OWL.inverseOf))
    twins = [[URIRef("/object/".join(end.rsplit("/", 1))) for end in pair] for pair in pairs]
    assert len(twins) > 180
    assert [pair for pair in twins if (pair[0], OWL.inverseOf, pair[1]) not in registry] == []


def test_every_descriptive_designator_of_2014_is_recognised(ours, corpus):
    old = parse((corpus / "rda" / "2014").glob("[weim].ttl"))
    tops = ("rdaw:P10230", "rdae:P20234", "rdam:P30211", "rdai:P40052")
    designators = {s for top in tops for s in old.transitive_subjects(RDFS.subPropertyOf, iri(top))}
    assert len(designators) == 40
    assert designators <= set(ours.subjects(RDF.type))


def test_the_ranges_of_rda_numbers_are_the_registrys(registry):
    for letter, extent in RDA_NUMBERS.items():
        numbers = [int(s[-5:]) for s in registry.subjects(RDFS.label) if s.startswith(f"{RDA}{letter}/P")]
        assert extent == (min(numbers), max(numbers))


def ifla(corpus, name):
    def ids(value):
        return [v["@id"] if isinstance(v, dict) else v for v in (value if isinstance(value, list) else [value])]

    graph = rdflib.Graph()
    for node in json.loads((corpus / "ifla" / f"{name}.jsonld").read_bytes())["@graph"]:
        if label := (node.get("label") or node.get("prefLabel") or {}).get("en"):
            graph.add((URIRef(node["@id"]), RDFS.label, rdflib.Literal(label, "en")))
        for predicate in AXIOMS:
            for value in ids(node.get(predicate.fragment, [])):
                graph.add((URIRef(node["@id"]), predicate, URIRef(value)))
    return graph


@pytest.mark.parametrize(
    ("file", "prefix", "count", "parents_left_out"),
    [
        ("frsad", "frsad", 19, ()),
        ("frsad_frsadusertask", "frsadtask", 4, ()),
        ("frbr_frbrer", "frbrer", 30, ()),
        ("frad", "frad", 22, ()),
        ("lrmer", "lrmer", 29, ("lrmer:R1", "lrmer:E1A1")),
    ],
)
def test_ifla_terms_are_as_published(ours, corpus, file, prefix, count, parents_left_out):
    theirs = ifla(corpus, file)
    terms = {s for s in in_namespace(ours, PREFIXES[prefix]) if ("#" in s) == (prefix == "frsadtask")}
    assert len(terms) == count
    assert {s: ours.value(s, RDFS.label | SKOS.prefLabel) for s in terms} == {
        s: theirs.value(s, RDFS.label) for s in terms
    }
    assert axioms(ours, terms) == {a for a in axioms(theirs, terms) if a[2] not in map(iri, parents_left_out)}


@pytest.mark.parametrize(("file", "prefix"), [("skos", "skos"), ("skos-xl", "skosxl"), ("skos-thes", "isothes")])
def test_skos_and_its_extensions_are_whole(ours, corpus, file, prefix):
    theirs = parse([corpus / "ontologies" / f"{file}.rdf"])
    terms = in_namespace(theirs, PREFIXES[prefix])
    assert in_namespace(ours, PREFIXES[prefix]) == terms
    # Left out: unions and cardinalities, which are blank nodes, and the range of isothes:status.
    expected = {a for a in axioms(theirs, terms) if isinstance(a[2], URIRef) and a[0] != iri("isothes:status")}
    assert axioms(ours, terms) == expected
    for kind in (OWL.TransitiveProperty, OWL.SymmetricProperty, OWL.FunctionalProperty):
        assert terms.intersection(ours.subjects(RDF.type, kind)) == terms.intersection(theirs.subjects(RDF.type, kind))


def test_mads_labels_and_axioms_are_the_library_of_congresss(ours, corpus):
    theirs = parse([corpus / "ontologies" / "mads.rdf"])
    terms = in_namespace(ours, PREFIXES["madsrdf"])
    assert len(terms) == 43
    assert [s for s in terms if str(ours.value(s, RDFS.label)) != str(theirs.value(s, RDFS.label))] == []
    equivalences = {(s, RDFS.subPropertyOf, o) for s, o in theirs.subject_objects(OWL.equivalentProperty)}
    assert axioms(ours, terms) - axioms(theirs, terms) - equivalences == set()


def test_bibframe_labels_are_the_library_of_congresss_and_no_axiom_is_taken(everything, ours, corpus):
    theirs = parse([corpus / "ontologies" / "bibframe.rdf"])
    terms = {s for s in everything.subjects() if s.startswith(PREFIXES["bf"])}
    assert len(terms) == 5
    assert [s for s in terms if str(ours.value(s, RDFS.label)) != theirs.value(s, RDFS.label).strip()] == []
    assert axioms(ours, terms) == set()


def test_no_definition_is_copied_from_a_publisher(everything, corpus):
    published = " ".join(
        path.read_text(encoding="utf-8", errors="replace")
        for pattern in ("ifla/*", "rda/2026/csv/rda[acemnptuwx].csv", "ontologies/*.rdf")
        for path in corpus.glob(pattern)
    )
    definitions = {str(text) for text in everything.objects(None, SKOS.definition) if not text.startswith("As rda")}
    assert [text for text in definitions if text in published] == []
