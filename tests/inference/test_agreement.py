"""The fast engine against owlrl, and against a naive reading of the W3C tables."""

import pytest

import naive_reasoner
from frsad.inference.engines import Inference
from frsad.inference.proofs import Proof
from frsad.inference.relevance import Demand
from frsad.inference.workspace import open_store
from frsad.runtime.job import Job
from random_ontologies import COMMON, UNUSUAL, ontology
from support import EX, EXAMPLES, graph_of, seeds, swept, triples


def about_our_terms(graph):
    return {triple for triple in graph if triple[0].startswith(f"<{EX}")}


def run(frsad, *arguments):
    outcome = frsad("infer", *arguments, "--to", "nt")
    assert outcome.status == 0, outcome.err
    return graph_of(outcome.out), "inconsistenc" not in outcome.err


@seeds(range(40), quick=3)
def test_random_ontologies_give_what_owlrl_gives(frsad, turtle, seed):
    file = turtle(ontology(seed, COMMON))
    assert run(frsad, file, "--no-builtin") == run(frsad, file, "--no-builtin", "--engine", "reference")


@seeds(range(100, 160), quick=3)
def test_random_ontologies_give_what_the_rule_tables_give(frsad, turtle, seed):
    text = ontology(seed, COMMON + UNUSUAL)
    found, consistent = run(frsad, turtle(text), "--no-builtin")
    expected, expected_consistent = naive_reasoner.closure(triples(text))
    # The oracle has no axiomatic triples, which only show where rdf:type is given a second name.
    ours = {triple for triple in about_our_terms(found) if triple in expected or "/owl#" not in triple[2]}
    assert ours == about_our_terms(expected)
    assert consistent == expected_consistent


@seeds(range(200, 225), quick=3)
def test_a_demand_gets_all_of_what_it_asks_for(turtle, seed):
    text = ontology(seed, COMMON + UNUSUAL[:4])
    expected, consistent = naive_reasoner.closure(triples(text))
    job = Job([turtle(text)], builtin=False)
    with open_store(job, [f"<{EX}p0>"]) as store:
        closure = Inference(store, job).of_data(Demand([(-1, store.id(f"<{EX}p0>"), -2)]))
        found = {(store.text(s), store.text(o)) for s, o in store.rows(f"FROM {closure.pairs(f'<{EX}p0>')}")}
        assert found == {(s, o) for s, p, o in expected if p == f"<{EX}p0>"}
        assert (not closure.conflicts) == consistent


@seeds(range(300, 315), quick=3)
def test_every_step_of_a_proof_follows_from_its_premises(turtle, seed):
    text = ontology(seed, [form for form in COMMON + UNUSUAL[1:8] if "rdf:first" not in form])
    stated = triples(text)
    job = Job([turtle(text)], builtin=False)
    with open_store(job) as store:
        proof = Proof(Inference(store, job).of_data())
        for triple in sorted(about_our_terms(naive_reasoner.closure(stated)[0]))[::4]:
            assert proof.of_triple(tuple(map(store.id, triple)))
        spelled = [tuple(map(store.text, step.triple)) for step in proof.steps]
    for number, (step, triple) in enumerate(zip(proof.steps, spelled, strict=True)):
        assert all(premise < number for premise in step.premises)
        if step.rule is None:
            assert triple in stated
        elif triple[0] != triple[2]:
            assert triple in naive_reasoner.closure({spelled[premise] for premise in step.premises})[0]


@pytest.mark.slow
def test_the_engines_infer_the_same_from_the_examples(frsad):
    assert run(frsad, *EXAMPLES) == run(frsad, *EXAMPLES, "--engine", "reference")


def essentials(outcome):
    return [
        (f["rule"], f["severity"], f["focus"], f["value"], f["line"], f["message"]) for f in outcome.json["findings"]
    ]


@pytest.mark.slow
@pytest.mark.parametrize("profile", ["rda", *swept("frsad")])
@pytest.mark.sweep
def test_the_engines_find_the_same_in_the_examples(frsad, profile):
    fast, reference = (
        essentials(frsad("validate", *EXAMPLES, "--format", "json", "--profile", profile, "--engine", engine))
        for engine in ("fast", "reference")
    )
    assert fast == reference != []


@pytest.mark.parametrize(
    "file",
    [
        "mads/sh2002003586.jsonld",
        "rda/examples/exRSCFullTextVolume2.ttl",
        *swept("skos/MulDiCat.rdf", "mads/lod_loc_term_found.rdf", "ontologies/skos-xl.rdf"),
        *swept("rda/examples/exRSCFullAudioDiscSpokenWord.ttl"),
    ],
)
@pytest.mark.sweep
def test_the_engines_agree_on_real_files(frsad, corpus, file):
    (fast, _), (reference, _) = run(frsad, corpus / file), run(frsad, corpus / file, "--engine", "reference")
    assert fast == reference
    reports = (frsad("validate", corpus / file, "--format", "json", "--engine", name) for name in ("fast", "reference"))
    assert essentials(next(reports)) == essentials(next(reports))
