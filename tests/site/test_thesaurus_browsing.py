"""The sites of UNESCO's thesaurus and of a sample of LCSH, in Chromium."""

import gzip
import re
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pyoxigraph
import pytest
from playwright.sync_api import expect
from rdflib import RDF, SKOS

from sites import assert_accessible, previewed, search

pytestmark = pytest.mark.slow

PHONE = {"width": 375, "height": 800}


@pytest.fixture(scope="module")
def unesco_tops(corpus):
    """Maps each language to the label and page of each concept that has no broader one."""
    data = gzip.decompress((corpus / "skos" / "unesco-thesaurus.nt.gz").read_bytes())
    triples = [(s.value, p.value, o) for s, p, o, _ in pyoxigraph.parse(data, pyoxigraph.RdfFormat.N_TRIPLES)]
    tops = {s for s, p, o in triples if (p, o.value) == (str(RDF.type), str(SKOS.Concept))}
    tops -= {s for s, p, _ in triples if p == str(SKOS.broader)}
    found = {}
    for s, p, o in triples:
        if s in tops and p == str(SKOS.prefLabel):
            found.setdefault(o.language, {})[o.value] = s.rpartition("/")[2] + ".html"
    return found


def switch(page, tag):
    page.locator("select.language").select_option(tag)


def test_the_sidebar_shows_a_terms_real_neighbours_and_the_gap_in_each_language(open_page, unesco_tops):
    path = unesco_tops["en"]["Statistics"]
    page = open_page("unesco", path, viewport=PHONE)
    for language in ("en", "fr"):
        switch(page, language)
        [label] = [text for text, found in unesco_tops[language].items() if found == path]
        expect(page.locator(".sidebar [aria-current]")).to_have_text(label)
        names = page.evaluate(
            "([names, tag]) => names.sort(new Intl.Collator(tag).compare)", [list(unesco_tops[language]), language]
        )
        shown = page.locator(".sidebar .tree > li > :is(a, button.more)").all_text_contents()
        here, there = shown.index(label), names.index(label)
        assert shown[here - 1 : here + 2] == names[there - 1 : there + 2]
        assert shown[:25] == [*names[:24], {"en": "More", "fr": "Plus"}[language]]
    assert_accessible(page)


def test_search_reads_what_a_cataloguer_pastes(open_page):
    page = open_page("lcsh", "index.html")
    for typed, found in (
        ("sh 2009004630", "Children's literature, Central American"),
        ("OC Fisher", "O.C. Fisher"),
        ("2009004630", "Children's literature, Central American"),
        ("Abortion $x Law and legislation", "Abortion--Law and legislation"),
        ("(DLC)sh2009004630", "Children's literature, Central American"),
        ("Abortion ‡x Law and legislation ‡z Italy", "Abortion--Law and legislation--Italy"),
        ("childrens literature", "Children's literature"),
    ):
        expect(search(page, typed).first).to_contain_text(found)


def test_an_arabic_word_with_its_article_finds_the_concept_and_its_name_in_the_readers_language(open_page, unesco_tops):
    page = open_page("unesco", "index.html")
    path = unesco_tops["en"]["Culture"]
    [arabic] = [text for text, found in unesco_tops["ar"].items() if found == path]
    first = search(page, "ال" + arabic).first
    expect(first.locator(".preferred")).to_have_text(arabic)
    expect(first.locator(".own")).to_have_text("Culture")


def test_headings_are_filed_as_lcsh_files_them(visit, site):
    filed = ["Children", "Children--Surgery", "Children, Adopted", "Children (Roman law)", "Children as authors"]
    folder = site("".join(f':c{-n % 5} a skos:Concept ; skos:prefLabel "{text}"@en .' for n, text in enumerate(filed)))
    page = visit((folder / "index.html").as_uri())
    expect(page.locator(".tree a")).to_have_text(filed)  # as the script sorts them
    page.get_by_role("link", name="A–Z").click()
    expect(page.locator(".entries a")).to_have_text(filed)


