"""Users' own shapes and ontologies."""

import pytest

from support import ENGINES, local

NOTATION = ":Notation a sh:NodeShape ; sh:targetClass skos:Concept ; sh:property [ sh:path skos:notation ; {} ] ."
CONCEPT = ':x a skos:Concept ; skos:prefLabel "Iron"@en'


@pytest.fixture
def own(findings, turtle):
    def validate(shapes, data, *options):
        found = findings(data, "--shapes", turtle(shapes, "shapes.ttl"), *options)
        return [(f["rule"], f["severity"], f["line"], f["message"]) for f in found]

    return validate


@ENGINES
def test_a_shape_without_a_message_gets_a_plain_sentence(own, engine):
    shapes = NOTATION.format('sh:pattern "^[0-9]+$" ; sh:minCount 2 ; sh:severity sh:Warning')
    assert own(shapes, CONCEPT + ' ;\n skos:notation "a" .', "--engine", engine) == [
        ("Notation", "warning", 3, "“Iron” (:x) needs at least 2 of “notation” (skos:notation)"),
        ("Notation", "warning", 3, '“Iron” (:x) has "a" as “notation” (skos:notation), which does not match ^[0-9]+$'),
    ]


def test_a_shape_keeps_its_own_message_and_can_be_ignored_by_name(own):
    shapes = NOTATION.format('sh:minCount 1 ; sh:message "Needs a class number"')
    assert own(shapes, CONCEPT + ".") == [("Notation", "violation", 2, "“Iron” (:x): Needs a class number")]
    assert own(shapes, CONCEPT + ".", "--ignore", "Notation") == []


@ENGINES
def test_sh_class_follows_a_sub_class_axiom_in_another_file(own, turtle, engine):
    shapes = ":S sh:targetSubjectsOf :by ; sh:property [ sh:path :by ; sh:class :Agent ] ."
    data, options = ":w :by :p . :p a :Person .", ("--no-builtin", "--engine", engine)
    assert len(own(shapes, data, *options)) == 1
    assert own(shapes, data, turtle(":Person rdfs:subClassOf :Agent .", "more.ttl"), *options) == []
    assert own(shapes, data, "--ontology", "more.ttl", *options) == []


def test_a_closed_shape_does_not_blame_the_author_for_what_was_inferred(own):
    shapes = ":S sh:targetNode :x ; sh:closed true ; sh:ignoredProperties ( rdf:type skos:prefLabel ) ."
    [found] = own(shapes, CONCEPT + " ;\n skos:broader <https://other.example/a> .")
    assert found[2:] == (3, "“Iron” (:x) has “has broader” (skos:broader), which its closed shape does not allow")


def test_what_the_native_engine_lacks_goes_to_pyshacl_with_a_message(frsad, turtle):
    shapes = """:S sh:nodeKind sh:Literal ; sh:target [ a sh:SPARQLTarget ;
        sh:select "SELECT ?this { ?this a <http://www.w3.org/2004/02/skos/core#Concept> }" ] ."""
    outcome = frsad("validate", turtle(CONCEPT + "."), "--shapes", turtle(shapes, "shapes.ttl"), "--format", "json")
    assert "go to pyshacl" in outcome.err
    assert [(f["rule"], local(f["focus"])) for f in outcome.json["findings"]] == [("S", "x")]


@pytest.mark.parametrize(
    ("shapes", "status", "message"),
    [
        (
            NOTATION.format("sh:mincount 1"),
            0,
            "shapes.ttl:2: sh:mincount is not a SHACL 1.0 term, so it checks nothing; did you mean sh:minCount?",
        ),
        (":S sh:targetNode :x ; sh:js [] .", 2, "shapes.ttl:2: sh:js is not supported"),
        (":S sh:minCount 1 .", 0, "no shape has a target"),
        (NOTATION.format('sh:minCount "many"'), 2, "the shapes cannot be run"),
        (':S sh:targetNode :x ; sh:sparql [ sh:select "SELEC" ] .', 2, "the shapes cannot be run"),
        (':S sh:targetNode :x ; sh:pattern "(" .', 2, "the shapes cannot be run"),
    ],
)
def test_no_constraint_is_skipped_in_silence(frsad, turtle, shapes, status, message):
    outcome = frsad("validate", turtle(CONCEPT + "."), "--shapes", turtle(shapes, "shapes.ttl"))
    assert message in outcome.err
    assert outcome.status == status
