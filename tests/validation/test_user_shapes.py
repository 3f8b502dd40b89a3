"""Users' own shapes and ontologies."""

import random
from collections import Counter

import pyshacl
import pytest
import rdflib
from rdflib import SH

import frsad as library
import random_shapes
from support import CASES, ENGINES, EX, local, seeds

pytestmark = pytest.mark.slow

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


def test_what_is_not_shacl_core_goes_to_pyshacl_with_a_message(frsad, turtle):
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
        (":S sh:targetNode :x ;\n sh:node :Typo .", 0, f"shapes.ttl:3: <{EX}Typo> is not among the shapes"),
        (NOTATION.format("sh:qualifiedMinCount 1"), 0, "check nothing unless both are given"),
        (NOTATION.format("sh:path skos:note"), 0, "is not well-formed SHACL"),
        (NOTATION.format("\n sh:maxCount 1, 2"), 0, "shapes.ttl:3: sh:maxCount is not well-formed SHACL"),
        (':S sh:targetNode :x ; sh:sparql [ sh:select "SELECT $this { FILTER <a:f>($this) }" ] .', 2, "calls <a:f>"),
        (NOTATION.format('sh:minCount "many"'), 2, "the shapes cannot be run"),
        (':S sh:targetNode :x ; sh:sparql [ sh:select "SELEC" ] .', 2, "the shapes cannot be run"),
        (':S sh:targetNode :x ; sh:pattern "(" .', 2, "the shapes cannot be run"),
    ],
)
def test_no_constraint_is_skipped_in_silence(frsad, turtle, shapes, status, message):
    outcome = frsad("validate", turtle(CONCEPT + "."), "--shapes", turtle(shapes, "shapes.ttl"))
    assert message in outcome.err
    assert outcome.status == status


@ENGINES
@pytest.mark.parametrize(
    ("case", "options", "count"),
    [
        *((case, (), 1) for case in ("same-as", "function", "back-reference", "closed-property", "owl-class")),
        *((case, (), 0) for case in ("closed-nested", "language-case", "class-by-range", "imports")),
        ("class-by-range", ("--shapes-inference", "none"), 1),
        ("imports", ("--map", f"http://example.org/more={CASES}/shapes/imported.ttl"), 1),
    ],
)
def test_the_counts_are_pyshacls(frsad, case, options, count, engine):
    data, shapes = (CASES / "shapes" / f"{case}{kind}.ttl" for kind in ("", ".shapes"))
    outcome = frsad("validate", data, "--shapes", shapes, "--format", "json", "--engine", engine, *options)
    assert sum(finding["rule"] in "ST" for finding in outcome.json["findings"]) == count
    assert ("imports http://example.org/more" in outcome.err) == (case == "imports" and not options)


def test_imports_are_followed_at_any_remove_and_each_file_is_read_once(own, turtle):
    turtle("<a:two> owl:imports <a:three#>, <a:one> .", "two.ttl")
    turtle(":T sh:targetNode :x ; sh:property [ sh:path :q ; sh:minCount 1 ] .", "three.ttl")
    maps = "--map", "a:one=shapes.ttl", "--map", "a:two=two.ttl", "--map", "a:three=three.ttl"
    shapes = "<a:one> owl:imports <a:two>, sh: . " + NOTATION.format("sh:minCount 1")
    assert [found[0] for found in own(shapes, CONCEPT + ".", *maps, "--shapes", "./shapes.ttl")] == ["Notation", "T"]


@ENGINES
@pytest.mark.parametrize("wrapping", ["{}", "sh:node [ {} ]", "sh:or ( [ {} ] )", "sh:not [ sh:not [ {} ] ]"])
def test_a_closed_shape_judges_each_node_by_what_is_stated_of_it(findings, turtle, wrapping, engine):
    closed = wrapping.format("sh:closed true ; sh:ignoredProperties ( skos:broader )")
    shapes = turtle(f":S sh:targetClass frsad:C1001 ; {closed} .", "shapes.ttl")
    found = findings(":a skos:broader :b . :c skos:narrower :d .", "--shapes", shapes, "--engine", engine, rule="S")
    assert [local(finding["focus"]) for finding in found] == ["c"]


@pytest.mark.parametrize(
    ("constraint", "data", "count"),
    [
        ("sh:closed true", ":x :p 1 ; :q 1 .", 2),  # alike but for their paths
        ("sh:property [ sh:path :p ; sh:maxCount 1 ]", ":x :p :y . :y owl:sameAs :z ; :q 1 .", 0),
        ("sh:property [ sh:path :p ; sh:class :C ]", ":x :p :z . :y owl:sameAs :z ; a :C .", 0),
        ("sh:property [ sh:path :p ; sh:class frsadx:NomenType ]", ":x :p frsadx:Identifier .", 0),
        ("sh:property [ sh:path :p ; sh:class :C ]", ":x :p skos:Concept .", 1),
        ("sh:property [ sh:path :p ; sh:in ( 'é' ) ]", ":x :p 'e\u0301' .", 1),
        # pyshacl lets the next four pass, and stops at the last.
        ("sh:property [ sh:path [ sh:inversePath ( :p :q ) ] ; sh:maxCount 0 ]", ":a :p :b . :b :q :x .", 1),
        ("sh:property [ sh:path :p ; sh:maxInclusive 5 ]", ":x :p '2020'^^xsd:gYear .", 1),
        ("sh:property [ sh:path :p ; sh:lessThan :q ]", ":x :p :a ; :q :b .", 1),
        ("sh:property [ sh:path :p ; sh:minLength 0 ]", ":x :p [] .", 1),
        ("sh:property [ sh:path :p ; sh:lessThan :q ]", ":x :p [] ; :q 1 .", 1),
    ],
)
def test_results_are_the_standards(findings, turtle, constraint, data, count):
    shapes = turtle(f":S sh:targetNode :x ; {constraint} .", "shapes.ttl")
    assert len(findings(data, "--shapes", shapes, rule="S")) == count