def test_the_index_has_a_pager_at_the_top_that_names_each_pages_first_and_last_words(open_page):
    page = open_page("lcsh", "_site/a-z/en/index.html", viewport=PHONE)
    page.get_by_label("Letters").get_by_role("link", name="A", exact=True).click()
    pager = page.get_by_role("navigation", name="Pages")
    pager.first.get_by_role("link").nth(1).click()
    expect(pager.first.locator("a").nth(1)).to_have_attribute("aria-current", "page")
    first, last = (words.removesuffix("…") for words in pager.first.locator("[aria-current]").inner_text().split(" – "))
    entries = page.locator(".entries li").all_text_contents()
    assert (entries[0][: len(first)], entries[-1][: len(last)]) == (first, last)
    assert (
        pager.first.bounding_box()["y"] < page.locator(".entries").bounding_box()["y"] < pager.last.bounding_box()["y"]
    )


def test_back_from_a_result_shows_the_search_again(open_page):
    page = open_page("unesco", "index.html")
    search(page, "education")
    page.get_by_label("Language", exact=True).select_option("en")
    page.locator(".results button.more").click()
    headings = page.locator(".results .preferred")
    expect(headings).to_have_count(40)
    shown = headings.all_text_contents()
    headings.nth(30).click()
    expect(page.locator("h1")).to_have_text(shown[30])
    page.go_back()
    expect(page.locator(".results li a").nth(30)).to_be_focused()
    expect(headings).to_have_text(shown)
    expect(page.get_by_role("searchbox")).to_have_value("education")
    expect(page.get_by_label("Language", exact=True)).to_have_value("en")


def test_more_says_when_a_load_fails_and_works_again(visit, real_site):
    with previewed(real_site("unesco")) as address:
        page = visit(address + "/")
        tree = page.locator(".tree").last
        page.route(re.compile("/_site/tree/"), lambda route: route.abort(), times=1)
        tree.get_by_role("button", name="More").click()
        expect(page.get_by_role("alert")).to_have_text("These terms could not be loaded. Try again.")
        tree.get_by_role("button", name="More").click()
        expect(tree.locator("a")).to_have_count(124)
        expect(page.get_by_role("alert")).to_have_count(0)


def test_switching_language_keeps_open_branches_and_the_focus(open_page, unesco_tops):
    page = open_page("unesco", "index.html")
    tree = page.locator(".tree").last
    tree.locator(".toggle").first.click()
    tree.locator("li li a").first.focus()
    focused = page.evaluate("document.activeElement.pathname")
    switch(page, "ru")
    expect(tree.locator("li li a:focus .label")).to_have_attribute("lang", "ru")
    expect(tree.locator("[aria-expanded=true]")).to_have_count(1)
    assert page.evaluate("document.activeElement.pathname") == focused

    page.locator("[data-indexes]").click()
    page.locator("select.language").focus()
    switch(page, "fr")
    expect(page).to_have_url(re.compile("/a-z/fr/"))
    expect(page.locator("select.language")).to_be_focused()


def test_all_four_downloads_download(visit, example_site):
    page = visit("iron.html")
    for title, extension in (("Turtle", "ttl"), ("JSON-LD", "jsonld"), ("RDF/XML", "rdf"), ("N-Triples", "nt")):
        with page.expect_download() as download:
            page.get_by_role("link", name=title).click()
        assert download.value.suggested_filename == f"iron.{extension}"
        assert Path(download.value.path()).read_bytes() == (example_site / f"iron.{extension}").read_bytes()


class PlainHost(SimpleHTTPRequestHandler):
    """Serves files, and the site's own page for what is missing, as GitHub Pages does."""

    def send_error(self, code, *_):
        self.send_response(code)
        self.send_header("Content-Type", "text/html")
        self.end_headers()
        self.wfile.write(Path(self.directory, "some", "where", "404.html").read_bytes())


def test_the_404_page_searches_and_leads_home_in_the_readers_language_under_any_path(visit, example_site, tmp_path):
    shutil.copytree(example_site, tmp_path / "host" / "some" / "where")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(PlainHost, directory=tmp_path / "host")) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        home = f"http://127.0.0.1:{server.server_port}/some/where/"
        try:
            page = visit(home + "no/such/term", locale="de", viewport=PHONE)
            expect(page.locator("h1")).to_have_text("Nicht gefunden")
            expect(page.locator("main a")).to_have_attribute("href", home + "index.html?lang=de")
            expect(page.locator(".masthead")).to_have_css("display", "flex")
            search(page, "eisen").first.click()
            expect(page.locator("h1")).to_have_text("Eisen")
        finally:
            server.shutdown()
