"""The reader's language, in Chromium."""

import gzip
import random
import re

import pytest
import rdflib
from playwright.sync_api import expect

from sites import previewed, publish, search
from support import HEADER

pytestmark = pytest.mark.slow

COUNT = 260
# Swedish puts å after z, and English beside a.
SWEDISH = [f"{letter}{number:03}" for letter in "azå" for number in range(COUNT)][::3]


def switch(page, tag):
    page.locator("select.language").select_option(tag)


@pytest.fixture(scope="module")
def wide(tmp_path_factory):
    """Top terms and narrower terms whose Swedish order has nothing to do with their English one."""
    folder, names = tmp_path_factory.mktemp("wide"), random.Random(1).sample(SWEDISH, COUNT)
    body = ':s a skos:ConceptScheme . :p a skos:Concept ; skos:prefLabel "P"@en, "P"@sv ; skos:inScheme :t .'
    for number, name in enumerate(names):
        for letter, place in (("t", "skos:topConceptOf :s"), ("n", "skos:inScheme :t ; skos:broader :p")):
            body += f':{letter}{number} {place} ; skos:prefLabel "{letter}{number:03}"@en, "{name}"@sv .'
    (folder / "data.ttl").write_text(HEADER + body, encoding="utf-8")
    return publish(folder / "site", folder / "data.ttl", "--formats", "html").as_uri() + "/"


def test_a_link_carries_its_language_through_the_site(visit):
    page = visit("iron?lang=de")
    expect(page.locator("h1")).to_have_text("Eisen")
    expect(page.locator("main dt").get_by_text("Oberbegriff")).to_be_visible()
    expect(page).to_have_title(re.compile("^Eisen"))
    for link in (page.locator(".hierarchy dd a").first, page.locator(".sidebar a").first, page.locator(".brand")):
        expect(link).to_have_attribute("href", re.compile(r"\.html\?lang=de$"))
        link.click()
        expect(page.locator("html")).to_have_attribute("lang", "de")
    search(page, "eisen").first.click()
    expect(page).to_have_url(re.compile(r"/iron.html\?lang=de$"))
    expect(page.locator(".downloads a").first).to_have_attribute("href", "iron.ttl")


@pytest.mark.parametrize(
    ("locale", "query", "heading", "interface"),
    [
        ("de-AT", "", "Eisen", "de"),
        ("de-AT", "?lang=en", "Iron", "en"),
        ("fi", "", "Iron", "en"),  # which the vocabulary does not have
        ("en", "?lang=fi", "Iron", "fi"),
        ("en", "?lang=sl", "železo", "en"),
        ("en", "?lang=DE-ch", "Eisen", "de"),
        ("de", "?lang=%3Cb%3E", "Eisen", "de"),
    ],
)
def test_the_link_counts_first_and_then_the_browser(visit, locale, query, heading, interface):
    page = visit("steel.html" + query, locale=locale)
    page.locator('main a[href*="iron.html"]').first.click()
    expect(page.locator("h1")).to_have_text(heading)
    expect(page.locator("html")).to_have_attribute("lang", interface)


def test_the_language_switch_is_remembered_and_shows_fallbacks(visit, url):
    page = visit("index.html")
    switch(page, "de")
    expect(page.locator(".tree").first.locator("a")).to_have_text(
        ["Alltag", "Künste", "Lebewesen", "Medizin", "Stoffe", "Wissenschaft"]
    )
    page.goto(url + "iron.html")
    expect(page.locator("h1")).to_have_text("Eisen")
    expect(page.locator(".sidebar [aria-current]")).to_have_text("Eisen")
    switch(page, "sl")
    expect(page.locator(".trails .label")).to_have_text(["Substances", "kovine"])
    expect(page.locator(".trails .fallback")).to_have_attribute("lang", "en")
    page.get_by_role("link", name="A–Z").click()
    expect(page.locator(".entries")).to_have_text("jeklo")


def test_used_for_and_other_languages_follow_the_switch(visit, site):
    names = 'skos:prefLabel "Cats"@en, "Chats"@fr ; skos:altLabel "Moggies"@en, "Minets"@fr, "Felis"'
    page = visit((site(f":a a skos:Concept ; {names} .") / "a.html").as_uri())
    for language, text in (
        ("fr", "Employé pour Felis Minets Dans d'autres langues Anglais Cats Moggies"),
        ("en", "Used for Felis Moggies In other languages French Chats Minets"),
    ):
        switch(page, language)
        expect(page.locator(".names")).to_have_text(text, use_inner_text=True, ignore_case=True)


