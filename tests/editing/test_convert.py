"""``convert``, and its three models."""

import hashlib
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frsad.rdf.prefixes import terms
from frsad.rdf.terms import Literal
from support import EX, EXAMPLES, graph_of, objects, triples

DIGEST = hashlib.sha256(b'"Cats"@en').hexdigest()
NOMEN = f"<{EX}a_{DIGEST[:10]}>"
PLAIN = ':a a skos:Concept ; skos:prefLabel "Cats"@en ; skos:broader :b .'
XL = f""":a a skos:Concept ; skosxl:prefLabel {NOMEN} ; skos:broader :b .
    {NOMEN} a skosxl:Label ; skosxl:literalForm "Cats"@en ."""
FRSAD = f"{XL} :a a frsad:C1001 ; frsad:P2003 {NOMEN} . {NOMEN} a frsad:C1002 ."
MODELS = {"skos": PLAIN, "skosxl": XL, "frsad": FRSAD}


@pytest.mark.parametrize("source", MODELS)
@pytest.mark.parametrize("model", MODELS)
def test_each_model_converts_to_each(frsad, turtle, source, model):
    outcome = frsad("convert", turtle(MODELS[source]), "--model", model, "--to", "nt")
    assert (graph_of(outcome.out), outcome.err) == (triples(MODELS[model]), "")


def test_without_a_model_nothing_changes_and_nothing_is_inferred(converted, turtle):
    assert converted(turtle(FRSAD + PLAIN)) == triples(FRSAD + PLAIN)


def test_a_blank_nomen_gets_the_iri_that_its_label_would_and_is_not_doubled(converted, turtle):
    file = turtle(PLAIN + ':a skosxl:prefLabel [ a skosxl:Label ; skosxl:literalForm "Cats"@en ] .')
    assert converted(file, "--model", "skosxl") == triples(XL)


def test_nomens_with_one_form_and_different_attributes_stay_apart(converted, turtle):
    file = turtle(""":a skosxl:altLabel [ skosxl:literalForm "Cats"@en ; frsad:P3012 "children" ] ;
                        skosxl:prefLabel [ skosxl:literalForm "Cats"@en ; frsad:P3012 "adults" ] .""")
    graph = converted(file, "--model", "frsad")
    assert objects(graph, NOMEN, "frsad:P3012") == ['"adults"']
    assert objects(graph, "a", "skosxl:altLabel frsad:P3012") == ['"children"']


def test_nomens_of_another_publishers_terms_go_into_the_given_namespace(converted, turtle):
    graph = converted(turtle('<urn:x:a> skos:prefLabel "A" .'), "--model", "skosxl")
    assert objects(graph, "<urn:x:a>", "skosxl:prefLabel")[0].startswith(f"<{EX}nomen/")


def test_it_says_what_plain_skos_cannot_hold(frsad, turtle):
    file = turtle("""
        :a a frsad:C1001 ; frsadx:hasPreferredNomen :lay, :learned ; frsadx:hasEffect :b ; frsad:P3002 "Note" .
        :lay skosxl:literalForm "Heart attack"@en ; frsad:P3012 "public" ; frsadx:partList ( "Heart" "attack" ) .
        :learned skosxl:literalForm "Myocardial infarction"@en . :other skosxl:literalForm "MI"@en ; frsad:P2004 :a .
        :w frsad:P2001 :a, :lay . :ownerless skosxl:literalForm "Nobody's" .""")
    outcome = frsad("convert", file, "--model", "skos", "--to", "nt")
    assert graph_of(outcome.out) == triples("""
        :a a skos:Concept ; skos:prefLabel "Myocardial infarction"@en ; skos:altLabel "Heart attack"@en, "MI"@en ;
           skos:related :b ; skos:scopeNote "Note" . :w dcterms:subject :a, "Heart attack"@en .""")
    for words in (
        "frsad:P3012 (1), skosxl:literalForm (1), frsadx:partList (1)",
        "no frsadx:hasEffect",
        "1 further preferred",
    ):
        assert words in outcome.err


