"""``diff``, and the page of changes."""

import json
import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frsad as library
from sites import Page, publish, unreachable_and_broken
from support import CASES, local, tries

pytestmark = pytest.mark.slow

BASE = """:animals a skos:Concept ; skos:prefLabel "Animals"@en . :pets a skos:Concept ; skos:prefLabel "Pets"@en .
"""
CATS = ':cats a skos:Concept ; skos:prefLabel "Cats"@en ; skos:broader :animals .'
RETIRED = CATS + ":cats owl:deprecated true ."
XL = ':cats skosxl:prefLabel {0} . {0} skosxl:literalForm "{1}"@en ; frsad:P3012 "{2}" .'.format


@pytest.fixture
def diff(frsad, turtle):
    def run(old, new, *options):
        return frsad("diff", turtle(BASE + old, "old.ttl"), turtle(BASE + new, "new.ttl"), *options)

    return run


def brief(change):
    sides = [[local(value.get("iri")) or value.get("text") for value in change[side]] for side in ("before", "after")]
    return change["change"], local(change["iri"]), *sides, change["vanished"]


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("", CATS + ":animals skos:narrower :cats .", [("added", "cats", [], ["animals"], False)]),
        (CATS, "", [("removed", "cats", [], [], True)]),
        (RETIRED, "", [("removed", "cats", [], [], False)]),
        (CATS, RETIRED, [("deprecated", "cats", [], [], False)]),
        (CATS, RETIRED + ":cats dcterms:isReplacedBy :animals, :pets .",
         [("deprecated", "cats", [], ["animals", "pets"], False)]),
        (CATS, RETIRED + ":cats dcterms:isReplacedBy :pets .", [("deprecated", "cats", [], ["pets"], False)]),
        (CATS, RETIRED + ':cats dcterms:isReplacedBy :pets . :pets skos:altLabel "Cats"@en .',
         [("merged", "cats", [], ["pets"], False), ("changed", "pets", [], [], False)]),
        (CATS, ':animals skos:altLabel "Cats"@en .',
         [("merged", "cats", [], ["animals"], True), ("changed", "animals", [], [], False)]),
        (CATS, ":pets dcterms:replaces :cats .", [("removed", "cats", [], ["pets"], True)]),
        (CATS, RETIRED + ":cats dcterms:isReplacedBy :pets, :lions . :lions a skos:Concept .",
         [("added", "lions", [], [], False), ("split", "cats", [], ["lions", "pets"], False)]),
        (CATS + ":cats skos:notation '1' .", CATS + ":cats skos:notation '2' .",
         [("renumbered", "cats", ["1"], ["2"], False)]),
        (CATS + ":pets skos:broader :cats .", CATS.replace(":cats", ":c2") + ":pets skos:broader :c2 .",
         [("renumbered", "c2", [], [], True)]),
        (CATS, CATS.replace(":cats", ":c2").replace(":animals", ":pets"),
         [("added", "c2", [], ["pets"], False), ("removed", "cats", [], [], True)]),
        (CATS, CATS.replace("Cats", "Felines") + ':cats skos:altLabel "Cats"@en .',
         [("renamed", "cats", ["Cats"], ["Felines"], False)]),
        (CATS, CATS + ':loose a skosxl:Label ; skosxl:literalForm "Loose" .', [("changed", "loose", [], [], False)]),
        (CATS, CATS.replace("Cats", "Felines"), [("renamed", "cats", ["Cats"], ["Felines"], False)]),
        (XL(":n", "Cats", "x"), XL(":m", "Felines", "x"), [("renamed", "cats", ["Cats"], ["Felines"], False)]),
        (CATS, CATS.replace(":animals", ":pets"), [("moved", "cats", ["animals"], ["pets"], False)]),
        (CATS, CATS + ":pets skos:narrower :cats .", [("moved", "cats", ["animals"], ["animals", "pets"], False)]),
        (CATS, CATS + ':cats skos:prefLabel "Katzen"@de .', [("changed", "cats", [], [], False)]),
        (RETIRED, CATS, [("changed", "cats", [], [], False)]),
    ],
)  # fmt: skip
def test_each_kind_of_change(diff, old, new, expected):
    outcome = diff(old, new, "--format", "json")
    assert (outcome.status, list(map(brief, outcome.json["changes"]))) == (1, expected)


def test_a_nomens_attributes_belong_to_its_thema(diff):
    assert diff(XL(":n", "Cats", "adults"), XL(":n", "Cats", "children")).out.splitlines()[-5:-2] == [
        "  Cats (:cats)",
        "      removed audience of “Cats” (en) “adults”",
        "      added audience of “Cats” (en) “children”",
    ]


@pytest.mark.parametrize(
    ("case", "summary"),
    [
        ("status-{}.ttl", "1 deprecated"),
        ("note-{}.ttl", "1 changed"),
        ("namesake-{}.ttl", "1 removed, 1 changed; 1 vanished without deprecation"),
        ("renamed-{}.csv", "1 renamed; 1 vanished without deprecation"),
    ],
)
def test_the_cases(frsad, case, summary):
    report = frsad("diff", *(CASES / "diff" / case.format(age) for age in ("old", "new"))).out
    assert report.startswith(summary + "\n")
    assert ("added definition “Toothed cutting tools.” (en)" in report) == case.startswith("note")