def test_arabic_pages_run_right_to_left(visit):
    page = visit("black-holes.html?lang=ar", viewport={"width": 1280, "height": 800})
    expect(page.locator("html")).to_have_attribute("dir", "rtl")
    expect(page.locator(".sidebar [aria-current]")).to_be_visible()
    assert page.locator(".sidebar").bounding_box()["x"] > page.locator("main").bounding_box()["x"]
    expect(page.locator(".equivalents bdi[lang=en]").first).to_have_css("direction", "ltr")
    expect(page.locator("footer")).to_contain_text("نموذج")
    page.locator("[data-indexes]").click()
    expect(page.locator(".entries")).to_have_css("direction", "rtl")
    switch(page, "en")
    expect(page).to_have_url(re.compile("a-z/en/"))
    expect(page.locator("html")).to_have_attribute("dir", "ltr")


@pytest.mark.parametrize("by", ["link", "switch"])
def test_the_top_terms_are_complete_and_in_the_order_of_the_language_shown(visit, wide, by):
    page = visit(wide + "s.html" + "?lang=sv" * (by == "link"))
    if by == "switch":
        switch(page, "sv")
    for shown in (24, 124, 224):
        expect(page.locator(".tree a")).to_have_text(SWEDISH[:shown])
        page.locator(".tree button.more").click()
    expect(page.locator(".tree a")).to_have_text(SWEDISH)
    page.get_by_role("link", name=f"Alla {COUNT}").click()
    expect(page.locator(".entries a")).to_have_text(SWEDISH)
    page.go_back()
    expect(page).to_have_url(re.compile(r"/s.html\?lang=sv"))


def test_so_are_a_long_row_and_the_tree_beside_it(visit, wide):
    page = visit(wide + "p.html?lang=sv")
    expect(page.locator(".hierarchy li a")).to_have_text(SWEDISH[:30])
    expect(page.locator(".sidebar li li a")).to_have_text(SWEDISH[:100])
    page.locator(".hierarchy a.more").click()
    expect(page.locator(".entries a")).to_have_text(SWEDISH)
    page.locator(".versions").get_by_role("link", name="engelska").click()
    expect(page.locator(".entries a").last).to_have_text(f"n{COUNT - 1}")


@pytest.mark.sweep
def test_unescos_french_top_terms_are_the_first_in_french(visit, corpus, real_site):
    file = corpus / "skos" / "unesco-thesaurus.nt.gz"
    graph = rdflib.Graph().parse(data=gzip.decompress(file.read_bytes()), format="nt")
    tops = {s for s in graph.subjects(rdflib.RDF.type, rdflib.SKOS.Concept) if not graph.value(s, rdflib.SKOS.broader)}
    french = [str(o) for s in tops for o in graph.objects(s, rdflib.SKOS.prefLabel) if o.language == "fr"]
    with previewed(real_site("unesco")) as address:
        page = visit(address + "/", locale="fr")
        expected = page.evaluate("names => names.sort(new Intl.Collator('fr').compare)", french)
        expect(page.locator(".tree").last.locator("a")).to_have_text(expected[:24])
        expect(page.locator(".tree").first.locator(".notation")).to_have_text(list("1234567"))


def test_an_article_and_a_shared_label_follow_the_language(visit, site, tmp_path):
    (tmp_path / "pages").mkdir()
    for name, text in (("index.md", "Welcome."), ("index.de.md", "Willkommen.")):
        (tmp_path / "pages" / name).write_text(text)
    terms = ':a a skos:Concept ; skos:prefLabel "Bank"@en, "Bank"@de  .'
    terms += ':b skos:prefLabel "Bench"@en, "Bank"@de ; a skos:Concept .'
    page = visit((site(terms, "--pages", "pages") / "index.html").as_uri())
    for language, welcome, tree in (("de", "Willkommen.", "Bank :a Bank :b"), ("en", "Welcome.", "Bank Bench")):
        switch(page, language)
        expect(page.locator(".article:visible")).to_have_text(welcome)
        expect(page.locator(".tree")).to_have_text(tree, use_inner_text=True)