def test_a_shape_that_shares_its_name_with_a_bundled_warning_still_stops_a_strict_build(turtle):
    shapes = turtle(":orphan-concept sh:targetNode :x ; sh:nodeKind sh:Literal .", "shapes.ttl")
    assert library.publish(turtle(CONCEPT + "."), "site", shapes=shapes, strict=True).namespace is None


@seeds(range(12), quick=0)
def test_without_inference_random_shapes_give_what_plain_pyshacl_gives(turtle, monkeypatch, seed):
    monkeypatch.setattr(rdflib, "NORMALIZE_LITERALS", False)
    chance = random.Random(seed)
    data, shapes = turtle(random_shapes.data(chance)), turtle("\n".join(random_shapes.shapes(chance, 15)), "shapes.ttl")

    def results(report):
        found = Counter()
        for result in report.objects(None, SH.result):
            fields = SH.focusNode, SH.resultPath, SH.value, SH.sourceConstraintComponent
            focus, path, value, component = (report.value(result, field) for field in fields)
            parts = focus, path, None if path is None else value, component
            found[tuple("_" if isinstance(part, rdflib.BNode) else part for part in parts)] += 1
        return found

    expected = results(pyshacl.validate(rdflib.Graph().parse(data), shacl_graph=rdflib.Graph().parse(shapes))[1])
    ours = library.validate(data, shapes=shapes, shapes_inference="none", builtin=False, ignore="inconsistency")
    assert results(rdflib.Graph().parse(data=ours.render("turtle"))) == expected != Counter()


def test_a_validator_of_ones_own_sees_values_that_python_takes_for_false(findings, turtle):
    component = """:Below a sh:ConstraintComponent ; sh:parameter [ sh:path :limit ] ;
        sh:validator [ a sh:SPARQLAskValidator ; sh:ask "ASK { FILTER ( $value < $limit ) }" ] ."""
    shapes = turtle(component + ":S sh:targetNode :x ; sh:property [ sh:path :p ; :limit 5 ] .", "shapes.ttl")
    assert [len(findings(f":x :p {value} .", "--shapes", shapes, rule="S")) for value in (0, 7)] == [0, 1]


def test_a_recursive_shape_fails_only_where_a_chain_leads_to_a_fault(frsad, turtle):
    shapes = """:S sh:targetClass :C ; sh:node :Named .
        :Named sh:property [ sh:path :name ; sh:minCount 1 ], [ sh:path :knows ; sh:node :Named ] ."""
    chain = "".join(f':n{n} :name "n" ; :knows :n{n + 1} .' for n in range(40))
    data = f':n0 a :C . {chain} :a a :C ; :name "a" ; :knows :b . :b :name "b" ; :knows :a .'
    outcome = frsad("validate", turtle(data), "--shapes", turtle(shapes, "shapes.ttl"), "--format", "json")
    assert [local(f["focus"]) for f in outcome.json["findings"] if f["rule"] == "S"] == ["n0"]
    assert "pyshacl" not in outcome.err


@pytest.mark.parametrize(
    ("constraint", "passing", "failing"),
    [
        (r'sh:pattern "^\\w+\\s\\d$"', '"é ٣"', '"é\u00a03"'),
        (r'sh:pattern "^a.b$" ; sh:flags "s"', r'"a\nb"', r'"a\\nb"'),
        ('sh:pattern "a b" ; sh:flags "x"', '"ab"', '"a b"'),
        ("""sh:pattern "';--" """, """ "';--" """, '";--"'),
        ("sh:maxLength 2", r'"\"\u0000"', '"abc"@en'),
        ('sh:in ( "a"@en-gb )', '"a"@EN-GB', '"a"@en'),
        ('sh:maxInclusive "2020"^^xsd:gYear', '"2020"^^xsd:gYear', "2019"),
        ('sh:minExclusive "2020-01-01"^^xsd:date', '"2020-01-03Z"^^xsd:date', '"2020-01-01-05:00"^^xsd:date'),
    ],
)
def test_values_are_judged_as_the_standard_says(findings, turtle, constraint, passing, failing):
    shapes = turtle(f":S sh:targetSubjectsOf :p ; sh:path :p ; {constraint} .", "shapes.ttl")
    found = findings(f":good :p {passing} . :bad :p {failing} .", "--shapes", shapes, rule="S")
    assert [local(finding["focus"]) for finding in found] == ["bad"]