def test_coars_release(frsad, corpus):
    files = [corpus / "releases" / name for name in ("coar-old.rdf.gz", "coar-new.ttl.gz")]
    report = frsad("diff", *files, "--format", "json").json
    assert (report["summary"]["added"], report["summary"]["deprecated"], report["summary"]["removed"]) == (13, 4, 0)
    renamed = [change for change in report["changes"] if change["change"] == "renamed"]
    pairs = [pair for change in renamed for pair in zip(change["before"], change["after"], strict=True)]
    assert pairs
    assert all(before["text"].strip() != after["text"].strip() for before, after in pairs)
    assert "modified" not in json.dumps(report["changes"])


@pytest.mark.parametrize(
    "restated",
    [
        CATS + ":animals skos:narrower :cats . :cats skos:broaderTransitive :animals ; rdfs:label 'Cats'@en .",
        CATS.replace("; skos:broader :animals", "") + ":animals skos:narrower :cats .",
        CATS.replace('skos:prefLabel "Cats"@en', "skosxl:prefLabel [ a skosxl:Label ; skosxl:literalForm 'Cats'@en ]"),
        CATS + ":cats skosxl:prefLabel :n . :n skosxl:literalForm 'Cats'@en .",
    ],
)
def test_saying_the_same_in_another_way_is_no_change(diff, restated):
    assert (diff(CATS, restated).out, diff(restated, CATS).out) == ("", "")


def test_bookkeeping_is_counted_and_a_property_can_be_ignored(diff):
    old = CATS.replace('"Cats', '" Cats') + ':cats dcterms:modified "2020" ; skos:editorialNote "Check" .'
    new = CATS + ':cats dcterms:modified "2021" .'
    outcome = diff(old, new, "--ignore", "skos:note")
    assert (outcome.status, outcome.out) == (
        1,
        "Only bookkeeping has changed\nChanged and not listed: dates (1), stray spaces (1)\n",
    )
    assert all(text in diff(old, new, "--all").out for text in ("“2020”", "“2021”", "“Check”", "“ Cats”"))
    assert diff(CATS, CATS.replace(":animals", ":pets"), "--ignore", "skos:broader").status == 0
    assert diff(old, new, "--ignore", "skoss:note").status == 2


def test_terms_are_shown_with_their_notations(diff):
    assert "  59.1 Cats (:cats) under Animals" in diff("", CATS + ":cats skos:notation '59.1' .").out


def test_a_change_deep_in_a_list_or_a_ring_is_found(diff):
    ring = "".join(f"_:r{n} :next _:r{(n + 1) % 30} . " for n in range(30))
    items = " ".join(map(str, range(2000)))
    assert diff(f":a :p _:r0 . {ring} _:r20 :q 1 .", f":a :p _:r0 . {ring} _:r20 :q 2 .").status == 1
    assert diff(f":a :p ( {items} 1 ) .", f":a :p ( {items} 2 ) .").status == 1


def test_relative_iris_are_no_difference(diff):
    outcome = diff("<#a> :p <#b> .", "<#a> :p <#b> .")
    assert (outcome.status, outcome.out, outcome.err) == (0, "", "No differences\n")


nodes = st.sampled_from([":a", ":b", ":c", "_:x0", "_:x1", "_:x2"])
links = st.sampled_from([":p", "skos:broader", "skos:narrower", "skosxl:prefLabel", "rdf:rest", "dcterms:isReplacedBy"])
words = st.sampled_from(["skos:prefLabel", "skosxl:literalForm", "rdfs:label", "skos:altLabel", "owl:deprecated"])
statements = st.tuples(nodes, links, nodes) | st.tuples(
    nodes, words, st.sampled_from(['"a"', '"b"@en', '"c"@en', "true"])
)


def written(graph):
    return "".join(f"{s} {p} {o} .\n" for s, p, o in graph)


@settings(max_examples=tries(21))
@given(st.lists(statements, min_size=3, max_size=12, unique=True), st.integers())
def test_labels_and_order_are_no_difference_but_a_statement_that_nothing_implies_is(diff, graph, seed):
    shuffled = random.Random(seed).sample(graph, len(graph))
    assert diff(written(graph), written(shuffled).replace("_:x", "_:other")).out == ""
    assert diff(written(graph), written([*graph, (shuffled[0][0], ":new", '"a"')])).status == 1


HOSTILE = CATS.replace("Cats", "<script>[x](y) *b*\\u001b")


def test_users_text_stays_text(diff):
    assert (
        "- \\<script\\>\\[x\\](y) \\*b\\*\\\\u001B (`:cats`) under Animals"
        in diff("", HOSTILE, "--format", "markdown").out
    )
    assert "\x1b" not in diff("", HOSTILE).out


def test_a_site_gets_pages_of_changes(turtle, tmp_path):
    many = "".join(f':t{n} a skos:Concept ; skos:prefLabel "T{n}"@en .' for n in range(301))
    old = turtle(BASE + HOSTILE + ':pets skos:note "Old" .', "old.ttl")
    site = publish(tmp_path / "site", turtle(BASE.replace("Animals", "Fauna") + many), "--previous", old)
    first, second = (Page(site / "_site" / name) for name in ("changes.html", "changes-2.html"))
    assert "Added 301 Removed 1 Renamed 1 Changed 1 vanished without deprecation 1" in first.text
    for words in ("<script>[x](y)", "Deprecated vanished", "Fauna Before Animals Now Fauna", "Removed Old"):
        assert words in second.text
    assert "<script>[" not in second.source
    assert ["_site/changes.html", "Changes"] in Page(site / "index.html").anchors
    assert unreachable_and_broken(site) == ([], [])


def test_the_library_takes_a_previous_release_too(turtle):
    library.publish(turtle(BASE), "site", previous=turtle(BASE, "old.ttl"))
    assert "No differences." in Path("site/_site/changes.html").read_text(encoding="utf-8")
