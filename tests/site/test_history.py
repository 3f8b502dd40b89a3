"""No address of a site ever breaks, and the site keeps the changes of every release."""

import json
import os
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
import rdflib

from sites import Page, assert_accessible, previewed, search, unreachable_and_broken
from support import CASES, EX, ROOT, graph_of, require, triples

pytestmark = pytest.mark.slow

ATOM = "{http://www.w3.org/2005/Atom}"


def concept(name, more=""):
    return f':{name} a skos:Concept ; skos:prefLabel "{name.capitalize()}"@en {more} .\n'


TOOLS = concept("tools") + concept("saws", "; skos:broader :tools")
ADZES = concept("adzes", '; skos:broader :tools ; skos:prefLabel "Dechsel"@de')
REPLACED = TOOLS + ":saws dcterms:replaces :adzes ."
GONE = triples(':adzes owl:deprecated true ; rdfs:label "Adzes"@en, "Dechsel"@de ; dcterms:isReplacedBy :saws .')


@pytest.fixture
def build(frsad, turtle, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "1798804800")  # 2027-01-01

    def run(body, *options, into="site"):
        outcome = frsad("publish", turtle(body), "-o", into, *options)
        assert outcome.status == 0, outcome.err
        return outcome

    return run


def contents(folder="site"):
    return {path.relative_to(folder): path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def files_with(text, folder="site"):
    return [name for name, data in contents(folder).items() if text.encode() in data.lower() or text in str(name)]


def test_a_removed_term_keeps_its_address_through_further_builds(build):
    build(TOOLS + ADZES)
    assert f"no longer in the data: Adzes ({EX}adzes)" in build(REPLACED, "--strict").err
    outcome = build(TOOLS + concept("files"))
    assert ("no longer in the data" in outcome.err, "Published 4 pages" in outcome.err) == (False, True)
    page = Page("site/adzes.html")
    assert "Adzes" in page.text
    assert "This term is no longer used. Use instead: Saws" in page.text
    assert graph_of(Path("site/adzes.nt").read_text()) == GONE
    assert "adzes" not in Path("site/sitemap.xml").read_text()
    assert unreachable_and_broken(Path("site")) == ([], [])
    before = contents()
    build(TOOLS + concept("files"))
    assert contents() == before


def test_a_term_that_comes_back_is_a_term_again(build):
    whole = TOOLS + ADZES + ':adzes skosxl:altLabel :n . :n skosxl:literalForm "Hoes" .'
    for body in (whole, TOOLS, whole):
        build(body)
    assert "Changes: #2 (2027-01-01) Added 1 Added Adzes" in Page("site/_site/changes.html").text
    assert "no longer used" not in Page("site/adzes.html").text
    assert "deprecated" not in Path("site/index.nt").read_text()


@pytest.mark.parametrize("previous", ["two", "two/index.ttl", "copy.ttl"])
def test_previous_carries_the_addresses_into_an_empty_folder(build, turtle, previous):
    assert "Adzes" in build(REPLACED, "--previous", turtle(TOOLS + ADZES, "one.ttl"), into="two").err
    shutil.copy("two/index.ttl", "copy.ttl")
    outcome = build(TOOLS + concept("files"), "--previous", previous)
    assert graph_of(Path("site/adzes.nt").read_text()) == GONE
    assert ("Adzes" in outcome.err, "Removed 1" in Page("site/_site/changes.html").text) == (False, False)
    assert Path("site/_site/changes/2.html").exists() == (previous != "copy.ttl")


@pytest.mark.parametrize("path", ["/v/", "/not-there-yet/"])
def test_the_manuals_workflow_takes_the_history_from_the_live_site(build, turtle, path):
    require(shutil.which("curl"), "curl is not installed")
    for body in (TOOLS + ADZES, REPLACED):
        build(body, into="live")
    turtle(TOOLS, "thesaurus.ttl")
    script = re.search(r"run: \|\n((?: {10}.*\n)+)", (ROOT / "docs/hosting.md").read_text("utf-8"))[1]
    with previewed("live") as server:
        environment = {"URL": server + path, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
        subprocess.run(["sh", "-ec", script], env=environment, check=True)
    assert (Path("site/saws.html").exists(), Path("site/adzes.html").exists()) == (True, path == "/v/")


def test_previous_adds_no_release_twice(build, turtle):
    build(TOOLS)
    for previous in (turtle(TOOLS, "old.ttl"), "old.ttl", "site"):
        build(TOOLS + ADZES, "--previous", previous)
    assert [path.name for path in Path("site/_site/changes").iterdir()] == ["1.html"]


def test_a_renamed_row_leads_to_its_new_address(frsad):
    for age in ("old", "new"):
        frsad("publish", CASES / "diff" / f"renamed-{age}.csv", "--namespace", EX, "-o", "site")
    assert Page("site/saws.html").anchors == [["hand-saws.html", "Hand saws"]]
    assert triples(":saws dcterms:isReplacedBy :hand-saws .") < graph_of(Path("site/saws.nt").read_text())
    assert "Renamed Before Saws Now Hand saws" in Page("site/hand-saws.html").text


def test_of_two_names_that_differ_in_case_each_keeps_its_file(build):
    build(TOOLS + concept("Title") + concept("title"))
    stems = json.loads(Path("site/.frsad-site.json").read_text())["terms"]
    build(TOOLS + concept("title"))
    assert json.loads(Path("site/.frsad-site.json").read_text())["terms"] == stems


def test_the_root_stays_when_the_terms_that_are_left_share_more(build):
    one, other = (f'<{EX}{name}> a skos:Concept ; skos:prefLabel "X" .' for name in ("a/1", "b/2"))
    for body in (one + other, one, one):
        assert f"for {EX} in" in build(body).err


def test_a_trial_with_placeholder_iris_leaves_no_trace(frsad):
    sheet = CASES / "diff" / "renamed-old.csv"
    frsad("publish", sheet, "-o", "site")
    assert frsad("publish", sheet, "--base-url", "https://tools.example/", "-o", "site").status == 0
    assert files_with("example.org/vocabulary") == []


@pytest.mark.parametrize("keeps_data", [True, False])
def test_a_site_without_rdf_takes_part(build, keeps_data):
    build(TOOLS + ADZES, "--formats", "html")
    if not keeps_data:  # as in the sites of release 0.4.0
        Path("site/.frsad-release.ttl").unlink()
    build(REPLACED, "--formats", "html")
    text = Page("site/adzes.html").text
    assert ("Adzes" in text, "Use instead: Saws" in text) == (True, True)


def test_a_history_of_format_1_is_carried_on(build):
    shutil.copytree(ROOT / "tests/released/0.5.0/site", "published")
    build(TOOLS + concept("files"), "--previous", "published")
    assert graph_of(Path("site/adzes.nt").read_text()) == GONE
    assert "Removed 1" in Page("site/_site/changes/1.html").text


def test_each_release_has_a_page_a_feed_entry_and_a_line_on_its_terms(build):
    def scheme(version, date):
        return f': a skos:ConceptScheme ; owl:versionInfo "{version}" ; dcterms:modified "{date}"^^xsd:date .'

    build(scheme("1.0", "2025-01-01") + TOOLS)
    build(scheme("1.1", "2026-03-01") + TOOLS + ADZES)
    build(
        scheme("1.1", "2026-03-01") + TOOLS + ADZES.replace('"Adzes', '"Axes <&>') + ':adzes skos:definition "Hews" .'
    )
    history = Page("site/adzes.html").text.partition("History ")[2]
    assert history.startswith(
        "2027-01-01 Renamed Before Adzes Now Axes <&> Changed Definition Added Hews 1.1 (2026-03-01) Added"
    )
    assert "History" not in Page("site/saws.html").text
    assert "Changes: 1.1 (2026-03-01) Added 1" in Page("site/_site/changes/1.html").text
    feed = ElementTree.parse("site/_site/changes.atom").getroot()
    entries = [(one.findtext(f"{ATOM}title"), one.find(f"{ATOM}link").get("href")) for one in feed.iter(f"{ATOM}entry")]
    assert entries == [
        ("2027-01-01: Renamed 1, Changed 1", f"{EX}_site/changes/2.html"),
        ("1.1 (2026-03-01): Added 1", f"{EX}_site/changes/1.html"),
    ]
    assert "Axes <&>" in "".join(feed.itertext())


@pytest.mark.parametrize(
    ("secret", "options"),
    [
        (':saws skos:editorialNote "Secret" .', ["--withhold", "skos:editorialNote"]),
        (':saws skos:editorialNote "Secret" .', []),
        (':saws skosxl:altLabel :n . :n skosxl:literalForm "Secret" .', []),
        (':saws skos:note :n . :n rdf:value "Secret" .', []),
        ('[] a owl:Axiom ; owl:annotatedSource :saws ; rdfs:comment "Secret" .', []),
    ],
)
def test_text_that_is_taken_back_leaves_the_history_too(build, secret, options):
    build(TOOLS)
    build(TOOLS + secret)
    build(TOOLS + (secret if options else ""), *options)
    assert files_with("secret") == []


def test_forget_erases_a_term_for_good(build, frsad, turtle):
    person = ':jo a skos:Concept ; skosxl:prefLabel :n1 ; skos:related :saws . :n1 skosxl:literalForm "Zebedee" .'
    build(TOOLS)
    build(TOOLS + person + ":saws skos:related :jo .")
    assert "still describes" in frsad("publish", "data.ttl", "-o", "site", "--forget", ":jo").err
    build(TOOLS)
    assert f"did you mean {EX}jo?" in frsad("publish", "data.ttl", "-o", "site", "--forget", "Zebedee").err
    build(TOOLS, "--forget", ":jo")
    assert (files_with("zebedee"), files_with("/jo"), list(Path("site").glob("n1.*"))) == ([], [], [])
    build(TOOLS, "--previous", turtle(TOOLS + person + ":saws skos:related :jo .", "old.ttl"))
    assert files_with("zebedee") == []


def test_a_damaged_history_is_named(build, frsad):
    build(TOOLS + ADZES)
    build(TOOLS)
    record = Path("site/_site/history.json")
    record.write_text(record.read_text().replace('"former_stems":{}', '"former_stems":{"../x":""}'))
    assert "history.json: is damaged" in frsad("publish", "data.ttl", "-o", "site").err


def test_no_file_of_a_term_is_lost_in_random_releases(build):
    rng = random.Random(3)
    names = ["a", "A", "b/c", "B/d", "e%20f", "index", "g"]
    served = set()
    for _ in range(5):
        body = "".join(f'<{EX}{name}> a skos:Concept ; skos:prefLabel "{name}" .' for name in rng.sample(names, 3))
        build(TOOLS + body, "--formats", "ntriples")
        aliases = json.loads(Path("site/_site/aliases.json").read_text())
        manifest = json.loads(Path("site/.frsad-site.json").read_text())
        served |= {*manifest["terms"].values(), *aliases}
        assert [stem for stem in served if not Path("site", aliases.get(stem, stem) + ".nt").is_file()] == []
        assert all(iri in Path("site", f"{stem}.nt").read_text() for iri, stem in manifest["terms"].items())


def test_search_and_a_fragment_find_a_term_that_is_gone(frsad, turtle, visit):
    from playwright.sync_api import expect

    for body in (TOOLS + ADZES, REPLACED):
        frsad("publish", turtle(f"@prefix : <{EX}o#> . {body}"), "-o", "site")
    assert rdflib.URIRef(f"{EX}o#adzes") in set(rdflib.Graph().parse("site/index.ttl").subjects())
    home = Path("site/index.html").resolve().as_uri()
    page = visit(home)
    expect(search(page, "dechsel")).to_contain_text(["Deprecated"])
    page.goto(home + "#adzes")
    expect(page.locator("h1")).to_have_text("Adzes")
    assert_accessible(page)
    page.get_by_role("link", name="Changes").click()
    assert_accessible(page)
