"""The sites of UNESCO's thesaurus and of a sample of LCSH, in Chromium."""

import gzip

import pyoxigraph
import pytest
from playwright.sync_api import expect
from rdflib import RDF, SKOS

from sites import assert_accessible, search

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
    page.get_by_label("Letters").get_by_role("link", name="C", exact=True).click()
    pager = page.get_by_role("navigation", name="Pages")
    pager.first.get_by_role("link").nth(1).click()
    expect(pager.first.locator("a").nth(1)).to_have_attribute("aria-current", "page")
    first, last = (words.removesuffix("…") for words in pager.first.locator("[aria-current]").inner_text().split(" – "))
    entries = page.locator(".entries li").all_text_contents()
    assert (entries[0][: len(first)], entries[-1][: len(last)]) == (first, last)
    assert (
        pager.first.bounding_box()["y"] < page.locator(".entries").bounding_box()["y"] < pager.last.bounding_box()["y"]
    )
