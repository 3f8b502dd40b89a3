"""A finding is true: none is made of another publisher's term or of an echo, and none that matters is missing."""

import json
import random

import pytest

from frsad.validation.reports import sarif
from rule_cases import SCHEME, concept
from sites import Page, publish
from support import CASES, ENGINES, EX, seeds

pytestmark = pytest.mark.first_case_quick

FINDINGS = CASES / "findings"
OURS = SCHEME + concept("a", "skos:topConceptOf :s") + concept("b", "skos:broader :a")
X = "https://other.example/"


def rules(outcome):
    return sorted(f["rule"] for f in outcome.json["findings"] if f["rule"] != "sparse-documentation")


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("findings/foreign-parent.ttl", []),
        ("findings/same-and-matched.ttl", []),
        ("findings/retired-in-place.ttl", []),
        ("findings/same-label.ttl", ["overlapping-labels"]),
        (
            "findings/successors.ttl",
            ["link-to-deprecated", "shared-exact-match", "successor-cycle", "successor-of-live-term"],
        ),
        ("model/numbered-homonyms.ttl", ["ambiguous-nomen"]),
        ("model/nameless.ttl", ["missing-nomen"]),
    ],
)
def test_the_cases(frsad, file, expected):
    assert rules(frsad("validate", CASES / file, "--format", "json")) == expected


@pytest.mark.parametrize(
    "theirs",
    [
        f"<{X}1> skos:narrower :b . <{X}2> skos:related :a .",
        f"<{X}1> a skos:Concept ; skos:exactMatch :a . :b skos:closeMatch <{X}2> .",
        f'<{X}1> rdfs:label "One"@en ; skos:narrower :b . :b skos:closeMatch <{X}2> .',
        f"<{X}1> <{X}property> :a . :a skos:exactMatch <{X}1> . :b skos:exactMatch <{X}2> .",
        f"<{X}1> skos:broader <{X}3> ; skos:narrower :b .",
    ],
)
def test_a_link_to_our_term_is_no_record_of_theirs(frsad, turtle, theirs):
    outcome = frsad("validate", turtle(OURS + theirs), "--format", "json")
    assert (rules(outcome), outcome.json["terms"]) == ([], 2)


@pytest.mark.parametrize(
    ("links", "is_found"),
    [
        (":a skos:narrower :old .", False),
        (":s skos:hasTopConcept :old .", False),
        (":old skos:narrower :b .", True),
        (":b skos:broader :old .", True),
        (f"<{X}1> skos:narrowMatch :old . :b skos:narrowMatch :old .", True),
    ],
)
def test_a_retired_term_may_have_a_parent_but_no_child_in_use(findings, links, is_found):
    assert bool(findings(OURS + concept("old", "owl:deprecated true") + links, rule="link-to-deprecated")) == is_found


def test_fix_leaves_a_retired_class_in_its_place(frsad):
    assert frsad("fix", FINDINGS / "retired-in-place.ttl").out == (FINDINGS / "retired-in-place.ttl").read_text()


@pytest.mark.parametrize(
    ("one", "other", "is_same"),
    [
        ('"Straße"@de', '"STRASSE"@de', True),
        ('"ΟΔΟΣ"@el', '"οδος"@el', True),
        ('"ﬁlms"@en', '"Films"@en', True),
        ('"Chips"@en-GB', '"Chips"@en-US', True),
        ('"Cats "@en', '"Cats"@en', True),
        (r'"Cafe\u0301"@fr', '"CAFÉ"@fr', True),
        ('"Café"@fr', '"Cafe"@fr', False),
        ('"Gift"@de', '"Gift"@en', False),
    ],
)
def test_the_site_and_the_report_take_the_same_names_for_the_same(findings, tmp_path, one, other, is_same):
    body = f":a a skos:Concept ; skos:prefLabel {one} . :b a skos:Concept ; skos:prefLabel {other} ."
    is_found = bool(findings(body, rule="overlapping-labels"))
    home = Page(publish(tmp_path / "site", "data.ttl", "--formats", "html") / "index.html")
    assert (is_found, ":b" in home.text) == (is_same, is_same)


@pytest.mark.parametrize(
    ("codes", "parents", "is_found"),
    [
        (("1", "2", "1.9", "2.9"), "ab", False),
        (("100", "200", "190", "290"), "ab", False),
        (("1", "2", "1.8", "1.9"), "aa", True),
        (("T001", "T002", "T003", "T004"), "ab", True),
        (("10001-6", "10002-4", "10003-2", "10004-0"), "ab", True),
    ],
)
def test_a_caption_may_repeat_only_in_a_classification_under_other_parents(findings, codes, parents, is_found):
    tops = [concept(name, f'skos:notation "{code}"') for name, code in zip("ab", codes, strict=False)]
    twins = [
        concept(name, f'skos:notation "{code}" ; skos:broader :{parent}', label="Other")
        for name, code, parent in zip("xy", codes[2:], parents, strict=True)
    ]
    assert bool(findings("".join(tops + twins), rule="ambiguous-nomen")) == is_found


