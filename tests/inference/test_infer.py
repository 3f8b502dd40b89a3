"""What ``infer`` writes, and the rules that random ontologies do not reach."""

import os
import subprocess
from pathlib import Path

import pytest

from frsad.store import database, export
from support import COMMAND, ENGINES, EX, EXAMPLES, graph_of, triples

pytestmark = pytest.mark.first_case_quick


@ENGINES
def test_the_output_is_the_input_and_what_follows_about_it(inferred, turtle, engine):
    ontology = turtle(
        ":C a owl:Class ; rdfs:subClassOf :D, [ owl:onProperty :p ; owl:hasValue :v ] . :D rdfs:subClassOf :E .",
        "o.ttl",
    )
    options = ("--ontology", ontology, "--engine", engine)
    new = triples(":x a :D, :E ; :p :v .")
    assert inferred(":x a :C, owl:Thing .", *options) == new | triples(":x a :C, owl:Thing .")
    assert inferred(":x a :C, owl:Thing .", *options, "--only-new") == new


def test_blank_nodes_of_data_that_is_read_between_two_ontologies_are_not_taken_for_theirs(frsad, turtle):
    def ontology(n):
        return "--ontology", turtle(f":C rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :v{n} ] .", f"o{n}.ttl")

    frsad("infer", turtle(":q owl:inverseOf :r .", "first.ttl"), *ontology(1), "--no-builtin", "-o", "first.frsad")
    files = "first.frsad", turtle("[] a :C ; :q :x .", "second.ttl")
    found = graph_of(frsad("infer", *files, *ontology(2), "--no-builtin", "--only-new", "--to", "nt").out)
    [blank] = {s for s, _, _ in found if s.startswith("_:")}
    new = {tuple(f"<{EX}b>" if node == blank else node for node in triple) for triple in found}
    assert new == triples(":b :p :v1, :v2 . :x :r :b .")


def test_an_ontology_in_graphs_with_blank_names_keeps_its_blank_nodes_to_itself(frsad, turtle):
    graphs = (f"_:g{n} {{ :C rdfs:subClassOf [ owl:onProperty :p ; owl:hasValue :v{n} ] }}" for n in range(3))
    files = turtle(":x a :C ."), "--ontology", turtle("\n".join(graphs), "o.trig")
    found = graph_of(frsad("infer", *files, "--no-builtin", "--only-new", "--to", "nt").out)
    assert found == triples(":x :p :v0, :v1, :v2 .")


@pytest.mark.parametrize("count", [1, 57, 63, 64, 130])
def test_one_statement_may_imply_any_number_of_links_and_classes(inferred, count):
    axioms = " ".join(f":p rdfs:subPropertyOf :q{n} ; rdfs:range :C{n} ." for n in range(count))
    new = " ".join(f":a :q{n} :b . :b a :C{n} ." for n in range(count))
    assert inferred(f"{axioms} :a :p :b .", "--no-builtin", "--only-new") == triples(new)


def test_axioms_in_the_data_extend_the_bundled_ontology(inferred):
    graph = inferred(":reviews rdfs:subPropertyOf rdaw:P10178 . :a :reviews :b .")
    assert graph >= triples(":a frsad:P2001 :b . :reviews rdfs:subPropertyOf frsad:P2001 ; rdfs:domain frbrer:C1001 .")
    assert all(subject.startswith(f"<{EX}") for subject, _, _ in graph)


def test_leaving_out_unreached_bundled_axioms_changes_nothing(frsad):
    whole = [option for path in (EXAMPLES[0].parents[1] / "ontology").glob("*.ttl") for option in ("--ontology", path)]
    assert (
        frsad("infer", *EXAMPLES, "--to", "nt").out
        == frsad("infer", *EXAMPLES, "--to", "nt", "--no-builtin", *whole).out
    )


def test_no_builtin_leaves_the_bundled_ontology_out(inferred):
    assert inferred(":a skos:broader :b .", "--no-builtin") == triples(":a skos:broader :b .")


def test_no_literal_becomes_a_subject(inferred):
    graph = inferred(':p owl:inverseOf :q ; rdfs:range :C ; a owl:SymmetricProperty . :q rdfs:range :D . :a :p "x" .')
    assert graph >= triples(":a a :D .")
    assert not [triple for triple in graph if triple[0].startswith('"')]


