"""``explain``."""

import re

import pytest

from support import EX


def test_a_proof_runs_from_the_statement_through_named_rules_and_labelled_axioms(frsad, turtle):
    file = turtle(':novel rdaw:P10223 "Emma" .\n:study rdaw:P10256 :novel .')
    outcome = frsad("explain", file, "--triple", ":novel frsad:P2002 :study")
    assert outcome.status == 0
    assert re.sub(r"(ontology/\S+):\d+", r"\1", outcome.out) == (
        "  1. :study rdaw:P10256 (has subject) :novel (Emma)\n"
        "       stated at data.ttl:3\n"
        "  2. :study frsad:P2001 (has as subject) :novel (Emma)\n"
        "       by prp-spo1 from 1\n"
        "       as rdaw:P10256 (has subject) rdfs:subPropertyOf frsad:P2001 (has as subject), "
        "at frsad:ontology/alignments.ttl\n"
        "  3. :novel (Emma) frsad:P2002 (is subject of) :study\n"
        "       by prp-inv1 from 2\n"
        "       as frsad:P2001 (has as subject) owl:inverseOf frsad:P2002 (is subject of), "
        "at frsad:ontology/frsad.ttl\n"
    )


def test_a_proof_of_transitivity_takes_the_shortest_path(frsad, turtle):
    long_way = "\n".join(f":c{n} skos:broader :c{n + 1} ." for n in range(9))
    outcome = frsad(
        "explain", turtle(long_way + "\n:c8 skos:narrower :c1 ."), "--triple", f"{EX}c0 skos:broaderTransitive <{EX}c9>"
    )
    assert re.findall(r"stated at data.ttl:(\d+)", outcome.out) == ["2", "11", "10"]


def test_a_proof_through_a_property_chain(frsad, turtle):
    file = turtle(':a skosxl:prefLabel :n .\n:n skosxl:literalForm "An iron"@en-gb .')
    assert "by prp-spo2 from 1 and 2" in frsad("explain", file, "--triple", ':a skos:prefLabel "An iron"@en-GB').out


@pytest.mark.parametrize(
    ("triple", "status", "words"),
    [
        (":novel frsad:P2001 :analysis", 1, "does not follow"),
        (":nobody a skos:Concept", 1, ":nobody occurs nowhere"),
        (":novel owl:sameAs :novel", 0, "by eq-ref"),
        ("rdaw:P10140 rdfs:subPropertyOf frsad:P2001", 0, "by scm-spo"),
        (":a :b", 2, "--triple must be"),
        ("unknown:a :b :c", 2, "unknown"),
    ],
)
def test_other_answers(frsad, turtle, triple, status, words):
    outcome = frsad("explain", turtle(":analysis rdaw:P10140 :novel ."), "--triple", triple)
    assert (outcome.status, words in outcome.out + outcome.err) == (status, True)


def test_an_inconsistency_is_explained_the_same_way(frsad, turtle):
    outcome = frsad("explain", turtle(":s a skos:ConceptScheme .\n:a skos:semanticRelation :s ."))
    assert outcome.status == 1
    assert re.findall(r"stated at \S+|by \S+", outcome.out) == [
        "stated at data.ttl:2",
        "stated at data.ttl:3",
        "by prp-rng",
        "by cax-dw",
    ]
