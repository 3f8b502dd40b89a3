"""Further namespaces, and what a publisher writes in Markdown."""

from pathlib import Path

import pytest
import rdflib

import frsad as library
from sites import Page, branches, unreachable_and_broken
from support import EX

pytestmark = pytest.mark.slow

OTHER = "https://other.example/o/"
DATA = f"""@prefix ot: <{OTHER}> .
    :A a owl:Class ; rdfs:label "Ay"@en ; rdfs:comment "The first."@en . :p a rdf:Property .
    ot:B rdfs:subClassOf :A ; rdfs:label "Bee"@en . ot:C rdfs:subClassOf ot:B . <{OTHER}sub/q> a rdf:Property ."""
OWN = ("--namespace", EX)


def write(**files):
    for name, text in files.items():
        path = Path("pages", name.replace("__", "/").replace("_", "."))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return "--pages", "pages"


def test_a_further_namespace_has_its_own_front_page_table_and_download(site):
    folder = site(DATA, *OWN, "--folder", f"more={OTHER}")
    assert branches(folder, "more/index.html")[0] == [("more/B", ["more/C"])]
    assert {str(s) for s in rdflib.Graph().parse(folder / "more/index.ttl").subjects()} == {
        OTHER + name for name in ("B", "C", "sub/q")
    }
    assert ["more/index.html", "more"] in Page(folder / "A.html").anchors
    assert (folder / "more/sub/index.html").is_file()
    assert unreachable_and_broken(folder) == ([], [])


def test_its_terms_keep_the_addresses_that_they_had_without_a_folder(site):
    folder = site(DATA, *OWN, "--own", OTHER, "--own", EX)
    before = {path for path in folder.rglob("*.*") if path.is_file() and "_site" not in path.parts}
    site(DATA, *OWN, "--folder", f"more={OTHER}")
    assert [path for path in before if not path.is_file()] == []
    old = folder / "_other/other.example/o/B"
    assert Page(old.with_suffix(".html")).anchors == [["../../../more/B.html", "Bee"]]
    assert old.with_suffix(".ttl").read_bytes() == (folder / "more/B.ttl").read_bytes()


@pytest.mark.parametrize(
    ("folders", "cause"),
    [
        ([f"../up={OTHER}"], "choose another name"),
        ([f"_site={OTHER}"], "choose another name"),
        ([f"A={OTHER}"], f"{EX}A has that address already"),
        (["more=https://nowhere.example/"], "describes nothing in that namespace"),
        ([f"one={OTHER}", f"two={OTHER}"], "its own name and namespace"),
        ([f"more={EX}"], "keeps its path"),
        (["more=no iri"], "not an absolute IRI"),
    ],
)
def test_a_folder_that_will_not_do(frsad, turtle, folders, cause):
    outcome = frsad("publish", turtle(DATA), "-o", "site", *OWN, *(f"--folder={folder}" for folder in folders))
    assert (outcome.status, cause in outcome.err, Path("site").exists()) == (2, True, False)


def test_an_introduction_and_further_pages(site):
    pages = write(
        index_md="Start at [the guide](10-guide.md#use), or <ot:B>. ![A map](img/map.svg) <b>x</b> [y](javascript:z)",
        more_md="# More terms\n\nSee [this](https://example.org/v/A).",
        img__map_svg="<svg/>",
        **{
            "10-guide_md": "# Guide\n\n## Use\n\n```terms\n:A\n```\n\n```tree\n:A\n```\n\n| a |\n| - |\n| b |",
            "10-guide_fr_md": "# Mode d'emploi\n\nBonjour.",
            "9-news_md": "# News",
        },
    )
    folder = site(DATA, *OWN, "--folder", f"more={OTHER}", *pages)
    home, guide = Page(folder / "index.html"), Page(folder / "_site/pages/guide.html")
    assert "Start at the guide, or Bee. <b>x</b> [y](javascript:z)" in home.text
    assert {"_site/pages/guide.html#use", "more/B.html", "_site/files/img/map.svg"} <= set(home.references)
    assert "News Guide More terms A–Z" in home.text
    assert all(words in guide.text for words in ("Ay :A The first.", "Ay :A Bee ot:B C ot:C a b", "Bonjour."))
    assert ("h2", {"id": "use"}) in guide.tags
    assert ["../A.html", "this"] in Page(folder / "more/index.html").anchors
    assert unreachable_and_broken(folder) == ([], [])


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a_md": "# A\n\n[x](b.md)"}, "a.md:3: b.md is not a file in pages"),
        ({"a_md": "# A\n\n![x](../data.ttl)"}, "a.md:3: ../data.ttl is not a file in pages"),
        ({"a_md": "# A\n\n<skos:Nothing>"}, "a.md:3: skos:Nothing is not a term of this site"),
        ({"a_md": "# A\n\n```tree\n:A\n:Z\n```"}, "a.md:5: :Z is not a term of this site"),
        ({"a_md": "Words."}, "a.md:1: has no title"),
        ({"a_md": b"# A\n\xe9"}, "a.md:2: is not UTF-8"),
        ({"1-a_md": "# A", "2-a_md": "# A"}, "2-a.md: would have the same address as pages/1-a.md"),
        ({"a_txt": ""}, "pages: is not a folder with Markdown files"),
    ],
)
def test_a_faulty_page_is_refused_with_its_place(frsad, turtle, files, message):
    outcome = frsad("publish", turtle(DATA), "-o", "site", *OWN, *write(**files))
    assert (outcome.status, message in outcome.err) == (2, True)


def test_the_library_takes_the_same_options(turtle):
    write(index_md="Welcome.")
    options = {"folder": {"more": OTHER[:-1]}, "pages": Path("pages"), "last": ":p", "hide_notations": True}
    library.publish(turtle(DATA), "site", namespace=EX, **options)
    assert all(words in Page("site/index.html").text for words in ("Welcome.", "Auxiliary terms"))
    assert Path("site/more/B.html").is_file()