@pytest.mark.parametrize(
    ("data", "follows", "does_not"),
    [
        (":r owl:propertyChainAxiom ( :p :q :p ) . :a :p :b . :b :q :c . :c :p :d .", ":a :r :d .", ":a :r :c ."),
        (
            ":C owl:hasKey ( :p :q ) . :a a :C ; :p 1 ; :q 2 . :b a :C ; :p 1 ; :q 2 . :c a :C ; :p 1 ; :q 3 .",
            ":a owl:sameAs :b .",
            ":a owl:sameAs :c .",
        ),
        (":C owl:intersectionOf ( :A :B :D ) . :a a :A, :B, :D . :b a :A, :B .", ":a a :C .", ":b a :C ."),
        (":C owl:onProperty :p ; owl:someValuesFrom owl:Thing . :a :p :b .", ":a a :C .", ":b a :C ."),
        (":C owl:onProperty :p ; owl:someValuesFrom xsd:byte . :a :p 5 . :b :p 500, '5' .", ":a a :C .", ":b a :C ."),
        (
            ":C owl:onProperty :p ; owl:onClass owl:Thing ; owl:maxQualifiedCardinality 1 . "
            ":a a :C ; :p :b, :c . :d :p :e, :f .",
            ":b owl:sameAs :c .",
            ":e owl:sameAs :f .",
        ),
        (
            ":C owl:unionOf _:l . _:l rdf:first :A ; rdf:rest _:l . :a a :A . :A rdfs:subClassOf :B .",
            ":a a :B .",
            ":a a :C .",
        ),
    ],
)
def test_rules_with_lists_and_literals(inferred, data, follows, does_not):
    graph = inferred(data, "--no-builtin")
    assert graph >= triples(follows)
    assert not graph & triples(does_not)


NEGATIVE = "[] owl:sourceIndividual :a ; owl:assertionProperty :p ; "
NONE = ":C owl:onProperty :p ; owl:maxQualifiedCardinality 0 ; owl:onClass "


@pytest.mark.parametrize(
    ("rule", "axioms", "last_straw"),
    [
        ("eq-diff1", ":a owl:differentFrom :c ; owl:sameAs :b .", ":c owl:sameAs :b ."),
        ("eq-diff2", "[] a owl:AllDifferent ; owl:members ( :a :b :c ) .", ":b owl:sameAs :c ."),
        (
            "eq-diff3",
            "[] a owl:AllDifferent ; owl:distinctMembers ( :a :b ) .",
            "[] a owl:AllDifferent ; owl:distinctMembers ( :a :a ) .",
        ),
        ("prp-adp", "[] a owl:AllDisjointProperties ; owl:members ( :p :q :r ) . :a :q :b .", ":a :r :b ."),
        ("prp-npa1", NEGATIVE + "owl:targetIndividual :b . :a :p :c .", ":a :p :b ."),
        ("prp-npa2", NEGATIVE + "owl:targetValue 1 . :a :p 2 .", ":a :p 1 ."),
        ("cls-nothing2", ":C rdfs:subClassOf owl:Nothing .", ":a a :C ."),
        ("cls-maxqc1", NONE + ":D . :a a :C ; :p :b .", ":b a :D ."),
        ("cls-maxqc2", NONE + "owl:Thing . :a a :C .", ":a :p :b ."),
        ("cax-adc", "[] a owl:AllDisjointClasses ; owl:members ( :A :B :C ) . :a a :B .", ":a a :C ."),
        ("dt-diff", ":C owl:onProperty :p ; owl:maxCardinality 1 . :a a :C ; :p 0.0e0, 0e0 .", ":a :p -0.0e0 ."),
        ("dt-not-type", ":p rdfs:range xsd:string . :a :p 'x'^^xsd:token .", ":a :p 'x'@en ."),
    ],
)
def test_inconsistency_rules(frsad, turtle, rule, axioms, last_straw):
    assert frsad("explain", turtle(axioms)).status == 0
    outcome = frsad("explain", turtle(axioms + last_straw))
    assert (outcome.status, f"by {rule}" in outcome.out) == (1, True)


@pytest.mark.slow
@pytest.mark.parametrize("output", ["out.ttl", "out.rdf.gz", "out.jsonld"])
def test_the_same_input_gives_the_same_bytes(output):
    def written(seed):
        subprocess.run(
            [*COMMAND, "infer", *EXAMPLES, "-o", output], check=True, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        return Path(output).read_bytes()

    assert written("1") == written("2")


@pytest.mark.parametrize("syntax", ["nt", "ttl"])
def test_slicing_changes_no_byte(frsad, monkeypatch, syntax):
    whole = frsad("infer", *EXAMPLES, "--to", syntax).out
    monkeypatch.setattr(database, "SLICE", 100)
    assert frsad("infer", *EXAMPLES, "--to", syntax).out == whole


@pytest.mark.parametrize("spare", [0, 10**15], ids=["with room", "without"])
def test_lines_are_sorted_by_graph_and_then_by_term_whatever_the_memory(frsad, monkeypatch, spare):
    monkeypatch.setattr(export, "SORT_OVERHEAD", spare)
    ends = ['"a \\"b\\" ."', '"é"@fr', "<a:o>"]
    plain = [f"<a:{s}> <a:{p}> {o}" for s in "st" for p in "pq" for o in ends]
    quads = [f"{triple}{graph} .\n" for graph in ("", " <a:g>", " <a:h>") for triple in plain]
    Path("data.nq").write_text("".join(reversed(quads)), encoding="utf-8")
    assert frsad("convert", "data.nq", "--to", "nq").out == "".join(quads)
    assert frsad("convert", "data.nq", "--to", "nt").out == "".join(quads[: len(plain)])