@pytest.mark.parametrize(
    ("body", "is_found"),
    [
        (":x a rdac:C10005 .", True),
        (":x a rdac:C10009 .", True),
        (':x a rdac:C10001 ; rdaw:P10219 "1900" .', True),
        (':x a rdac:C10004 ; rdaa:P50117 "Doe" .', False),
        (f":x rdaw:P10256 <{X}1> .", False),
    ],
)
def test_an_entity_needs_a_nomen(findings, body, is_found):
    assert bool(findings(body, rule="missing-nomen")) == is_found


def test_an_earlier_name_may_stay_in_use(findings):
    body = concept("a", "a rdac:C10005 ; dcterms:isReplacedBy :b") + concept("b", "a rdac:C10005")
    assert findings(body, rule="successor-of-live-term") == []


@pytest.mark.parametrize("size", [3, 40])
def test_a_long_chain_of_same_as_gives_the_faults_of_a_short_one(findings, size):
    twins = "".join(concept(f"t{n}", f"owl:sameAs <{X}hub>", label="Same") for n in range(size))
    assert {f["rule"] for f in findings(SCHEME + twins)} == {"sparse-documentation"}
    assert findings(f"{twins} :t1 owl:differentFrom :t2 .", rule="inconsistency")
    assert len(findings(f':t2 skos:prefLabel "Other"@en . {twins}', rule="preferred-per-language")) == 1


# The expected values are those of XML Schema part 2, appendix F, and of XPath's flags.
PATTERNS = [
    ("^[a-z]{,3}$", "", "ab", True),
    (r"^\w+$", "", "é1+", True),
    (r"^\w+$", "", "a_b", False),
    (r"^[\W]$", "", "_", True),
    (r"^a\sb$", "", "a\u00a0b", False),
    (r"^[^\S]$", "", "\t", True),
    (r"^\d$", "", "٣", True),
    (r"^\p{Lu}\P{Lu}$", "", "Éa", True),
    ("^a.b$", "", "a\nb", False),
    ("^a.b$", "s", "a\nb", True),
    ("^a b [ ]$", "x", "ab ", True),
    ("^a$", "", "a\n", False),
    ("^b$", "m", "a\nb", True),
    ("A.", "iq", "a.", True),
    ("^[a-z-[aeiou]]+$", "", "cat", False),
    ("^[a-z-[aeiou]]+$", "", "cwm", True),
]


@ENGINES
def test_both_engines_read_patterns_as_xpath_does(findings, turtle, engine):
    shapes, data = "", ""
    for n, (pattern, flags, text, _) in enumerate(PATTERNS):
        shapes += f":c{n} sh:targetNode :a ; sh:path :p{n} ; sh:pattern {json.dumps(pattern)} ; sh:flags '{flags}' ."
        data += f":a :p{n} {json.dumps(text)} ."
    found = findings(data, "--shapes", turtle(shapes, "shapes.ttl"), "--no-builtin", "--engine", engine)
    assert {f["path"] for f in found} == {f"{EX}p{n}" for n, (*_, passes) in enumerate(PATTERNS) if not passes}


@ENGINES
def test_a_class_is_no_datatype(frsad, engine):
    shapes = ["--shapes", FINDINGS / "pattern.shapes.ttl", "--engine", engine]
    assert rules(frsad("validate", FINDINGS / "pattern.ttl", *shapes, "--format", "json")) == ["d"]


def test_sarif_doubles_braces_and_leaves_brackets_that_make_no_link(frsad, turtle):
    def message(file):
        return frsad("validate", file, "--format", "sarif").json["runs"][0]["results"][0]["message"]["text"]

    assert '" Set {{0}} [old] "' in message(FINDINGS / "braces.ttl")
    assert r"\[here\](https://x.example/)" in message(turtle(concept("a", label=" [here](https://x.example/)")))


def test_sarif_keeps_the_gravest_findings_and_says_what_it_left_out(frsad, turtle, monkeypatch):
    monkeypatch.setattr(sarif, "MOST_RESULTS", 5)
    body = "".join(concept(f"p{n}", label=f" {n}") for n in range(6)) + concept("z", "skos:altLabel 'z'@en")
    [run] = frsad("validate", turtle(body), "--format", "sarif").json["runs"]  # the scheme is not described either
    assert [result["level"] for result in run["results"]] == ["error"] + ["warning"] * 4
    assert "3 padded-label" in run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"]


@seeds(range(6), quick=1)
def test_a_link_can_be_mended_only_where_the_successors_end_in_one_term(frsad, turtle, seed):
    chance = random.Random(seed)
    successors = {n: chance.sample(range(12), chance.choice([0, 1, 1, 2])) for n in range(9)}
    body = "".join(concept(f"t{n}", "owl:deprecated true" if n in successors else "") for n in range(12))
    body += "".join(f":t{old} dcterms:isReplacedBy :t{new} ." for old, some in successors.items() for new in some)
    body += "".join(f":w{n} rdaw:P10256 :t{n} ." for n in successors)

    def ends(start):
        reached = [start]
        for node in reached:
            reached += [other for other in successors.get(node, ()) if other not in reached]
        return [node for node in reached if not successors.get(node)]

    expected = sum(len(ends(n)) == 1 and ends(n)[0] not in successors for n in successors)
    assert frsad("validate", turtle(body), "--format", "json").json["mendable"] == expected
