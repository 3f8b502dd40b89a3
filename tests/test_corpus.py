"""Real vocabularies. The expected figures are counted here with rdflib, or are known from outside the project."""

from collections import Counter, defaultdict

import pyoxigraph
import pytest
import rdflib
from rdflib import OWL, RDF, SKOS

from frsad.rdf.prefixes import PREFIXES
from sites import publish, unreachable_and_broken
from support import ROOT, graph_of, swept


def foci(outcome, rule):
    return [finding["focus"] for finding in outcome.json["findings"] if finding["rule"] == rule]


@pytest.fixture(scope="module")
def stw(corpus):
    return rdflib.Graph().parse(corpus / "skos" / "stw-skos.ttl")


def test_unesco_has_a_label_role_clash_on_exactly_three_resources(frsad, corpus):
    found = foci(frsad("validate", corpus / "skos" / "unesco-thesaurus.nt.gz", "--format", "json"), "label-role-clash")
    assert [iri.rpartition("/")[2] for iri in found] == ["concept12872", "concept3325", "mt7.10"]


def test_muldicat_has_two_preferred_labels_in_a_language_on_exactly_three_concepts(frsad, corpus):
    file = corpus / "skos" / "MulDiCat.rdf"
    uses = Counter((str(s), label.language) for s, label in rdflib.Graph().parse(file).subject_objects(SKOS.prefLabel))
    expected = sorted({concept for (concept, _), count in uses.items() if count > 1})
    assert sorted(foci(frsad("validate", file, "--format", "json"), "preferred-per-language")) == expected
    assert len(expected) == 3


@pytest.mark.sweep
def test_the_rda_examples_yield_their_subjects_and_nothing_untrue(frsad, corpus):
    subjects, unreadable = 0, []
    for file in sorted((corpus / "rda" / "examples").glob("*.ttl")):
        outcome = frsad("infer", file, "--to", "nt")
        if outcome.status:
            unreadable.append(file.name)
            assert f"{file.name}:" in outcome.err
            continue
        stated = graph_of(file.read_bytes(), pyoxigraph.RdfFormat.TURTLE)
        expected = {(s, o) for s, p, o in stated if p == f"<{PREFIXES['rdaw']}P10256>"}
        assert {(s, o) for s, p, o in graph_of(outcome.out) if p == f"<{PREFIXES['frsad']}P2001>"} == expected
        rules = [finding["rule"] for finding in frsad("validate", file, "--format", "json").json["findings"]]
        assert rules == ["subject-as-string"] * len(expected)
        subjects += len(expected)
    assert (subjects, unreadable) == (4, ["exRSCFullTextVolume2Unc.ttl", "exRSCFullTextVolume3Unc.ttl"])


def test_stw_is_valid_and_its_report_is_short(frsad, corpus):
    outcome = frsad("validate", corpus / "skos" / "stw-skos.ttl")
    assert (outcome.status, "ambiguous-nomen" in outcome.out) == (0, False)
    assert len(outcome.out.splitlines()) <= 60


def test_ateco_repeats_captions_without_ambiguity(frsad, corpus):
    assert foci(frsad("validate", corpus / "skos" / "ateco-2007.ttl", "--format", "json"), "ambiguous-nomen") == []


@pytest.mark.sweep
def test_stw_gives_every_pair_that_its_links_imply(frsad, corpus, stw):
    parents = defaultdict(set)
    for lower, upper in stw.subject_objects(SKOS.broader | ~SKOS.narrower):
        parents[lower].add(upper)
    expected = set()
    for start in list(parents):
        queue = list(parents[start])
        for node in queue:
            if (pair := (f"<{start}>", f"<{node}>")) not in expected:
                expected.add(pair)
                queue += parents[node]
    graph = graph_of(frsad("infer", corpus / "skos" / "stw-skos.ttl", "--to", "nt").out)
    assert {(s, o) for s, p, o in graph if p == f"<{SKOS.broaderTransitive}>"} == expected
    assert len(expected) == 45_791


@pytest.mark.sweep
def test_stw_publishes_every_concept_and_deprecated_descriptor(corpus, stw, tmp_path):
    folder = publish(tmp_path / "site", corpus / "skos" / "stw-skos.ttl")
    concepts, deprecated = set(stw.subjects(RDF.type, SKOS.Concept)), set(stw.subjects(OWL.deprecated))
    assert (len(concepts), len(deprecated)) == (6244, 1151)
    stems = [iri.removeprefix("http://zbw.eu/stw/") for iri in concepts | deprecated]
    assert all((folder / f"{s}.{e}").is_file() for s in stems for e in ("html", "ttl", "jsonld", "rdf", "nt"))
    assert unreachable_and_broken(folder) == ([], [])


@pytest.mark.parametrize(
    "file",
    [
        "skos/MulDiCat.rdf",
        "skos/new-data-theme-skos-ap-act.rdf",
        "ontologies/mads.rdf",
        *swept("skos/unesco-thesaurus.nt.gz", "skos/ateco-2007.ttl", "skos/subdivisions-new.ttl"),
        *swept("ontologies/bibframe.rdf", "rda/2026/nt/n.nt.gz"),
    ],
)
def test_it_publishes_with_no_broken_link(corpus, tmp_path, file):
    assert unreachable_and_broken(publish(tmp_path / "site", corpus / file, "--formats", "turtle")) == ([], [])


@pytest.mark.slow
def test_our_own_ontology_publishes_with_no_broken_link(tmp_path):
    assert unreachable_and_broken(publish(tmp_path / "site", "--config", ROOT / "ontology" / "frsad.toml")) == ([], [])


@pytest.mark.parametrize(
    ("file", "message"),
    [
        ("skos/mop-iaml.ttl", "mop-iaml.ttl:2064:66: not valid Turtle"),
        ("skos/nievre_thesaurus_omt_skos.rdf", "skos.rdf:2206:"),
        ("ifla/frsad.jsonld", "--map http://metadataregistry.org/uri/schema/Contexts/elements_langmap.jsonld=FILE"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(frsad, corpus, file, message):
    outcome = frsad("validate", corpus / file)
    assert (outcome.status, message in outcome.err, "hint:" in outcome.err) == (2, True, True)


def test_the_flags_that_the_hints_name_read_those_files(frsad, corpus):
    repaired = frsad(
        "infer", corpus / "skos" / "nievre_thesaurus_omt_skos.rdf", "--repair", "--no-builtin", "--to", "nt"
    )
    assert (repaired.out.count("#Concept>"), repaired.err.count(": read <")) == (2269, 3)
    context = f"http://metadataregistry.org/uri/schema/Contexts/elements_langmap.jsonld={corpus}/rda/2026/elements_langmap.jsonld"
    assert "has as subject" in frsad("infer", corpus / "ifla" / "frsad.jsonld", "--map", context, "--repair").out
