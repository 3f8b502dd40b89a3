"""Whose term is it, and which scheme is it in?"""

from pathlib import Path

import pytest

from frsad import Authority
from rule_cases import concept
from sites import Page, publish
from support import EX

pytestmark = pytest.mark.first_case_quick

EXT = "https://other.example/"
SCHEME = ':s a skos:ConceptScheme ; dcterms:title "S" .'


def label(name, text=None):
    return f'{name} a skos:Concept ; skos:prefLabel "{text or name}"@en'


@pytest.mark.parametrize(
    "text",
    [
        "foreign-dangling.ttl",
        "reciprocal-mapping.ttl",
        "flat-mapped.ttl",
        f'{label(":a")} ; skos:broader <{EXT}1>, <{EXT}2>, <{EXT}3> . <{EXT}1> rdfs:label "One"@en .',
        f'{label(":a")} ; skos:closeMatch <{EXT}1>, <{EXT}2> . <{EXT}1> a skos:Concept ; skos:notation "1" .',
        f"{label(':a')} . <{EXT}1> skos:narrowMatch :a ; owl:sameAs <{EXT}2> .",
        f"{SCHEME} {label(':a')} ; skos:relatedMatch :b . {label(':b')} . {label(':c')} .",
    ],
)
def test_another_publishers_terms_and_mappings_to_them_are_no_fault(faults, text):
    assert [rule for rule, _ in faults(text) if rule != "no-top-concept"] == []


@pytest.mark.parametrize(
    "text",
    [
        "dead-successor.ttl",
        f"{label(':old')} ; owl:deprecated true ; skos:related :typo . {label(':a')} .",
        f"{label(':a')} ; skos:exactMatch :typo .",
    ],
)
def test_an_own_iri_that_nothing_describes_dangles(frsad, data, text):
    found = frsad("validate", data(text), "--format", "json").json["findings"]
    assert [":typo" in f["message"] for f in found if f["rule"] == "dangling-reference"] == [True]


def test_a_foreign_term_is_not_counted_and_gets_a_link_but_no_page(frsad, data, opened):
    assert frsad("validate", data("reciprocal-mapping.ttl"), "--format", "json").json["terms"] == 2
    site = publish(Path("site"), "reciprocal-mapping.ttl")
    [(_, foreign)] = opened("reciprocal-mapping.ttl").thema("Velvet").mappings
    assert (foreign.is_own, foreign.iri in Page(site / "a.html").references) == (False, True)
    assert list(site.rglob("Q1*")) == []


def test_the_guess_is_told_and_own_overrules_it(frsad, data, faults):
    text = f"{label(':a')} ; skos:exactMatch <{EXT}1>, <{EXT}2> . {label(f'<{EXT}1>', 'One')} ."
    assert f"terms in {EXT} (1) are taken for other publishers'" in frsad("validate", data(text)).err
    assert faults(text) == []
    assert faults(text, "--own", EX, "--own", EXT) == [("dangling-reference", "2")]
    assert frsad("validate", "data.ttl", "--own", EX).err == ""
    assert Authority("data.ttl", own=[EX, EXT]).thema("One").is_own


def test_a_saved_store_keeps_its_own_namespaces(frsad, data):
    text = f"{label(':a')} ; skos:exactMatch <{EXT}1> . {label(f'<{EXT}1>', 'One')} ."
    assert frsad("infer", data(text), "--own", EX, "--own", EXT, "-o", "s.frsad").status == 0
    assert frsad("validate", "s.frsad", "--format", "json").json["terms"] == 2
    assert frsad("validate", "s.frsad", "--format", "json", "--own", EX).json["terms"] == 1


@pytest.mark.parametrize(
    "text",
    [
        "no-scheme-duplicates.ttl",
        f'{SCHEME} {label(":a", "Bank")} ; skos:topConceptOf :s ; skos:notation "1" .'
        f'{label(":b", "Bank")} ; skos:broader :a ; skos:notation "1" .',
    ],
)
def test_concepts_that_name_no_scheme_are_still_one_vocabulary(faults, text):
    assert faults(text) == [("ambiguous-nomen", "a"), ("repeated-notation", "a")]


def test_two_files_without_a_scheme_are_two_vocabularies(frsad, turtle):
    files = turtle(f"{label(':a', 'Bank')} ."), turtle(f"{label(f'<{EXT}a>', 'Bank')} .", "other.ttl")
    assert "ambiguous-nomen" not in frsad("validate", *files).out


def test_a_shared_name_is_one_finding_in_each_scheme(faults):
    text = "".join(
        concept(name, "", scheme, "Bank") for name, scheme in zip("abcd", [":s", ":s", ":t", ":t"], strict=True)
    )
    assert [focus for rule, focus in faults(text) if rule == "ambiguous-nomen"] == ["a", "c"]


@pytest.mark.parametrize(
    "text",
    [
        "no-inscheme.ttl",
        f""":s skos:prefLabel "Animals scheme"@en . :t skos:prefLabel "Plants scheme"@en .
        {label(":a", "Animals")} ; skos:topConceptOf :s ; skos:narrower :m .
        {label(":p", "Plants")} ; skos:topConceptOf :t .
        {label(":m", "Mammals")} . {label(":c", "Cats")} ; isothes:broaderGeneric :m .""",
    ],
)
def test_a_concept_is_in_the_scheme_of_its_top_concept(opened, faults, data, text):
    authority = opened(text)
    assert [scheme.label for scheme in authority.thema("Cats").schemes] == ["Animals scheme"]
    assert [len(authority.find("Cats", scheme=scheme)) for scheme in ("Animals scheme", "Plants scheme")] == [1, 0]
    assert faults(text) == []
    assert "Animals scheme" in Page(publish(Path("site"), data(text)) / "c.html").text


@pytest.mark.parametrize(
    "text",
    [
        "loose-root.ttl",
        f"""{SCHEME} {label(":t")} ; skos:topConceptOf :s ; skos:narrower :a . {label(":a")} .
        {label(":lost")} ; skos:inScheme :s ; skos:narrower :below . {label(":below")} .""",
    ],
)
def test_a_branch_under_no_top_concept_is_reported_at_its_root(faults, text):
    assert faults(text) == [("unreachable-concept", "lost")]


def test_a_name_file_needs_no_top_concepts_and_a_link_stub_no_core_elements(frsad, corpus):
    found = frsad("validate", corpus / "marc/lc-names-100.mrc", "--profile", "rda", "--format", "json").json["findings"]
    graph = frsad("convert", corpus / "marc/lc-names-100.mrc", "--to", "nt").out.splitlines()
    stubs = {line.split()[0][1:-1] for line in graph if line.endswith("LinkStub> .")}
    assert stubs
    assert [f["rule"] for f in found if f["focus"] in stubs or "top-concept" in f["rule"]] == []


@pytest.mark.parametrize("text", ["namesakes.ttl", "surname.ttl"])
def test_a_file_of_persons_is_not_told_to_add_a_hierarchy(frsad, data, text):
    assert "top concept" not in frsad("validate", data(text), "--all").out


def test_a_status_that_the_data_labels_is_not_one_of_its_terms(frsad, data):
    text = f"{label(':a')} ; isothes:status <{EXT}live> . {label(f'<{EXT}live>', 'Published')} ."
    assert frsad("validate", data(text), "--format", "json").json["terms"] == 1
