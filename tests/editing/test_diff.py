"""``diff``, and the page of changes."""

import random
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import frsad as library
from sites import Page, publish, unreachable_and_broken
from support import EX, local, tries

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
        (CATS, RETIRED + ":cats dcterms:isReplacedBy :pets .", [("merged", "cats", [], ["pets"], False)]),
        (CATS, ':pets skos:altLabel "Cats"@en .',
         [("merged", "cats", [], ["pets"], True), ("changed", "pets", [], [], False)]),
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
    assert diff(XL(":n", "Cats", "adults"), XL(":n", "Cats", "children")).out.splitlines()[1:4] == [
        "  Cats (:cats)",
        "      removed frsad:P3012 of “Cats” (en) “adults”",
        "      added frsad:P3012 of “Cats” (en) “children”",
    ]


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
def test_labels_and_order_are_no_difference_but_any_statement_about_an_iri_is(diff, graph, seed):
    shuffled = random.Random(seed).sample(graph, len(graph))
    assert diff(written(graph), written(shuffled).replace("_:x", "_:other")).out == ""
    if named := next((t for t in shuffled if t[0][0] == ":" and t[2][0] != "_"), None):
        assert diff(written(graph), written(t for t in graph if t != named)).status == 1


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
    for words in ("<script>[x](y)", f"{EX}cats vanished", "Fauna Before Animals Now Fauna", "Removed Old"):
        assert words in second.text
    assert "<script>[" not in second.source
    assert ["_site/changes.html", "Changes"] in Page(site / "index.html").anchors
    assert unreachable_and_broken(site) == ([], [])


def test_the_library_takes_a_previous_release_too(turtle):
    library.publish(turtle(BASE), "site", previous=turtle(BASE, "old.ttl"))
    assert "No differences." in Path("site/_site/changes.html").read_text(encoding="utf-8")