MADS = """
    :a a madsrdf:Authority ; madsrdf:authoritativeLabel "Cats"@en ; madsrdf:hasBroaderAuthority :b ;
        madsrdf:hasVariant [ a madsrdf:Variant ; madsrdf:variantLabel "Felis"@en ] ; madsrdf:code "c" ;
        madsrdf:hasExactExternalAuthority :z ; madsrdf:scopeNote "Tame ones" .
    :s a madsrdf:MADSScheme ; madsrdf:hasMADSSchemeMember :a .
    :old a madsrdf:DeprecatedAuthority, madsrdf:Variant ; madsrdf:variantLabel "Mousers"@en ; madsrdf:useInstead :a .
"""
AS_SKOS = """:a a skos:Concept ; skos:prefLabel "Cats"@en ; skos:altLabel "Felis"@en ; skos:broader :b ;
    skos:notation "c" ; skos:exactMatch :z ; skos:scopeNote "Tame ones" ; skos:inScheme :s .
    :s a skos:ConceptScheme . :old dcterms:isReplacedBy :a ."""


def test_mads_is_understood_through_alignment(inferred, converted, frsad):
    assert inferred(MADS) >= triples(AS_SKOS)
    assert frsad("find", "felis", "data.ttl").out.startswith("Felis → Cats")
    withdrawn = ':old a skos:Concept ; owl:deprecated true ; skos:hiddenLabel "Mousers"@en .'
    assert converted("data.ttl", "--model", "skos") == triples(AS_SKOS + withdrawn)


labels = st.builds(Literal, st.text('ab "\n', max_size=2), st.sampled_from(["", "en", "en-GB"])).map(lambda x: x.term)
themas = st.sampled_from([f"<{EX}a>", f"<{EX}b#c>", "<https://example.org>", "<urn:x:1>"])
naming = st.sampled_from(terms("skos:prefLabel skos:altLabel skos:hiddenLabel skos:notation rdfs:label"))


@pytest.mark.slow
@settings(max_examples=8)
@given(st.sets(st.tuples(themas, naming, labels), min_size=5, max_size=25))
def test_any_plain_labels_come_back_from_nomens(frsad, graph):
    Path("in.nt").write_text("".join(f"{s} {p} {o} .\n" for s, p, o in graph))
    frsad("convert", "in.nt", "--model", "frsad", "-o", "lifted.ttl")
    outcome = frsad("convert", "lifted.ttl", "--model", "skos", "--to", "nt")
    assert (graph_of(outcome.out), outcome.err) == (graph_of(Path("in.nt").read_text()), "")


def test_named_graphs_are_kept(frsad, turtle):
    outcome = frsad("convert", turtle(f":g {{ {PLAIN} }}", "in.trig"), "--model", "skosxl", "--to", "nq")
    assert {line.split()[-2] for line in outcome.out.splitlines()} == {f"<{EX}g>"}


def test_turtle_does_not_depend_on_the_order_of_the_input(frsad):
    lines = frsad("convert", *EXAMPLES, "--to", "nt").out.splitlines(keepends=True)
    outputs = set()
    for seed in range(2):
        random.Random(seed).shuffle(lines)
        Path("in.nt").write_text("".join(lines).replace("_:b", f"_:x{seed}"), encoding="utf-8")
        outputs.add(frsad("convert", "in.nt").out)
    assert len(outputs) == 1


def test_a_saved_store_is_an_output_too(frsad, turtle):
    assert frsad("convert", turtle(PLAIN), "--model", "skosxl", "-o", "out.frsad").status == 0
    assert graph_of(frsad("convert", "out.frsad", "--to", "nt").out) == triples(XL)


@pytest.mark.parametrize(("output", "words"), [("data.ttl", "would be overwritten"), ("out.doc", "csv, tsv, xlsx")])
def test_a_wrong_output_is_refused(frsad, turtle, output, words):
    outcome = frsad("convert", turtle(PLAIN), "-o", output)
    assert (outcome.status, words in outcome.err) == (2, True)
