"""One finding for each fault, at the statement that the author wrote."""

from pathlib import Path

import pytest

from rule_cases import NOTED, SCHEME, concept
from support import ENGINES, EX, local

SKOS = "http://www.w3.org/2004/02/skos/core#"


def test_several_offenders_are_all_reported_in_the_order_of_the_file(findings):
    names = ["m", "z", "a", "k"]
    found = findings("\n".join(f':{name} skos:prefLabel "a"@en, "b"@en .' for name in names))
    assert [(local(f["focus"]), f["line"]) for f in found] == list(zip(names, (2, 3, 4, 5), strict=True))


def test_a_fault_seen_through_several_inferred_triples_is_one_finding(findings):
    found = findings(':e a rdac:C10006 ;\n rdae:P20315 "T" ;\n rdawo:P10140 <https://other.example/novel> .')
    assert [(f["rule"], f["line"]) for f in found] == [("subject-of-non-work", 4)]


def test_a_fault_that_a_users_property_chain_derives_is_traced_to_the_data(findings, turtle):
    ontology = turtle("skos:altLabel owl:propertyChainAxiom ( :alias :text ) .", "ontology.ttl")
    data = ':x skos:prefLabel "a"@en ;\n :alias :y .\n:y :text " b"@en .'
    assert [(f["rule"], f["line"]) for f in findings(data, "--ontology", ontology)] == [("padded-label", 4)]


def test_a_cycle_is_one_finding_that_shows_its_path(findings):
    found = findings(
        ":a skos:broader :b .\n:b skos:broader :c .\n:a skos:narrower :c .\n:d skos:broader :a .",
        rule="hierarchy-cycle",
    )
    assert [(f["message"], f["line"]) for f in found] == [(":a is its own ancestor: :a → :b → :c → :a", 4)]


def test_a_long_cycle_is_cut_short_in_the_middle(findings):
    [found] = findings(
        "".join(f":c{n:04} skos:broader :c{(n + 1) % 5000:04} ." for n in range(5000)), rule="hierarchy-cycle"
    )
    assert found["message"].endswith(":c0010 → … 4,989 more → :c0000")


def test_an_alias_does_not_repeat_a_fault(findings):
    found = findings(':x a skos:Concept ; skos:prefLabel "a"@en, "b"@en ; owl:sameAs <info:lc/x> .')
    assert [(f["rule"], local(f["focus"])) for f in found] == [("preferred-per-language", "x")]


@ENGINES
def test_findings_on_blank_nodes_have_their_own_lines(findings, engine):
    data = (
        ":x skosxl:altLabel\n"
        + ",\n".join(f"[ a skosxl:Label {';skosxl:literalForm 1' * (n % 2)} ]" for n in range(6))
        + " ."
    )
    assert [f["line"] for f in findings(data, "--engine", engine, rule="literal-form-count")] == [3, 5, 7]


def test_two_values_under_a_maximum_of_one_are_an_inconsistency(findings, inferred):
    data = ':born a owl:FunctionalProperty .\n:x :born 1775,\n 1776 .\n:y :born 1, 01, "1.0"^^xsd:decimal .'
    [found] = findings(data, rule="inconsistency")
    assert (local(found["focus"]), found["line"]) == ("x", 4)
    assert "dt-diff" in found["message"]
    assert not [triple for triple in inferred(data) if "sameAs" in triple[1]]


def test_a_value_outside_its_range_is_an_inconsistency(findings):
    data = ':age rdfs:range xsd:nonNegativeInteger .\n:x :age -1 .\n:y :age 3, "4"^^xsd:byte .\n:z :age "old" .'
    assert [(local(f["focus"]), f["line"]) for f in findings(data, rule="inconsistency")] == [("x", 3), ("z", 5)]


LINES = {
    "a.ttl": f'@prefix s: <{SKOS}> .\n<{EX}x> s:prefLabel "a"@en\n'
    '  ; s:definition """one\ntwo"""@en\n  ; s:altLabel "b"\n\n'
    '  ; s:hiddenLabel """c\nd"""@en .',
    "a.nt": f'<{EX}x> <{SKOS}prefLabel> "a"@en .\n# a comment\n\n\n<{EX}x> <{SKOS}altLabel> "b" .\n\n'
    f'<{EX}x> <{SKOS}hiddenLabel> "c\\nd"@en .\n',
    "a.rdf": f"""<!DOCTYPE r [\n<!ENTITY s '{SKOS}'>]>
        <r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:s="&s;">
        <r:Description r:about="{EX}x"><s:prefLabel xml:lang="en">a</s:prefLabel>
        <s:altLabel>b</s:altLabel>\n
        <s:hiddenLabel xml:lang="en">c\nd</s:hiddenLabel></r:Description></r:RDF>""",
}


@pytest.mark.parametrize("name", LINES)
def test_a_finding_has_the_line_on_which_its_value_starts(frsad, name):
    Path(name).write_text(LINES[name])
    found = frsad("validate", name, "--format", "json").json["findings"]
    assert [(f["rule"], f["file"], f["line"]) for f in found] == [
        ("missing-language-tag", name, 5),
        ("unprintable-label", name, 7),
    ]


@pytest.mark.parametrize(
    ("wrong", "meant"),
    [
        ("skos:prefLable", "(skos:prefLabel)"),
        ("<https://www.w3.org/2004/02/skos/core#prefLabel>", "(skos:prefLabel)"),
        ("<http://www.w3.org/2004/02/skos/corebroader>", "(skos:broader)"),
        ("frsad:hasAsSubject", "(frsad:P2001)"),
        ("rdaw:P1256", "(rdaw:P10256)"),
        ("rdfs:Property", "rdf:Property"),
    ],
)
def test_a_misspelt_term_gets_a_suggestion(findings, wrong, meant):
    [found] = findings(f":x {wrong} :y .", rule="misspelt-term")
    assert "did you mean" in found["message"]
    assert found["message"].endswith(meant + "?")


@pytest.mark.parametrize("content", ["", "# only a comment\n", "<a:a> <a:b> <a:c> ."])
def test_nothing_to_check_is_not_called_valid(frsad, content):
    Path("a.ttl").write_text(content)
    outcome = frsad("validate", "a.ttl")
    assert outcome.out.splitlines()[-1].startswith("Nothing to check")
    assert "Valid" not in outcome.out


@pytest.mark.parametrize(
    ("documented", "total", "words"),
    [
        (0, 1, "the only concept has no"),
        (0, 3, "none of the 3 concepts has a"),
        (1, 3, "only 1 of the 3 concepts has a"),
        (2, 4, "only 2 of the 4 concepts have a"),
    ],
)
def test_sparse_documentation_says_how_many_concepts_have_a_note(findings, documented, total, words):
    concepts = [concept(f"c{n}", NOTED if n < documented else "") for n in range(total)]
    [found] = findings(SCHEME + "".join(concepts), rule="sparse-documentation")
    assert found["message"].endswith(f"(:s), {words} definition or note")
